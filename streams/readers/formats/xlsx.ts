import type { Format } from "./format.ts";

/** A zip whose first file is a part of an Excel workbook, or of any Office document. */
const FIRST_PART = /^PK[^]{28}(?:\[Content_Types\]|(?:xl|_rels|docProps|customXml)\/)/;

export const XLSX: Format<"xlsx"> = {
  name: "xlsx",
  zipped: {
    recognises: (head) => FIRST_PART.test(String.fromCharCode(...head.subarray(0, 64))),
    parser: async () => (await import("../tables/workbooks/workbook.ts")).readWorkbook,
  },
};

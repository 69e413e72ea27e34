import { Buffer } from "node:buffer";
import type { InputContext } from "../parsing/input_context.ts";
import { EML } from "./eml.ts";
import type { Format } from "./format.ts";

/** How the names of a message's properties start. Old Office files have the same container. */
const PROPERTY = Buffer.from("__substg1.0_", "utf16le");

/** Emits the edges of a compound file if it is Outlook's, and tells whether it is. */
export async function readCompound(bytes: Buffer, context: InputContext): Promise<boolean> {
  if (!bytes.includes(PROPERTY)) return false;
  return (await import("../mail/outlook/msg.ts")).readMsg(bytes, context);
}

/** Outlook's file is known by its bytes. Other programs give the name to a mail in plain text. */
export const MSG: Format<"msg"> = { ...EML, name: "msg", recognises: undefined };

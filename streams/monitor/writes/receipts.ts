import type { Receipt } from "../contract/store.ts";

export const EMPTY_RECEIPT: Receipt = { accepted: 0, duplicates: 0, late: 0 };

/** What to tell whoever gets a receipt with `lackingTags`. */
export const LACKING_TAGS = "Some events were held already without the tags that they now came " +
  "with, and a repeat changes nothing. To ask about them, take back the load that brought them " +
  "first, or load the messages into a new store";

export function sumOf(a: Receipt, b: Receipt): Receipt {
  const expired = (a.expired ?? 0) + (b.expired ?? 0);
  const erased = (a.erased ?? 0) + (b.erased ?? 0);
  const lackingTags = (a.lackingTags ?? 0) + (b.lackingTags ?? 0);
  return {
    accepted: a.accepted + b.accepted,
    duplicates: a.duplicates + b.duplicates,
    late: a.late + b.late,
    ...expired > 0 && { expired },
    ...erased > 0 && { erased },
    ...lackingTags > 0 && { lackingTags },
  };
}

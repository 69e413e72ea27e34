const INCOMING =
  /(?:^|[^a-z])(?:(?:sms|call)?(?:in|mtc?)|incoming|inbound|smt|terminat(?:ing|ed))(?:$|[^a-z])/i;
const OUTGOING =
  /(?:^|[^a-z])(?:(?:sms|call)?(?:out|moc?)|outgoing|outbound|smo|originat(?:ing|ed)|dial+ed)(?:$|[^a-z])/i;
const LONGEST = 30;

export type Direction = "in" | "out";

/** The way that a call or a message went, as its subscriber sees it, if a cell tells it. */
export function directionIn(cell: string): Direction | undefined {
  if (cell.length > LONGEST) return undefined;
  if (OUTGOING.test(cell) || /^sent$/i.test(cell)) return "out";
  return INCOMING.test(cell) || /^received$/i.test(cell) ? "in" : undefined;
}

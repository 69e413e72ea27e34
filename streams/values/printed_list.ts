const CALL = /^(?:frozenset|set|list|array|dict_keys|c)\((.*)\)$/s;
const BRACKETS = /^(?:\[(.*)\]|\{(.*)\}|\((.*)\))$/s;
/** Text in either quotes, or without them an address, a phone number or a missing value. */
const ITEM =
  /\s*(?:u?'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,"'@][^\s,"@]{0,64}@[^\s,"]+|\+\d{7,}|\d{7,}(?:\.0)?(?=,|\s*$))|None|nan|NULL)\s*,?/gy;

/** The items of a list as Python, R or a database prints it; nothing when `text` is no such list. */
export function printedItems(text: string): string[] | undefined {
  const whole = text.trim();
  if (!"]})".includes(whole.at(-1) ?? " ")) return undefined;
  const argument = CALL.exec(whole)?.[1];
  const body = BRACKETS.exec(argument ?? whole)?.slice(1).join("") ?? argument;
  if (body === undefined) return undefined;
  const items: string[] = [];
  const rest = body.replace(ITEM, (_, single, double, bare) => {
    items.push((single ?? double ?? bare ?? "").replace(/\\(['"\\])/g, "$1"));
    return "";
  });
  return rest.trim() === "" ? items.filter(Boolean) : undefined;
}

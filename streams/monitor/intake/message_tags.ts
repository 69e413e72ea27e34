import { tagsOf } from "../../../lib/tags/tag.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { contentTags } from "../../values/tags/content.ts";
import type { Message } from "../contract/requests.ts";

/** The tags to keep of a message. The releases ignored these fields, so no shape is an error. */
export function tagsOfMessage(message: Message, choice: TagChoice): string[] | undefined {
  if (!choice.wantsAny) return undefined;
  const content = { subject: textIn(message.subject), text: textIn(message.text) };
  return choice.keep([...contentTags(content, choice), ...tagsOf(message)]);
}

function textIn(field: unknown): string {
  return typeof field === "string" ? field : "";
}

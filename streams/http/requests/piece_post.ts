import { show } from "../../../lib/edge.ts";
import { HttpError } from "../errors.ts";
import { contentOf, mediaType } from "./body.ts";
import { formatOf, openerOf } from "./file_types.ts";
import { type Post, refusalOf } from "./post.ts";
import { type Parameter, text } from "./query.ts";

const LONGEST_NAME = 200;

/** The name of a log that comes in pieces. */
export const streamName: Parameter<string> = (values, name) => {
  const value = text(values, name);
  if (value !== "" && value.length <= LONGEST_NAME) return value;
  const needed = `a name of 1 to ${LONGEST_NAME} characters, such as the server's`;
  throw new HttpError(400, `"${name}" must be ${needed}, got ${show(value)}`);
};

/** Stores a body as the next piece of a log, or as its last. */
export async function storePiece(post: Post, name: string, isLast = false): Promise<object> {
  const type = mediaType(post.body.context);
  if (type.endsWith("msgpack")) {
    throw new HttpError(415, "Cannot read MessagePack; set Fluent Bit's format to json");
  }
  const bytes = await contentOf(post.body);
  // The content tells the format, but a type such as a form's is still refused.
  formatOf(type, openerOf(bytes));
  try {
    const reading = { settings: post.settings(), onInvalid: post.onInvalid };
    const { receipt, remarks } = await post.parts.monitor.pieces
      .take(name, { bytes, isLast }, reading);
    // Each piece has counts of its own, which would crowd the other notices out of the reports.
    post.record();
    for (const remark of remarks) post.notice(remark);
    return post.answer(receipt);
  } catch (error) {
    throw refusalOf(error);
  }
}

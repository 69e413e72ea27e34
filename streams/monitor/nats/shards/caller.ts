import { Observable, type Subscriber } from "../../../deps/rxjs.ts";
import { MonitorError } from "../../contract/monitor_error.ts";
import type { Link } from "../link.ts";
import { toBytes } from "../store/format.ts";
import { tooLarge } from "../store/log_records.ts";
import { type Call, type CallFrame, DROPPED, HANG_UP, MORE, SILENCE_MS } from "./protocol.ts";

/** A call found no owner, or lost it. */
export class OwnerLost extends Error {
  /** `isVacant` says that no node at all listens for the shard, so that trying again is no use. */
  constructor(readonly isVacant: boolean, options?: ErrorOptions) {
    super("The call lost its owner", options);
  }
}

/** The values with which a node on a subject answers a call. Unsubscribing hangs up. */
export function placeCall<Value>(
  link: Link,
  { subject, call }: { subject: string; call: Call },
): Observable<Value> {
  return new Observable((subscriber) => {
    let more: string | undefined;
    const hangUp = () => {
      if (more !== undefined && link.outage === undefined) link.connection.publish(more, HANG_UP);
    };
    const converse = async () => {
      const read = frameReader(subscriber);
      do {
        const reply = await request(link, more ?? subject, more === undefined ? call : undefined);
        more = reply.headers?.get(MORE) || undefined;
        if (subscriber.closed) return hangUp();
        read(reply.data);
      } while (more !== undefined && !subscriber.closed);
    };
    converse().then(() => subscriber.complete(), (error) => subscriber.error(error));
    return hangUp;
  });
}

async function request(link: Link, subject: string, call: Call | undefined) {
  if (link.outage !== undefined) throw link.outage;
  const body = call === undefined ? new Uint8Array() : toBytes(call);
  if (body.length > link.room) throw tooLarge("The question", link.room);
  const reply = await link.connection.request(subject, body, { timeout: SILENCE_MS })
    .catch((cause) => {
      const isVacant = call !== undefined && cause.isNoResponders?.() === true;
      throw link.outage ?? new OwnerLost(isVacant, { cause });
    });
  if (reply.headers?.has(DROPPED)) throw new OwnerLost(false);
  return reply;
}

function frameReader<Value>(subscriber: Subscriber<Value>): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder();
  let unfinished = "";
  return (bytes) => {
    const lines = decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (const line of lines) {
      const frame: CallFrame<Value> = JSON.parse(line);
      if ("value" in frame) subscriber.next(frame.value);
      else throw frame.code ? new MonitorError(frame.code, frame.error) : new Error(frame.error);
    }
  };
}

import { NONE } from "../../../lib/collections/arrays.ts";
import { namedEdge } from "../../../lib/edge.ts";
import { normalizeIdentity } from "../../values/identity.ts";
import { originalSender } from "../../values/original_sender.ts";
import { detached, RecentMap } from "../../values/recent_map.ts";
import { Deliveries } from "../parsing/deliveries.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { MAX_NAME } from "../parsing/limits.ts";

const REMEMBERED_ADDRESSES = 100_000;

/** Whoever has an envelope's address. */
export interface Person {
  /** Normalised, and empty for the sender of a bounce notice. */
  readonly name: string;
  /** The name in edges, and its index in the graph being built. Both wait for the first edge. */
  vertex: string | undefined;
  index: number;
}

/** A mail that reached one recipient. */
export interface DeliveredMail {
  readonly from: Person;
  readonly to: Person;
  readonly time: number;
  readonly arrival: number;
  /** It is kept, so it must be `detached`. */
  readonly id: string | undefined;
  readonly tags?: readonly string[];
}

/** The normal name of whoever has an address. */
export function nameAt(address: string): string {
  return originalSender(normalizeIdentity(address));
}

export function personNamed(name: string): Person {
  return { name, vertex: undefined, index: NONE };
}

/** A log names the same people over and over, so each address is worked out only once. */
export class People {
  readonly #byAddress = new RecentMap<Person>(REMEMBERED_ADDRESSES);

  at(address: string): Person {
    let person = this.#byAddress.get(address);
    if (person === undefined) {
      person = personNamed(detached(nameAt(address)));
      if (address.length <= MAX_NAME) this.#byAddress.set(address, person);
    }
    return person;
  }
}

/** `emit` by a mail's id, without looking its people up again. */
export function emitMail(mail: DeliveredMail, context: InputContext): void {
  const { from, to, time, arrival, id, tags } = mail;
  const { read } = context;
  // An id that is too long is an error, which `emit` throws.
  if (tags !== undefined || !read.groups.isEmpty || (id !== undefined && id.length > MAX_NAME)) {
    return context.emit({ from: from.name, to: [to.name], time, arrival, id, tags }, id);
  }
  const sender = from.vertex ??= context.vertexOf(from.name);
  const recipient = to.vertex ??= context.vertexOf(to.name);
  if (id !== undefined && !read.shared(Deliveries).addLogged(id, recipient, mail)) {
    return context.skip("repeated");
  }

  context.sample.times.add(time);
  if (context.sample.hasRoom) context.addToSample(sender, [recipient]);
  const { graph } = read;
  if (graph === undefined) read.sink(namedEdge(sender, recipient, time, arrival, id));
  else {
    if (from.index === NONE) from.index = graph.vertices.add(sender);
    if (to.index === NONE) to.index = graph.vertices.add(recipient);
    graph.addIndexed(from.index, to.index, time, arrival, id);
  }
  context.count(1);
}

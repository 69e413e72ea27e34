import { isVertex, show } from "../../lib/edge.ts";
import { Aliases } from "./aliases.ts";
import { normalizeIdentity } from "./identity.ts";
import { InputError } from "./input_error.ts";
import { option, phrase } from "./wording.ts";

/**
 * Mailing lists by address, each with its members, such as
 * `{ "sales@example.com": ["ann@example.com", "bob@example.com"] }`.
 *
 * @internal
 */
export type GroupLists = Readonly<Record<string, readonly (string | number)[]>>;

/** Puts a list's members in the place of its address. All names are those that `Aliases` gives. */
export class Groups {
  readonly #members = new Map<string, string[]>();

  /** Throws an `InputError` if `lists` has another shape. */
  constructor(lists: GroupLists = {}, aliases: Aliases = new Aliases(), region?: string) {
    if (typeof lists !== "object" || lists === null || Symbol.iterator in lists) {
      throw misshapen(lists);
    }
    const personOf = (written: unknown) => {
      const name = isVertex(written) ? normalizeIdentity(String(written), region) : "";
      if (name === "") throw misshapen(written);
      return aliases.personOf(name);
    };
    for (const [address, members] of Object.entries(lists)) {
      if (!Array.isArray(members)) throw misshapen(members);
      const list = personOf(address);
      const known = this.#members.get(list) ?? [];
      if (members.length > 0) this.#members.set(list, known.concat(members.map(personOf)));
    }
  }

  get isEmpty(): boolean {
    return this.#members.size === 0;
  }

  /** Who gets what `from` sends to `named`, each once. A list does not tell a sender their own news. */
  recipientsOf(from: string, named: readonly string[]): readonly string[] {
    if (this.isEmpty || !named.some((name) => this.#members.has(name))) return named;
    // A set visits what is added on the way, and each name once, so lists may hold each other.
    const reached = new Set(named);
    const ownMembers = new Set<string>();
    for (const name of reached) {
      for (const member of this.#members.get(name) ?? []) {
        if (member === name) ownMembers.add(name);
        if (member !== from || this.#members.has(member)) reached.add(member);
      }
    }
    // A mailbox that keeps a copy of what it passes on is listed among its own members.
    const people = [...reached].filter((name) => !this.#members.has(name) || ownMembers.has(name));
    return people.length > 0 ? people : named;
  }
}

function misshapen(value: unknown): InputError {
  const needed = 'the members of each list, as in { "sales@example.com": ["ann@example.com"] }';
  return new InputError(phrase`${option("groups")} must have ${needed}, got ${show(value)}`);
}

import type { InputContext } from "../../readers/parsing/input_context.ts";
import { RemoteInput, type RemoteRead } from "../../readers/parsing/remote_input.ts";
import { type Microsoft365Options, type Tenant, tenantOf } from "./tenant.ts";
import { type Place, TraceReader } from "./trace_reader.ts";

/**
 * The message trace of `microsoft365://TENANT`, as an input. Throws an `InputError` for a wrong
 * address, or without an app's credentials.
 */
export function microsoft365Trace(
  address: string | URL,
  options: Microsoft365Options = {},
): RemoteInput {
  return new Trace(tenantOf(address, options));
}

class Trace extends RemoteInput {
  readonly name: string;
  readonly key: string;
  readonly #tenant: Tenant;

  constructor(tenant: Tenant) {
    super();
    this.#tenant = tenant;
    this.name = this.key = `microsoft365://${tenant.id}`;
  }

  readInto(context: InputContext): RemoteRead {
    const reader = new TraceReader(this.#tenant, context);
    return (place, signal) => reader.steps(place as Place | undefined, signal);
  }
}

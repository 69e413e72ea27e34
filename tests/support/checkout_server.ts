import { join } from "node:path";
import { CHECKOUT } from "./cli.ts";

/** A web server of the checkout's files. `await using` stops it. */
export interface CheckoutServer extends AsyncDisposable {
  /** The address of the checkout's root, ending in a slash. */
  readonly url: string;
  /** The paths served so far, from that root. */
  readonly served: readonly string[];
}

/** Serves the checkout on loopback as a code host serves raw files: everything as plain text. */
export function serveCheckout(): CheckoutServer {
  const served: string[] = [];
  // Deno caches a module by its address for good, and a port comes round again.
  const root = `/${crypto.randomUUID()}/`;
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    const path = pathname.slice(root.length);
    const file = pathname.startsWith(root) &&
      await Deno.readFile(join(CHECKOUT, path)).catch(() => false as const);
    if (!file) return new Response("Not found", { status: 404 });
    served.push(path);
    return new Response(file, { headers: { "content-type": "text/plain; charset=utf-8" } });
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}${root}`,
    served,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

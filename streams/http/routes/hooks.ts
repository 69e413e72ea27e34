import { show } from "../../../lib/edge.ts";
import { type Context, Hono } from "../../deps/hono.ts";
import type { Message } from "../../monitor/contract/requests.ts";
import type { AppParts } from "../app_parts.ts";
import { mailgun } from "../hooks/mailgun.ts";
import { postmark } from "../hooks/postmark.ts";
import type { Provider } from "../hooks/provider.ts";
import { sendgrid } from "../hooks/sendgrid.ts";
import { twilio } from "../hooks/twilio.ts";
import type { AppOptions } from "../options.ts";
import { bytesOf } from "../requests/body.ts";
import { withBody } from "../requests/incoming.ts";

const PROVIDERS: ReadonlyMap<string, Provider> = new Map(
  Object.entries({ twilio, mailgun, sendgrid, postmark }),
);

/** `/hooks/:provider`, for each provider that has a secret. */
export function hookRoutes(parts: AppParts, options: AppOptions): Hono {
  const { monitor, telemetry } = parts;
  const routes = new Hono();
  const publicUrl = options.publicUrl === undefined ? undefined : webAddress(options.publicUrl);
  for (const [name, secret] of Object.entries(options.secrets ?? {})) {
    const provider = PROVIDERS.get(name);
    if (provider === undefined) {
      const known = [...PROVIDERS.keys()].join(", ");
      throw new RangeError(`Cannot take a secret for ${show(name)}: the providers are ${known}`);
    }
    // Anyone could sign with an empty secret.
    if (!secret) continue;
    const hook = {
      secret,
      publicUrl,
      tags: monitor.intake.tags,
      body: (c: Context) => withBody(c, parts, bytesOf),
      skipped: (count: number) => telemetry.skipped(`the ${name} webhook`, count),
      store: (messages: readonly unknown[]) =>
        monitor.ingest(messages as Message[], { skipExpired: true }),
    };
    const handler = provider(hook);
    // A counter that begins at 0 lets Prometheus see its first increase.
    telemetry.webhookRefusals.set(name, 0);
    routes.on(provider === twilio ? ["POST", "GET"] : ["POST"], `/hooks/${name}`, handler);
  }
  return routes;
}

// The value is not shown, since it may hold a password.
function webAddress(text: string): URL {
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) return new URL(text);
  throw new RangeError("The public URL must be like https://monitor.example.com, with no query");
}

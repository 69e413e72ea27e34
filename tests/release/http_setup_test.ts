import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHmac, generateKeyPairSync, sign } from "node:crypto";
import { createApp, Monitor } from "../../mod.ts";
import { EventReader } from "../http/support/event_reader.ts";
import { serve } from "../support/serve.ts";
import { assertAsReleased } from "./answers.ts";
import { type Exchange, replay } from "./http_answers.ts";

// How release 38af97b was set up: `createApp`'s options and `serve`'s environment.

const PUBLIC_URL = "https://monitor.example";
const KEYS = generateKeyPairSync("ec", { namedCurve: "P-256" });
const SECRETS = {
  twilio: "auth-token",
  mailgun: "signing-key",
  sendgrid: KEYS.publicKey.export({ format: "der", type: "spki" }).toString("base64"),
  postmark: "user:password",
};
const ONE = { accepted: 1, duplicates: 0, late: 0 };

const get = (path: string, headers: Record<string, string>) => ({ line: `GET ${path}`, headers });
const BEARER = { Authorization: "Bearer s3cret" };

function twilio(secret: string) {
  const signed = `${PUBLIC_URL}/hooks/twilioFromaMessageSidSM1Toe`;
  const signature = createHmac("sha1", secret).update(signed).digest("base64");
  const headers = { "X-Twilio-Signature": signature };
  return { line: "POST /hooks/twilio", body: "From=a&To=e&MessageSid=SM1", headers };
}

function mailgun(secret: string, more = {}, token = "t") {
  const signature = createHmac("sha256", secret).update(`1${token}`).digest("hex");
  const event = {
    event: "delivered",
    recipient: "b",
    timestamp: 1,
    envelope: { sender: "a" },
    ...more,
  };
  const body = { "signature": { timestamp: "1", token, signature }, "event-data": event };
  return { line: "POST /hooks/mailgun", body };
}

function sendgrid(timestamp: string) {
  const body = JSON.stringify([{ event: "delivered", email: "c", timestamp: 2, sg_event_id: "e" }]);
  const signature = sign("sha256", Buffer.from(`2${body}`), KEYS.privateKey).toString("base64");
  const headers = {
    "X-Twilio-Email-Event-Webhook-Signature": signature,
    "X-Twilio-Email-Event-Webhook-Timestamp": timestamp,
  };
  return { line: "POST /hooks/sendgrid?from=a", body, headers };
}

function postmark(credentials: string) {
  const body = { RecordType: "Delivery", Recipient: "d", DeliveredAt: "1970-01-01T00:00:03Z" };
  const headers = { Authorization: `Basic ${btoa(credentials)}` };
  return { line: "POST /hooks/postmark?from=a", body, headers };
}

const WITH_ALL_SECRETS: Exchange[] = [
  ["GET /health", 200],
  ["GET /", 200],
  ["GET /assets/main.js", 200],
  ["GET /metrics", 401],
  [{ line: "POST /events", body: "a,b,1" }, 401],
  [get("/watches", { Authorization: "Bearer wrong" }), 401],
  [get("/metrics", BEARER), 200],
  [mailgun("wrong"), 403],
  [sendgrid("3"), 403],
  [postmark("user:wrong"), 401],
  [twilio("wrong"), 403],
  ["GET /hooks/twilio", 403],
  [mailgun(SECRETS.mailgun), 200, ONE],
  [sendgrid("2"), 200, ONE],
  [postmark(SECRETS.postmark), 200, ONE],
  [twilio(SECRETS.twilio), 200],
  [{ line: "PUT /watches/w", body: { sources: "a" }, headers: BEARER }, 201],
  [get("/watches/w", BEARER), 200, { arrivals: [..."bcde"].map((vertex) => ({ vertex })) }],
];

Deno.test("createApp takes a token, secrets and a public URL", async () => {
  await using monitor = new Monitor();
  const app = createApp(monitor, { token: "s3cret", secrets: SECRETS, publicUrl: PUBLIC_URL });
  await replay(app.request, WITH_ALL_SECRETS);
});

Deno.test("serve takes them from its environment, and the app's limits as flags", async () => {
  const env = {
    LIGHTCONE_TOKEN: "s3cret",
    LIGHTCONE_TWILIO_AUTH_TOKEN: SECRETS.twilio,
    LIGHTCONE_MAILGUN_SIGNING_KEY: SECRETS.mailgun,
    LIGHTCONE_SENDGRID_PUBLIC_KEY: SECRETS.sendgrid,
    LIGHTCONE_POSTMARK_CREDENTIALS: SECRETS.postmark,
  };
  const flags = `--db :memory: --public-url ${PUBLIC_URL} --limit bodyBytes=999 --limit streams=1`;
  await using server = await serve(flags, { env });
  assert.match(server.url, /^http:\/\/127\.0\.0\.1:\d+$/);
  await replay((path, init) => fetch(server.url + path, init), [
    ...WITH_ALL_SECRETS,
    [{ line: "POST /events", body: "a,b,1".padEnd(1000), headers: BEARER }, 413],
  ]);
});

Deno.test("without a token, only loopback and allowedHosts get in", async () => {
  await using monitor = new Monitor();
  await replay(createApp(monitor, { allowedHosts: ["inside.example"], dashboard: false }).request, [
    [get("/watches", { Host: "127.0.0.1:8000" }), 200],
    [get("/watches", { Host: "inside.example" }), 200],
    [get("/watches", { Host: "outside.example" }), 403],
    [get("/watches", { Origin: "https://outside.example" }), 403],
    ["POST /hooks/twilio", 404],
    ["GET /", 404],
  ]);
});

Deno.test("createApp takes limits and a heartbeat", async () => {
  await using monitor = new Monitor();
  const { request } = createApp(monitor, { limits: { bodyBytes: 6, streams: 1 }, heartbeatMs: 1 });
  await monitor.watch("w", { sources: "a" });
  const stream = new EventReader(await request("/watches/w/stream"));
  await stream.next();
  assert.equal(await stream.frame(), ": heartbeat");
  assert.equal((await request("/watches/w/stream")).headers.get("Retry-After"), "1");
  await replay(request, [
    ["GET /watches/w/stream", 503],
    [{ line: "POST /events", body: "a,b,10" }, 200, ONE],
    [{ line: "POST /events", body: "a,b,100" }, 413],
  ]);
});

Deno.test("the webhooks store the names and ids that 647a8d0 did", async () => {
  await using monitor = new Monitor();
  const app = createApp(monitor, { token: "s3cret", secrets: SECRETS, publicUrl: PUBLIC_URL });
  const inbound = {
    From: "Ann@Example.com",
    FromFull: { Email: "Ann@Example.com" },
    ToFull: [{ Email: "Bob@Example.com" }],
    CcFull: [{ Email: "cy@example.com" }],
    BccFull: [{ Email: "di@example.com" }],
    Date: "Tue, 5 Mar 2024 09:00:00 +0000",
    MessageID: "p1",
  };
  const headers = { "from": "Ann <Ann@Example.com>", "message-id": "<M1@example.com>" };
  const rewritten = { sender: "prvs=1234abcdef=Ann@example.com" };
  await replay(
    app.request,
    [
      mailgun(SECRETS.mailgun, { message: { headers }, recipient: "Bob@Example.com" }),
      mailgun(SECRETS.mailgun, { envelope: rewritten, id: "e2", timestamp: 1.5 }, "u"),
      sendgrid("2"),
      postmark(SECRETS.postmark),
      { ...postmark(SECRETS.postmark), body: inbound },
      twilio(SECRETS.twilio),
    ].map((request) => [request, 200]),
  );
  const events = await Array.fromAsync(monitor.events());
  // Twilio gives no time, so its message has that of the request.
  const { time: _, ...sms } = events.pop();
  assertAsReleased("647a8d0/webhooks", { events, sms });
});

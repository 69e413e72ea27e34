import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash, createHmac, generateKeyPairSync, sign } from "node:crypto";
import { getExpectedTwilioSignature } from "../../deps/twilio.ts";
import { Client } from "../support/client.ts";

const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const sendgrid = String(publicKey.export({ format: "pem", type: "spki" }));
const ROOT = "https://monitor.example";
const APP = { publicUrl: ROOT, secrets: { postmark: "a:b", mailgun: "k", twilio: "k", sendgrid } };
const BYTES = new Uint8Array([0xff, 0xfe, 0]);
const HTML = '<img src="cid:1"><a href="https://a.example/x">x</a>';
const TAGS = [
  "file:a.bin",
  "link:a.example/x",
  `sha256:${createHash("sha256").update(BYTES).digest("hex")}`,
  "subject:käse",
  "thread:t@x",
];

async function tagsAfter(post: (client: Client) => Promise<unknown>, options = { tags: true }) {
  await using client = new Client(APP, options);
  await post(client);
  await client.monitor.watch("probe", { sources: "ann" });
  const { paths } = await client.monitor.vertex("probe", "bob");
  return paths.foremost[0].tags?.toSorted();
}

/** A multipart form whose fields are written in Latin-1. A field with a type is a file. */
function formOf(fields: [name: string, value: string, file?: string, type?: string][]) {
  const parts = fields.map(([name, value, file, type]) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"` +
    `${file ? `; filename="${file}"\r\nContent-Type: ${type}` : ""}\r\n\r\n${value}\r\n`
  );
  return new Uint8Array(Buffer.from(`${parts.join("")}--b--\r\n`, "latin1"));
}
const FORM = { "Content-Type": "multipart/form-data; boundary=b" };
const FILES = [["f1", "PNG", "logo.png", "image/png"], ["f2", "\xff\xfe\0", "a.bin", "x/y"]];

Deno.test("Postmark's mail gives tags, where the monitor keeps them", async () => {
  const post = (client: Client) =>
    client.json("POST /hooks/postmark", {
      ...{ From: "ann", To: "bob", Subject: "Re: Käse", HtmlBody: HTML },
      Headers: [{ Name: "References", Value: "<t@x> <u@x>" }],
      Attachments: [
        { Name: "logo.png", Content: "UE5H", ContentType: "image/png", ContentID: "1" },
        { Name: "a.bin", Content: BYTES.toBase64(), ContentID: "" },
      ],
    }, { Authorization: `Basic ${btoa("a:b")}` });
  assert.deepEqual(await tagsAfter(post), TAGS);
  assert.equal(await tagsAfter(post, { tags: false }), undefined);
});

Deno.test("Mailgun's routes and events give tags", async () => {
  const signature = createHmac("sha256", "k").update("1t").digest("hex");
  const proof = { timestamp: "1", token: "t", signature };
  const form = formOf([
    ...Object.entries({ ...proof, "from": "ann", "recipient": "bob", "body-html": HTML }),
    ...[["subject", "K\xc3\xa4se"], ["In-Reply-To", "<t@x>"], ["content-id-map", '{"<1>":"f1"}']],
    ...FILES,
  ]);
  assert.deepEqual(
    await tagsAfter((client) => client.json("POST /hooks/mailgun", form, FORM)),
    TAGS,
  );
  const message = { headers: { from: "ann", subject: "Hi" }, attachments: [{ filename: "a" }] };
  const event = { event: "delivered", timestamp: 1, recipient: "bob", message, tags: ["x"] };
  const post = (client: Client) =>
    client.json("POST /hooks/mailgun", { "signature": proof, "event-data": event });
  assert.deepEqual(await tagsAfter(post), ["file:a", "subject:hi", "x"]);
});

Deno.test("SendGrid's parsed and raw mail give the same tags", async () => {
  const parsed = [
    ...[["headers", "Message-ID: <t@x>"], ["subject", "K\xe4se"], ["html", HTML], ...FILES],
    ["charsets", '{"subject":"iso-8859-1"}'],
    ["attachment-info", '{"f1":{"content-id":"1"}}'],
  ];
  const raw = "Message-ID: <t@x>\nSubject: K\xe4se\nContent-Type: multipart/mixed; boundary=m\n\n" +
    `--m\nContent-Type: text/html\n\n${HTML}\n--m\nContent-Type: x/y; name=a.bin\n\n\xff\xfe\0\n--m--`;
  for (const fields of [parsed, [["email", raw]]]) {
    const body = formOf([["envelope", '{"to":["bob"],"from":"ann"}'], ...fields]);
    const signature = sign("sha256", Buffer.concat([Buffer.from("1"), body]), privateKey);
    const post = (client: Client) =>
      client.json("POST /hooks/sendgrid", body, {
        ...FORM,
        "X-Twilio-Email-Event-Webhook-Signature": signature.toString("base64"),
        "X-Twilio-Email-Event-Webhook-Timestamp": "1",
      });
    assert.deepEqual(await tagsAfter(post), TAGS);
  }
});

Deno.test("the text of Twilio's SMS gives tags", async () => {
  const sms = { From: "ann", To: "bob", MessageSid: "SM1", Body: "See www.a.example/x!" };
  const signature = getExpectedTwilioSignature("k", `${ROOT}/hooks/twilio`, sms);
  const post = (client: Client) =>
    client.send("POST /hooks/twilio", new URLSearchParams(sms), {
      "X-Twilio-Signature": signature,
    });
  assert.deepEqual(await tagsAfter(post), ["link:a.example/x"]);
});

Deno.test("a monitor's groups hold for messages, posts and posted files", async () => {
  await using client = new Client({}, { groups: { list: ["inner", "b"], inner: ["c"] } });
  await client.monitor.ingest({ from: "a", to: ["list", "b"], time: 1 });
  await client.json("POST /events", { from: "d", to: "list", time: 2 });
  await client.json("POST /events", "from,to,time\ne,list,3\n", { "Content-Type": "text/csv" });
  for (const [i, source] of ["a", "d", "e"].entries()) {
    assert.deepEqual(await client.reachedFrom(source), { b: i + 1, c: i + 1 });
  }
});

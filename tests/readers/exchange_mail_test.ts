import { deepEqual, match } from "../deps/assert.ts";
import { edgesOf, mail, mbox, readText } from "./mail.ts";
import { refuses } from "./support.ts";

const x500 = (name: string) => `/O=ACME/OU=FIRST GROUP (FYDIBOHF23SPDLT)/CN=RECIPIENTS/CN=${name}`;
const [ANN, BOB, CY] = ["ANN", "BOB", "CY"].map(x500);
const READPST = {
  "Content-Type": 'multipart/mixed;\n\tboundary="--boundary-LibPST-iamunique-1_-_-"',
};

Deno.test("an X.500 name is one person, however a header writes it", async () => {
  const spellings = (name: string) => [
    name,
    name.toLowerCase(),
    `<${name}>`,
    `Lee, Ann <${name}>`,
    `"Lee, Ann (Sales)" <${name}>`,
    `EX:${name}`,
    name.replace(" GROUP", "\n GROUP"),
    `IMCEAEX-${
      name.replaceAll("/", "_").replace(/[ ()]/g, (char) => `+${char.charCodeAt(0).toString(16)}`)
    }@example.com`,
  ];
  for (const [i, From] of spellings(ANN).entries()) {
    const { sinceT, said } = await readText(mail({ From, To: spellings(BOB)[i] }));
    deepEqual(sinceT, [`${ANN}>${BOB}@0`], From);
    match(said, /1 edge; 1 fallback: 1 from an author's missing address to the name$/);
  }
});

Deno.test("X.500 names stand in lists beside addresses", async () => {
  for (const mark of [",", ";"]) {
    const To = [BOB, `Ray, Cy <${CY}>`, "Dee <dee@example.com>"].join(`${mark} `);
    deepEqual(await edgesOf(mail({ To })), [BOB, CY, "dee"].map((name) => `ann>${name}@0`));
  }
  deepEqual(await edgesOf(mail({ From: `"${ANN}" <ann@example.com>` })), ["ann>bob@0"]);
});

Deno.test("readpst's authors and recipients meet by the names that Outlook shows", async () => {
  const encoded = (text: string) => `=?utf-8?B?${new TextEncoder().encode(text).toBase64()}?=`;
  const { sinceT, said } = await readText(mbox(
    mail({
      ...READPST,
      From: '"Lee, Ann" <MAILER-DAEMON>',
      To: encoded("Zoë Ray; 'bob@example.com'"),
      Cc: "'Cy Day'; Dee (E-mail)",
      "X-libpst-forensic-bcc": "Eve",
    }),
    mail({ ...READPST, From: `${encoded("Zoë Ray")} <MAILER-DAEMON>`, To: "Lee, Ann" }),
    mail({ From: "<MAILER-DAEMON>", "X-libpst-forensic-sender": CY.toLowerCase() }),
    mail({ ...READPST, From: "<MAILER-DAEMON>" }),
    mail({ ...READPST, To: "undisclosed-recipients:;", Cc: "Ray, Bo <bo@example.com>" }),
  ));
  deepEqual(sinceT, [
    ...["Zoë Ray", "bob", "Cy Day", "Dee (E-mail)", "Eve"].map((name) => `Lee, Ann>${name}@0`),
    "Zoë Ray>Lee, Ann@0",
    `${CY}>bob@0`,
    "ann>bo@0",
  ]);
  match(said, /1 without a sender.*5 from a recipient's missing address/);
});

Deno.test("an author without an address is one person, with or without quotes", async () => {
  const mails = ["Ann Lee", '"Ann Lee"'].map((From) => mail({ From }));
  deepEqual(await edgesOf(mbox(...mails)), ["ann lee>bob@0", "ann lee>bob@0"]);
});

Deno.test("a bounce that readpst did not write is still from MAILER-DAEMON", async () => {
  deepEqual(await edgesOf(mail({ From: "Mail System <MAILER-DAEMON>" })), ["MAILER-DAEMON>bob@0"]);
});

Deno.test("a .pst is refused with the command that converts it", () =>
  refuses("!BDN\x01\x02\x03\x04SM", /mkdir mail && readpst -D -b -r -o mail FILE$/));

Deno.test("a Date gives way to Received only if it is days later", async () => {
  const Received = ["by b; Tue, 5 Mar 2024 09:16:00 +0000", "by a; Fri, 5 Mar 1999 09:16:00 +0000"];
  const dated = (day: string) => mail({ Received, Date: `${day} 2024 09:15:00 +0000` });
  const { sinceT, said } = await readText(mbox(...["4 Mar", "6 Mar", "3 May"].map(dated)));
  deepEqual(sinceT, ["ann>bob@-86400", "ann>bob@86400", "ann>bob@60"]);
  match(said, /1 from a Date days after the mail was received/);
  deepEqual(await edgesOf(mail({ Received: "by b; Thu, 1 Jan 1970 00:00:09 +0000" })), [
    "ann>bob@0",
  ]);
});

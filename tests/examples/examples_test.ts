import { deepEqual, equal, match } from "../deps/assert.ts";
import { CHECKOUT, outputOf, Running, tempFolder } from "../support/cli.ts";

const example = (name, permissions = [], ...args) => [
  ...[Deno.execPath(), "run", "--quiet", "--no-prompt", ...permissions],
  ...[`${CHECKOUT}/examples/${name}.ts`, ...args],
];

Deno.test("the paper's example runs with no permission", async () => {
  equal(
    await outputOf(example("paper")),
    "DFS-v2: f[7,7] g[7,8] b[6,6] c[6,7] f[3,3] c[3,5]\n" +
      "Foremost to c: a → f at 3, f → c at 5\n" +
      "Fastest to c: a → b at 6, b → c at 7\n",
  );
});

Deno.test("the SMS alert goes off while its input is still open, with no permission", async () => {
  await using alert = new Running(example("sms_alert", [], "+12025550101", "+12025550199"));
  await alert.write(
    "from,to,time\n" +
      "+12025550142,+12025550199,2024-03-05T09:00:00Z\n" +
      "+12025550142,+1 202 555 0199,2024-03-05T09:15:01Z\n" +
      "+12025550101,+12025550142,2024-03-05T09:15:00Z\n",
  );
  const { code, stdout } = await alert.outcome();
  equal(code, 0);
  equal(
    stdout,
    "ALERT: +12025550199 could have heard from +12025550101\n" +
      "  2024-03-05T09:15:00.000Z  +12025550101 → +12025550142\n" +
      "  2024-03-05T09:15:01.000Z  +12025550142 → +12025550199\n",
  );
});

Deno.test("the outbreak example catches the link while it spreads, and nothing else", async () => {
  equal(
    await outputOf(example("outbreak")),
    "OUTBREAK: link:parcel.example/track, on 10 of 60 phones\n" +
      "  +12025550100 → +12025550101\n" +
      "  +12025550101 → +12025550104\n" +
      "  +12025550104 → +12025550109\n",
  );
});

Deno.test("the monitor works inside a user's own app, with only the loopback", async () => {
  await using app = new Running(example("own_app", ["--allow-net=127.0.0.1"], "0"));
  const base = await app.stdout.next();
  const text = async (path, init) => (await fetch(new URL(path, base), init)).text();
  const body = JSON.stringify({ from: "CEO@example.com", to: "bo@example.com", time: 1 });
  equal(JSON.parse(await text("events", { method: "POST", body })).accepted, 1);
  equal(await app.stdout.next(), "bo@example.com could have heard, through ceo@example.com");
  equal(await text("/"), "1 could have heard");
  match(await text(""), /<title>/);
});

Deno.test("the replay agrees with the live operator, reading only its file", async () => {
  using folder = tempFolder({ "sms.csv": "from,to,time\nb,c,5\na,b,1\nb,c,2\nx,y,3\n" });
  const file = `${folder.path}/sms.csv`;
  const output = await outputOf(example("replay", [`--allow-read=${file}`], file, "a"));
  equal(output, "Live and batch agree: 2 reached, 3 intervals\n");
});

Deno.test("the index says how to run every example", () => {
  const index = Deno.readTextFileSync(`${CHECKOUT}/examples/README.md`);
  const rows = index.matchAll(/^\| \[(.+?)\]\(\1\) .*`deno .*examples\/\1/gm);
  const files = Array.from(Deno.readDirSync(`${CHECKOUT}/examples`), ({ name }) => name);
  deepEqual(["README.md", ...Array.from(rows, ([, name]) => name)].sort(), files.sort());
});

import { deepEqual, equal } from "../deps/assert.ts";
import { readBatches } from "../../streams/readers/sources/batches.ts";
import { brief, inFolder } from "./support.ts";

/** Follows `paths` while `test` runs. `next(n)` gives the next `n` edges. */
async function following(
  paths: string[],
  test: (next: (count?: number) => Promise<string[]>, caughtUp: Promise<number>) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  const caughtUp = Promise.withResolvers<number>();
  const edges: string[] = [];
  let wake = () => {};
  const reading = (async () => {
    for await (const batch of readBatches(paths, { follow: true, signal: stop.signal })) {
      if (batch.length === 0) caughtUp.resolve(edges.length);
      edges.push(...batch.map((edge) => brief(edge)));
      wake();
    }
  })();
  const next = async (count = 1) => {
    while (edges.length < count) await new Promise<void>((resolve) => wake = resolve);
    return edges.splice(0, count);
  };
  await Promise.race([test(next, caughtUp.promise), reading]).finally(() => stop.abort());
  await reading;
  deepEqual(edges, []);
}

const append = (path: string, text: string) => Deno.writeTextFile(path, text, { append: true });

Deno.test("following waits for a half-written line", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log.csv`;
    await append(path, "from,to,time\na,b,1\nb,c,2");
    await following([path], async (next, caughtUp) => {
      equal(await caughtUp, 1);
      await append(path, "5\n");
      deepEqual(await next(2), ["a>b@1", "b>c@25"]);
    });
  }));

Deno.test("following goes through rotation, and the old file is read to its end", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log.csv`;
    await append(path, "time,to,from\n1,2,3\n");
    await following([path], async (next) => {
      deepEqual(await next(), ["3>2@1"]);
      await Deno.rename(path, `${path}.1`);
      await append(path, "");
      await append(`${path}.1`, "4,5,6\n");
      deepEqual(await next(), ["6>5@4"]);
      await append(`${path}.1`, "7,8,9\n10,11,1");
      await append(path, "13,14,15\n");
      deepEqual(await next(2), ["9>8@7", "15>14@13"]);
    });
  }));

Deno.test("following goes through truncation, even when the file has grown past its old size", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log.csv`;
    await append(path, "from,to,time\na,b,1\n");
    await following([path], async (next) => {
      await next();
      Deno.writeTextFileSync(path, "to,from,time\nc,b,2\nd,c,3\n");
      deepEqual(await next(2), ["b>c@2", "c>d@3"]);
    });
  }));

Deno.test("several files are followed at once, also one that is not there yet", () =>
  inFolder(async (folder) => {
    const [first, second] = [`${folder}/1`, `${folder}/2`];
    await append(first, "");
    await following([first, second], async (next, caughtUp) => {
      equal(await caughtUp, 0);
      await append(second, '{"from":"a","to":"b","time":1}\n');
      deepEqual(await next(), ["a>b@1"]);
      await append(first, "b c 2\n");
      deepEqual(await next(), ["b>c@2"]);
    });
  }));

Deno.test("a followed Maildir gives each message once, though it moves", () =>
  inFolder(async (folder) => {
    for (const name of ["new", "cur", "tmp"]) await Deno.mkdir(`${folder}/${name}`);
    const deliver = async (to: string) => {
      await append(
        `${folder}/tmp/${to}`,
        `From: a@example.com\nTo: ${to}@example.com\nDate: 1 Jan 1970 00:00:01 GMT\n\n`,
      );
      await Deno.rename(`${folder}/tmp/${to}`, `${folder}/new/${to}`);
    };
    await deliver("b");
    await following([folder], async (next, caughtUp) => {
      await caughtUp;
      await Deno.rename(`${folder}/new/b`, `${folder}/cur/b:2,S`);
      await deliver("c");
      deepEqual(await next(2), ["a@example.com>b@example.com@1", "a@example.com>c@example.com@1"]);
    });
  }));

Deno.test("what a file gained just before copytruncate is taken from the copy", () =>
  inFolder(async (folder) => {
    const path = `${folder}/log.csv`;
    const start = "from,to,time\na,b,1\n";
    await append(path, start);
    await following([path], async (next) => {
      await next();
      const copy = `${start}b,c,2\n`;
      Deno.writeTextFileSync(`${path}.1`, copy);
      // A writer that keeps its place leaves a hole.
      Deno.writeTextFileSync(path, `${"\0".repeat(copy.length)}c,d,3\n`);
      deepEqual(await next(2), ["b>c@2", "c>d@3"]);
    });
  }));

import { deepEqual, throws } from "../deps/assert.ts";
import { checkAbout, exactly, TagMatcher } from "../../lib/tags/about.ts";
import { tagsOf } from "../../lib/tags/tag.ts";
import { TagChoice } from "../../streams/values/tags/choice.ts";
import { normalLink } from "../../streams/values/tags/links.ts";
import { normalSubject } from "../../streams/values/tags/subject.ts";
import { kindsAbout, normalAbout } from "../../streams/values/tags/typed_about.ts";

function check(normal, cases) {
  deepEqual(cases.map(([text]) => [text, normal(text)]), cases);
}

Deno.test("a topic is a pattern for whole tags, or a text that a value holds", () => {
  const tags = ["subject:q3 *plan*", "file:Q3.xlsx", "thread:q3@x", "case:42", "case:421", "Q3"];
  check((about) => tags.filter((tag) => new TagMatcher([about]).matches(tag)), [
    ["q3", ["subject:q3 *plan*", "file:Q3.xlsx", "Q3"]],
    ["FILE:*.XLSX", ["file:Q3.xlsx"]],
    ["case:42", ["case:42"]],
    ["case: 42", []],
    ["case", []],
    ["thread:q3*", ["thread:q3@x"]],
    [exactly("subject:q3 *plan*"), ["subject:q3 *plan*"]],
    [exactly("subject:q3*"), []],
  ]);
  for (const about of ["", " ", [], [3], null]) throws(() => checkAbout(about), /"about" must be/);
});

Deno.test("a field called tags that is no list of texts gives none", () => {
  for (const tags of ["a", 3, { a: 1 }, ["a", 1], null]) deepEqual(tagsOf({ tags }), []);
});

Deno.test("a subject loses what answering, forwarding and gateways add", () => {
  check(normalSubject, [
    ["RE: [EXTERNAL] Fwd:  Q3\r\n forecast ", "q3 forecast"],
    ["AW: WG: Re[2]: Plan", "plan"],
    ["回复：计划", "计划"],
    ["Re: [Fwd: Re: Plan] (fwd)", "plan"],
    ["Reminder: plan [draft]", "reminder: plan [draft]"],
    ["Re: (no subject)", ""],
    ["FW:", ""],
    ["Re: [dev] [Ticket 12] Plan", "[ticket 12] plan"],
  ]);
});

Deno.test("a link is its host and path, without the wrappers of gateways", () => {
  check(normalLink, [
    ["HTTPS://www.Example.com/A/b/?x=1#y", "example.com/a/b"],
    ["www.example.com/", "example.com"],
    [
      "https://eur01.safelinks.protection.outlook.com/?url=https%3A%2F%2Fexample.com%2Fa%3Fb&data=1",
      "example.com/a",
    ],
    [
      "https://urldefense.proofpoint.com/v2/url?u=https-3A__example.com_a-2Db-5Fc&d=Dw",
      "example.com/a-b_c",
    ],
    ["https://urldefense.com/v3/__https://example.com/*a/b*c__;fiM!!x$", "example.com/~a/b"],
    ["http://", undefined],
  ]);
});

Deno.test("a pasted topic is treated as the readers would treat it", () => {
  check(normalAbout, [
    ["RE: Q3  forecast", "q3 forecast"],
    ["RE:Q3", "q3"],
    ["subject:Fwd: Q3", "subject:q3"],
    ["https://www.example.com/a/?b", "example.com/a"],
    ["link:https://example.com/*", "link:example.com/*"],
    ["thread:<A@x>", "thread:a@x"],
    ["Re: case:42", "subject:*case:42*"],
    ["ext:42", "ext:42"],
  ]);
  deepEqual(kindsAbout(["sha256:ab", "case:42"]), ["sha256", "own"]);
});

Deno.test("a message keeps the tags asked for, and what passes a limit is counted", () => {
  deepEqual(new TagChoice().keep(["a"]), undefined);
  deepEqual(new TagChoice({ tags: ["own"] }).keep(["file:a", "A\0b", "a b"]), ["A b"]);
  const choice = new TagChoice({ tags: true });
  const links = Array.from({ length: 120 }, (_, i) => `link:${i}`);
  const kept = choice.keep([...links, `subject:${"x".repeat(600)}`]);
  deepEqual([kept.length, kept[0].length, choice.overLimit], [100, 500, 22]);
  throws(() => new TagChoice({ tags: ["subjet"] }), /takes a list from/);
});

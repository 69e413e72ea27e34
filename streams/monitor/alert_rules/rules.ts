import { show } from "../../../lib/edge.ts";
import { MonitorError, needs } from "../contract/monitor_error.ts";
import type { AlertRule } from "../contract/store.ts";
import { ERASED } from "../contract/alert.ts";
import { wholeNumber } from "./numbers.ts";
import { checkOutbreakRule } from "./outbreak_rules.ts";

const MOST_RULES = 100;
const MOST_PATTERNS = 10_000;
const KINDS = ["reaches", "outside", "count"] as const;
const EXAMPLE = '{"reaches": ["*@press.example"]}, {"outside": ["*@example.com"]} or {"count": 50}';

const INTERNATIONAL = /^(?:(?:tel|sms|mms|rcs|whatsapp):)?\(?\+[\d\s()./*\u2010-\u2015-]*$/i;
const NATIONAL_PREFIX = /^\(?\d[\d\s()-]*(?=\*)/;
// Each of these would be taken literally, and so never match what its writer meant.
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^\^|^\.\*|\\\./, "is not a regular expression; write * for any text, as in *@example.com"],
  [/^@[\w-]+\.\w/, "must match a whole name; put * before the @"],
  [/@[^@,;]*[,;][^@]*@/, "is one name; give each address as a pattern of its own"],
];

/** Gives the normal form of a name, or throws. */
export type Normalizer = (text: string) => string;

/** Checks a watch's alert rules and normalises their patterns. An empty list is no list. */
export function checkAlertRules(rules: unknown, normalize: Normalizer): AlertRule[] | undefined {
  if (rules === undefined || rules === null) return undefined;
  if (!Array.isArray(rules)) throw needs('"alerts"', `a list of rules such as ${EXAMPLE}`, rules);
  if (rules.length > MOST_RULES) {
    throw needs('"alerts"', `at most ${MOST_RULES} rules (one takes many patterns)`, rules.length);
  }
  const patterns = rules.flatMap((rule) => rule?.reaches ?? rule?.outside ?? []).length;
  if (patterns > MOST_PATTERNS) {
    throw needs('"alerts"', `at most ${MOST_PATTERNS} patterns (* can join some)`, patterns);
  }
  const checked = Array.from(rules, (rule, i) => checkRule(rule, `alert ${i + 1}`, normalize));
  return checked.length === 0 ? undefined : checked;
}

/** A pattern in the form of the names that it is to match. */
export function normalizePattern(text: string, normalize: Normalizer): string {
  if (text.trim() === "") throw needs("a pattern", "a name, in which * stands for any text", text);
  const pattern = normalize(text);
  const [, mistake] = MISTAKES.find(([sign]) => sign.test(pattern)) ?? [];
  if (mistake) throw new MonitorError("invalid", `the pattern ${show(text)} ${mistake}`);
  if (!pattern.includes("*")) return pattern;
  if (INTERNATIONAL.test(pattern)) return pattern.replace("(0)", "").replace(/[^\d+*]/g, "");
  refuseNational(pattern, normalize);
  return pattern.includes("@") ? pattern.toLowerCase() : pattern;
}

/** The rules without an erased name. An `outside` rule that listed no other keeps a stand-in. */
export function withoutName(
  rules: readonly AlertRule[] | undefined,
  name: string,
): AlertRule[] | undefined {
  const others = (patterns: readonly string[]) => patterns.filter((pattern) => pattern !== name);
  const left = rules?.flatMap((rule): AlertRule[] => {
    if ("outside" in rule) {
      const outside = others(rule.outside);
      return [{ ...rule, outside: outside.length === 0 ? [ERASED] : outside }];
    }
    if (!("reaches" in rule)) return [rule];
    const reaches = others(rule.reaches);
    return reaches.length === 0 ? [] : [{ ...rule, reaches }];
  });
  return left?.length === 0 ? undefined : left;
}

function checkRule(rule: unknown, subject: string, normalize: Normalizer): AlertRule {
  if (typeof rule !== "object" || rule === null || Array.isArray(rule)) {
    throw needs(subject, `a rule such as ${EXAMPLE}`, rule);
  }
  if ((rule as { forwarders?: unknown }).forwarders !== undefined) {
    return checkOutbreakRule(rule, subject);
  }
  const { maxHops, ...fields } = rule as Record<string, unknown>;
  const given = Object.keys(fields).filter((field) => fields[field] !== undefined);
  const stray = given.find((field) => !KINDS.some((kind) => kind === field));
  if (stray === "within" || stray === "ignore") {
    throw new MonitorError(
      "invalid",
      `"${stray}" of ${subject} is about outbreaks; add "forwarders"`,
    );
  }
  if (stray !== undefined) {
    throw needs(
      `each field of ${subject}`,
      `one of ${KINDS.join(", ")}, maxHops`,
      stray,
    );
  }
  if (given.length !== 1) {
    const remedy = given.length === 0 ? `write it as ${EXAMPLE}` : "make a rule of each";
    throw new MonitorError("invalid", `${subject} must have one of ${KINDS.join(", ")}; ${remedy}`);
  }
  const [kind] = given;
  const [value, role] = [fields[kind], `"${kind}" of ${subject}`];
  const hops = maxHops === undefined || maxHops === null || maxHops === Infinity
    ? {}
    : { maxHops: wholeNumber(maxHops, `"maxHops" of ${subject}`) };
  if (kind === "count") return { count: wholeNumber(value, role), ...hops };
  if (!Array.isArray(value) || value.length === 0) {
    throw needs(role, 'a list of one or more patterns, such as ["*@example.com"]', value);
  }
  const patterns = new Set(Array.from(value, (pattern) => {
    if (typeof pattern === "string" || Number.isSafeInteger(pattern)) {
      return normalizePattern(String(pattern), normalize);
    }
    throw needs(`each pattern in ${role}`, "text", pattern);
  }));
  return {
    ...kind === "reaches" ? { reaches: [...patterns] } : { outside: [...patterns] },
    ...hops,
  };
}

// Under a region, whole numbers that begin like this are renamed, so the pattern would miss them.
function refuseNational(pattern: string, normalize: Normalizer): void {
  const digits = NATIONAL_PREFIX.exec(pattern)?.[0].replace(/\D/g, "");
  if (digits === undefined) return;
  for (let length = 12; length > digits.length; length--) {
    if (!normalize(digits.padEnd(length, "5")).startsWith("+")) continue;
    throw needs("a pattern of phone numbers", "international, as in +4420*", pattern);
  }
}

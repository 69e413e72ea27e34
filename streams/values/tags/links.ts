import { Buffer } from "node:buffer";

const SCHEME = /^https?:\/\//i;
const MOST_WRAPPERS = 5;
const SAFE_LINKS = /(?:^|\.)safelinks\.protection\.(?:outlook\.com|office365\.us|outlook\.cn)$/;
const PROOFPOINT = /^urldefense(?:\.proofpoint)?\.(?:com|us)$/;
// In Proofpoint's third version, `**A` stands for two characters, `**B` for three, and so on.
const RUN_LENGTHS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** Whether a text is one web address, with its scheme or with `www.`. */
export function isLink(text: string): boolean {
  return /^(?:https?:\/\/|www\.)\S+$/i.test(text);
}

/** A web address as its host and path, or nothing if it is none. The scheme may be left out. */
export function normalLink(link: string): string | undefined {
  let url = URL.parse(SCHEME.test(link) ? link : `http://${link}`);
  for (let i = 0; url !== null && i < MOST_WRAPPERS; i++) {
    const inner = URL.parse(unwrapped(url) ?? "");
    if (inner === null || !SCHEME.test(inner.href)) break;
    url = inner;
  }
  if (url === null) return undefined;
  return (url.host.replace(/^www\./, "") + url.pathname.replace(/\/$/, "")).toLowerCase();
}

function unwrapped({ hostname, pathname, searchParams, href }: URL): string | null | undefined {
  if (SAFE_LINKS.test(hostname)) return searchParams.get("url");
  if (!PROOFPOINT.test(hostname)) return undefined;
  if (pathname.startsWith("/v3/")) return fromThirdVersion(href);
  const target = searchParams.get("u");
  if (pathname.startsWith("/v1/") || target === null) return target;
  // The second version writes `/` as `_`, and `%` as `-`.
  const escaped = target.replaceAll("_", "/").replaceAll("-", "%");
  return new URLSearchParams(`u=${escaped}`).get("u");
}

// Stars stand for the characters that follow the address, in base64.
function fromThirdVersion(href: string): string | undefined {
  const [, target, encoded] = /\/v3\/__(.+?)__;([\w-]*)/.exec(href) ?? [];
  if (target === undefined) return undefined;
  const characters = [...Buffer.from(encoded, "base64url").toString()];
  return target.replace(/\*(?:\*([\w-]))?/g, (_, run?: string) => {
    const length = run === undefined ? 1 : RUN_LENGTHS.indexOf(run) + 2;
    return characters.splice(0, length).join("");
  });
}

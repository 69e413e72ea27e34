import { AMAZON_SES } from "./amazon_ses.ts";
import { ANDROID_SMS } from "./android_sms.ts";
import { CSV } from "./csv.ts";
import { DEFENDER } from "./defender.ts";
import { EML } from "./eml.ts";
import { EXCHANGE } from "./exchange.ts";
import { EXIM } from "./exim.ts";
import { GOOGLE_WORKSPACE } from "./google_workspace.ts";
import { JSON_DOCUMENT } from "./json.ts";
import { JSON_LINES } from "./jsonl.ts";
import { KANNEL } from "./kannel.ts";
import { KONECT } from "./konect.ts";
import { MBOX } from "./mbox.ts";
import { MICROSOFT_365 } from "./microsoft365.ts";
import { MICROSOFT_GRAPH } from "./microsoft_graph.ts";
import { MSG } from "./msg.ts";
import { OPENSMTPD } from "./opensmtpd.ts";
import { POSTFIX } from "./postfix.ts";
import { SENDMAIL } from "./sendmail.ts";
import { SNAP } from "./snap.ts";
import { SOCIOPATTERNS } from "./sociopatterns.ts";
import { SPACED } from "./spaces.ts";
import { TSV } from "./tsv.ts";
import { TWILIO } from "./twilio.ts";
import { XLSX } from "./xlsx.ts";

/** Every format. The first that recognises a text, or whose preset fits a header, has it. */
export const FORMATS = [
  CSV,
  TSV,
  SPACED,
  SNAP,
  KONECT,
  SOCIOPATTERNS,
  MBOX,
  EML,
  EXIM,
  SENDMAIL,
  OPENSMTPD,
  KANNEL,
  POSTFIX,
  JSON_DOCUMENT,
  JSON_LINES,
  EXCHANGE,
  MICROSOFT_365,
  MICROSOFT_GRAPH,
  DEFENDER,
  GOOGLE_WORKSPACE,
  AMAZON_SES,
  TWILIO,
  ANDROID_SMS,
  XLSX,
  MSG,
] as const;

/**
 * The name of a format.
 *
 * @internal
 */
export type InputFormat = typeof FORMATS[number]["name"];

export const INPUT_FORMATS: readonly InputFormat[] = FORMATS.map(({ name }) => name);

import { type Command, InvalidArgumentError } from "../../deps/commander.ts";
import { addAlertFlags, ALERT_VARIABLES } from "../flags/alert_flags.ts";
import { addExamples, choice } from "../flags/command_parts.ts";
import { addInputFlags } from "../flags/input_flags.ts";
import { addNatsFlags } from "../flags/nats_flags.ts";
import { addOutbreakFlags } from "../flags/outbreak_flags.ts";
import { addQueryFlags } from "../flags/query_flags.ts";
import { LOG_FORMATS } from "../serve/log.ts";
import type { ServeFlags } from "../serve/plan.ts";

const ENVIRONMENT = `
Environment:
  LIGHTCONE_TOKEN  what requests must send as "Authorization: Bearer TOKEN"
  LIGHTCONE_READ_TOKEN, LIGHTCONE_INGEST_TOKEN, LIGHTCONE_METRICS_TOKEN
                   tokens that may only read, only POST /events, or only read /metrics
  LIGHTCONE_NATS_USER and LIGHTCONE_NATS_PASSWORD, or LIGHTCONE_NATS_TOKEN
                   what NATS asks of this node${ALERT_VARIABLES}`;

export function addServe(program: Command): void {
  const command = program.command("serve")
    .description("the monitor: an HTTP API and a dashboard over stored events")
    .optionsGroup("Server:")
    .option("--port <port>", "to listen on; 0 takes any that is free", portNumber, 8000)
    .option("--host <host>", "to listen on; beyond loopback it needs a token", "127.0.0.1")
    .option("--public-url <url>", "at which providers reach it; needs a token")
    .option("--db <path>", "the SQLite file, or :memory: to store nothing (default: lightcone.db)")
    .option("--retain <duration>", "drop older events that no watch needs, such as 90d")
    .option("--retain-strictly", "drop those that watches need too, and move the watches along")
    .option("--alert-subjects", "let the subjects in an alert's chain go to the destinations")
    .option("--limit <name=n>", "raise or lower a limit, such as watches=50; repeatable", addLimit)
    .addOption(choice("--log-format <format>", "of standard error", LOG_FORMATS).default("text"))
    .option("--demo", "play made-up SMS and email traffic, with watches on it; stores nothing");
  addNatsFlags(command);
  addQueryFlags(command, { source: 'whom the watch "default" follows; repeatable' });
  addAlertFlags(command);
  addOutbreakFlags(command);
  addInputFlags(command, { follow: true }).addHelpText("after", ENVIRONMENT);
  addExamples(command, [
    "serve --demo",
    "serve sms.csv --source +12025550101 --db :memory:",
    "serve /var/log/mail.log --follow --source ann@example.com --retain 90d",
    "serve --source ann@example.com --max-wait 1d --outside '*@example.com'",
    "serve --tags all --about 'file:plan.xlsx' --outside '*@example.com'",
    "serve --tags all --forwarders 4 --within 1h --ignore link:example.com",
  ]);
  command.action(async (files: string[], flags: ServeFlags) => {
    if (!("Deno" in globalThis)) throw new Error("serve needs Deno, and cannot run on Node");
    const { serve } = await import("../serve/run.ts");
    await serve(files, flags);
  });
}

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}

function addLimit(text: string, earlier: ServeFlags["limit"]): ServeFlags["limit"] {
  const [, name, digits] = /^(\w+)=(.*)$/.exec(text) ?? [];
  const value = Number(digits?.replaceAll("_", ""));
  if (Number.isSafeInteger(value) && value >= 1) return { ...earlier, [name]: value };
  throw new InvalidArgumentError("It must be a name and a whole number from 1, as in watches=50.");
}

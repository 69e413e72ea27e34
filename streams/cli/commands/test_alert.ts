import { randomUUID } from "node:crypto";
import process from "node:process";
import type { Command } from "../../deps/commander.ts";
import type { Alert } from "../../monitor/contract/alert.ts";
import type { Member } from "../../monitor/contract/destination.ts";
import { ALERT_VARIABLES } from "../flags/alert_flags.ts";
import { notify, stdout } from "../output/terminal.ts";
import { checkUsage, UsageError } from "../usage_error.ts";

export function addTestAlert(program: Command): void {
  program.command("test-alert")
    .description("send a made-up alert to each destination that serve would use")
    .addHelpText("after", `\nEnvironment:${ALERT_VARIABLES}`)
    .action(sendTestAlert);
}

async function sendTestAlert(): Promise<void> {
  const { destinationsFromEnvironment } = await import("../../destinations/destinations.ts");
  const destinations = checkUsage(() => destinationsFromEnvironment((name) => process.env[name]));
  if (destinations.length === 0) {
    throw new UsageError(
      "there is no destination; set LIGHTCONE_ALERT_WEBHOOK, LIGHTCONE_ALERT_SLACK or " +
        "LIGHTCONE_ALERT_ALERTMANAGER",
    );
  }
  const alerts = [madeUpAlert()];
  const { signal } = new AbortController();
  for (const { warning } of destinations) if (warning !== undefined) notify(`warning: ${warning}`);
  const servers = destinations.flatMap((one): readonly Member[] => one.firing?.members ?? [one]);
  await Promise.all(servers.map(({ name, send }) =>
    send(alerts, signal).then(
      () => stdout.writeSoon(`Sent a test alert to ${name}\n`),
      ({ message }) => {
        notify(`error: cannot send a test alert to ${name}: ${message}`);
        process.exitCode = 1;
      },
    )
  ));
}

function madeUpAlert(): Alert {
  const now = Math.floor(Date.now() / 1000);
  const path = [
    { from: "ann@example.com", to: "bob@example.com", time: now - 60, id: "test-1" },
    { from: "bob@example.com", to: "cy@press.example", time: now, id: "test-2" },
  ];
  const evidence = { vertex: path[1].to, arrival: now, hops: path.length, path };
  const id = randomUUID().replaceAll("-", "");
  return { id, watch: "test", rule: "test", ...evidence, raised: now };
}

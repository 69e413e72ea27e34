export const LINK = "link:bait.example/x";
export const RULE = { forwarders: 2, within: 100 };

/** A message passed down a line of people, one a second. All but the ends are forwarders. */
export function passedDown(people, { from = 1, tags = [LINK] } = {}) {
  const names = people.split(" ");
  return names.slice(1).map((to, i) => (
    { from: names[i], to, time: from + i, id: `${tags[0].length}-${from + i}`, tags }
  ));
}

export async function alertsOf(monitor) {
  return (await monitor.listAlerts({ limit: 1000 })).alerts.toReversed();
}

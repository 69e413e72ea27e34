// Catches a link that is passed from phone to phone, with no sender to watch. The texts are made up.
//   deno run examples/outbreak.ts
import { from } from "npm:rxjs@^7.8.2";
import { outbreaks } from "../mod.ts";

const phones = Array.from({ length: 60 }, (_, i) => `+1202555${String(100 + i).padStart(4, "0")}`);
const text = (from: string, to: string, time: number, tag: string) => ({
  from,
  to,
  time,
  tags: [tag],
});

// A shop writes to everyone, and ten friends all answer each other. Nobody passes anything on.
const newsletter = phones.map((to) => text("SHOP", to, 0, "link:shop.example/sale"));
const friends = phones.slice(0, 10);
const replies = friends.flatMap((sender, i) =>
  friends.map((to) => text(sender, to, 60 + i, "link:maps.example/party"))
);
// Each phone that gets this link sends it to two more.
const smishing = phones.slice(1).map((to, i) =>
  text(phones[i >> 1], to, 600 + 30 * i, "link:parcel.example/track")
);

from([...newsletter, ...replies, ...smishing])
  .pipe(outbreaks({ forwarders: 4, within: 3600 }))
  .subscribe((outbreak) => {
    console.log(`OUTBREAK: ${outbreak.tag}, on ${outbreak.holders} of ${phones.length} phones`);
    const holders = outbreak.cascade();
    const newest = [...holders].at(-1)!;
    for (const { from, to } of holders.path(newest.vertex)!) console.log(`  ${from} → ${to}`);
  });

import { headers } from "../../streams/deps/nats.ts";
import { type Broker, send } from "../nats/support/broker.ts";
import { readStored } from "./stored_answers.ts";

/** Gives a broker the stream and the buckets that a release wrote, each message at its number. */
export async function restoreReleasedStreams(broker: Broker, file = "nats_streams.json") {
  const client = await broker.client();
  for (const { config, messages } of readStored(file)) {
    await send(client, `$JS.API.STREAM.CREATE.${config.name}`, config);
    let last = 0;
    for (const { seq, subject, header, data } of messages) {
      // The release had purged or replaced the messages in between.
      while (++last < seq) {
        await send(client, subject, "");
        await send(client, `$JS.API.STREAM.MSG.DELETE.${config.name}`, { seq: last });
      }
      const fields = headers();
      for (const [name, value] of Object.entries<string>(header)) fields.set(name, value);
      await client.request(subject, data, { timeout: 10_000, headers: fields });
    }
  }
  await client.close();
}

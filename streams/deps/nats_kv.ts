export { type KV, Kvm } from "npm:@nats-io/kv@^3.4.0";

export { getExpectedTwilioSignature } from "npm:twilio@^6.3.1/lib/webhooks/webhooks.js";

export { EventWebhook } from "npm:@sendgrid/eventwebhook@^8.0.0";

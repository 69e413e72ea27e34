import { type Fields, isObject, unless } from "../tables/preset.ts";
import type { Format } from "./format.ts";

/** Enough for SQS around SNS around EventBridge. */
const MOST_LAYERS = 4;

export const AMAZON_SES: Format<"ses"> = {
  name: "ses",
  presets: [{
    title: "Amazon SES events",
    keys: { from: "source", to: "recipients", time: "timestamp", id: "messageid" },
    marks: ["sesevent"],
    hasRowPerStep: true,
    refusal: (cell) => unless(/^(?:Delivery|Received)$/, cell("sesevent")),
    sent: (cell) => cell("sent"),
    flatten(record) {
      const event = unwrapped(record);
      const { mail } = event;
      const sesEvent = event.eventType ?? event.notificationType;
      if (!isObject(mail) || typeof sesEvent !== "string") return undefined;
      const outcome = [event.delivery, event.receipt, event.bounce].find(isObject) ?? {};
      return {
        sesEvent: refusalOnReceipt(event) ?? sesEvent,
        source: mail.source,
        // `destination` lists everyone who was addressed, whether or not the mail reached them.
        recipients: outcome.recipients ?? outcome.bouncedRecipients ?? mail.destination,
        timestamp: outcome.timestamp ?? mail.timestamp,
        sent: mail.timestamp,
        messageId: mail.messageId,
        subject: isObject(mail.commonHeaders) ? mail.commonHeaders.subject : undefined,
      };
    },
    aside(record) {
      const { Type, Message, notificationType } = unwrapped(record);
      const isSetup = /Confirmation$/.test(String(Type)) ||
        notificationType === "AmazonSnsSubscriptionSucceeded" ||
        /^Successfully validated SNS topic/.test(String(Message));
      if (isSetup) return "about the topic itself";
      // Anyone may publish to a topic. Text that starts as JSON is rather an event that is broken.
      const isText = record.TopicArn !== undefined && !/^\s*\{/.test(String(record.Message));
      return isText ? "published by something other than SES" : undefined;
    },
  }],
};

/** Why mail that SES says it received went to nobody. */
function refusalOnReceipt({ mail, receipt }: Fields): string | undefined {
  if (isObject(mail) && mail.messageId === "AMAZON_SES_SETUP_NOTIFICATION") return "setup notice";
  const action = isObject(receipt) ? receipt.action : undefined;
  return isObject(action) && action.type === "Bounce" ? "Bounce" : undefined;
}

/** The event inside what SNS, SQS, Lambda and EventBridge wrap around it, one within another. */
function unwrapped(record: Fields, layers = MOST_LAYERS): Fields {
  // The action of a receipt rule does not name its event.
  if (isObject(record.ses)) return { eventType: "Received", ...record.ses };
  const inner = record.detail ?? record.Sns ?? parsed(textIn(record));
  return isObject(inner) && layers > 0 ? unwrapped(inner, layers - 1) : record;
}

function textIn(record: Fields): unknown {
  if (record.TopicArn !== undefined) return record.Message;
  if (record.eventSource === "aws:sqs") return record.body;
  return record.ReceiptHandle === undefined ? undefined : record.Body;
}

function parsed(text: unknown): unknown {
  try {
    return typeof text === "string" ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export { type FetchMessageObject, type FetchQueryObject, ImapFlow } from "npm:imapflow@^2.10.2";

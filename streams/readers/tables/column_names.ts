import type { Role } from "../parsing/settings.ts";

/** What a row may be about, as in `call_date` and `Message Time`. */
const SUBJECTS = "call callstart message msg sms email mail event start send".split(" ");

function ofSubjects(...words: string[]): string {
  return words.flatMap((word) => SUBJECTS.map((subject) => subject + word)).join(" ");
}

/** Usual names, the surest first, as `keyOf` writes them. */
const NAMES = {
  from:
    "from sender src source caller originator author origin sentby u i node1 user1 usera tail " +
    "aparty partya anumber calling callingparty originating",
  to: "to recipient recipients receiver receivers dst dest destination target callee called rcpt " +
    "rcptto sentto v j node2 user2 userb head torecipients bparty partyb bnumber calledparty " +
    "terminating dialed dialled",
  time: "time timestamp datetime sent sentat sentdate datesent senttime timesent sendtime senton " +
    "sentdatetime date ts t unixts unixtime unixtimestamp epoch when eventtime eventdate " +
    "departure departuretime start starttime startdate calldate calltime createdat created " +
    "datecreated receivedat received receiveddatetime datereceived receivedtime onset datum fecha " +
    `timegenerated dateandtime ${ofSubjects("datetime", "timestamp", "date", "time")}`,
  arrival: "arrival arrivaltime arrivedat",
  duration: "",
  id: "messageid msgid internetmessageid messagesid sid id",
};
const PARTY_ENDINGS = [
  "",
  ..."address addr email emailaddress number phone phonenumber msisdn id node nodeid user userid name"
    .split(" "),
];
const PLURAL_ENDINGS = "addresses emails emailaddresses numbers list recipients names".split(" ");
const TIME_ENDINGS = ["", ..."utc gmt local iso s sec seconds ms us ns unix epoch".split(" ")];

function spellings(names: string, endings = [""]): string[] {
  return names.split(" ").filter(Boolean)
    .flatMap((name) => name.length === 1 ? [name] : endings.map((ending) => name + ending));
}

/** E-discovery writes `Email From`. */
function ofMail(...words: string[]): string {
  return ["email", "mail", "message", "msg", "sms", "envelope", "header"]
    .flatMap((start) => words.map((word) => start + word)).join(" ");
}

const ALL_ENDINGS = [...PARTY_ENDINGS, ...PLURAL_ENDINGS];

export const ROLE_KEYS: Record<Role, string[]> = {
  from: spellings(
    `${NAMES.from} ${ofMail("from", "sender")} senderauthor senderenvelope`,
    PARTY_ENDINGS,
  ),
  to: [
    ...spellings(NAMES.to, PARTY_ENDINGS),
    ...spellings(ofMail("to", "recipient", "recipients"), ALL_ENDINGS),
    ...spellings("to recipient", PLURAL_ENDINGS),
  ],
  time: spellings(NAMES.time, TIME_ENDINGS),
  arrival: spellings(NAMES.arrival, TIME_ENDINGS),
  duration: [],
  id: spellings(NAMES.id),
  status: [],
  direction: spellings(
    "direction calldirection calltype type inout usagetype servicetype eventtype recordtype",
  ),
};
/** Words that name the two parties together, the sender's first. */
export const PAIRS = [
  [
    "caller calling callingparty originator originating",
    "callee called calledparty terminating dialed dialled",
  ],
  ["aparty partya anumber", "bparty partyb bnumber"],
  [
    `from sender sentby ${ofMail("from")}`,
    `to recipient recipients rcpt rcptto sentto ${ofMail("to")}`,
  ],
  // In a carrier's records for one number, that number is the target, whoever called.
  ["targetno target", "bpartyno bparty"],
].map((pair) => pair.map((names) => spellings(names, PARTY_ENDINGS)));
export const COPY_KEYS = [
  `cc ${ofMail("cc")} recipientcc recipientscc carboncopy copyto`,
  `bcc ${ofMail("bcc")} recipientbcc recipientsbcc blindcarboncopy blindcopy blindcopyto`,
].map((names) => spellings(names, ALL_ENDINGS));
export const DATE_KEYS = spellings(
  `date day sentdate datesent startdate calldate eventdate datum fecha ${ofSubjects("date")}`,
  TIME_ENDINGS,
);
export const CLOCK_KEYS = spellings(
  "time senttime timesent starttime callstarttime calltime eventtime timeofday timeofcall clock " +
    `hour uhrzeit zeit heure hora ora tijd tid ${ofSubjects("time")}`,
  TIME_ENDINGS,
);
/** Beside a date, only these outrank a column such as `timestamp`. */
export const COMMON_CLOCK_KEYS = spellings(
  "time senttime timesent starttime calltime eventtime",
  TIME_ENDINGS,
);
export const ZONE_KEYS = spellings(
  "timezone tz timezonename timezoneid tzname utcoffset gmtoffset tzoffset timezoneoffset zone",
);
export const STATUS_KEYS = spellings(
  "status deliverystatus messagestatus smsstatus sendstatus finalstatus dlrstatus callstatus " +
    "deliveryaction disposition calldisposition result callresult outcome state deliverystate " +
    "calltype emailstatus mailstatus dialstatus deliveryresult deliverylocation folder",
);
/** Flags, and columns in which a gateway says what it did. */
export const OUTCOME_KEYS = [
  ...spellings("action act finalaction actiontaken event eventtype eventname"),
  ..."delivered bounced failed rejected blocked quarantined".split(" ")
    .flatMap((flag) => [flag, `is${flag}`, `was${flag}`]),
];
export const RELEASE_KEYS = spellings("released isreleased releasestatus latestdeliverylocation");
export const DRAFT_KEYS = spellings("isdraft draft");
/** The columns whose name says that they hold a message's own id. */
export const MESSAGE_ID_KEYS = ROLE_KEYS.id.filter((key) => key !== "id");
const { from, to, time, arrival, id } = ROLE_KEYS;
const KNOWN = new Set([from, to, time, arrival, id, ...COPY_KEYS].flat());

/** A column name without case, spaces and punctuation. */
export function keyOf(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function isUsualName(name: string): boolean {
  return KNOWN.has(keyOf(name));
}

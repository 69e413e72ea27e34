// The smallest metadata set: it knows each country's prefixes and lengths, which is all E.164 needs.
export { isSupportedCountry, parsePhoneNumberFromString } from "npm:libphonenumber-js@^1.13.18/min";

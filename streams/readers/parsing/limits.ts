/** The longest line, table row, JSON record, XML tag or mail header, in characters. */
export const MAX_RECORD = 4 << 20;
/** `MAX_RECORD` as messages give it. */
export const MAX_RECORD_TEXT = "4 MiB";
export const MAX_COLUMNS = 20_000;
/** The longest name of a vertex or message in a file, in characters. */
export const MAX_NAME = 4096;
/** The deepest nesting of JSON or XML. */
export const MAX_DEPTH = 100;
/** How many rows may wait for one that tells the day from the month. */
export const MAX_UNDATED_ROWS = 1_000_000;
/** How many recent messages are remembered, at least, to drop repeats and follow replies. */
export const REMEMBERED_MESSAGES = 500_000;
/** The same in a stream of mail from servers, whose memory must not grow with the mailbox. */
export const REMEMBERED_OF_SERVERS = 10_000;
/** The XML of what a workbook keeps in memory: its shared strings and its styles. */
export const MAX_WORKBOOK_BYTES = 256 << 20;

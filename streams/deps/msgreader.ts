// Pinned exactly, because mail/outlook/msg_file.ts guards parts that are not in its documented API.
import library from "npm:@kenjiuno/msgreader@1.28.0";

export const MsgReader = library.default;

/**
 * The `lightcone` command. Importing this module runs it.
 *
 * @module
 */

import process from "node:process";
import { run } from "./program.ts";

const status = await run(process.argv.slice(2));
// After a failure an open input must not keep the process alive; after `serve` the server must.
if (status !== 0) process.exit(status);

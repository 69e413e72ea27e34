export { type RunHelpers, TestScheduler } from "npm:rxjs@^7.8.2/testing";

export { addressParser } from "npm:postal-mime@^4.2.0";

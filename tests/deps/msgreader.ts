export { burn } from "npm:@kenjiuno/msgreader@1.28.0/lib/Burner.js";

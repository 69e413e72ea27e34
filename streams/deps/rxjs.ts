// A module imported by URL gets no import map, so each package's specifier is written once, here.
export * from "npm:rxjs@^7.8.2";

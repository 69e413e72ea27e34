// @ts-check
/// <reference lib="dom" />

// Only the browser knows the page's path: a proxy or `mount` may strip a prefix on its way in.
import(`${location.origin}${location.pathname.replace(/\/?$/, "/")}assets/main.js`);

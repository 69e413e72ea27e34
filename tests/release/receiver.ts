/** The key that signs the alerts of these tests. */
export const SECRET = `whsec_${btoa("a made-up key of thirty-two byte")}`;

/** Stands on loopback for every destination of alerts, each at a path of its own name. */
export function receiver() {
  const posts = [];
  const refusing = new Set();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    const [to, text] = [pathname.split("/")[1], await request.text()];
    if (refusing.has(to)) return new Response(null, { status: 503 });
    const headers = Object.fromEntries(request.headers);
    posts.push({ to, pathname, headers, text, body: JSON.parse(text) });
    return new Response("ok");
  });
  const url = (name) => `http://127.0.0.1:${server.addr.port}/${name}`;
  const postsTo = (name) => posts.filter(({ to }) => to === name);
  return {
    url,
    postsTo,
    refusing,
    /** The variables that name these destinations. */
    env: (...names) => ({
      ...Object.fromEntries(names.map((to) => [`LIGHTCONE_ALERT_${to.toUpperCase()}`, url(to)])),
      LIGHTCONE_ALERT_SECRET: SECRET,
    }),
    /** The ids of the alerts that the webhook or Alertmanager has taken, with any repeats. */
    idsAt: (name) =>
      postsTo(name)
        .flatMap(({ body }) => name === "webhook" ? body.data.alerts : body.map((it) => it.labels))
        .map(({ id }) => id).sort(),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

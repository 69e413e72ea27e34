import { show } from "../../../lib/edge.ts";
import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import {
  flag,
  PAGE,
  readQuery,
  RULES,
  signed,
  text,
  texts,
  time,
  vertices,
} from "../requests/query.ts";

export function originRoutes({ monitor }: AppParts): Hono {
  return new Hono().get("/origins/:vertex", async (c) => {
    const query = readQuery(c, { ...PAGE, ...RULES });
    return c.json(await monitor.origins(c.req.param("vertex"), query));
  });
}

const OF_CASCADE = { ...PAGE, about: texts, since: time, until: time };

/** Whom it had to go through, who could have told, who had it, and what raised an alert. */
export function questionRoutes({ monitor }: AppParts): Hono {
  return new Hono()
    .get("/watches/:id/gatekeepers", async (c) => {
      const query = readQuery(c, { ...PAGE, asOf: time, vertex: signed });
      return c.json(await monitor.gatekeepers(c.req.param("id"), query));
    })
    .get("/common-origins", async (c) => {
      const parameters = { ...PAGE, ...RULES, target: vertices, seen: sightings };
      const { target = [], seen = [], ...query } = readQuery(c, parameters);
      if (target.length + seen.length === 0) {
        throw new HttpError(400, "Name those who heard, as in ?target=bob&seen=cat=2024-03-05");
      }
      return c.json(await monitor.commonOrigins([...target, ...seen], query));
    })
    .get("/cascade", async (c) => {
      return c.json(await monitor.cascade(readQuery(c, { ...OF_CASCADE, vertex: signed })));
    })
    .get("/topics", async (c) => {
      const query = readQuery(c, { ...OF_CASCADE, search: text, within: text });
      return c.json(await monitor.topics(query));
    })
    .get("/alerts", async (c) => {
      const query = readQuery(c, { ...PAGE, watch: signed, handled: flag, wait: flag });
      return c.json(await monitor.listAlerts(query));
    })
    .on(["PUT", "DELETE"], "/alerts/:id/handled", async (c) => {
      readQuery(c, {});
      await monitor.markHandled(c.req.param("id"), c.req.method === "PUT");
      return c.body(null, 204);
    });
}

// A name may hold an equals sign, and a time cannot.
function sightings(values: readonly string[], name: string): { vertex: string; by: string }[] {
  return values.map((value) => {
    const [, vertex, by] = /^(.+)=([^=]+)$/s.exec(value) ?? [];
    if (vertex !== undefined) return { vertex: signed([vertex], name), by: time([by], name) };
    throw new HttpError(400, `"${name}" must be a name, "=" and a time, got ${show(value)}`);
  });
}

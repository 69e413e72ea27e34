import { VertexIds } from "../../lib/graph/vertex_ids.ts";
import { deepEqual } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";

Deno.test("vertices are numbered as by a Map, however close together their numbers lie", () => {
  const vertex = fc.oneof(fc.nat(1500), fc.nat(6000), fc.nat(), fc.nat(50).map((n) => `v${n}`));
  fc.assert(
    fc.property(fc.array(vertex, { maxLength: 3000, size: "max" }), (vertices) => {
      const ids = new VertexIds();
      const plain = new Map();
      const found = vertices.map((vertex) => [ids.indexOf(vertex), ids.add(vertex)]);
      const expected = vertices.map((vertex) => {
        const before = plain.get(vertex) ?? -1;
        if (before < 0) plain.set(vertex, plain.size);
        return [before, plain.get(vertex)];
      });
      deepEqual(found, expected);

      const moved = (vertex) => typeof vertex === "number" ? vertex ^ 4096 : vertex;
      ids.renumber(moved);
      deepEqual([...plain.keys()].map((vertex) => ids.indexOf(moved(vertex))), [...plain.values()]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

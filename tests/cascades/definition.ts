// The definitions of cascades and bursts, read literally and with no thought of speed.

const arrivalOf = ({ time, arrival = time }) => arrival;

/** Each holder's row, with all the senders that may be its `via` in `vias`. */
export function cascadeByDefinition(given) {
  const edges = given.filter(({ from, to }) => from !== to);
  const people = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  const heard = (v) => Math.min(...edges.filter(({ to }) => to === v).map(arrivalOf));
  const sent = (v) => Math.min(...edges.filter(({ from }) => from === v).map(({ time }) => time));
  const arriving = (v) => edges.filter((edge) => edge.to === v && arrivalOf(edge) === heard(v));
  function behind(v) {
    const found = new Set(arriving(v).map(({ from }) => from));
    for (const u of found) for (const { from } of arriving(u)) found.add(from);
    return [...found];
  }
  const isInCircle = (v) =>
    behind(v).every((u) => sent(u) === heard(v) && heard(u) === heard(v) && behind(u).includes(v));
  const origins = people.filter((v) => sent(v) < heard(v) || isInCircle(v));
  const firstEdges = people.filter((v) => !origins.includes(v)).flatMap(arriving);

  const generation = new Map(people.map((v) => [v, origins.includes(v) ? 0 : Infinity]));
  for (const _ of people) {
    for (const { from, to } of firstEdges) {
      generation.set(to, Math.min(generation.get(to), generation.get(from) + 1));
    }
  }
  return people.map((vertex) => {
    const isOrigin = origins.includes(vertex);
    const passings = firstEdges.filter(({ from }) => from === vertex).map(({ time }) => time);
    const vias = firstEdges.filter(({ to }) => to === vertex).map(({ from }) => from)
      .filter((from) => generation.get(from) === generation.get(vertex) - 1);
    return {
      vertex,
      arrival: isOrigin ? sent(vertex) : heard(vertex),
      generation: generation.get(vertex),
      vias: isOrigin ? [null] : vias,
      passedOn: isOrigin || passings.length === 0 ? null : Math.min(...passings),
    };
  });
}

/** The row of one tag, which is in lower case. */
export function topicByDefinition(edges, tag, within) {
  const rows = cascadeByDefinition(edges.filter((edge) => lowerTags(edge).includes(tag)));
  const times = rows.map(({ passedOn }) => passedOn).filter((time) => time !== null);
  const inSpanFrom = (first) => times.filter((time) => first <= time && time <= first + within);
  return {
    tag,
    holders: rows.length,
    origins: rows.filter(({ generation }) => generation === 0).length,
    forwarders: times.length,
    generations: Math.max(0, ...rows.map(({ generation }) => generation)),
    burst: Math.max(0, ...times.map((first) => inSpanFrom(first).length)),
  };
}

export function lowerTags({ tags = [] }) {
  return tags.map((tag) => tag.toLowerCase());
}

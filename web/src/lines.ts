// A line is a chain of neighbouring stations, none of them twice. It is the diagram's distance axis.
import { at, pairs, refusals, type Report, type Section, type Station, type Visit } from "./data";

export type Line = readonly Station[];

export function sectionsOf(line: Line): Section[] {
  return pairs(line).flatMap(([from, to]) => from.sections.get(to) ?? []);
}

export function lineName(line: Line): string {
  return `${at(line, 0).name} – ${at(line, -1).name}`;
}

/** The distance of every station that can be reached without passing `avoid`, and the station before it. */
export function distancesFrom(
  source: Station,
  avoid: ReadonlySet<Station> = new Set(),
): Map<Station, { km: number; previous?: Station }> {
  const found = new Map<Station, { km: number; previous?: Station }>([[source, { km: 0 }]]);
  // A railway's frontier is narrow, so finding its nearest station by a scan is quick enough.
  const frontier = new Map([[source, 0]]);
  while (frontier.size > 0) {
    const [station, km] = [...frontier].reduce((a, b) => (b[1] < a[1] ? b : a));
    frontier.delete(station);
    for (const [next, section] of station.sections) {
      if (!avoid.has(next) && km + section.km < (found.get(next)?.km ?? Infinity)) {
        found.set(next, { km: km + section.km, previous: station });
        frontier.set(next, km + section.km);
      }
    }
  }
  return found;
}

/** The shortest line through the stations in turn; undefined if there is none that doesn't double back. */
export function lineThrough(stops: readonly Station[]): Line | undefined {
  const line = stops.slice(0, 1);
  for (const [i, [from, to]] of pairs(stops).entries()) {
    const found = distancesFrom(from, new Set([...line, ...stops.slice(i + 2)]));
    if (from === to || !found.has(to)) return undefined;
    const leg: Station[] = [];
    for (let station: Station | undefined = to; station && station !== from; station = found.get(station)?.previous)
      leg.unshift(station);
    line.push(...leg);
  }
  return line;
}

/**
 * The line that a train runs along. Where it doubles back, the spur is left out, unless that would lose the step from
 * visit number `keep` or most of the way; the line is then a stretch between reversals.
 */
export function lineAlong(visits: readonly Visit[], keep?: number): Line {
  const walk = visits.map((visit) => visit.station);
  const direct: Station[] = [];
  for (const station of walk) {
    const seen = direct.indexOf(station);
    if (seen < 0) direct.push(station);
    else direct.length = seen + 1;
  }
  const start = Math.max(0, Math.min(keep ?? 0, walk.length - 2));
  if (
    keep === undefined
      ? 3 * direct.length > walk.length && direct.length > 1
      : walk.slice(start, start + 2).every((station) => direct.includes(station))
  )
    return direct;
  const stretch = walk.slice(start, start + 1);
  for (let i = start + 1; i < walk.length && !stretch.includes(at(walk, i)); i++) stretch.push(at(walk, i));
  for (let i = start - 1; i >= 0 && !stretch.includes(at(walk, i)); i--) stretch.unshift(at(walk, i));
  return stretch;
}

/** Routes that trains take, each adding the most traffic that those before it don't show. Planned trains count most. */
export function mainLines(report: Report): Line[] {
  const unshown = new Map<Section, number>();
  const usual = new Map<string, { line: Line; uses: number }>();
  const uses = new Map<string, number>();
  const walks = [
    ...report.trains.map((train) => ({ visits: train.visits, worth: train.request ? 10 : 1 })),
    ...refusals(report).map((rejection) => ({ visits: rejection.wanted, worth: 10 })),
  ];
  for (const { visits, worth } of walks.filter((walk) => walk.visits.length > 1)) {
    const line = lineAlong(visits);
    // Between two ends, only the route that most trains take is offered.
    const ends = JSON.stringify([at(line, 0).id, at(line, -1).id].sort());
    const route = JSON.stringify(line.map((station) => station.id).sort());
    const count = (uses.get(route) ?? 0) + 1;
    uses.set(route, count);
    if (count > (usual.get(ends)?.uses ?? 0)) usual.set(ends, { line, uses: count });
    for (const section of sectionsOf(line)) unshown.set(section, (unshown.get(section) ?? 0) + worth * section.km);
  }
  const options = [...usual.values()].map(({ line }) => ({ line, sections: sectionsOf(line), gain: 0 }));
  const chosen: Line[] = [];
  while (chosen.length < 30 && options.length > 0) {
    for (const option of options)
      option.gain = option.sections.reduce((sum, section) => sum + (unshown.get(section) ?? 0), 0);
    const best = options.reduce((a, b) => (b.gain > a.gain ? b : a));
    if (best.gain === 0) break;
    // A line reads in the order of the stations table, whichever way its trains run.
    const isBackwards = report.stations.indexOf(at(best.line, 0)) > report.stations.indexOf(at(best.line, -1));
    chosen.push(isBackwards ? [...best.line].reverse() : best.line);
    for (const section of best.sections) unshown.delete(section);
  }
  return chosen.length > 0 ? chosen : report.sections.slice(0, 1).map((section) => longLineThrough(section.from));
}

/** A long line in the station's part of the network, which must have a section. */
export function longLineThrough(station: Station): Line {
  const furthest = (from: Station, avoid?: Set<Station>): Station =>
    [...distancesFrom(from, avoid)].reduce((a, b) => (b[1].km > a[1].km ? b : a))[0];
  const first = lineThrough([furthest(station), station]) ?? [station];
  return lineThrough([at(first, 0), station, furthest(station, new Set(first))]) ?? first;
}

// Where the stations go on the map: by their coordinates, or as a schematic that keeps distances by rail.
import { at, type Station } from "../data";
import { distancesFrom } from "../lines";

/** In kilometres, with y pointing down. */
export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  readonly points: ReadonlyMap<Station, Point>;
  readonly isSchematic: boolean;
}

export function layOut(stations: readonly Station[]): Layout {
  const points = project(stations);
  const isSchematic = points.size < 2;
  if (isSchematic) points.clear();
  placeBetweenNeighbours(points);
  for (const station of stations) {
    if (!points.has(station)) placeBelow(schematic(station), points);
  }
  return { points, isSchematic };
}

export function extent(points: Iterable<Point>): { left: number; top: number; right: number; bottom: number } {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    Object.assign(box, {
      left: Math.min(box.left, x),
      top: Math.min(box.top, y),
      right: Math.max(box.right, x),
      bottom: Math.max(box.bottom, y),
    });
  }
  return box;
}

function project(stations: readonly Station[]): Map<Station, Point> {
  const kmPerDegree = 111.2;
  const placed = stations.flatMap((station) =>
    station.lat === null || station.lon === null ? [] : [{ station, lat: station.lat, lon: station.lon }],
  );
  const narrowing = Math.cos((placed.reduce((sum, { lat }) => sum + lat, 0) / placed.length / 180) * Math.PI);
  return new Map(
    placed.map(({ station, lat, lon }) => [station, { x: lon * narrowing * kmPerDegree, y: -lat * kmPerDegree }]),
  );
}

/** Stations without coordinates settle between their neighbours, and the end of a branch just beside its neighbour. */
function placeBetweenNeighbours(points: Map<Station, Point>): void {
  const guessed: [Station, Point][] = [];
  for (const [station, point] of points) {
    for (const next of station.sections.keys()) {
      if (points.has(next)) continue;
      const guess = { ...point };
      points.set(next, guess);
      guessed.push([next, guess]);
    }
  }
  for (let round = 0; round < 100; round++) {
    for (const [i, [station, point]] of guessed.entries()) {
      const pulls = [...station.sections].map(([next, section]) => ({
        ...(points.get(next) ?? point),
        strength: 1 / section.km,
      }));
      const total = pulls.reduce((sum, pull) => sum + pull.strength, 0);
      const aside = pulls.length === 1 && round === 99 ? 1 / total : 0;
      point.x = pulls.reduce((sum, pull) => sum + pull.x * pull.strength, 0) / total + aside * Math.cos(2.4 * i);
      point.y = pulls.reduce((sum, pull) => sum + pull.y * pull.strength, 0) / total + aside * Math.sin(2.4 * i);
    }
  }
}

/**
 * Lays out one connected part so that straight distances match those by rail, to neighbours and to a few far-flung
 * stations, by stochastic gradient descent (Zheng, Pawar and Goodman, IEEE Trans. Vis. Comput. Graph. 25, 2019).
 */
function schematic(start: Station): Map<Station, Point> {
  const nearestPivot = new Map([...distancesFrom(start)].map(([station, { km }]) => [station, km + 1e9]));
  const points = new Map<Station, Point>();
  const springs: [Point, Point, number][] = [];
  for (let i = 0; i < Math.min(nearestPivot.size, 30); i++) {
    const [pivot] = [...nearestPivot].reduce((a, b) => (b[1] > a[1] ? b : a));
    const distances = distancesFrom(pivot);
    // The first pivot is an end of the network. Distance from it, slightly ruffled, is a good first guess.
    if (i === 0)
      [...distances].forEach(([station, { km }], n) => points.set(station, { x: 0.01 * km * Math.sin(n * n), y: -km }));
    for (const [station, { km }] of distances) {
      nearestPivot.set(station, Math.min(km, nearestPivot.get(station) ?? km));
      if (km > 0) springs.push([pointOf(points, station), pointOf(points, pivot), km]);
    }
  }
  for (const [station, point] of points) {
    for (const [next, section] of station.sections) springs.push([point, pointOf(points, next), section.km]);
  }
  relax(springs);
  return points;
}

function relax(springs: readonly [Point, Point, number][]): void {
  const longest = springs.reduce((most, spring) => Math.max(most, spring[2]), 0);
  const shortest = springs.reduce((least, spring) => Math.min(least, spring[2]), longest);
  const rounds = 40;
  for (let round = 0, pick = 1; round <= rounds; round++) {
    const reach = longest * ((0.3 * shortest) / longest) ** (round / rounds);
    for (let i = 0; i < springs.length; i++) {
      pick = (pick * 48271) % 2147483647;
      const [a, b, km] = at(springs, pick % springs.length);
      const [dx, dy] = [a.x - b.x || 1e-6, a.y - b.y];
      const step = (Math.min(1, (reach / km) ** 2) * (1 - km / Math.hypot(dx, dy))) / 2;
      [a.x, a.y, b.x, b.y] = [a.x - step * dx, a.y - step * dy, b.x + step * dx, b.y + step * dy];
    }
  }
}

function placeBelow(part: ReadonlyMap<Station, Point>, points: Map<Station, Point>): void {
  const own = extent(part.values());
  const rest = points.size > 0 ? extent(points.values()) : { ...own, bottom: 0 };
  const gap = 5 + 0.1 * (own.bottom - own.top);
  for (const [station, { x, y }] of part)
    points.set(station, { x: x - own.left + rest.left, y: y - own.top + rest.bottom + gap });
}

export function pointOf(points: ReadonlyMap<Station, Point>, station: Station): Point {
  return points.get(station) ?? { x: 0, y: 0 };
}

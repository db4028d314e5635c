// Where the stations go on the map: by their coordinates, or as a schematic that keeps distances by rail.
import { at, greatest, maxBy, sum } from "../arrays";
import { distancesFrom, type Station } from "../network";
import { extent, type Point } from "../points";

const kmPerDegree = 111.2;
const settlingRounds = 100;
/** Successive multiples of this angle, in radians, point well apart. */
const goldenAngle = 2.4;

const mostPivots = 30;
const descentRounds = 40;
/** The last round moves only springs that are this share of the shortest spring in full. */
const finalReach = 0.3;
/** How far the first guess strays from a straight line, as a share of the distance along it. */
const ruffle = 0.01;
/** A linear congruential generator gives the same schematic each time. */
const generator = { multiplier: 48271, modulus: 2147483647 };
const fartherThanAnyKm = 1e9;
const leastKmApart = 1e-6;
/** The room between two parts of the network that are not joined. */
const partGap = { km: 5, shareOfHeight: 0.1 };

export interface MapLayout {
  /** The stations' points, in kilometres. */
  readonly points: ReadonlyMap<Station, Point>;
  readonly isSchematic: boolean;
}

/** Two points that should be so far apart. */
interface Spring {
  readonly a: Point;
  readonly b: Point;
  readonly km: number;
}

export function layOut(stations: readonly Station[]): MapLayout {
  const points = project(stations);
  const isSchematic = points.size < 2;
  if (isSchematic) points.clear();
  placeBetweenNeighbours(points);
  for (const station of stations) {
    if (!points.has(station)) placeBelow(schematic(station), points);
  }
  return { points, isSchematic };
}

export function pointOf(points: ReadonlyMap<Station, Point>, station: Station): Point {
  return points.get(station) ?? { x: 0, y: 0 };
}

/** An equirectangular projection of the stations that have coordinates, true at their mean latitude. */
function project(stations: readonly Station[]): Map<Station, Point> {
  const points = new Map<Station, Point>();
  const latitudes = stations.filter((station) => station.lat !== null && station.lon !== null).map(({ lat }) => lat);
  const meanLatitude = sum(latitudes, Number) / latitudes.length;
  const narrowing = Math.cos((meanLatitude / 180) * Math.PI);
  for (const station of stations) {
    const { lat, lon } = station;
    if (lat !== null && lon !== null) points.set(station, { x: lon * narrowing * kmPerDegree, y: -lat * kmPerDegree });
  }
  return points;
}

/** Stations without coordinates settle between their neighbours, and the end of a branch just beside its neighbour. */
function placeBetweenNeighbours(points: Map<Station, Point>): void {
  const guessed: Station[] = [];
  // The loop also visits the points that it adds, and so reaches every station that is joined to a known one.
  for (const [station, point] of points) {
    for (const next of station.sections.keys()) {
      if (points.has(next)) continue;
      points.set(next, { ...point });
      guessed.push(next);
    }
  }
  for (let round = 1; round <= settlingRounds; round++) {
    for (const [i, station] of guessed.entries()) {
      const pulls = [...station.sections].map(([next, { km }]) => ({ ...pointOf(points, next), strength: 1 / km }));
      const strength = sum(pulls, (pull) => pull.strength);
      const kmAside = pulls.length === 1 && round === settlingRounds ? 1 / strength : 0;
      points.set(station, {
        x: sum(pulls, (pull) => pull.x * pull.strength) / strength + kmAside * Math.cos(goldenAngle * i),
        y: sum(pulls, (pull) => pull.y * pull.strength) / strength + kmAside * Math.sin(goldenAngle * i),
      });
    }
  }
}

/**
 * Lays out one connected part so that straight distances match those by rail, to neighbours and to a few far-flung
 * pivots, by stochastic gradient descent (Zheng, Pawar and Goodman, IEEE Trans. Vis. Comput. Graph. 25, 2019).
 */
function schematic(start: Station): Map<Station, Point> {
  // Each pivot is the station that is furthest from the pivots so far. The first is the furthest from the start.
  const kmToPivot = new Map([...distancesFrom(start)].map(([station, { km }]) => [station, km + fartherThanAnyKm]));
  const points = new Map<Station, Point>();
  const springs: Spring[] = [];
  for (let i = 0; i < Math.min(kmToPivot.size, mostPivots); i++) {
    const [pivot] = maxBy([...kmToPivot], ([, km]) => km);
    const distances = [...distancesFrom(pivot)];
    if (i === 0) {
      // The first pivot is an end of the network. The distance from it, slightly ruffled, is a good first guess.
      for (const [n, [station, { km }]] of distances.entries()) {
        points.set(station, { x: ruffle * km * Math.sin(n * n), y: -km });
      }
    }
    for (const [station, { km }] of distances) {
      kmToPivot.set(station, Math.min(km, kmToPivot.get(station) ?? km));
      if (km > 0) springs.push({ a: pointOf(points, station), b: pointOf(points, pivot), km });
    }
  }
  for (const [station, point] of points) {
    for (const [next, { km }] of station.sections) springs.push({ a: point, b: pointOf(points, next), km });
  }
  relax(springs);
  return points;
}

/** Moves the ends of random springs towards their length. From round to round, long springs are moved less. */
function relax(springs: readonly Spring[]): void {
  const longest = greatest(
    springs.map((spring) => spring.km),
    0,
  );
  const shortest = springs.reduce((least, spring) => Math.min(least, spring.km), longest);
  let random = 1;
  for (let round = 0; round <= descentRounds; round++) {
    const reach = longest * ((finalReach * shortest) / longest) ** (round / descentRounds);
    for (let i = 0; i < springs.length; i++) {
      random = (random * generator.multiplier) % generator.modulus;
      const { a, b, km } = at(springs, random % springs.length);
      const dx = a.x - b.x || leastKmApart;
      const dy = a.y - b.y;
      const step = (Math.min(1, (reach / km) ** 2) * (1 - km / Math.hypot(dx, dy))) / 2;
      a.x -= step * dx;
      a.y -= step * dy;
      b.x += step * dx;
      b.y += step * dy;
    }
  }
}

function placeBelow(part: ReadonlyMap<Station, Point>, points: Map<Station, Point>): void {
  const box = extent(part.values());
  const rest = points.size > 0 ? extent(points.values()) : { ...box, bottom: 0 };
  const gap = partGap.km + partGap.shareOfHeight * (box.bottom - box.top);
  for (const [station, { x, y }] of part) {
    points.set(station, { x: x - box.left + rest.left, y: y - box.top + rest.bottom + gap });
  }
}

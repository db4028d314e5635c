// Where a layout's tracks and nodes are drawn. A station is long and thin, so it is turned to run across the page, and
// it can be straightened, without which a curved station could not be widened.
import { at, pairs } from "../shared/arrays";
import { extent, type Point } from "../shared/points";
import type { LayoutData } from "../shared/serverTypes";
import { subdivided, type Polyline } from "./polyline";

/** A layout that lies within this many radians of the horizontal is not turned. */
const leastTurn = 0.15;
/** The layout's width is divided into columns, and its centre line is smoothed over some of them. */
const columns = 200;
const smoothingColumns = 5;
/** The pieces that the layout's width is divided into, so that a long straight track can bend. */
const piecesAcross = 100;
/** A straightened layout is used only if it has less than this share of the true height. */
const mostHeightShare = 0.55;
/** Keeps a fit through a single column from dividing by zero. */
const tiny = 1e-12;

/** A layout's tracks and nodes, in metres. */
export interface Geometry {
  readonly tracks: readonly Polyline[];
  readonly nodes: readonly Point[];
}

export function heightOf(geometry: Geometry): number {
  const { top, bottom } = extent(geometry.tracks.flat());
  return bottom - top;
}

export function widthOf(geometry: Geometry): number {
  const { left, right } = extent(geometry.tracks.flat());
  return right - left;
}

export function transformed({ tracks, nodes }: Geometry, move: (point: Point) => Point): Geometry {
  return { tracks: tracks.map((track) => track.map(move)), nodes: nodes.map(move) };
}

/** The layout, turned so that most of its track runs across the page. */
export function turnedGeometry(layout: LayoutData): Geometry {
  const geometry = {
    tracks: layout.tracks.map((track) => unpackPoints(track.points)),
    nodes: layout.nodes.map((node) => at(unpackPoints(node.points), 0)),
  };
  const angle = layout.schematic ? 0 : mainDirection(geometry.tracks);
  if (Math.abs(angle) < leastTurn) return geometry;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return transformed(geometry, ({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/** The layout with its bends taken out: each point is moved by the height there of a centre line through all track. */
export function straightened(geometry: Geometry): Geometry {
  const { left, right } = extent(geometry.tracks.flat());
  const columnOf = (x: number): number => (columns * (x - left)) / (right - left || 1);
  const heights = meanHeights(geometry.tracks, columnOf);
  const centreLine = heights.map((_, column) => smoothedHeight(heights, column));
  const straighten = ({ x, y }: Point): Point => {
    const column = Math.min(Math.floor(columnOf(x)), columns - 1);
    const rise = at(centreLine, column + 1) - at(centreLine, column);
    return { x, y: y - at(centreLine, column) - rise * (columnOf(x) - column) };
  };
  const tracks = geometry.tracks.map((track) => subdivided(track, (right - left) / piecesAcross || 1));
  const straight = transformed({ tracks, nodes: geometry.nodes }, straighten);
  return heightOf(straight) < mostHeightShare * heightOf(geometry) ? straight : geometry;
}

/** The data's second coordinate points north, and a drawing's points down. */
function unpackPoints(coordinates: readonly number[]): Point[] {
  const points: Point[] = [];
  for (let i = 0; i < coordinates.length; i += 2) points.push({ x: at(coordinates, i), y: -at(coordinates, i + 1) });
  return points;
}

/** The mean direction by length. Angles are doubled, so that opposite directions add up instead of cancelling. */
function mainDirection(tracks: readonly Polyline[]): number {
  let sumOfCosines = 0;
  let sumOfSines = 0;
  for (const [a, b] of tracks.flatMap(pairs)) {
    const metres = Math.hypot(b.x - a.x, b.y - a.y);
    const doubledAngle = 2 * Math.atan2(b.y - a.y, b.x - a.x);
    sumOfCosines += metres * Math.cos(doubledAngle);
    sumOfSines += metres * Math.sin(doubledAngle);
  }
  return Math.atan2(sumOfSines, sumOfCosines) / 2;
}

/** The mean height of the tracks that cross each column's edge, or undefined where no track does. */
function meanHeights(tracks: readonly Polyline[], columnOf: (x: number) => number): (number | undefined)[] {
  const totals = Array.from({ length: columns + 1 }, () => ({ height: 0, tracks: 0 }));
  for (const [a, b] of tracks.flatMap(pairs)) {
    const from = columnOf(a.x);
    const to = columnOf(b.x);
    for (let column = Math.ceil(Math.min(from, to)); column < Math.max(from, to); column++) {
      at(totals, column).height += a.y + ((b.y - a.y) * (column - from)) / (to - from);
      at(totals, column).tracks++;
    }
  }
  return totals.map((total) => (total.tracks > 0 ? total.height / total.tracks : undefined));
}

/** Local linear regression with Gaussian weights. A weighted mean would bend the ends of the station. */
function smoothedHeight(heights: readonly (number | undefined)[], column: number): number {
  let sumOfWeights = tiny;
  let sumX = 0;
  let sumXX = tiny;
  let sumY = 0;
  let sumXY = 0;
  for (const [other, y] of heights.entries()) {
    if (y === undefined) continue;
    const x = other - column;
    const weight = Math.exp(-((x / smoothingColumns) ** 2) / 2);
    sumOfWeights += weight;
    sumX += weight * x;
    sumXX += weight * x * x;
    sumY += weight * y;
    sumXY += weight * x * y;
  }
  return (sumXX * sumY - sumX * sumXY) / (sumOfWeights * sumXX - sumX * sumX || 1);
}

import { at, pairs, sum } from "../shared/arrays";
import type { Point } from "../shared/points";

export type Polyline = readonly Point[];

export interface PointOnLine extends Point {
  /** The number of the line's straight piece that the point is on. */
  readonly piece: number;
  /** The direction of that piece. */
  readonly degrees: number;
}

/** The point at a share of a line's length. */
export function pointAlong(line: Polyline, share: number): PointOnLine {
  const pieces = pairs(line).map(([a, b]) => ({ a, b, length: Math.hypot(b.x - a.x, b.y - a.y) }));
  let remaining = share * sum(pieces, ({ length }) => length);
  let piece = pieces.length - 1;
  for (const [i, { length }] of pieces.entries()) {
    remaining -= length;
    if (remaining <= 0 && length > 0) {
      piece = i;
      break;
    }
  }
  const { a, b, length } = at(pieces, piece);
  const overshoot = length > 0 ? Math.max(0, -remaining) / length : 0;
  return {
    x: b.x - (b.x - a.x) * overshoot,
    y: b.y - (b.y - a.y) * overshoot,
    piece,
    degrees: (180 * Math.atan2(b.y - a.y, b.x - a.x)) / Math.PI,
  };
}

/** The part of a line between two shares of its length. */
export function partBetween(line: Polyline, from: number, to: number): Polyline {
  if (from <= 0 && to >= 1) return line;
  const first = pointAlong(line, from);
  const last = pointAlong(line, to);
  return [first, ...line.slice(first.piece + 1, last.piece + 1), last];
}

/** The same line, with no piece wider than `mostWidth`. */
export function subdivided(line: Polyline, mostWidth: number): Polyline {
  const points = [at(line, 0)];
  for (const [a, b] of pairs(line)) {
    const pieces = Math.max(1, Math.ceil(Math.abs(b.x - a.x) / mostWidth));
    for (let i = 1; i <= pieces; i++) {
      points.push({ x: a.x + ((b.x - a.x) * i) / pieces, y: a.y + ((b.y - a.y) * i) / pieces });
    }
  }
  return points;
}

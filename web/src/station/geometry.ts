import { at, pairs } from "../data";
import { extent, type Point } from "../map/layout";
import type { Layout } from "./data";

/** Turns a layout so that most of its track runs across the page. */
export function upright(layout: Layout): (coordinates: readonly number[]) => Point[] {
  const read = (coordinates: readonly number[]): Point[] =>
    Array.from({ length: coordinates.length / 2 }, (_, i) => ({
      x: at(coordinates, 2 * i),
      y: -at(coordinates, 2 * i + 1),
    }));
  let [across, diagonal] = [0, 0];
  for (const [a, b] of layout.schematic ? [] : layout.tracks.flatMap((track) => pairs(read(track.points)))) {
    const [metres, doubled] = [Math.hypot(b.x - a.x, b.y - a.y), 2 * Math.atan2(b.y - a.y, b.x - a.x)];
    across += metres * Math.cos(doubled);
    diagonal += metres * Math.sin(doubled);
  }
  const found = Math.atan2(diagonal, across) / 2;
  const angle = Math.abs(found) < 0.15 ? 0 : found;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (coordinates) => read(coordinates).map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}

/**
 * Takes the bends out of a station: each point is moved by the height there of a smooth line through all its track.
 * Without that, a curved station could not be widened.
 */
export function straightener(lines: readonly (readonly Point[])[]): (point: Point) => Point {
  const { left, right } = extent(lines.flat());
  const [columns, reach] = [200, 5];
  const columnOf = (x: number): number => (columns * (x - left)) / (right - left || 1);
  const sums = Array.from({ length: columns + 1 }, () => ({ y: 0, weight: 0 }));
  for (const [a, b] of lines.flatMap(pairs)) {
    const [from, to] = [columnOf(a.x), columnOf(b.x)];
    for (let column = Math.ceil(Math.min(from, to)); column < Math.max(from, to); column++) {
      at(sums, column).y += a.y + ((b.y - a.y) * (column - from)) / (to - from);
      at(sums, column).weight++;
    }
  }
  // A line is fitted round each column, since a mean would bend the ends.
  const spine = sums.map((_, column) => {
    let [n, u, uu, v, uv] = [1e-12, 0, 1e-12, 0, 0];
    sums.forEach(({ y, weight }, other) => {
      const [step, near] = [other - column, weight > 0 ? Math.exp(-(((other - column) / reach) ** 2) / 2) : 0];
      const mean = y / (weight || 1);
      [n, u, uu, v, uv] = [
        n + near,
        u + near * step,
        uu + near * step * step,
        v + near * mean,
        uv + near * step * mean,
      ];
    });
    return (uu * v - u * uv) / (n * uu - u * u || 1);
  });
  return ({ x, y }) => {
    const column = Math.min(Math.floor(columnOf(x)), columns - 1);
    return { x, y: y - at(spine, column) - (at(spine, column + 1) - at(spine, column)) * (columnOf(x) - column) };
  };
}

/** The same line, with no step longer than so many metres. */
export function refined(line: readonly Point[], most: number): Point[] {
  return [
    at(line, 0),
    ...pairs(line).flatMap(([a, b]) => {
      const steps = Math.max(1, Math.ceil(Math.abs(b.x - a.x) / most));
      return Array.from({ length: steps }, (_, i) => ({
        x: a.x + ((b.x - a.x) * (i + 1)) / steps,
        y: a.y + ((b.y - a.y) * (i + 1)) / steps,
      }));
    }),
  ];
}

/** The part of a line between two shares of its length. */
export function between(line: readonly Point[], from: number, to: number): Point[] {
  if (from <= 0 && to >= 1) return [...line];
  const [first, last] = [along(line, from), along(line, to)];
  return [first, ...line.slice(first.step + 1, last.step + 1), last];
}

/** The point at a share of a line's length, with the step that it is on and its direction in degrees. */
export function along(line: readonly Point[], share: number): Point & { step: number; degrees: number } {
  const steps = pairs(line).map(([a, b], step) => ({ a, b, step, length: Math.hypot(b.x - a.x, b.y - a.y) }));
  let left = share * steps.reduce((sum, step) => sum + step.length, 0);
  const { a, b, step, length } = steps.find((step) => (left -= step.length) <= 0 && step.length > 0) ?? at(steps, -1);
  const back = length > 0 ? Math.min(0, left) / length : 0;
  return {
    x: b.x + (b.x - a.x) * back,
    y: b.y + (b.y - a.y) * back,
    step,
    degrees: (180 * Math.atan2(b.y - a.y, b.x - a.x)) / Math.PI,
  };
}

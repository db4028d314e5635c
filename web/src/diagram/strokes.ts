// Trains as they appear on one line: a polyline for each unbroken stretch that they run along it.
import { at, pairs, type Section, type Station, type Train, type Visit } from "../data";
import { sectionsOf, type Line } from "../lines";
import type { View } from "./view";

export interface Corner {
  readonly time: number;
  readonly km: number;
  readonly visit: Visit;
}

export interface Stroke {
  readonly train: Train;
  readonly corners: readonly Corner[];
  readonly start: number;
  readonly end: number;
}

/** A line with the distance of each station from its first. */
export class Axis {
  readonly km = new Map<Station, number>();
  readonly sections: ReadonlySet<Section>;
  readonly length: number = 0;

  constructor(readonly line: Line) {
    this.sections = new Set(sectionsOf(line));
    for (const [from, to] of pairs(line)) {
      this.km.set(from, this.length);
      this.length += from.sections.get(to)?.km ?? 0;
      this.km.set(to, this.length);
    }
  }

  kmOf(station: Station): number {
    return this.km.get(station) ?? NaN;
  }

  strokesOf(train: Train): Stroke[] {
    const stretches: Visit[][] = [];
    for (const [from, to] of pairs(train.visits)) {
      const section = from.station.sections.get(to.station);
      if (!section || !this.sections.has(section)) continue;
      if (stretches.at(-1)?.at(-1) === from) at(stretches, -1).push(to);
      else stretches.push([from, to]);
    }
    return stretches.map((visits) => {
      const corners = visits.flatMap((visit) =>
        [...new Set([visit.arrival, visit.departure])].map((time) => ({ time, km: this.kmOf(visit.station), visit })),
      );
      return { train, corners, start: at(corners, 0).time, end: at(corners, -1).time };
    });
  }
}

export function isInView(stroke: Stroke, view: View): boolean {
  return stroke.end >= view.time.from && stroke.start <= view.time.to;
}

export function trace(context: CanvasRenderingContext2D, stroke: Stroke, view: View): void {
  context.beginPath();
  for (const corner of stroke.corners) context.lineTo(view.x(corner.time), view.y(corner.km));
}

export interface Hit {
  readonly stroke: Stroke;
  readonly from: Corner;
  readonly to: Corner;
}

/** The piece of a stroke that is nearest to a point on the canvas, if one is within a few pixels. */
export function hitTest(strokes: readonly Stroke[], view: View, x: number, y: number): Hit | undefined {
  let nearest = 6;
  let hit: Hit | undefined;
  const [earliest, latest] = [view.timeAt(x - nearest), view.timeAt(x + nearest)];
  for (const stroke of strokes) {
    if (stroke.end < earliest || stroke.start > latest) continue;
    for (let i = 1; i < stroke.corners.length; i++) {
      const [from, to] = [at(stroke.corners, i - 1), at(stroke.corners, i)];
      if (to.time < earliest || from.time > latest) continue;
      const [px, py] = [x - view.x(from.time), y - view.y(from.km)];
      const [dx, dy] = [view.x(to.time) - view.x(from.time), view.y(to.km) - view.y(from.km)];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)));
      const distance = Math.hypot(px - along * dx, py - along * dy);
      if (distance < nearest) [nearest, hit] = [distance, { stroke, from, to }];
    }
  }
  return hit;
}

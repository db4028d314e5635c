export interface Range {
  readonly from: number;
  readonly to: number;
}

/** The room on the canvas for the station names and the hours, in CSS pixels. */
export const margin = { left: 170, top: 26, right: 10, bottom: 4 } as const;

/** Which times and kilometres the plot shows, and where they fall on a canvas of this size. */
export class View {
  readonly plotWidth: number;
  readonly plotHeight: number;

  constructor(
    readonly time: Range,
    readonly km: Range,
    readonly width: number,
    readonly height: number,
  ) {
    this.plotWidth = Math.max(1, width - margin.left - margin.right);
    this.plotHeight = Math.max(1, height - margin.top - margin.bottom);
  }

  x(time: number): number {
    return margin.left + ((time - this.time.from) / span(this.time)) * this.plotWidth;
  }

  y(km: number): number {
    return margin.top + ((km - this.km.from) / span(this.km)) * this.plotHeight;
  }

  timeAt(x: number): number {
    return this.time.from + ((x - margin.left) / this.plotWidth) * span(this.time);
  }

  kmAt(y: number): number {
    return this.km.from + ((y - margin.top) / this.plotHeight) * span(this.km);
  }
}

export function span(range: Range): number {
  return range.to - range.from;
}

export function padded(range: Range, by: number): Range {
  return { from: range.from - by, to: range.to + by };
}

export function shifted(range: Range, by: number): Range {
  return { from: range.from + by, to: range.to + by };
}

/** Magnifies about a fixed point, but to no less than `least` across. */
export function zoomed(range: Range, factor: number, about: number, least: number): Range {
  const scale = Math.max(1 / factor, Math.min(1, least / span(range)));
  return { from: about + (range.from - about) * scale, to: about + (range.to - about) * scale };
}

export function keptWithin(range: Range, limits: Range): Range {
  const length = Math.min(span(range), span(limits));
  const from = Math.min(Math.max(range.from, limits.from), limits.to - length);
  return { from, to: from + length };
}

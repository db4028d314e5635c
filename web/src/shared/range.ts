/** A stretch of time, of distance or of rows. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export function span(range: Range): number {
  return range.to - range.from;
}

/** The least range that holds all these, which must not be negative. */
export function covering(ranges: readonly Range[]): Range {
  let from = Infinity;
  let to = 0;
  for (const range of ranges) {
    from = Math.min(from, range.from);
    to = Math.max(to, range.to);
  }
  return { from, to };
}

export function padded(range: Range, by: number): Range {
  return { from: range.from - by, to: range.to + by };
}

export function shifted(range: Range, by: number): Range {
  return { from: range.from + by, to: range.to + by };
}

/** Magnifies a range about a fixed point, but to a span of no less than `leastSpan`. */
export function zoomed(range: Range, factor: number, about: number, leastSpan: number): Range {
  const scale = Math.max(1 / factor, Math.min(1, leastSpan / span(range)));
  return { from: about + (range.from - about) * scale, to: about + (range.to - about) * scale };
}

export function keptWithin(range: Range, limits: Range): Range {
  const length = Math.min(span(range), span(limits));
  const from = Math.min(Math.max(range.from, limits.from), limits.to - length);
  return { from, to: from + length };
}

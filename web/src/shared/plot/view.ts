import { shifted, span, zoomed, type Range } from "../range";

/** The room on the canvas for the names at the left and the hours at the top, in CSS pixels. */
export const margin = { left: 170, top: 26, right: 10, bottom: 4 } as const;

/** Time runs across a plot. Down it run kilometres in the timetable, and rows in a Gantt chart. */
export type PlotAxis = "time" | "down";
export type Ranges = Readonly<Record<PlotAxis, Range>>;

/** What a plot shows of its two axes, and where that falls on a canvas of this size. */
export class View {
  readonly plotWidth: number;
  readonly plotHeight: number;

  constructor(
    readonly time: Range,
    readonly down: Range,
    readonly width: number,
    readonly height: number,
  ) {
    this.plotWidth = Math.max(1, width - margin.left - margin.right);
    this.plotHeight = Math.max(1, height - margin.top - margin.bottom);
  }

  x(time: number): number {
    return margin.left + ((time - this.time.from) / span(this.time)) * this.plotWidth;
  }

  y(down: number): number {
    return margin.top + ((down - this.down.from) / span(this.down)) * this.plotHeight;
  }

  timeAt(x: number): number {
    return this.time.from + ((x - margin.left) / this.plotWidth) * span(this.time);
  }

  downAt(y: number): number {
    return this.down.from + ((y - margin.top) / this.plotHeight) * span(this.down);
  }

  /** The ranges after the picture is moved by so many pixels. */
  panned(dx: number, dy: number): Ranges {
    return {
      time: shifted(this.time, (-dx / this.plotWidth) * span(this.time)),
      down: shifted(this.down, (-dy / this.plotHeight) * span(this.down)),
    };
  }

  /** The ranges after one axis is magnified about a pixel, or else about the middle. */
  zoomed(axis: PlotAxis, factor: number, leastSpan: number, aboutPixel?: number): Ranges {
    if (axis === "time") {
      const about = this.timeAt(aboutPixel ?? margin.left + this.plotWidth / 2);
      return { time: zoomed(this.time, factor, about, leastSpan), down: this.down };
    }
    const about = this.downAt(aboutPixel ?? margin.top + this.plotHeight / 2);
    return { time: this.time, down: zoomed(this.down, factor, about, leastSpan) };
  }
}

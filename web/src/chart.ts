import { at } from "./data";
import { span, type Range } from "./diagram/view";
import { svg } from "./dom";
import { number } from "./format";

const height = 380;
const margin = { left: 80, top: 16, bottom: 44 } as const;

export interface Axis extends Range {
  readonly name: string;
  /** Whether it ends just at its range, as one of probabilities does. */
  readonly isTight?: boolean;
}

/** Lines and points over two plain axes. Each line is named at its right end. */
export class Chart {
  private readonly across: Range;
  private readonly up: Range;
  private readonly namesAt: number[] = [];

  constructor(
    private readonly element: SVGSVGElement,
    across: Axis,
    up: Axis,
    private readonly right = 770,
    width = 1000,
  ) {
    const step = stepFor(up);
    this.across = across;
    this.up = up.isTight
      ? up
      : { from: Math.max(0, step * Math.floor(up.from / step - 0.3)), to: step * Math.ceil(up.to / step + 0.3) };
    element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    for (const value of ticks(this.up, step)) {
      element.append(
        svg("line", { class: "rule", x1: margin.left, x2: this.right, y1: this.y(value), y2: this.y(value) }),
        svg("text", { x: margin.left - 8, y: this.y(value) + 4, "text-anchor": "end" }, number(value)),
      );
    }
    for (const value of ticks(across, stepFor(across))) {
      element.append(
        svg("text", { x: this.x(value), y: height - margin.bottom + 16, "text-anchor": "middle" }, number(value)),
      );
    }
    element.append(
      svg("text", { x: this.x(across.from + span(across) / 2), y: height - 8, "text-anchor": "middle" }, across.name),
      svg(
        "text",
        { transform: `translate(14 ${(height - margin.bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
        up.name,
      ),
    );
  }

  line(points: readonly (readonly [number, number])[], colour: string, name: string, dashes = ""): void {
    let y = this.y(at(points, -1)[1]) + 4;
    while (this.namesAt.some((other) => Math.abs(other - y) < 14)) y += 4;
    this.namesAt.push(y);
    this.element.append(
      svg("polyline", {
        points: points.map(([a, b]) => `${this.x(a)},${this.y(b)}`).join(" "),
        fill: "none",
        stroke: colour,
        "stroke-width": 2.5,
        "stroke-dasharray": dashes,
      }),
      svg("text", { class: "name", x: this.right + 8, y }, name),
    );
  }

  point(x: number, y: number, colour: string, name: string, side: "above" | "below" = "above"): void {
    const [dx, dy, anchor] = side === "above" ? [-6, -9, "end"] : [6, 17, "start"];
    this.element.append(
      svg("circle", { cx: this.x(x), cy: this.y(y), r: 4.5, fill: colour }),
      svg("text", { class: "name", x: this.x(x) + dx, y: this.y(y) + dy, "text-anchor": anchor }, name),
    );
  }

  private x(value: number): number {
    return margin.left + ((value - this.across.from) / span(this.across)) * (this.right - margin.left);
  }

  private y(value: number): number {
    return height - margin.bottom - ((value - this.up.from) / span(this.up)) * (height - margin.top - margin.bottom);
  }
}

/** One, two or five times a power of ten, which gives at most eight steps. */
function stepFor(range: Range): number {
  const least = (span(range) || range.to || 1) / 8;
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
}

function ticks(range: Range, step: number): number[] {
  const first = Math.ceil(range.from / step - 1e-9);
  return Array.from({ length: Math.floor(range.to / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

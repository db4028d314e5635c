import { at } from "../data";
import { listenForGestures, type Movable } from "../diagram/gestures";
import { placeTooltip } from "../diagram/tooltip";
import { contextOf } from "../diagram/trainLayer";
import { keptWithin, margin, padded, shifted, span, View, zoomed, type Range } from "../diagram/view";
import { button, html } from "../dom";
import { count, fold } from "../format";
import { goToTrain } from "../links";
import { barColours, paintGantt, type Bar, type BarStyle, type GanttRow } from "./painting";

const rowHeight = 20;
const mostRowsAtFirst = 24;

/** Rows of bars over time, with a legend and a filter. It moves like the timetable's diagram. */
export class Gantt implements Movable {
  readonly element: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private readonly tooltip = html("div", { class: "tooltip", role: "tooltip", hidden: "" });
  private readonly showing = html("span", { class: "hint" });
  private readonly period: Range;
  private readonly rowsAtFirst: number;
  private rows: readonly GanttRow[];
  private wanted = "";
  private view: View;

  /** `noun` is what a row stands for. `legend` names the styles that the bars have. */
  constructor(
    private readonly all: readonly GanttRow[],
    private readonly noun: string,
    legend: Partial<Record<BarStyle, string>>,
  ) {
    const times = all
      .flatMap((row) => row.bars)
      .reduce((a, b) => ({ from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) }), { from: Infinity, to: 0 });
    this.period = padded(times, 300 + 0.005 * span(times));
    this.rows = all;
    this.rowsAtFirst = Math.min(all.length, mostRowsAtFirst);
    this.view = new View(this.period, { from: 0, to: this.rowsAtFirst }, 1, 1);
    this.canvas = html("canvas", {
      tabindex: 0,
      role: "img",
      "aria-label": `Chart with a row for each ${noun}. Arrow keys pan, plus and minus zoom, and 0 shows all.`,
    });
    const filter = html("input", {
      type: "search",
      placeholder: `Find a ${noun} or train`,
      size: 24,
      "aria-label": `Find a ${noun} or train`,
    });
    const plot = html("div", { class: "gantt" }, this.canvas, this.tooltip);
    plot.style.height = `${margin.top + margin.bottom + rowHeight * this.rowsAtFirst}px`;
    this.element = html(
      "div",
      {},
      plot,
      html(
        "div",
        { class: "bar" },
        html(
          "ul",
          { class: "legend" },
          ...Object.entries(legend).map(([style, name]) => html("li", {}, swatch(style as BarStyle), name)),
        ),
        this.showing,
        html("span", { class: "hint grow" }, "Drag, scroll, or Shift-scroll. Click a train to see it."),
        filter,
        button(() => this.zoom("time", 1 / 1.6), { "aria-label": `Show more hours of each ${noun}` }, "−"),
        button(() => this.zoom("time", 1.6), { "aria-label": `Show fewer hours of each ${noun}` }, "+"),
        button(() => this.showAll(), {}, `All ${noun}s`),
      ),
    );

    listenForGestures(this.canvas, this);
    filter.addEventListener("input", () => this.filter(fold(filter.value.trim())));
    this.canvas.addEventListener("pointermove", (event) => this.hover(event.buttons === 0 ? event : undefined));
    this.canvas.addEventListener("pointerleave", () => this.hover(undefined));
    this.canvas.addEventListener("click", (event) => {
      const bar = this.barAt(event);
      if (bar?.pick) bar.pick();
      else if (bar?.train !== undefined) goToTrain(bar.train);
    });
    new ResizeObserver(() => this.look(this.view.time, this.view.km)).observe(this.canvas);
  }

  showAll(): void {
    this.look(this.period, { from: 0, to: this.all.length });
  }

  pan(dx: number, dy: number): void {
    const { time, km: rows, plotWidth, plotHeight } = this.view;
    this.look(shifted(time, (-dx / plotWidth) * span(time)), shifted(rows, (-dy / plotHeight) * span(rows)));
  }

  zoom(axis: "time" | "km", factor: number, about?: number): void {
    const { time, km: rows, plotWidth, plotHeight } = this.view;
    if (axis === "time")
      this.look(zoomed(time, factor, this.view.timeAt(about ?? margin.left + plotWidth / 2), 600), rows);
    else this.look(time, zoomed(rows, factor, this.view.kmAt(about ?? margin.top + plotHeight / 2), this.rowsAtFirst));
  }

  private filter(wanted: string): void {
    this.wanted = wanted;
    this.rows = this.all.filter(
      (row) => fold(`${row.name} ${row.note}`).includes(wanted) || row.bars.some((bar) => this.isWanted(bar)),
    );
    this.look(this.view.time, { from: 0, to: this.rowsAtFirst });
  }

  private isWanted(bar: Bar): boolean {
    return this.wanted !== "" && fold(bar.train ?? "") === this.wanted;
  }

  /** The view's second axis counts rows. */
  private look(time: Range, rows: Range): void {
    this.view = new View(
      keptWithin(time, this.period),
      keptWithin(rows, { from: 0, to: Math.max(this.rows.length, this.rowsAtFirst) }),
      this.canvas.clientWidth || 1,
      this.canvas.clientHeight || 1,
    );
    const { from, to } = this.view.km;
    this.showing.textContent =
      this.rows.length === 0
        ? `No ${this.noun} matches`
        : `${Math.floor(from) + 1}–${Math.min(this.rows.length, Math.ceil(to))} of ${count(this.rows.length, this.noun)}`;
    this.hover(undefined);
    paintGantt(contextOf(this.canvas, this.view), this.rows, this.view, (bar) => this.isWanted(bar));
  }

  private barAt({ offsetX: x, offsetY: y }: MouseEvent): Bar | undefined {
    const row = Math.floor(this.view.kmAt(y));
    if (x < margin.left || y < margin.top || row >= this.rows.length) return undefined;
    const under = (slack: number): Bar | undefined =>
      at(this.rows, row).bars.find((bar) => this.view.x(bar.from) - slack <= x && x <= this.view.x(bar.to) + slack);
    return under(0) ?? under(2);
  }

  private hover(event: PointerEvent | undefined): void {
    const bar = event && this.barAt(event);
    this.tooltip.hidden = !bar;
    this.canvas.classList.toggle("on-train", bar?.train !== undefined);
    if (bar) placeTooltip(this.tooltip, bar.describe(), event.offsetX, event.offsetY, this.view);
  }
}

function swatch(style: BarStyle): HTMLElement {
  const element = html("i", { class: "swatch" });
  element.style.background = barColours[style].fill;
  element.style.height = `${14 * barColours[style].height}px`;
  return element;
}

import type { Closure, Station, Train } from "../data";
import { byId } from "../dom";
import { clock, count } from "../format";
import type { Line } from "../lines";
import { paintEmphasis, paintTrainNames, type Emphasis } from "./emphasis";
import { listenForGestures, type Movable } from "./gestures";
import { paintClosures, paintGrid } from "./grid";
import { Axis, hitTest, isInView, type Stroke } from "./strokes";
import { showTooltip } from "./tooltip";
import { contextOf, TrainLayer } from "./trainLayer";
import { keptWithin, margin, padded, shifted, span, View, zoomed, type Range } from "./view";

const nothing: Emphasis = { trains: [], obstacles: [] };

/** The time–distance diagram of one line. */
export class Diagram implements Movable {
  private readonly canvas = byId("diagram", HTMLCanvasElement);
  private axis = new Axis([]);
  private strokes: Stroke[] = [];
  private layer = new TrainLayer([]);
  private view: View;
  private emphasis = nothing;
  private notable = new Set<Station>();
  private hovered?: Train;
  private isFrameDue = false;

  /** Planned trains must come after the fixed ones, to be drawn on top. The user can't leave `period`. */
  constructor(
    private trains: readonly Train[],
    private readonly closures: readonly Closure[],
    private readonly period: Range,
    onSelect: (train: Train | undefined) => void,
  ) {
    this.view = new View(period, { from: 0, to: 1 }, 1, 1);
    listenForGestures(this.canvas, this);
    byId("zoom-in", HTMLButtonElement).addEventListener("click", () => this.zoom("time", 1.6));
    byId("zoom-out", HTMLButtonElement).addEventListener("click", () => this.zoom("time", 1 / 1.6));
    byId("zoom-all", HTMLButtonElement).addEventListener("click", () => this.showAll());
    this.canvas.addEventListener("pointermove", (event) => this.hover(event.buttons === 0 ? event : undefined));
    this.canvas.addEventListener("pointerleave", () => this.hover(undefined));
    this.canvas.addEventListener("click", (event) =>
      onSelect(hitTest(this.strokes, this.view, event.offsetX, event.offsetY)?.stroke.train),
    );
    new ResizeObserver(() => this.look(this.view.time, this.view.km)).observe(this.canvas);
  }

  get line(): Line {
    return this.axis.line;
  }

  /** Shows the whole of another line, at the same times. */
  showLine(line: Line): void {
    this.axis = new Axis(line);
    this.strokes = this.trains.flatMap((train) => this.axis.strokesOf(train));
    this.layer = new TrainLayer(this.strokes);
    this.look(this.view.time, this.wholeLine);
  }

  setTrains(trains: readonly Train[]): void {
    const { km } = this.view;
    this.trains = trains;
    this.showLine(this.line);
    this.look(this.view.time, km);
  }

  showAll(): void {
    const time = this.strokes.reduce(
      (all, stroke) => ({ from: Math.min(all.from, stroke.start), to: Math.max(all.to, stroke.end) }),
      { from: Infinity, to: 0 },
    );
    this.look(this.strokes.length > 0 ? padded(time, 300) : this.period, this.wholeLine);
  }

  /** Shows a period, on the whole line or on the `km` either side of a station. */
  showPlace(time: Range = this.view.time, station?: Station, km = Infinity): void {
    const middle = station ? this.axis.kmOf(station) : 0;
    this.look(time, Number.isFinite(km) ? padded({ from: middle, to: middle }, km) : this.wholeLine);
  }

  emphasise(emphasis = nothing, stations: readonly Station[] = []): void {
    [this.emphasis, this.notable] = [emphasis, new Set(stations)];
    this.requestFrame();
  }

  pan(dx: number, dy: number): void {
    const { time, km, plotWidth, plotHeight } = this.view;
    this.look(shifted(time, (-dx / plotWidth) * span(time)), shifted(km, (-dy / plotHeight) * span(km)));
  }

  zoom(axis: "time" | "km", factor: number, about?: number): void {
    const { time, km, plotWidth, plotHeight } = this.view;
    if (axis === "time")
      this.look(zoomed(time, factor, this.view.timeAt(about ?? margin.left + plotWidth / 2), 300), km);
    else this.look(time, zoomed(km, factor, this.view.kmAt(about ?? margin.top + plotHeight / 2), 0.5));
  }

  private get wholeLine(): Range {
    return padded({ from: 0, to: this.axis.length }, 0.02 * this.axis.length || 1);
  }

  private look(time: Range, km: Range): void {
    this.view = new View(
      keptWithin(time, this.period),
      keptWithin(km, this.wholeLine),
      this.canvas.clientWidth || 1,
      this.canvas.clientHeight || 1,
    );
    this.hover(undefined);
    this.requestFrame();
  }

  private hover(event: PointerEvent | undefined): void {
    const [x, y] = [event?.offsetX ?? 0, event?.offsetY ?? 0];
    const hit = x >= margin.left ? hitTest(this.strokes, this.view, x, y) : undefined;
    showTooltip(hit, x, y, this.view);
    this.canvas.classList.toggle("on-train", hit !== undefined);
    if (hit?.stroke.train !== this.hovered) this.requestFrame();
    this.hovered = hit?.stroke.train;
  }

  private requestFrame(): void {
    if (this.isFrameDue) return;
    this.isFrameDue = true;
    this.canvas.setAttribute("aria-busy", "true");
    requestAnimationFrame(() => {
      this.isFrameDue = false;
      if (this.paint()) this.canvas.setAttribute("aria-busy", "false");
      else this.requestFrame();
    });
  }

  /** Returns whether the picture is final. */
  private paint(): boolean {
    const { view, axis, emphasis } = this;
    const inView = this.strokes.filter((stroke) => isInView(stroke, view));
    const context = contextOf(this.canvas, view);
    paintGrid(context, axis, view, this.notable);
    context.save();
    context.beginPath();
    context.rect(margin.left, margin.top, view.plotWidth, view.plotHeight);
    context.clip();
    paintClosures(context, axis, view, this.closures);
    context.globalAlpha = emphasis.trains.length > 0 ? 0.5 : 1;
    const isFinal = this.layer.paint(context, view);
    paintTrainNames(
      context,
      inView.filter(
        (stroke) => !emphasis.trains.some(({ train }) => train === stroke.train) && stroke.train !== this.hovered,
      ),
      view,
    );
    context.globalAlpha = 1;
    paintEmphasis(
      context,
      {
        ...emphasis,
        trains: [...emphasis.trains, ...(this.hovered ? [{ train: this.hovered, role: "selected" } as const] : [])],
      },
      axis,
      view,
    );
    context.restore();

    const minute = (time: number): string => clock(60 * Math.max(0, Math.round(time / 60)));
    byId("showing", HTMLElement).textContent =
      `${minute(view.time.from)}–${minute(view.time.to)}, ${count(new Set(inView.map((stroke) => stroke.train)).size, "train")}`;
    return isFinal;
  }
}

import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import { at } from "../data";
import { svg } from "../dom";
import { extent, type Point } from "../map/layout";
import type { Layout } from "./data";
import { along, between, refined, straightener, upright } from "./geometry";

export interface Paint {
  readonly colour: string;
  readonly width: number;
  readonly note: string;
}

/** A track, and two shares of its length. */
export type Part = readonly [number, number, number];

interface Shape {
  readonly lines: readonly Point[][];
  readonly nodes: readonly Point[];
}

/** Shows parts on a track plan, with a line about them and texts on some tracks. */
export type Show = (parts: readonly Part[], text: string, captions?: readonly (readonly [number, string])[]) => void;

/** A drawing of a layout that can be moved and zoomed. Stations are long and thin, so it can be widened. */
export class TrackPlan {
  readonly element = svg("svg", {
    class: "track-plan",
    role: "img",
    tabindex: 0,
    "aria-label": "Track plan. Arrow keys pan, plus and minus zoom, and 0 shows all.",
  });
  private readonly map: Shape;
  private readonly straight: Shape;
  private readonly paths: SVGPathElement[];
  private readonly routes = svg("path", { class: "route" });
  private readonly drawing = svg("g");
  private readonly marks = svg("g");
  private readonly zooming = zoom<SVGSVGElement, unknown>().scaleExtent([0.7, 200]);
  private transform: ZoomTransform = zoomIdentity;
  private shape: Shape;
  private widening = 1;
  private parts: readonly Part[] = [];
  private crossed: readonly number[] = [];
  private captions: readonly (readonly [number, string])[] = [];

  constructor(private readonly layout: Layout) {
    const turn = upright(layout);
    const [lines, nodes] = [
      layout.tracks.map((track) => turn(track.points)),
      layout.nodes.map((node) => at(turn(node.points), 0)),
    ];
    const [straighten, { left, right }] = [straightener(lines), extent(lines.flat())];
    this.shape = this.map = { lines, nodes };
    const straight = {
      lines: lines.map((line) => refined(line, (right - left) / 100 || 1).map(straighten)),
      nodes: nodes.map(straighten),
    };
    this.straight = heightOf(straight) < 0.55 * heightOf(this.map) ? straight : this.map;
    this.paths = lines.map(() => svg("path"));
    this.drawing.append(this.routes);
    for (const path of this.paths) this.drawing.append(path);
    this.element.append(this.drawing, this.marks);
    select(this.element).call(
      this.zooming.on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
        this.transform = event.transform;
        this.place();
      }),
    );
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.place()).observe(this.element);
  }

  /** How much it can be widened before it is higher than a panel. */
  get roomToWiden(): number {
    const { left, right } = extent(this.straight.lines.flat());
    return (0.36 * (right - left)) / (heightOf(this.straight) || 1);
  }

  /** Once is the layout as it lies. Any more straightens it first, if it is curved. */
  widen(times: number): void {
    [this.widening, this.shape] = [times, times > 1 ? this.straight : this.map];
    this.paths.forEach((path, track) => path.setAttribute("d", this.pathOf([track, 0, 1])));
    this.highlight(this.parts, this.captions);
  }

  showAll(): void {
    this.zooming.transform(select(this.element), zoomIdentity);
  }

  /** Colours each track, and draws a stroke across some. */
  paint(paintOf: (track: number) => Paint, crossed: readonly number[]): void {
    this.paths.forEach((path, index) => {
      const [{ id, kind, metres }, { colour, width, note }] = [at(this.layout.tracks, index), paintOf(index)];
      path.style.stroke = colour;
      path.style.strokeWidth = String(width);
      path.replaceChildren(svg("title", {}, [id, kind, `${metres} m`, note].filter(Boolean).join(", ")));
    });
    this.crossed = crossed;
    this.place();
  }

  /** Lays a band under these parts, and writes on some tracks. */
  highlight(parts: readonly Part[], captions: readonly (readonly [number, string])[] = []): void {
    this.routes.setAttribute("d", parts.map((part) => this.pathOf(part)).join(""));
    [this.parts, this.captions] = [parts, captions];
    this.place();
  }

  private pathOf([track, from, to]: Part): string {
    return `M${between(at(this.shape.lines, track), from, to)
      .map(({ x, y }) => `${x.toFixed(2)},${y.toFixed(2)}`)
      .join("L")}`;
  }

  private onKey(event: KeyboardEvent): void {
    const step = 60 / this.transform.k;
    const moves: Record<string, [number, number]> = {
      ArrowLeft: [step, 0],
      ArrowRight: [-step, 0],
      ArrowUp: [0, step],
      ArrowDown: [0, -step],
    };
    const move = moves[event.key];
    if (move) this.zooming.translateBy(select(this.element), ...move);
    else if ("+=-".includes(event.key)) this.zooming.scaleBy(select(this.element), event.key === "-" ? 1 / 1.5 : 1.5);
    else if (event.key === "0") this.showAll();
    else return;
    event.preventDefault();
  }

  /** Fits the layout to the panel, and then applies the user's zoom. Marks and names keep their size. */
  private place(): void {
    const { width, height } = this.element.getBoundingClientRect();
    const { left, top, right, bottom } = extent(this.shape.lines.flat());
    const fit = Math.max(
      1e-6,
      Math.min((width - 90) / (right - left || 1), (height - 30) / (this.widening * (bottom - top) || 1)),
    );
    const [kx, ky] = [fit * this.transform.k, fit * this.transform.k * this.widening];
    const [x, y] = this.transform.apply([width / 2, height / 2]);
    const [dx, dy] = [x - (kx * (left + right)) / 2, y - (ky * (top + bottom)) / 2];
    this.drawing.setAttribute("transform", `matrix(${kx} 0 0 ${ky} ${dx} ${dy})`);
    const onPage = (point: Point): Point => ({ x: dx + kx * point.x, y: dy + ky * point.y });
    this.mark(
      this.shape.lines.map((line) => line.map(onPage)),
      this.shape.nodes.map(onPage),
      (point) => point.x > 0 && point.x < width && point.y > 0 && point.y < height,
      kx,
    );
  }

  private mark(lines: Point[][], nodes: Point[], isInView: (point: Point) => boolean, scale: number): void {
    const isClose = scale > 1.5 || this.layout.tracks.length < 60;
    const taken: (Point & { half: number })[] = [];
    const glyph = (name: string, shape: string, place: Point & { degrees?: number }, title: string): void => {
      const transform = `translate(${place.x} ${place.y}) rotate(${place.degrees ?? 0})`;
      if (isInView(place))
        this.marks.append(svg("path", { class: name, d: shape, transform }, svg("title", {}, title)));
    };
    const write = (name: string, text: string, places: Point[]): void => {
      const half = 3.4 * text.length + 3;
      const free = places.find(
        (own) =>
          isInView(own) &&
          taken.every((other) => Math.abs(other.y - own.y) > 11 || Math.abs(other.x - own.x) > half + other.half),
      );
      if (!free || taken.length > 400) return;
      taken.push({ ...free, half });
      this.marks.append(svg("text", { class: name, x: free.x, y: free.y + 4 }, text));
    };
    const onTrack = (track: number): Point[] =>
      [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((share) => along(at(lines, track), share));
    const beside = ({ x, y }: Point, room: number): Point[] =>
      [
        [0, -11],
        [0, 11],
        [room, 0],
        [-room, 0],
      ].map(([dx = 0, dy = 0]) => ({ x: x + dx, y: y + dy }));

    this.marks.replaceChildren();
    for (const track of this.crossed)
      glyph("cut", "M0,-9V9", along(at(lines, track), 0.5), at(this.layout.tracks, track).id);
    this.layout.tracks.forEach(({ id, direction, signals, metres }, track) => {
      if (direction !== "both")
        glyph(
          "way",
          direction === "forward" ? "M-3,-4L3,0L-3,4" : "M3,-4L-3,0L3,4",
          along(at(lines, track), 0.5),
          `${id} is one-way`,
        );
      for (const signal of isClose ? signals : []) {
        glyph(
          signal.main ? "signal" : "signal shunting",
          signal.forward ? "M0,3v7l6,-3.5z" : "M0,-3v-7l-6,3.5z",
          along(at(lines, track), signal.at / (metres || 1)),
          `Signal ${signal.id}`,
        );
      }
    });
    this.layout.nodes.forEach(({ id, kind }, node) => {
      const shape =
        kind === "exit"
          ? "M-4,0l4,-4l4,4l-4,4z"
          : kind === "buffer_stop"
            ? "M-2,-2h4v4h-4z"
            : isClose
              ? "M-2,0a2,2 0 1 0 4,0a2,2 0 1 0 -4,0"
              : "";
      if (shape) glyph(`node ${kind}`, shape, at(nodes, node), `${id}, ${kind.replace("_", " ")}`);
    });
    for (const [track, text] of this.captions) write("caption", text, onTrack(track));
    this.layout.tracks.forEach(({ id, kind }, track) => kind === "platform" && write("platform", id, onTrack(track)));
    this.layout.nodes.forEach(
      ({ id, kind }, node) => kind === "exit" && write("exit", id, beside(at(nodes, node), 3.4 * id.length + 8)),
    );
    this.layout.tracks.forEach(
      ({ id, kind }, track) =>
        kind === "stabling" && (isClose || id.length < 6) && write("", id, onTrack(track).slice(0, 1)),
    );
  }
}

function heightOf({ lines }: Shape): number {
  const { top, bottom } = extent(lines.flat());
  return bottom - top;
}

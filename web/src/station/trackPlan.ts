import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import { at } from "../shared/arrays";
import { html, svg } from "../shared/dom";
import { extent, leastScale } from "../shared/points";
import type { LayoutData } from "../shared/serverTypes";
import type { Colouring } from "./colourings";
import { heightOf, straightened, transformed, turnedGeometry, widthOf, type Geometry } from "./geometry";
import { partBetween } from "./polyline";
import { TrackMarks } from "./trackMarks";

const zoomLimits: [number, number] = [0.7, 200];
const keySteps = { pixels: 60, zoom: 1.5 };
const padding = { x: 90, y: 30 };
/** A panel's usual height, as a share of its width. */
const panelAspect = 0.36;
/** Signals and switches are drawn only at this scale, or on a layout of few tracks. */
const detail = { leastPixelsPerMetre: 1.5, belowTracks: 60 };

/** The part of a track between two shares of its length. */
export interface TrackPart {
  readonly track: number;
  readonly from: number;
  readonly to: number;
}

export interface Highlight {
  readonly parts: readonly TrackPart[];
  readonly caption: string;
  /** The trains whose names are written on their tracks. */
  readonly trainsByTrack?: ReadonlyMap<number, string>;
}

export function wholeTrack(track: number): TrackPart {
  return { track, from: 0, to: 1 };
}

/** A drawing of a layout that can be moved, zoomed and widened. */
export class TrackPlan {
  readonly element = svg("svg", {
    class: "track-plan",
    role: "img",
    tabindex: 0,
    "aria-label": "Track plan. Arrow keys pan, plus and minus zoom, and 0 shows all.",
  });
  /** The text about what is highlighted, for the owner to place. */
  readonly caption = html("span", { class: "hint grow", "aria-live": "polite" });
  private readonly trueGeometry: Geometry;
  private readonly straightGeometry: Geometry;
  private readonly trackPaths: SVGPathElement[];
  private readonly highlightPath = svg("path", { class: "route" });
  private readonly trackLayer = svg("g", {}, this.highlightPath);
  private readonly markLayer = svg("g");
  private readonly zooming = zoom<SVGSVGElement, unknown>().scaleExtent(zoomLimits);
  private userZoom: ZoomTransform = zoomIdentity;
  private widening = 1;
  private highlighted: Highlight = { parts: [], caption: "" };
  private cuts: readonly number[] = [];

  constructor(private readonly layout: LayoutData) {
    this.trueGeometry = turnedGeometry(layout);
    this.straightGeometry = straightened(this.trueGeometry);
    this.trackPaths = layout.tracks.map(() => svg("path"));
    for (const path of this.trackPaths) this.trackLayer.append(path);
    this.element.append(this.trackLayer, this.markLayer);
    this.zooming.on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.userZoom = event.transform;
      this.redraw();
    });
    select(this.element).call(this.zooming);
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.redraw()).observe(this.element);
    this.widen(1);
  }

  /** How many times the plan can be widened before it is higher than a panel. */
  get roomToWiden(): number {
    return (panelAspect * widthOf(this.straightGeometry)) / (heightOf(this.straightGeometry) || 1);
  }

  /** A widening of 1 is true to scale. Any more straightens the layout first, if it is curved. */
  widen(times: number): void {
    this.widening = times;
    for (const [track, path] of this.trackPaths.entries()) path.setAttribute("d", this.pathOf(wholeTrack(track)));
    this.highlight(this.highlighted);
  }

  showAll(): void {
    this.zooming.transform(select(this.element), zoomIdentity);
  }

  paint(colouring: Colouring): void {
    for (const [track, path] of this.trackPaths.entries()) {
      const { id, kind, metres } = at(this.layout.tracks, track);
      const { colour, width, note } = colouring.styleOf(track);
      path.style.stroke = colour;
      path.style.strokeWidth = String(width);
      path.replaceChildren(svg("title", {}, [id, kind, `${metres} m`, note].filter(Boolean).join(", ")));
    }
    this.cuts = colouring.cuts;
    this.redraw();
  }

  /** Lays a band under some parts of tracks. */
  highlight(highlight: Highlight): void {
    this.highlighted = highlight;
    this.highlightPath.setAttribute("d", highlight.parts.map((part) => this.pathOf(part)).join(""));
    this.caption.textContent = highlight.caption;
    this.redraw();
  }

  private get geometry(): Geometry {
    return this.widening > 1 ? this.straightGeometry : this.trueGeometry;
  }

  private pathOf({ track, from, to }: TrackPart): string {
    const points = partBetween(at(this.geometry.tracks, track), from, to);
    return `M${points.map(({ x, y }) => `${x.toFixed(2)},${y.toFixed(2)}`).join("L")}`;
  }

  private onKey(event: KeyboardEvent): void {
    const selection = select(this.element);
    const step = keySteps.pixels / this.userZoom.k;
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => this.zooming.translateBy(selection, step, 0),
      ArrowRight: () => this.zooming.translateBy(selection, -step, 0),
      ArrowUp: () => this.zooming.translateBy(selection, 0, step),
      ArrowDown: () => this.zooming.translateBy(selection, 0, -step),
      "+": () => this.zooming.scaleBy(selection, keySteps.zoom),
      "=": () => this.zooming.scaleBy(selection, keySteps.zoom),
      "-": () => this.zooming.scaleBy(selection, 1 / keySteps.zoom),
      "0": () => this.showAll(),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  /** Fits the layout to the panel, and then applies the user's zoom. Marks and names keep their size. */
  private redraw(): void {
    const size = this.element.getBoundingClientRect();
    const { left, top, right, bottom } = extent(this.geometry.tracks.flat());
    const fitAcross = (size.width - padding.x) / (right - left || 1);
    const fitDown = (size.height - padding.y) / (this.widening * (bottom - top) || 1);
    const scaleX = Math.max(leastScale, Math.min(fitAcross, fitDown)) * this.userZoom.k;
    const scaleY = scaleX * this.widening;
    const [centreX, centreY] = this.userZoom.apply([size.width / 2, size.height / 2]);
    const shiftX = centreX - (scaleX * (left + right)) / 2;
    const shiftY = centreY - (scaleY * (top + bottom)) / 2;
    this.trackLayer.setAttribute("transform", `matrix(${scaleX} 0 0 ${scaleY} ${shiftX} ${shiftY})`);

    const inPixels = transformed(this.geometry, ({ x, y }) => ({ x: shiftX + scaleX * x, y: shiftY + scaleY * y }));
    const showsDetail = scaleX > detail.leastPixelsPerMetre || this.layout.tracks.length < detail.belowTracks;
    const marks = new TrackMarks(this.markLayer, this.layout, inPixels, size, showsDetail);
    marks.draw(this.cuts, this.highlighted.trainsByTrack);
  }
}

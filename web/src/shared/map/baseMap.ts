import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import { sum } from "../arrays";
import { svg } from "../dom";
import { count, number } from "../format";
import type { Ends, Network, Section, Station } from "../network";
import { extent, leastScale, type Point } from "../points";
import { layOut, pointOf, type MapLayout } from "./mapLayout";

const zoomLimits: [number, number] = [0.8, 300];
const padding = { x: 40, y: 30 };
/** A station's dot is this share of a usual section's length, within limits in pixels. */
const dotRadius = { share: 0.2, least: 0.7, most: 3.5 };
/** The sizes of a station's name and of the room around it, in pixels. */
const label = { letterWidth: 6.6, offset: 8, height: 17, gap: 10, edge: 6, areaEach: 6000 };
const favouredRank = 100;

/** The report has two maps of one network, and a schematic takes time to lay out. */
const layouts = new WeakMap<readonly Station[], MapLayout>();

/** A circle halfway between two stations, which may be the same. */
export interface Marker extends Ends {
  readonly circle: SVGCircleElement;
}

/** Stations and their names on a map that can be moved and zoomed. The map's owner draws the tracks. */
export class BaseMap {
  readonly tracks = svg("g");
  readonly dots = new Map<Station, SVGCircleElement>();
  readonly layout: MapLayout;
  private readonly markerLayer = svg("g");
  private readonly labelLayer = svg("g");
  private readonly usualSectionKm: number;
  private markers: readonly Marker[] = [];
  private stationsByRank: Station[] = [];
  private userZoom: ZoomTransform = zoomIdentity;

  constructor(
    private readonly root: SVGSVGElement,
    private readonly network: Network,
  ) {
    this.layout = layouts.get(network.stations) ?? layOut(network.stations);
    layouts.set(network.stations, this.layout);
    this.usualSectionKm = sum(network.sections, (section) => section.km) / network.sections.length || 10;
    const dotLayer = svg("g");
    for (const station of network.stations) {
      const dot = svg("circle", { class: "station" }, svg("title", {}, describe(station)));
      dotLayer.append(dot);
      this.dots.set(station, dot);
    }
    root.append(this.tracks, this.markerLayer, dotLayer, this.labelLayer);
    const zooming = zoom<SVGSVGElement, unknown>()
      .scaleExtent(zoomLimits)
      .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
        this.userZoom = event.transform;
        this.redraw();
      });
    select(root).call(zooming);
    new ResizeObserver(() => this.redraw()).observe(root);
  }

  /** The sections as the data of an SVG path. */
  pathOf(sections: readonly Section[]): string {
    const lines = sections.map((section) => {
      const from = this.point(section.from);
      const to = this.point(section.to);
      return `M${from.x},${from.y}L${to.x},${to.y}`;
    });
    return lines.join("");
  }

  showMarkers(markers: readonly Marker[]): void {
    this.markers = markers;
    this.markerLayer.replaceChildren();
    for (const { circle } of markers) this.markerLayer.append(circle);
    this.redraw();
  }

  /** Names these stations first, and then the junctions and the ends of lines. */
  nameFirst(favoured: readonly (Station | undefined)[]): void {
    const rank = (station: Station): number => {
      const asJunction = station.sections.size === 2 ? 0 : station.sections.size + 2;
      return favoured.includes(station) ? favouredRank + asJunction : asJunction;
    };
    this.stationsByRank = [...this.network.stations].sort((a, b) => rank(b) - rank(a));
    this.redraw();
  }

  private point(station: Station): Point {
    return pointOf(this.layout.points, station);
  }

  /** Fits the network to the panel, and then applies the user's zoom. Dots and labels keep their size. */
  private redraw(): void {
    if (this.network.stations.length === 0) return;
    const { width, height } = this.root.getBoundingClientRect();
    const { left, top, right, bottom } = extent(this.layout.points.values());
    const fit = Math.min((width - padding.x) / (right - left || 1), (height - padding.y) / (bottom - top || 1));
    const view = this.userZoom
      .translate(width / 2, height / 2)
      .scale(Math.max(leastScale, fit))
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    this.tracks.setAttribute("transform", view.toString());
    for (const marker of this.markers) {
      const from = this.point(marker.from);
      const to = this.point(marker.to);
      centre(marker.circle, { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, view);
    }
    const radius = Math.min(dotRadius.most, Math.max(dotRadius.least, dotRadius.share * view.k * this.usualSectionKm));
    for (const [station, dot] of this.dots) {
      centre(dot, this.point(station), view);
      dot.r.baseVal.value = radius;
    }
    this.nameStations(view, width, height);
  }

  /** Names as many stations as fit without overlap, in order of rank. */
  private nameStations(view: ZoomTransform, width: number, height: number): void {
    const taken: { left: number; right: number; y: number }[] = [];
    const isFree = (left: number, right: number, y: number): boolean =>
      taken.every(
        (other) =>
          Math.abs(other.y - y) > label.height || other.right + label.gap < left || right + label.gap < other.left,
      );
    this.labelLayer.replaceChildren();
    for (const station of this.stationsByRank) {
      if (taken.length >= (width * height) / label.areaEach) break;
      const [x, y] = view.apply([this.point(station).x, this.point(station).y]);
      const length = label.letterWidth * station.name.length;
      const left = [x + label.offset, x - label.offset - length].find(
        (start) => start >= 0 && start + length <= width && isFree(start, start + length, y),
      );
      if (left === undefined || y < label.edge || y > height - label.edge) continue;
      taken.push({ left, right: left + length, y });
      const side = left > x ? { x: left, "text-anchor": "start" } : { x: x - label.offset, "text-anchor": "end" };
      this.labelLayer.append(svg("text", { ...side, y: y + 4 }, station.name));
    }
  }
}

function centre(circle: SVGCircleElement, point: Point, view: ZoomTransform): void {
  circle.cx.baseVal.value = view.applyX(point.x);
  circle.cy.baseVal.value = view.applyY(point.y);
}

function describe(station: Station): string {
  const facts = [station.name === station.id ? station.id : `${station.name} (${station.id})`];
  if (station.tracks !== null) facts.push(count(station.tracks, "track"));
  if (station.loop !== null) facts.push(`loop ${number(station.loop)} m`);
  return facts.join(", ");
}

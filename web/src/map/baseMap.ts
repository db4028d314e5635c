import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import { at, type Network, type Section, type Station } from "../data";
import { svg } from "../dom";
import { count, number } from "../format";
import { extent, layOut, pointOf, type Layout, type Point } from "./layout";

const layouts = new WeakMap<readonly Station[], Layout>();

/** Stations and their names on a map that can be moved and zoomed. What lies between them is drawn by its owner. */
export class BaseMap {
  readonly tracks = svg("g");
  readonly dots = new Map<Station, SVGCircleElement>();
  readonly layout: Layout;
  private readonly marks = svg("g");
  private readonly labels = svg("g");
  private readonly usualKm: number;
  private markers: (readonly [SVGCircleElement, Point])[] = [];
  private byRank: Station[] = [];
  private transform: ZoomTransform = zoomIdentity;

  constructor(
    private readonly root: SVGSVGElement,
    private readonly network: Network,
  ) {
    this.layout = layouts.get(network.stations) ?? layOut(network.stations);
    layouts.set(network.stations, this.layout);
    this.usualKm = network.sections.reduce((sum, section) => sum + section.km, 0) / network.sections.length || 10;
    const dots = svg("g");
    for (const station of network.stations) {
      const facts = [
        station.name === station.id ? station.id : `${station.name} (${station.id})`,
        station.tracks === null ? "" : count(station.tracks, "track"),
        station.loop === null ? "" : `loop ${number(station.loop)} m`,
      ];
      this.dots.set(
        station,
        dots.appendChild(svg("circle", { class: "station" }, svg("title", {}, facts.filter(Boolean).join(", ")))),
      );
    }
    root.append(this.tracks, this.marks, dots, this.labels);
    select(root).call(
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.8, 300])
        .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
          this.transform = event.transform;
          this.place();
        }),
    );
    new ResizeObserver(() => this.place()).observe(root);
  }

  pathOf(sections: readonly Section[]): string {
    return sections
      .map((section) => [this.point(section.from), this.point(section.to)] as const)
      .map(([a, b]) => `M${a.x},${a.y}L${b.x},${b.y}`)
      .join("");
  }

  /** Puts each marker halfway between two stations, which may be the same. */
  mark(markers: readonly (readonly [SVGCircleElement, Station, Station])[]): void {
    this.marks.replaceChildren();
    this.markers = markers.map(([marker, from, to]) => {
      const [a, b] = [this.point(from), this.point(to)];
      return [this.marks.appendChild(marker), { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }];
    });
    this.place();
  }

  /** Names these stations first, and then the junctions and the ends of lines. */
  favour(stations: readonly (Station | undefined)[]): void {
    const rank = (station: Station): number =>
      (stations.includes(station) ? 100 : 0) + (station.sections.size === 2 ? 0 : station.sections.size + 2);
    this.byRank = [...this.network.stations].sort((a, b) => rank(b) - rank(a));
    this.place();
  }

  private point(station: Station): Point {
    return pointOf(this.layout.points, station);
  }

  /** Fits the network to the panel, and then applies the user's zoom. Dots and labels keep their size. */
  private place(): void {
    if (this.network.stations.length === 0) return;
    const { width, height } = this.root.getBoundingClientRect();
    const { left, top, right, bottom } = extent(this.layout.points.values());
    const fit = Math.max(1e-6, Math.min((width - 40) / (right - left || 1), (height - 30) / (bottom - top || 1)));
    const view = this.transform
      .translate(width / 2, height / 2)
      .scale(fit)
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    this.tracks.setAttribute("transform", view.toString());
    for (const [marker, { x, y }] of [
      ...this.markers,
      ...[...this.dots].map(([station, dot]) => [dot, this.point(station)] as const),
    ]) {
      marker.cx.baseVal.value = view.applyX(x);
      marker.cy.baseVal.value = view.applyY(y);
    }
    const radius = Math.min(3.5, Math.max(0.7, 0.2 * view.k * this.usualKm));
    for (const dot of this.dots.values()) dot.r.baseVal.value = radius;
    this.label(view, width, height);
  }

  /** Names as many stations as fit without overlap, the most notable first. */
  private label(view: ZoomTransform, width: number, height: number): void {
    const taken: { left: number; right: number; y: number }[] = [];
    this.labels.replaceChildren();
    for (let i = 0; i < this.byRank.length && taken.length < (width * height) / 6000; i++) {
      const station = at(this.byRank, i);
      const [x, y] = view.apply([this.point(station).x, this.point(station).y]);
      const length = 6.6 * station.name.length;
      const left = [x + 8, x - 8 - length].find(
        (start) =>
          start >= 0 &&
          start + length <= width &&
          taken.every(
            (other) => Math.abs(other.y - y) > 17 || other.right + 10 < start || start + length + 10 < other.left,
          ),
      );
      if (left === undefined || y < 6 || y > height - 6) continue;
      taken.push({ left, right: left + length, y });
      this.labels.append(
        svg("text", { x: left > x ? left : x - 8, y: y + 4, "text-anchor": left > x ? "start" : "end" }, station.name),
      );
    }
  }
}

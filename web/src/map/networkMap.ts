import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from "d3-zoom";
import { at, type Report, type Section, type Station } from "../data";
import { byId, svg } from "../dom";
import { count, number } from "../format";
import { sectionsOf, type Line } from "../lines";
import { placeOf } from "../lists";
import { extent, layOut, pointOf, type Layout, type Point } from "./layout";

/** The map: tracks, the line that the diagram shows, and where requests were refused. Two clicks on it pick a line. */
export class NetworkMap {
  private readonly root = byId("map", SVGSVGElement);
  private readonly layout: Layout;
  private readonly shown = svg("path", { class: "shown" });
  private readonly tracks = svg("g");
  private readonly labels = svg("g");
  private readonly markers: [SVGCircleElement, Point][] = [];
  private readonly dots = new Map<Station, SVGCircleElement>();
  private readonly usualKm: number;
  private byRank: Station[] = [];
  private transform: ZoomTransform = zoomIdentity;
  private picked?: Station;

  constructor(
    private readonly report: Report,
    private readonly onPick: (ends: [Station, Station]) => void,
  ) {
    this.layout = layOut(report.stations);
    this.usualKm = report.sections.reduce((sum, section) => sum + section.km, 0) / report.sections.length || 10;
    const multiple = this.pathOf(report.sections.filter((section) => section.tracks > 1));
    this.tracks.append(
      this.shown,
      svg("path", { class: "single", d: this.pathOf(report.sections.filter((section) => section.tracks === 1)) }),
      svg("path", { class: "multiple", d: multiple }),
      svg("path", { class: "between", d: multiple }),
    );
    this.root.append(this.tracks, this.troubleMarkers(), this.stationDots(), this.labels);
    select(this.root).call(
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.8, 300])
        .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
          this.transform = event.transform;
          this.place();
        }),
    );
    new ResizeObserver(() => this.place()).observe(this.root);
    this.showLine([]);
  }

  showLine(line: Line): void {
    this.shown.setAttribute("d", this.pathOf(sectionsOf(line)));
    const rank = (station: Station): number =>
      (station === line[0] || station === line.at(-1) ? 100 : 0) +
      (station.sections.size === 2 ? 0 : station.sections.size + 2);
    this.byRank = [...this.report.stations].sort((a, b) => rank(b) - rank(a));
    this.pick(undefined);
    this.place();
  }

  private point(station: Station): Point {
    return pointOf(this.layout.points, station);
  }

  private pathOf(sections: readonly Section[]): string {
    return sections
      .map((section) => [this.point(section.from), this.point(section.to)] as const)
      .map(([a, b]) => `M${a.x},${a.y}L${b.x},${b.y}`)
      .join("");
  }

  private stationDots(): SVGElement {
    const group = svg("g");
    for (const station of this.report.stations) {
      const facts = [
        station.name === station.id ? station.id : `${station.name} (${station.id})`,
        station.tracks === null ? "" : count(station.tracks, "track"),
        station.loop === null ? "" : `loop ${number(station.loop)} m`,
      ];
      const dot = svg("circle", { class: "station" }, svg("title", {}, facts.filter(Boolean).join(", ")));
      dot.addEventListener("click", () => {
        const first = this.picked;
        this.pick(first ? undefined : station);
        if (first && first !== station) this.onPick([first, station]);
      });
      this.dots.set(station, dot);
      this.markers.push([dot, this.point(station)]);
      group.append(dot);
    }
    return group;
  }

  private troubleMarkers(): SVGElement {
    const places = new Map<Section | Station, { from: Station; to: Station; requests: Set<string> }>();
    for (const rejection of this.report.rejections) {
      for (const { from, to } of rejection.obstacles) {
        const key = from.sections.get(to) ?? from;
        places.set(key, { from, to, requests: (places.get(key)?.requests ?? new Set<string>()).add(rejection.id) });
      }
    }
    const most = Math.max(3, ...[...places.values()].map((place) => place.requests.size));
    const group = svg("g");
    for (const place of places.values()) {
      const [a, b] = [this.point(place.from), this.point(place.to)];
      const title = svg("title", {}, `${placeOf(place)}: in the way of ${count(place.requests.size, "request")}`);
      const marker = svg("circle", { class: "trouble", r: 2 + 6 * Math.sqrt(place.requests.size / most) }, title);
      this.markers.push([marker, { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }]);
      group.append(marker);
    }
    return group;
  }

  private pick(station: Station | undefined): void {
    if (this.picked) this.dots.get(this.picked)?.classList.remove("picked");
    if (station) this.dots.get(station)?.classList.add("picked");
    this.picked = station;
    byId("map-hint", HTMLElement).textContent = station
      ? `From ${station.name} to where?`
      : `${this.layout.isSchematic ? "Schematic. " : ""}Click two stations for a line.`;
  }

  /** Fits the network to the panel, and then applies the user's zoom. Dots and labels keep their size. */
  private place(): void {
    if (this.report.stations.length === 0) return;
    const { width, height } = this.root.getBoundingClientRect();
    const { left, top, right, bottom } = extent(this.layout.points.values());
    const fit = Math.max(1e-6, Math.min((width - 40) / (right - left || 1), (height - 30) / (bottom - top || 1)));
    const view = this.transform
      .translate(width / 2, height / 2)
      .scale(fit)
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    this.tracks.setAttribute("transform", view.toString());
    for (const [marker, { x, y }] of this.markers) {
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

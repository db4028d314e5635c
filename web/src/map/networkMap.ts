import type { Report, Section, Station } from "../data";
import { byId, svg } from "../dom";
import { count } from "../format";
import { sectionsOf, type Line } from "../lines";
import { placeOf } from "../lists";
import { BaseMap } from "./baseMap";

/** The map: tracks, the line that the diagram shows, and where requests were refused. Two clicks on it pick a line. */
export class NetworkMap {
  private readonly map: BaseMap;
  private readonly shown = svg("path", { class: "shown" });
  private picked?: Station;

  constructor(report: Report, onPick: (ends: [Station, Station]) => void) {
    this.map = new BaseMap(byId("map", SVGSVGElement), report);
    const multiple = this.map.pathOf(report.sections.filter((section) => section.tracks > 1));
    this.map.tracks.append(
      this.shown,
      svg("path", { class: "single", d: this.map.pathOf(report.sections.filter((section) => section.tracks === 1)) }),
      svg("path", { class: "multiple", d: multiple }),
      svg("path", { class: "between", d: multiple }),
    );
    for (const [station, dot] of this.map.dots) {
      dot.addEventListener("click", () => {
        const first = this.picked;
        this.pick(first ? undefined : station);
        if (first && first !== station) onPick([first, station]);
      });
    }
    this.map.mark(troubleMarkers(report));
    this.showLine([]);
  }

  showLine(line: Line): void {
    this.shown.setAttribute("d", this.map.pathOf(sectionsOf(line)));
    this.pick(undefined);
    this.map.favour([line[0], line.at(-1)]);
  }

  private pick(station: Station | undefined): void {
    if (this.picked) this.map.dots.get(this.picked)?.classList.remove("picked");
    if (station) this.map.dots.get(station)?.classList.add("picked");
    this.picked = station;
    byId("map-hint", HTMLElement).textContent = station
      ? `From ${station.name} to where?`
      : `${this.map.layout.isSchematic ? "Schematic. " : ""}Click two stations for a line.`;
  }
}

function troubleMarkers(report: Report): [SVGCircleElement, Station, Station][] {
  const places = new Map<Section | Station, { from: Station; to: Station; requests: Set<string> }>();
  for (const rejection of report.rejections) {
    for (const { from, to } of rejection.obstacles) {
      const key = from.sections.get(to) ?? from;
      places.set(key, { from, to, requests: (places.get(key)?.requests ?? new Set<string>()).add(rejection.id) });
    }
  }
  const most = Math.max(3, ...[...places.values()].map((place) => place.requests.size));
  return [...places.values()].map((place) => {
    const title = svg("title", {}, `${placeOf(place)}: in the way of ${count(place.requests.size, "request")}`);
    return [
      svg("circle", { class: "trouble", r: 2 + 6 * Math.sqrt(place.requests.size / most) }, title),
      place.from,
      place.to,
    ];
  });
}

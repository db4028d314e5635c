import { at, refusals, unchosenKind, type Rejection, type Report, type Station, type Train, type Visit } from "./data";
import { Diagram } from "./diagram/diagram";
import type { Emphasis, Role } from "./diagram/emphasis";
import { padded, span, type Range } from "./diagram/view";
import { byId } from "./dom";
import { LinePicker } from "./linePicker";
import { lineAlong, longLineThrough, mainLines, type Line } from "./lines";
import { markTrain } from "./links";
import { describeRejection, describeTrain, hideDetails } from "./lists";
import { NetworkMap } from "./map/networkMap";

/** Keeps the map, the diagram and the details on the same line and the same train. */
export class Explorer {
  private readonly trains: ReadonlyMap<string, Train>;
  private readonly lines: readonly Line[];
  private readonly diagram: Diagram;
  private readonly picker: LinePicker;
  private readonly map: NetworkMap;

  constructor(private readonly report: Report) {
    this.trains = new Map(report.trains.map((train) => [train.id, train]));
    this.lines = mainLines(report);
    const walks = [
      ...report.trains.map((train) => train.visits),
      ...refusals(report).flatMap((rejection) => [rejection.wanted, rejection.nearest]),
    ];
    this.diagram = new Diagram(report.trains, report.closures, padded(periodOf(walks), 3600), (train) => {
      markTrain(train?.id);
      if (train?.kind === unchosenKind) this.showTrain(train.id, 0);
      else this.select(train);
    });
    this.picker = new LinePicker(report.stations, this.lines, (line) => this.showLine(line));
    this.map = new NetworkMap(report, (ends) => this.picker.pickThrough(ends));
    const toggle = byId("show-unchosen", HTMLInputElement);
    const unchosen = report.unchosen.map(({ id, wanted }) => ({ id, kind: unchosenKind, visits: wanted }));
    byId("unchosen-key", HTMLElement).hidden = unchosen.length === 0;
    byId("light-key", HTMLElement).hidden = !report.trains.some((train) => train.kind === "light");
    toggle.addEventListener("change", () =>
      this.diagram.setTrains([...(toggle.checked ? unchosen : []), ...report.trains]),
    );
    this.showLine(this.lines[0] ?? []);
    this.diagram.showAll();
  }

  /** Brings a train or a rejected request into view; for a rejection, the place of one of its obstacles. */
  showTrain(id: string | undefined, obstacle: number): void {
    const train = id === undefined ? undefined : this.trains.get(id);
    const rejection = refusals(this.report).find((r) => r.id === id);
    this.select(train);
    if (rejection) {
      this.showRejection(rejection, obstacle);
    } else if (train) {
      this.showLine(lineAlong(train.visits));
      this.diagram.showPlace(roomy(periodOf([train.visits])));
    }
    if (rejection ?? train) byId("views", HTMLElement).scrollIntoView({ block: "nearest" });
  }

  showStation(station: Station): void {
    if (station.sections.size === 0) return;
    if (!this.diagram.line.includes(station))
      this.showLine(this.lines.find((line) => line.includes(station)) ?? longLineThrough(station));
    hideDetails();
    this.diagram.emphasise(undefined, [station]);
    this.diagram.showPlace(undefined, station, surroundings([station]));
  }

  private showLine(line: Line): void {
    if (line.length < 2) return;
    this.diagram.showLine(line);
    this.picker.show(line);
    this.map.showLine(line);
  }

  private select(train: Train | undefined): void {
    if (train) describeTrain(train, this.report);
    else hideDetails();
    this.diagram.emphasise(train && { trains: [{ train, role: "selected" }], obstacles: [] });
  }

  private showRejection(rejection: Rejection, obstacleNumber: number): void {
    const { id, wanted, nearest, obstacles } = rejection;
    const obstacle = obstacles[obstacleNumber] ?? obstacles[0];
    const path = (visits: readonly Visit[], role: Role, name: string): Emphasis["trains"][number] => ({
      train: { id: name, kind: "freight", visits },
      role,
    });
    const blockers = [...new Set(obstacles.flatMap((o) => this.trains.get(o.train) ?? []))].map(
      (train) => ({ train, role: "blocker" }) as const,
    );
    describeRejection(rejection, this.report);
    this.diagram.emphasise(
      { trains: [path(nearest, "nearest", "nearest"), ...blockers, path(wanted, "wanted", id)], obstacles },
      obstacle ? [obstacle.from, obstacle.to] : [],
    );
    if (obstacle) {
      const step = wanted.findIndex((visit) => visit.departure >= obstacle.at);
      const around = wanted.slice(Math.max(0, step - 8), step + 10);
      this.showLine(lineAlong(wanted, step));
      this.diagram.showPlace(
        roomy(periodOf([around])),
        at(wanted, step).station,
        surroundings(around.map((visit) => visit.station)),
      );
    } else if (nearest.length > 0) {
      this.showLine(lineAlong(nearest));
      this.diagram.showPlace(roomy(periodOf([nearest])));
    }
  }
}

/** From the first arrival to the last departure, or the first day if there is none. */
function periodOf(walks: readonly (readonly Visit[])[]): Range {
  const all = walks
    .filter((visits) => visits.length > 0)
    .map((visits) => ({ from: at(visits, 0).arrival, to: at(visits, -1).departure }));
  return all.length === 0
    ? { from: 0, to: 86400 }
    : all.reduce((a, b) => ({ from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) }));
}

function roomy(period: Range): Range {
  return padded(period, 900 + 0.15 * span(period));
}

/** A distance in kilometres that takes in the stations and a few sections either side. */
function surroundings(stations: readonly Station[]): number {
  const lengths = stations.flatMap((station) => [...station.sections.values()].map((section) => section.km));
  return Math.max(20, (9 * lengths.reduce((sum, km) => sum + km, 0)) / lengths.length);
}

import { at } from "../shared/arrays";
import { byId, html } from "../shared/dom";
import type { Station } from "../shared/network";
import { lineName, lineThrough, type Line } from "./lines";

/** The controls that choose the diagram's line: one of the main lines, or any line by its ends and a station on it. */
export class LinePicker {
  private readonly select = byId("line", HTMLSelectElement);
  private readonly from = byId("from", HTMLInputElement);
  private readonly to = byId("to", HTMLInputElement);
  private readonly via = byId("via", HTMLInputElement);
  private readonly problem = byId("line-problem", HTMLElement);
  /** The option that names the line which is shown, if that is no main line. */
  private readonly otherLine = html("option", { value: "", hidden: "" });
  private readonly labels: ReadonlyMap<Station, string>;

  constructor(
    private readonly stations: readonly Station[],
    private readonly mainLines: readonly Line[],
    private readonly onPick: (line: Line) => void,
  ) {
    this.labels = distinctLabels(stations);
    const suggestions = byId("stations", HTMLDataListElement);
    for (const [station, label] of this.labels) suggestions.append(html("option", { value: label }, station.id));
    this.select.append(...mainLines.map((line, i) => html("option", { value: i }, lineName(line))), this.otherLine);
    this.select.addEventListener("change", () => onPick(at(mainLines, Number(this.select.value))));
    for (const input of [this.from, this.to, this.via]) {
      input.addEventListener("focus", () => input.select());
      input.addEventListener("change", () => this.pickTyped());
    }
  }

  /** Makes the controls say which line is shown. */
  show(line: Line): void {
    this.otherLine.textContent = lineName(line);
    this.select.value = this.mainLines.includes(line) ? String(this.mainLines.indexOf(line)) : "";
    this.from.value = this.labels.get(at(line, 0)) ?? "";
    this.to.value = this.labels.get(at(line, -1)) ?? "";
    this.via.value = "";
    this.showProblem("");
  }

  /** Returns whether there is a line through these stations. */
  pickThrough(waypoints: readonly Station[]): boolean {
    const line = lineThrough(waypoints);
    if (!line) {
      const names = waypoints.map((station) => station.name).join(" – ");
      this.showProblem(`No line runs ${names} without passing a station twice.`);
      return false;
    }
    this.onPick(line);
    return true;
  }

  private pickTyped(): void {
    const via = this.via.value.trim();
    const inputs = via === "" ? [this.from, this.to] : [this.from, this.via, this.to];
    const waypoints: Station[] = [];
    for (const input of inputs) {
      const station = this.find(input.value.trim());
      if (!station) {
        this.showProblem(`No station is called “${input.value}”. Type a name or an id.`, input);
        return;
      }
      waypoints.push(station);
    }
    if (this.pickThrough(waypoints)) this.via.value = via;
  }

  private find(text: string): Station | undefined {
    const lower = text.toLowerCase();
    return (
      this.stations.find((station) => this.labels.get(station) === text || station.id === text) ??
      this.stations.find((station) => station.id.toLowerCase() === lower || station.name.toLowerCase() === lower)
    );
  }

  private showProblem(message: string, faulty?: HTMLInputElement): void {
    this.problem.textContent = message;
    this.problem.hidden = message === "";
    for (const input of [this.from, this.to, this.via]) input.setAttribute("aria-invalid", String(input === faulty));
  }
}

/** Each station's name, with its id added if another station has that name or id. */
function distinctLabels(stations: readonly Station[]): Map<Station, string> {
  const uses = new Map<string, number>();
  for (const { name, id } of stations) {
    for (const text of new Set([name, id])) uses.set(text, (uses.get(text) ?? 0) + 1);
  }
  const labelOf = ({ name, id }: Station): string => (uses.get(name) === 1 ? name : `${name} (${id})`);
  return new Map(stations.map((station) => [station, labelOf(station)]));
}

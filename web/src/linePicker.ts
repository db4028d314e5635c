import { at, type Station } from "./data";
import { byId, html } from "./dom";
import { lineName, lineThrough, type Line } from "./lines";

/** The controls that choose the diagram's line: one of the main lines, or any from, to and via. */
export class LinePicker {
  private readonly select = byId("line", HTMLSelectElement);
  private readonly from = byId("from", HTMLInputElement);
  private readonly to = byId("to", HTMLInputElement);
  private readonly via = byId("via", HTMLInputElement);
  private readonly problem = byId("line-problem", HTMLElement);
  private readonly other = html("option", { value: "", hidden: "" });
  private readonly labels = new Map<Station, string>();

  constructor(
    private readonly stations: readonly Station[],
    private readonly lines: readonly Line[],
    private readonly onPick: (line: Line) => void,
  ) {
    const uses = new Map<string, number>();
    for (const text of stations.flatMap((station) => [...new Set([station.name, station.id])]))
      uses.set(text, (uses.get(text) ?? 0) + 1);
    for (const station of stations) {
      const label = uses.get(station.name) === 1 ? station.name : `${station.name} (${station.id})`;
      this.labels.set(station, label);
      byId("stations", HTMLDataListElement).append(html("option", { value: label }, station.id));
    }
    this.select.append(...lines.map((line, i) => html("option", { value: i }, lineName(line))), this.other);
    this.select.addEventListener("change", () => onPick(at(lines, Number(this.select.value))));
    for (const input of [this.from, this.to, this.via]) {
      input.addEventListener("focus", () => input.select());
      input.addEventListener("change", () => this.pickTyped());
    }
  }

  /** Makes the controls say which line is shown. */
  show(line: Line): void {
    this.other.textContent = lineName(line);
    this.select.value = this.lines.includes(line) ? String(this.lines.indexOf(line)) : "";
    this.from.value = this.labels.get(at(line, 0)) ?? "";
    this.to.value = this.labels.get(at(line, -1)) ?? "";
    this.via.value = "";
    this.complain("");
  }

  pickThrough(stops: readonly Station[]): boolean {
    const line = lineThrough(stops);
    if (line) this.onPick(line);
    else
      this.complain(
        `No line runs ${stops.map((station) => station.name).join(" – ")} without passing a station twice.`,
      );
    return line !== undefined;
  }

  private pickTyped(): void {
    const via = this.via.value.trim();
    const inputs = via === "" ? [this.from, this.to] : [this.from, this.via, this.to];
    const stops = inputs.flatMap((input) => this.find(input.value.trim()) ?? []);
    const unknown = inputs.find((input) => !this.find(input.value.trim()));
    if (unknown) this.complain(`No station is called “${unknown.value}”. Type a name or an id.`, unknown);
    else if (this.pickThrough(stops)) this.via.value = via;
  }

  private find(text: string): Station | undefined {
    const lower = text.toLowerCase();
    return (
      this.stations.find((station) => this.labels.get(station) === text || station.id === text) ??
      this.stations.find((station) => station.id.toLowerCase() === lower || station.name.toLowerCase() === lower)
    );
  }

  private complain(message: string, culprit?: HTMLInputElement): void {
    this.problem.textContent = message;
    this.problem.hidden = message === "";
    for (const input of [this.from, this.to, this.via]) input.setAttribute("aria-invalid", String(input === culprit));
  }
}

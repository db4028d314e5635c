// The box that finds a train, a rejected request or a station.
import { button, byId, hint, html } from "../shared/dom";
import { searchKey } from "../shared/format";
import type { Station } from "../shared/network";
import { goToTrain } from "./links";
import { rejectedAndUnchosen, type Report } from "./report";
import { trainJourney, trainKind, wantedRoute } from "./trainText";

const mostMatches = 10;

interface Entry {
  readonly name: string;
  readonly keys: readonly string[];
  readonly describe: () => string;
  readonly open: () => void;
}

export function startSearch(report: Report, showStation: (station: Station) => void): void {
  const input = byId("search", HTMLInputElement);
  const list = byId("matches", HTMLElement);
  const box = byId("search-box", HTMLElement);
  const entries = entriesOf(report, showStation);
  const showMatches = (): void => {
    const query = searchKey(input.value.trim());
    const matches = query === "" ? [] : bestMatches(entries, query);
    list.replaceChildren(...matches.map((entry) => listItem(entry, list)));
    if (matches.length === 0) list.append(html("li", { class: "hint" }, "No train or station matches."));
    list.hidden = query === "";
  };
  input.addEventListener("input", showMatches);
  input.addEventListener("focus", showMatches);
  box.addEventListener("keydown", (event) => onKey(event, input, list));
  document.addEventListener("pointerdown", (event) => {
    if (event.target instanceof Node && !box.contains(event.target)) list.hidden = true;
  });
}

function entriesOf(report: Report, showStation: (station: Station) => void): Entry[] {
  return [
    ...rejectedAndUnchosen(report).map(({ id, request }) => ({
      name: id,
      keys: [searchKey(id)],
      describe: () => `not run, ${wantedRoute(request)}`,
      open: () => goToTrain(id),
    })),
    ...report.stations.map((station) => ({
      name: station.name,
      keys: [searchKey(station.id), searchKey(station.name)],
      describe: () => `station ${station.id}`,
      open: () => showStation(station),
    })),
    ...report.trains.map((train) => ({
      name: train.id,
      keys: [searchKey(train.id)],
      describe: () => `${trainKind(train)}, ${trainJourney(train)}`,
      open: () => goToTrain(train.id),
    })),
  ];
}

/** Exact matches come first, then names that start with the query, and then names that hold it. */
function bestMatches(entries: readonly Entry[], query: string): Entry[] {
  const matching = (test: (key: string) => boolean): Entry[] =>
    entries.filter((entry) => entry.keys.some(test)).slice(0, mostMatches);
  const matches = new Set([
    ...matching((key) => key === query),
    ...matching((key) => key.startsWith(query)),
    ...matching((key) => key.includes(query)),
  ]);
  return [...matches].slice(0, mostMatches);
}

function listItem(entry: Entry, list: HTMLElement): HTMLElement {
  const open = (): void => {
    list.hidden = true;
    entry.open();
  };
  return html("li", {}, button(open, {}, entry.name, hint(entry.describe())));
}

function onKey(event: KeyboardEvent, input: HTMLInputElement, list: HTMLElement): void {
  const controls = [input, ...list.querySelectorAll("button")];
  const focused = controls.findIndex((control) => control === document.activeElement);
  if (event.key === "Enter" && focused === 0) controls[1]?.click();
  else if (event.key === "Escape") list.hidden = true;
  else if (event.key === "ArrowDown") controls[focused + 1]?.focus();
  else if (event.key === "ArrowUp") controls[focused - 1]?.focus();
  else return;
  event.preventDefault();
}

import { refusals, type Report, type Station } from "./data";
import { button, byId, html } from "./dom";
import { fold, trainKind, trainRun, wantedRoute } from "./format";
import { goToTrain } from "./links";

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
  const entries: Entry[] = [
    ...refusals(report).map((r) => ({
      name: r.id,
      keys: [fold(r.id)],
      describe: () => `not run, ${wantedRoute(r.request)}`,
      open: () => goToTrain(r.id),
    })),
    ...report.stations.map((s) => ({
      name: s.name,
      keys: [fold(s.id), fold(s.name)],
      describe: () => `station ${s.id}`,
      open: () => showStation(s),
    })),
    ...report.trains.map((t) => ({
      name: t.id,
      keys: [fold(t.id)],
      describe: () => `${trainKind(t)}, ${trainRun(t)}`,
      open: () => goToTrain(t.id),
    })),
  ];

  const update = (): void => {
    const query = fold(input.value.trim());
    const found = query === "" ? [] : best(entries, query);
    list.replaceChildren(
      ...found.map((entry) =>
        html(
          "li",
          {},
          button(
            () => {
              list.hidden = true;
              entry.open();
            },
            {},
            entry.name,
            html("span", { class: "hint" }, entry.describe()),
          ),
        ),
      ),
    );
    if (found.length === 0) list.append(html("li", { class: "hint" }, "No train or station matches."));
    list.hidden = query === "";
  };
  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  box.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("button")];
    const here = stops.findIndex((stop) => stop === document.activeElement);
    if (event.key === "Enter" && here === 0) stops[1]?.click();
    else if (event.key === "Escape") list.hidden = true;
    else if (event.key === "ArrowDown" || event.key === "ArrowUp")
      stops[here + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    else return;
    event.preventDefault();
  });
  document.addEventListener("pointerdown", (event) => {
    if (event.target instanceof Node && !box.contains(event.target)) list.hidden = true;
  });
}

function best(entries: readonly Entry[], query: string): Entry[] {
  const tests = [
    (key: string) => key === query,
    (key: string) => key.startsWith(query),
    (key: string) => key.includes(query),
  ];
  return [...new Set(tests.flatMap((test) => entries.filter((entry) => entry.keys.some(test)).slice(0, 10)))].slice(
    0,
    10,
  );
}

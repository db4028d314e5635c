// A station's part of a page: its track plan with the ways to colour it, and the tables under it.
import { at } from "../shared/arrays";
import { bar, button, html, labelled, legendItem, menu, panel, type Content, type LegendEntry } from "../shared/dom";
import { number } from "../shared/format";
import type { LayoutData, MovementData, ShownRouteData } from "../shared/serverTypes";
import { table, tablePanel } from "../shared/table";
import { byDistrict, byKind, byUsage } from "./colourings";
import { movementPanels } from "./movements";
import { routePicker } from "./routePicker";
import { TimeSlider } from "./timeSlider";
import { TrackPlan } from "./trackPlan";

const widenings = [1, 2, 3, 4, 6, 9];
const nodeLegend: LegendEntry[] = [
  { sign: "◆", meaning: "exit" },
  { sign: "■", meaning: "buffer stop" },
];

export function stationView(layout: LayoutData, heading: string, routes: readonly ShownRouteData[] = []): Content[] {
  const plan = new TrackPlan(layout);
  const legend = html("ul", { class: "legend" });
  const controls = bar(html("h2", {}, heading), labelled("Colour by", colouringMenu(layout, plan, legend)));
  if (!layout.schematic) controls.append(labelled("View", wideningMenu(plan)));
  if (routes.length > 0) controls.append(...routePicker(routes, layout, plan));
  const slider = layout.movements.length > 0 ? new TimeSlider(layout.movements, plan) : undefined;
  if (slider) controls.append(labelled("Time", slider.element));
  controls.append(plan.caption);

  const drawing = panel(controls, plan.element, footer(layout, plan, legend));
  const showMovement = (movement: MovementData): void => {
    slider?.showMovement(movement);
    drawing.scrollIntoView({ block: "nearest" });
  };
  const hasCalls = layout.movements.length + layout.unrouted.length > 0;
  const tables = hasCalls ? movementPanels(layout, showMovement) : [districtPanels(layout)];
  return [drawing, ...tables, guessesPanel(layout.guesses)];
}

function colouringMenu(layout: LayoutData, plan: TrackPlan, legend: HTMLElement): HTMLElement {
  const general = [
    { name: "kind of track", make: () => byKind(layout) },
    { name: "district", make: () => byDistrict(layout) },
  ];
  const usages = layout.usages.map((usage) => ({ name: `usage, ${usage.name}`, make: () => byUsage(usage) }));
  const choices = [...general, ...usages];
  const paint = (index: number): void => {
    const colouring = at(choices, index).make();
    plan.paint(colouring);
    legend.replaceChildren(...[...colouring.legend, ...nodeLegend].map(legendItem));
  };
  // A layout without movements is shown for the sake of its usage.
  const first = layout.movements.length > 0 ? 0 : general.length;
  const names = choices.map(({ name }) => name);
  return menu(names, paint, first);
}

/** The first choice is the greatest widening that fits the panel. */
function wideningMenu(plan: TrackPlan): HTMLElement {
  const names = widenings.map((times) => (times === 1 ? "true to scale" : `${times}× as wide`));
  const first = widenings.filter((times) => times > 1 && times <= plan.roomToWiden).length;
  return menu(names, (index) => plan.widen(at(widenings, index)), first);
}

function footer(layout: LayoutData, plan: TrackPlan, legend: HTMLElement): HTMLElement {
  const notes = [layout.schematic ? "Schematic" : "", layout.credit, "Drag to move, and scroll to zoom"];
  return bar(
    legend,
    html("span", { class: "hint grow" }, notes.filter(Boolean).join(" · ")),
    button(() => plan.showAll(), {}, "Whole plan"),
  );
}

function districtPanels({ districts, areas }: LayoutData): Content {
  return html(
    "div",
    { class: "pair" },
    tablePanel("Districts", districts, [
      { heading: "District", cell: (district) => district.name },
      { heading: "Routes", cell: (district) => number(district.routes), tight: true },
      { heading: "Between", cell: (district) => district.ends.join(", ") },
    ]),
    tablePanel("Areas", areas, [
      { heading: "Area", cell: (area) => area.name, tight: true },
      { heading: "Tracks and exits", cell: (area) => area.places.join(", ") },
    ]),
  );
}

function guessesPanel(guesses: readonly string[]): Content {
  if (guesses.length === 0) return "";
  return html(
    "details",
    { class: "panel" },
    html("summary", { class: "bar" }, html("h2", {}, `Guesses about the layout (${number(guesses.length)})`)),
    html("div", { class: "scroll" }, table(guesses, [{ heading: "Guess", cell: (guess) => guess }])),
  );
}

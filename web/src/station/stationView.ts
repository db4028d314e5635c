// A station's part of a page: its track plan with the ways to colour it, and the tables under it.
import { at } from "../data";
import { button, html, labelled, legendItems, menu, panel, table, type Content } from "../dom";
import { number } from "../format";
import { triples, type Layout, type Route } from "./data";
import { movementPanels, timeSlider } from "./movements";
import { byDistrict, byKind, byUsage, type Scheme } from "./paints";
import { TrackPlan, type Show } from "./trackPlan";

export function stationView(layout: Layout, heading: string): Content[] {
  const plan = new TrackPlan(layout);
  const caption = html("span", { class: "hint grow", "aria-live": "polite" });
  const legend = html("ul", { class: "legend" });
  const paint = ({ paintOf, crossed, legend: keys }: Scheme): void => {
    plan.paint(paintOf, crossed);
    legend.replaceChildren(...legendItems([...keys, ["◆", "exit"], ["■", "buffer stop"]]));
  };
  const schemes: [string, () => Scheme][] = [
    ["kind of track", () => byKind(layout)],
    ["district", () => byDistrict(layout)],
    ...layout.usages.map((usage): [string, () => Scheme] => [`usage, ${usage.name}`, () => byUsage(usage)]),
  ];
  const colouring = menu(
    schemes.map(([name]) => name),
    (index) => paint(at(schemes, index)[1]()),
    layout.movements.length > 0 ? 0 : 2,
  );
  const widths = layout.schematic ? [1] : [1, 2, 3, 4, 6, 9];
  const widening = menu(
    widths.map((times) => (times === 1 ? "as it lies" : `${times}× as wide`)),
    (index) => plan.widen(at(widths, index)),
    widths.filter((times) => times > 1 && times <= plan.roomToWiden).length,
  );
  const show: Show = (parts, text, captions) => {
    plan.highlight(parts, captions);
    caption.textContent = text;
  };
  const slider = timeSlider(layout, show);
  const drawing = html(
    "section",
    { class: "panel" },
    html(
      "div",
      { class: "bar" },
      html("h2", {}, heading),
      labelled("Colour by", colouring),
      layout.schematic ? "" : labelled("View", widening),
      ...routePicker(layout, show),
      ...slider.controls,
      caption,
    ),
    plan.element,
    html(
      "div",
      { class: "bar" },
      legend,
      html(
        "span",
        { class: "hint grow" },
        [layout.schematic ? "Schematic" : "", layout.credit ?? "", "Drag or scroll"].filter(Boolean).join(" · "),
      ),
      button(() => plan.showAll(), {}, "Whole plan"),
    ),
  );
  return [
    drawing,
    ...movementPanels(layout, (movement) => {
      slider.showMovement(movement);
      drawing.scrollIntoView({ block: "nearest" });
    }),
    layout.movements.length + layout.unrouted.length > 0 ? "" : html("div", { class: "pair" }, ...surveyPanels(layout)),
    layout.guesses.length === 0
      ? ""
      : html(
          "details",
          { class: "panel" },
          html(
            "summary",
            { class: "bar" },
            html("h2", {}, `Guesses about the layout (${number(layout.guesses.length)})`),
          ),
          html("div", { class: "scroll" }, table(layout.guesses, [{ heading: "Guess", cell: (guess) => guess }])),
        ),
  ];
}

/** Three menus, each of which narrows the next. */
function routePicker({ shown = [], tracks }: Layout, show: Show): Content[] {
  if (shown.length === 0) return [];
  const [ends, choices] = [html("span"), html("span")];
  const narrow = (
    name: string,
    routes: readonly Route[],
    keyOf: (route: Route, index: number) => string,
    next: (routes: Route[]) => void,
  ): HTMLElement => {
    const keys = [...new Set(routes.map(keyOf))];
    return labelled(
      name,
      menu(keys, (index) => next(routes.filter((route, i) => keyOf(route, i) === keys[index]))),
    );
  };
  const showRoute = ([route]: Route[]): void => {
    const parts = triples(route?.parts ?? []);
    const metres = parts.reduce((sum, [track, from, to]) => sum + at(tracks, track).metres * (to - from), 0);
    if (route) show(parts, `${route.from} → ${route.to}, ${number(metres, 0)} m`);
  };
  const starts = narrow(
    "From",
    shown,
    (route) => route.from,
    (fromThere) =>
      ends.replaceChildren(
        narrow(
          "To",
          fromThere,
          (route) => route.to,
          (between) =>
            choices.replaceChildren(narrow("Route", between, (_, i) => `${i + 1} of ${between.length}`, showRoute)),
        ),
      ),
  );
  return [starts, ends, choices];
}

function surveyPanels({ districts, areas }: Layout): Content[] {
  return [
    panel("Districts", districts, [
      { heading: "District", cell: (d) => d.name },
      { heading: "Routes", cell: (d) => number(d.routes), tight: true },
      { heading: "Between", cell: (d) => d.ends.join(", ") },
    ]),
    panel("Areas", areas, [
      { heading: "Area", cell: (a) => a.name, tight: true },
      { heading: "Tracks and exits", cell: (a) => a.places.join(", ") },
    ]),
  ];
}

// The part of a page that is about capacity: the map, and beside it the bottlenecks, the chances and what to do first.
import { Chart } from "../chart";
import { at, type Network } from "../data";
import { colours } from "../diagram/colours";
import { html, panel, svg, type Content } from "../dom";
import { count, number } from "../format";
import { percent, type Occupancy, type Study } from "./data";
import { loadMap } from "./loadMap";

const mostFullest = 100;

export function capacityView(network: Network, study: Study): Content[] {
  if (network.sections.length === 0) return [];
  const names = new Map(network.stations.map((station) => [station.id, station.name]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const known = (value: number | null | undefined): string =>
    value === null || value === undefined ? "?" : number(value, 3);
  const { upgrades, repairs, routes = [], demands = [] } = study;
  const beside = [
    panel("Bottlenecks", study.routes ? study.bottlenecks : [], [
      {
        heading: "Element",
        cell: (e) =>
          e.kind === "station"
            ? nameOf(e.from)
            : `${e.kind === "structure" ? `${e.element}, ` : ""}${nameOf(e.from)} – ${nameOf(e.to)}`,
      },
      { heading: "Kind", cell: (e) => e.kind },
      { heading: "Pairs a day", cell: (e) => `${known(e.capacity)}${e.derived ? ", derived" : ""}`, tight: true },
      ...(demands.length > 0
        ? [{ heading: "One more is worth", cell: (e: Study["bottlenecks"][number]) => known(e.worth) }]
        : []),
    ]),
    chances(study, nameOf),
    study.stations.length === 0 ? fullest(study, nameOf) : "",
  ];
  return [
    html("div", { class: "pair" }, loadMap(network, study), html("div", { class: "stack" }, ...beside)),
    panel(
      upgrades?.budget === null ? "Upgrades, by their gain for their cost" : "Upgrades, the chosen ones first",
      upgrades?.ranked ?? [],
      [
        {
          heading: "Upgrade",
          cell: (u) => html("span", {}, `${u.id} `, u.chosen ? html("span", { class: "badge optimal" }, "chosen") : ""),
        },
        { heading: "Of", cell: (u) => u.elements.join(", ") },
        { heading: "Cost", cell: (u) => number(u.cost) },
        { heading: "Gain alone", cell: (u) => known(u.alone) },
        {
          heading: upgrades?.budget === null ? "Gain with all the others" : "Gain with those chosen",
          cell: (u) => known(u.together),
        },
      ],
    ),
    panel("Repairs, in order", repairs?.order ?? [], [
      { heading: "Element", cell: (r) => r.element },
      { heading: "Days", cell: (r) => number(r.days) },
      { heading: "Done by day", cell: (r) => number(r.done) },
      { heading: "Carried from then on", cell: (r) => number(r.then) },
    ]),
    panel("Demands", demands, [
      { heading: "Between", cell: (d) => `${nameOf(d.origin)} – ${nameOf(d.destination)}` },
      { heading: "Pairs wanted", cell: (d) => number(d.wanted, 3) },
      { heading: "Fit at once", cell: (d) => number(d.carried, 3) },
    ]),
    panel("Routes that carry it", study.stations.length > 0 ? routes : [], [
      { heading: "Pairs a day", cell: (r) => number(r.pairs, 3), tight: true },
      { heading: "km", cell: (r) => number(r.km, 1), tight: true },
      { heading: "Stations", cell: (r) => r.stations.map(nameOf).join(" – ") },
    ]),
  ];
}

function fullest(study: Study, nameOf: (id: string) => string): Content {
  const rows = study.sections
    .map((section) => ({ ...section, now: section.planned ?? section }))
    .filter(({ now }) => now.trains > 0)
    .map((row) => ({ ...row, strain: Math.max(row.now.peak / study.peak_limit, row.now.day / study.day_limit) }))
    .sort((a, b) => b.strain - a.strain);
  const share = (row: Occupancy & { now: Occupancy }, period: "peak" | "day"): Content =>
    html(
      "span",
      {},
      html(
        "span",
        row.now[period] > study[`${period}_limit`] ? { class: "badge blocked", title: "Beyond the limit" } : {},
        percent(row.now[period]),
      ),
      row.now[period] === row[period] ? "" : html("span", { class: "hint" }, ` fixed ${percent(row[period])}`),
    );
  return panel("Fullest sections", rows.slice(0, mostFullest), [
    { heading: "Section", cell: (s) => `${nameOf(s.from)} – ${nameOf(s.to)}` },
    { heading: "Trains", cell: (s) => number(s.now.trains) },
    { heading: "Peak hour", cell: (s) => share(s, "peak"), tight: true },
    { heading: "From", cell: (s) => s.now.peak_start?.slice(0, -3) ?? "", tight: true },
    { heading: "Day", cell: (s) => share(s, "day"), tight: true },
  ]);
}

function chances(
  { distribution = [], between = [], samples = 0, method, at_least: wanted, probability }: Study,
  nameOf: (id: string) => string,
): Content {
  if (distribution.length < 2) return "";
  const element = svg("svg", {
    class: "chart",
    role: "img",
    "aria-label": "The probability of at least so many pairs of trains a day.",
  });
  const [least, most] = [
    Math.min(at(distribution, 0).capacity, wanted ?? Infinity),
    Math.max(at(distribution, -1).capacity, wanted ?? 0),
  ];
  const [from, to] = [Math.max(0, least - 0.15 * (most - least)), most + 0.1 * (most - least)];
  const chart = new Chart(
    element,
    { from, to, name: "Pairs of trains a day" },
    { from: 0, to: 1, name: "Probability of at least so many", isTight: true },
    680,
    700,
  );
  chart.line(
    [
      [from, 1],
      ...distribution.flatMap(({ capacity, at_least: chance }, i) => [
        [capacity, chance] as const,
        [capacity, distribution[i + 1]?.at_least ?? 0] as const,
      ]),
      [to, 0],
    ],
    colours.planned,
    "",
  );
  if (probability !== null)
    chart.point(
      wanted ?? 0,
      probability,
      colours.wanted,
      number(probability, 4),
      probability > 0.9 ? "below" : "above",
    );
  return html(
    "section",
    { class: "panel" },
    html(
      "div",
      { class: "bar" },
      html("h2", {}, `What ${between.map(nameOf).join(" to ")} can be relied on for`),
      html("span", { class: "hint" }, samples > 0 ? `From ${count(samples, "sample")}` : `Exact, by ${method}`),
    ),
    element,
  );
}

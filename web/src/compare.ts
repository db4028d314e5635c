// The page of `highball wagons compare`. The data is what WagonsCommand.cs writes.
import { card } from "./cards";
import { Chart } from "./chart";
import { at } from "./data";
import { colours } from "./diagram/colours";
import { byId, table } from "./dom";
import { count, number } from "./format";

interface Option {
  readonly name: string;
  readonly accumulating: number;
  readonly moving: number;
  readonly exchanging: number;
  readonly wagon_hours: number;
  readonly locomotive_hours: number;
  readonly cost: number;
}

interface Comparison {
  readonly title: string;
  readonly costs: Record<
    "wagon_hour" | "locomotive_hour" | "accumulation" | "raised_accumulation" | "train_wagons",
    number
  >;
  readonly groups: number;
  readonly undelivered: number;
  readonly thin_flows: number;
  readonly options: readonly Option[];
  readonly cost_per_parameter: number;
  readonly break_even: number | null;
  readonly break_even_unsynchronised: number | null;
}

const data = JSON.parse(byId("data", HTMLScriptElement).text) as Comparison;
const { costs, options, break_even: even, break_even_unsynchronised: evenApart } = data;
const [single, raised, apart, synchronised] = [at(options, 0), at(options, 1), at(options, 2), at(options, 3)];
document.title = byId("title", HTMLElement).textContent = `Group trains: ${data.title}`;
byId("run", HTMLElement).textContent = [
  count(data.groups, "group") + (data.undelivered > 0 ? `, without ${number(data.undelivered)} undelivered` : ""),
  count(data.thin_flows, "thin flow"),
  `a wagon-hour costs ${number(costs.wagon_hour)} and a locomotive-hour ${number(costs.locomotive_hour)}`,
  `${count(costs.train_wagons, "wagon")} in a single-group train`,
].join(" · ");

const cheapest = [single, apart, synchronised].reduce((a, b) => (b.cost < a.cost ? b : a));
byId("figures", HTMLElement).append(
  card(
    "Group trains start to pay at",
    even === null ? "–" : number(even),
    "",
    even === null
      ? "No group changes trains."
      : even === 0
        ? "They pay at any parameter, if synchronised."
        : `If synchronised. The normal parameter is ${number(costs.accumulation)}.`,
  ),
  card(
    "Synchronising saves",
    `${number((100 * (apart.cost - synchronised.cost)) / (apart.cost || 1), 1)}%`,
    "",
    `${number(apart.exchanging - synchronised.exchanging, 0)} wagon-hours a day at exchanges.`,
  ),
  card("Cheapest at the normal parameter", number(cheapest.cost, 0), "", cheapest.name),
);

const singleAt = (parameter: number): number =>
  single.cost + (parameter - costs.accumulation) * data.cost_per_parameter;
const marks = [
  costs.accumulation,
  costs.raised_accumulation,
  even ?? costs.accumulation,
  evenApart ?? costs.accumulation,
];
const [from, to] = [Math.max(0, Math.min(...marks) - 2), Math.max(...marks) + 2];
const heights = [singleAt(from), singleAt(to), apart.cost, synchronised.cost];
const chart = new Chart(
  byId("chart", SVGSVGElement),
  { from, to, name: "Accumulation parameter" },
  { from: Math.min(...heights), to: Math.max(...heights), name: "Cost" },
);
chart.line(
  [
    [from, apart.cost],
    [to, apart.cost],
  ],
  colours.light,
  apart.name,
  "6 4",
);
chart.line(
  [
    [from, synchronised.cost],
    [to, synchronised.cost],
  ],
  colours.planned,
  synchronised.name,
);
chart.line(
  [
    [from, singleAt(from)],
    [to, singleAt(to)],
  ],
  colours.ink,
  single.name,
  "2 3",
);
chart.point(costs.accumulation, single.cost, colours.ink, `normal, ${number(costs.accumulation)}`);
chart.point(costs.raised_accumulation, raised.cost, colours.ink, `raised, ${number(costs.raised_accumulation)}`);
if (even) chart.point(even, synchronised.cost, colours.planned, `break-even, ${number(even)}`, "below");
if (evenApart) chart.point(evenApart, apart.cost, colours.light, number(evenApart), "below");

byId("options", HTMLElement).append(
  table(options, [
    { heading: "A day", cell: (o) => o.name },
    { heading: "Accumulating", cell: (o) => number(o.accumulating, 0) },
    { heading: "In trains", cell: (o) => number(o.moving, 0) },
    { heading: "At exchanges", cell: (o) => number(o.exchanging, 0) },
    { heading: "All wagon-hours", cell: (o) => number(o.wagon_hours, 0) },
    { heading: "Locomotive-hours", cell: (o) => number(o.locomotive_hours, 1) },
    { heading: "Cost", cell: (o) => number(o.cost, 0) },
  ]),
);

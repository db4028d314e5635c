// The network coloured by load: by the trains that run, or by the flows that it could carry.
import { at, pairs, type Network, type Section, type Station } from "../data";
import { colours, heat } from "../diagram/colours";
import { html, labelled, legendItems, menu, svg } from "../dom";
import { number } from "../format";
import { BaseMap } from "../map/baseMap";
import { percent, type Carried, type Element, type Study } from "./data";

interface Load {
  readonly name: string;
  /** The share of a section that is used, and its width as a share of the widest. */
  readonly of: (section: number) => { share: number; size: number; note: string };
  /** The greatest share of each colour but the last. */
  readonly steps: readonly number[];
  readonly last: string;
  readonly rings: readonly Element[];
}

export function loadMap(network: Network, study: Study): HTMLElement {
  const root = svg("svg", {
    class: "map load-map",
    role: "img",
    "aria-label": "The network, coloured by load. The tables beside it have the figures.",
  });
  const [map, legend] = [new BaseMap(root, network), html("ul", { class: "legend" })];
  const byId = new Map(network.stations.map((station) => [station.id, station]));
  const stationOf = (id: string): Station => byId.get(id) ?? at(network.stations, 0);
  const paths = network.sections.map((section) => map.tracks.appendChild(svg("path", { d: map.pathOf([section]) })));
  // On a large network the stations would hide the colours.
  for (const [station, dot] of map.dots)
    if (network.stations.length > 150 && station.sections.size === 2) dot.style.opacity = "0";
  const paint = ({ of, steps, last, rings }: Load): void => {
    paths.forEach((path, index) => {
      const { share, size, note } = of(index);
      const { from, to } = at(network.sections, index);
      path.style.stroke = share > 0 ? at(heat, steps.filter((step) => share > step).length) : colours.unused;
      path.style.strokeWidth = String(share > 0 ? 2 + 5 * Math.sqrt(size) : 1.5);
      path.replaceChildren(svg("title", {}, `${from.name} – ${to.name}: ${note}`));
    });
    map.mark(
      rings.map((ring) => [
        svg("circle", { class: "bottleneck", r: 9 }, svg("title", {}, ring.element)),
        stationOf(ring.from),
        stationOf(ring.to),
      ]),
    );
    map.favour([...study.stations, ...rings.slice(0, 10).map((ring) => ring.from)].map(stationOf));
    legend.replaceChildren(
      ...legendItems([
        [colours.unused, "unused"],
        ...steps.map((step, i) => [at(heat, i), `to ${percent(step)}`] as const),
        [at(heat, -1), last],
        ["▬", "wider for more trains"],
        ...(rings.length > 0 ? [["◯", "bottleneck"] as const] : []),
      ]),
    );
  };
  const flows = [
    ...(study.routes ? [flow(study.intact ? "flow, with the outages" : "flow", study, network, study, stationOf)] : []),
    ...(study.intact ? [flow("flow, without them", study.intact, network, study, stationOf)] : []),
  ];
  const isPlanned = study.sections.some((section) => section.planned);
  const occupancies = (isPlanned ? [true, false] : [false]).flatMap((planned) => [
    occupancy(study, "peak", planned),
    occupancy(study, "day", planned),
  ]);
  const loads = isPlanned && study.stations.length === 0 ? [...occupancies, ...flows] : [...flows, ...occupancies];
  const choice = menu(
    loads.map((load) => load.name),
    (index) => paint(at(loads, index)),
  );
  return html(
    "section",
    { class: "panel" },
    html("div", { class: "bar" }, html("h2", {}, "Load on the network"), labelled("Show", choice)),
    root,
    html("div", { class: "bar" }, legend),
  );
}

function occupancy(study: Study, period: "peak" | "day", isPlanned: boolean): Load {
  const own = study.sections.map((section) => (isPlanned ? section.planned : undefined) ?? section);
  const [most, limit] = [
    own.reduce((greatest, section) => Math.max(greatest, section.trains), 1),
    study[`${period}_limit`],
  ];
  return {
    name: `${period === "peak" ? "peak hour" : "whole day"}, ${isPlanned ? "with the plan" : "fixed trains"}`,
    of: (section) => ({
      share: at(own, section)[period],
      size: at(own, section).trains / most,
      note: `${percent(at(own, section)[period])}, ${number(at(own, section).trains)} trains`,
    }),
    steps: [limit / 3, (2 * limit) / 3, limit, 1],
    last: `more; the limit is ${percent(limit)}`,
    rings: [],
  };
}

function flow(
  name: string,
  carried: Carried,
  network: Network,
  study: Study,
  stationOf: (id: string) => Station,
): Load {
  const sums = new Map<Section | undefined, number>();
  for (const route of carried.routes ?? []) {
    for (const section of pairs(route.stations.map(stationOf)).map(([from, to]) => from.sections.get(to)))
      sums.set(section, (sums.get(section) ?? 0) + route.pairs);
  }
  const most = [...sums.values()].reduce((a, b) => Math.max(a, b), 1e-9);
  return {
    name,
    of: (section) => {
      const [used, { capacity, intact_capacity: intact, derived }] = [
        sums.get(at(network.sections, section)) ?? 0,
        at(study.sections, section),
      ];
      const room = (carried === study ? capacity : intact) ?? 0;
      return {
        share: used / (room || 1),
        size: used / most,
        note: `${number(used, 1)} of ${number(room, 1)} pairs${derived ? ", derived" : ""}`,
      };
    },
    steps: [0.25, 0.5, 0.75, 0.9999],
    last: "full",
    rings: carried.bottlenecks.slice(0, 300),
  };
}

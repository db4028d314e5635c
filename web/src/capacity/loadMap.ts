// The network coloured by load: by the trains that run, or by the flows that it could carry.
import { at, greatest, pairs } from "../shared/arrays";
import { colours, heat } from "../shared/colours";
import { bar, html, labelled, legendItem, menu, panel, svg, type LegendEntry } from "../shared/dom";
import { number, percent } from "../shared/format";
import { BaseMap } from "../shared/map/baseMap";
import { placeName, type Network, type Section, type Station } from "../shared/network";
import type { ElementData, ThroughputData } from "../shared/serverTypes";
import { limitOf, occupancyOf, type Period, type Study } from "./study";

/** On a network of more stations, the dots of those between junctions would hide the colours. */
const mostStationsWithDots = 150;
const bottlenecks = { mostRinged: 300, mostNamed: 10, radius: 9 };
const strokeWidths = { unused: 1.5, least: 2, added: 5 };
/** The last step is just under 1, so that a section which is full but for rounding counts as full. */
const flowSteps = [0.25, 0.5, 0.75, 0.9999];

interface SectionLoad {
  /** The share of the section's capacity that is used. */
  readonly share: number;
  /** The section's traffic, as a share of the busiest section's. */
  readonly traffic: number;
  readonly note: string;
}

/** One way to colour the map. */
interface Load {
  readonly name: string;
  readonly of: (section: number) => SectionLoad;
  /** The greatest share that each colour stands for, but for the last colour. */
  readonly steps: readonly number[];
  readonly meaningOfLastColour: string;
  readonly ringed: readonly ElementData[];
}

type StationOf = (id: string) => Station;

export function loadMap(network: Network, study: Study): HTMLElement {
  const root = svg("svg", {
    class: "map load-map",
    role: "img",
    "aria-label": "The network, coloured by load. The tables beside it have the figures.",
  });
  const map = new BaseMap(root, network);
  const legend = html("ul", { class: "legend" });
  const stations = new Map(network.stations.map((station) => [station.id, station]));
  const stationOf: StationOf = (id) => stations.get(id) ?? at(network.stations, 0);
  const paths = network.sections.map((section) => svg("path", { d: map.pathOf([section]) }));
  for (const path of paths) map.tracks.append(path);
  for (const [station, dot] of map.dots) {
    if (network.stations.length > mostStationsWithDots && station.sections.size === 2) dot.style.opacity = "0";
  }

  const paint = (load: Load): void => {
    for (const [i, path] of paths.entries()) paintSection(path, at(network.sections, i), load.of(i), load.steps);
    map.showMarkers(
      load.ringed.map((each) => ({ circle: ring(each), from: stationOf(each.from), to: stationOf(each.to) })),
    );
    const named = load.ringed.slice(0, bottlenecks.mostNamed).map((element) => element.from);
    map.nameFirst([...study.stations, ...named].map(stationOf));
    legend.replaceChildren(...legendOf(load).map(legendItem));
  };
  const loads = loadsOf(network, study, stationOf);
  const names = loads.map((load) => load.name);
  const choice = menu(names, (index) => paint(at(loads, index)));
  return panel(bar(html("h2", {}, "Load on the network"), labelled("Show", choice)), root, bar(legend));
}

function paintSection(path: SVGPathElement, section: Section, load: SectionLoad, steps: readonly number[]): void {
  if (load.share > 0) {
    path.style.stroke = at(heat, steps.filter((step) => load.share > step).length);
    path.style.strokeWidth = String(strokeWidths.least + strokeWidths.added * Math.sqrt(load.traffic));
  } else {
    path.style.stroke = colours.unused;
    path.style.strokeWidth = String(strokeWidths.unused);
  }
  path.replaceChildren(svg("title", {}, `${placeName(section)}: ${load.note}`));
}

function ring({ element }: ElementData): SVGCircleElement {
  return svg("circle", { class: "bottleneck", r: bottlenecks.radius }, svg("title", {}, element));
}

function legendOf(load: Load): LegendEntry[] {
  const entries: LegendEntry[] = [
    { colour: colours.unused, meaning: "unused" },
    ...load.steps.map((step, i) => ({ colour: at(heat, i), meaning: `to ${percent(step)}` })),
    { colour: at(heat, -1), meaning: load.meaningOfLastColour },
    { sign: "▬", meaning: "wider for more trains" },
  ];
  if (load.ringed.length > 0) entries.push({ sign: "◯", meaning: "bottleneck" });
  return entries;
}

/** The ways to colour the map, with the one that answers the study's question first. */
function loadsOf(network: Network, study: Study, stationOf: StationOf): Load[] {
  const flows: Load[] = [];
  if (study.routes) {
    flows.push(flowLoad(study.intact ? "flow, with the outages" : "flow", study, network, study, stationOf));
  }
  if (study.intact) flows.push(flowLoad("flow, without the outages", study.intact, network, study, stationOf));
  const hasPlan = study.sections.some((section) => section.planned);
  const occupancies = [occupancyLoad(study, "peak", false), occupancyLoad(study, "day", false)];
  if (hasPlan) occupancies.unshift(occupancyLoad(study, "peak", true), occupancyLoad(study, "day", true));
  return hasPlan && study.stations.length === 0 ? [...occupancies, ...flows] : [...flows, ...occupancies];
}

function occupancyLoad(study: Study, period: Period, withPlan: boolean): Load {
  const occupancies = withPlan ? study.sections.map(occupancyOf) : study.sections;
  const trains = occupancies.map((occupancy) => occupancy.trains);
  const mostTrains = greatest(trains, 1);
  const limit = limitOf(study, period);
  return {
    name: `${period === "peak" ? "peak hour" : "whole day"}, ${withPlan ? "with the plan" : "fixed trains"}`,
    of: (section) => {
      const share = at(occupancies, section)[period];
      const note = `${percent(share)}, ${number(at(trains, section))} trains`;
      return { share, traffic: at(trains, section) / mostTrains, note };
    },
    steps: [limit / 3, (2 * limit) / 3, limit, 1],
    meaningOfLastColour: `over 100%; the limit is ${percent(limit)}`,
    ringed: [],
  };
}

function flowLoad(name: string, flow: ThroughputData, network: Network, study: Study, stationOf: StationOf): Load {
  const pairsBySection = new Map<Section | undefined, number>();
  for (const route of flow.routes ?? []) {
    for (const [from, to] of pairs(route.stations.map(stationOf))) {
      const section = from.sections.get(to);
      pairsBySection.set(section, (pairsBySection.get(section) ?? 0) + route.pairs);
    }
  }
  const mostPairs = greatest([...pairsBySection.values()], Number.EPSILON);
  return {
    name,
    of: (index) => {
      const used = pairsBySection.get(at(network.sections, index)) ?? 0;
      const section = at(study.sections, index);
      const capacity = (flow === study.intact ? section.intact_capacity : section.capacity) ?? 0;
      const note = `${number(used, 1)} of ${number(capacity, 1)} pairs${section.derived ? ", derived" : ""}`;
      return { share: used / (capacity || 1), traffic: used / mostPairs, note };
    },
    steps: flowSteps,
    meaningOfLastColour: "full",
    ringed: flow.bottlenecks.slice(0, bottlenecks.mostRinged),
  };
}

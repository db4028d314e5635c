// The network, with its stations and sections linked to each other in place of the data's positions.
import { at, minBy } from "./arrays";
import type { SectionData, StationData } from "./serverTypes";

export interface Station extends StationData {
  /** The sections that meet here, by the station at their other end. */
  readonly sections: Map<Station, Section>;
}

export interface Ends {
  readonly from: Station;
  readonly to: Station;
}

/** A record of the data, with its two stations in place of their positions. */
export type Linked<T> = Omit<T, "from" | "to"> & Ends;

export type Section = Linked<SectionData>;

export interface Network {
  readonly stations: readonly Station[];
  readonly sections: readonly Section[];
}

export function linkEnds<T extends { from: number; to: number }>(data: T, stations: readonly Station[]): Linked<T> {
  return { ...data, from: at(stations, data.from), to: at(stations, data.to) };
}

export function linkNetwork(data: { stations: StationData[]; sections: SectionData[] }): Network {
  const stations = data.stations.map((station): Station => ({ ...station, sections: new Map() }));
  const sections = data.sections.map((section) => linkEnds(section, stations));
  for (const section of sections) {
    section.from.sections.set(section.to, section);
    section.to.sections.set(section.from, section);
  }
  return { stations, sections };
}

/** The name of a section, or of a station if both ends are the same. */
export function placeName({ from, to }: Ends): string {
  return from === to ? from.name : `${from.name} – ${to.name}`;
}

/** A station's shortest distance from a source, and the station before it on that route. */
export interface Distance {
  readonly km: number;
  readonly previous?: Station;
}

/** Dijkstra's algorithm, for every station that can be reached without passing a station in `avoid`. */
export function distancesFrom(source: Station, avoid: ReadonlySet<Station> = new Set()): Map<Station, Distance> {
  const found = new Map<Station, Distance>([[source, { km: 0 }]]);
  // A railway's frontier is narrow, so finding its nearest station by a scan is quick enough.
  const frontier = new Map([[source, 0]]);
  while (frontier.size > 0) {
    const [station, km] = minBy([...frontier], ([, distance]) => distance);
    frontier.delete(station);
    for (const [next, section] of station.sections) {
      if (!avoid.has(next) && km + section.km < (found.get(next)?.km ?? Infinity)) {
        found.set(next, { km: km + section.km, previous: station });
        frontier.set(next, km + section.km);
      }
    }
  }
  return found;
}

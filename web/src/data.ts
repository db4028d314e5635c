// The report's data. The Raw types are what ReportData.cs writes. All times are seconds from the first midnight.

import type { Study } from "./capacity/data";
import type { Change } from "./changes";
import type { Layout, StationsSummary } from "./station/data";

export interface Station {
  readonly id: string;
  readonly name: string;
  readonly lat: number | null;
  readonly lon: number | null;
  readonly tracks: number | null;
  readonly loop: number | null;
  /** The least seconds for wagons to change trains. */
  readonly exchange: number;
  /** The sections that meet here, by the station at their other end. */
  readonly sections: Map<Station, Section>;
}

export interface Section {
  readonly from: Station;
  readonly to: Station;
  readonly km: number;
  readonly tracks: number;
}

export interface Visit {
  readonly station: Station;
  readonly arrival: number;
  readonly departure: number;
}

export interface Request {
  readonly origin: Station;
  readonly destination: Station;
  readonly ready: number;
  readonly due: number;
  readonly weight: number;
}

export interface Train {
  readonly id: string;
  readonly kind: string;
  readonly visits: readonly Visit[];
  /** Only a planned train has one. For a catalogue path, it has the path's own ends and times. */
  readonly request?: Request;
}

/** A train in a request's way: between two stations or, where they are the same, at one. */
export interface Obstacle {
  readonly train: string;
  readonly from: Station;
  readonly to: Station;
  readonly at: number;
}

export interface Closure {
  readonly id: string;
  readonly from: Station;
  readonly to: Station;
  readonly start: number;
  readonly end: number;
}

export interface Rejection {
  readonly id: string;
  readonly reason: "impossible" | "blocked" | "outbid" | "service" | "undecided";
  readonly explanation: string;
  readonly request: Request;
  /** Its path without the trains in its way, and its path in the nearest window. Either may be empty. */
  readonly wanted: readonly Visit[];
  readonly nearest: readonly Visit[];
  readonly obstacles: readonly Obstacle[];
}

export interface Ride {
  readonly train: string;
  readonly from: Station;
  readonly to: Station;
  readonly departure: number;
  readonly arrival: number;
}

/** A wagon group. It has rides if it is delivered, and otherwise a reason. */
export interface Group {
  readonly id: string;
  readonly wagons: number;
  readonly from: Station;
  readonly to: Station;
  readonly reason: string | null;
  readonly explanation: string | null;
  readonly rides: readonly Ride[];
}

const activities = ["haul", "ride", "light", "maintenance"] as const;
export type Activity = (typeof activities)[number];

export interface Duty {
  readonly activity: Activity;
  readonly train?: string;
  readonly from: Station;
  readonly to: Station;
  readonly start: number;
  readonly end: number;
  readonly metres: number;
}

export interface Roster {
  readonly id: string;
  /** The locomotive's class and haul, as far as it has them. */
  readonly type: string;
  readonly duties: readonly Duty[];
}

export interface Unhauled {
  readonly train: string;
  readonly reason: string;
  readonly explanation: string;
}

export interface Figure {
  readonly value: number;
  readonly bound: number;
  readonly status: string;
}

export interface Summary {
  readonly version: string;
  readonly seed: number;
  readonly interrupted: boolean;
  readonly fixed_conflicts: number;
  readonly stations?: StationsSummary;
  readonly changes?: object;
  readonly feedback?: {
    readonly moved: number;
    readonly added_seconds: number;
    readonly locomotives_before: number | null;
    readonly seconds: number;
  };
  readonly paths: Figure & {
    readonly seconds: number;
    readonly method: string;
    readonly requests: number;
    readonly requested_weight: number;
    readonly planned: number;
    readonly catalogue?: { readonly paths: number; readonly chosen: number };
    readonly journey_seconds: Figure & { readonly bound_same_trains: number };
  };
  readonly wagons?: Figure & {
    readonly seconds: number;
    readonly groups: number;
    readonly wagons: number;
    readonly undelivered: number;
    readonly exchanges: number;
    readonly group_hours: number;
    readonly delivered: Figure;
    readonly transit_hours: Figure & { readonly bound_same_itineraries: number };
  };
  readonly locomotives?: Figure & {
    readonly seconds: number;
    readonly method: string;
    readonly bound_any_timetable: number;
    readonly fleet: number | null;
    readonly trains: number;
    readonly light_engines: number;
    readonly utilisation: number;
    readonly haul_km: number;
    readonly unhauled: Figure;
    readonly empty_km: Figure & { readonly light: number; readonly ride: number };
  };
}

export interface Network {
  readonly stations: readonly Station[];
  readonly sections: readonly Section[];
}

export interface Report extends Network {
  readonly title: string;
  readonly summary: Summary;
  readonly study: Study;
  readonly trains: readonly Train[];
  readonly rejections: readonly Rejection[];
  /** Catalogue paths that were not chosen: the weightiest, if there are very many. */
  readonly unchosen: readonly Rejection[];
  readonly groups: readonly Group[];
  readonly rosters: readonly Roster[];
  readonly unhauled: readonly Unhauled[];
  readonly layouts: readonly Layout[];
  readonly closures: readonly Closure[];
  readonly changes: readonly Change[];
}

type Raw<T> = {
  [K in keyof T]: T[K] extends Station
    ? number
    : T[K] extends readonly Visit[]
      ? number[]
      : T[K] extends readonly Obstacle[]
        ? Raw<Obstacle>[]
        : T[K] extends Request | undefined
          ? Raw<Request>
          : T[K];
};

export interface RawNetwork {
  stations: Omit<Station, "sections">[];
  sections: Raw<Section>[];
}

interface RawReport
  extends RawNetwork, Pick<Report, "title" | "summary" | "unhauled" | "layouts" | "study" | "changes"> {
  closures: Raw<Closure>[];
  trains: Raw<Train>[];
  rejections: Raw<Rejection>[];
  unchosen: Raw<Rejection>[];
  groups: (Raw<Omit<Group, "rides">> & { rides: Raw<Ride>[] })[];
  rosters: (Omit<Roster, "duties"> & { duties: number[] })[];
}

/** The item at an index that must exist. A negative index counts from the end. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index < 0 ? items.length + index : index];
  if (item === undefined) throw new RangeError(`No item ${index} among ${items.length}.`);
  return item;
}

/** Each item with the next. */
export function pairs<T>(items: readonly T[]): [T, T][] {
  return items.slice(1).map((item, i) => [at(items, i), item]);
}

export function parseNetwork(raw: RawNetwork): Network {
  const stations = raw.stations.map((station): Station => ({ ...station, sections: new Map() }));
  const sections = raw.sections.map((section) => ({
    ...section,
    from: at(stations, section.from),
    to: at(stations, section.to),
  }));
  for (const section of sections) {
    section.from.sections.set(section.to, section);
    section.to.sections.set(section.from, section);
  }
  return { stations, sections };
}

export function parseReport(json: string): Report {
  const raw = JSON.parse(json) as RawReport;
  const { stations, sections } = parseNetwork(raw);
  const ends = (place: { from: number; to: number }): { from: Station; to: Station } => ({
    from: at(stations, place.from),
    to: at(stations, place.to),
  });
  const request = (r: Raw<Request>): Request => ({
    ...r,
    origin: at(stations, r.origin),
    destination: at(stations, r.destination),
  });
  const rejection = (r: Raw<Rejection>): Rejection => ({
    ...r,
    request: request(r.request),
    wanted: visits(r.wanted, stations),
    nearest: visits(r.nearest, stations),
    obstacles: r.obstacles.map((obstacle) => ({ ...obstacle, ...ends(obstacle) })),
  });
  return {
    ...raw,
    stations,
    sections,
    trains: raw.trains.map((train) => ({
      ...train,
      visits: visits(train.visits, stations),
      request: train.request && request(train.request),
    })),
    closures: raw.closures.map((closure) => ({ ...closure, ...ends(closure) })),
    rejections: raw.rejections.map(rejection),
    unchosen: raw.unchosen.map(rejection),
    groups: raw.groups.map((group) => ({
      ...group,
      ...ends(group),
      rides: group.rides.map((ride) => ({ ...ride, ...ends(ride) })),
    })),
    rosters: raw.rosters.map((roster) => ({ ...roster, duties: duties(roster.duties, raw, stations) })),
  };
}

/** Rejected requests and unchosen paths alike. */
export function refusals(report: Report): Rejection[] {
  return [...report.rejections, ...report.unchosen];
}

/** The kind of a train that only shows where an unchosen path would run. */
export const unchosenKind = "unchosen";

/** Whether the plan adds the train: for a request, from the catalogue, or as a light engine. */
export function isPlanned(train: Train): boolean {
  return train.request !== undefined || train.kind === "light";
}

function duties(numbers: readonly number[], raw: RawReport, stations: readonly Station[]): Duty[] {
  const all: Duty[] = [];
  for (let i = 0, end = 0; i < numbers.length; i += 7) {
    const start = end + at(numbers, i + 4);
    end = start + at(numbers, i + 5);
    all.push({
      activity: at(activities, at(numbers, i)),
      train: raw.trains[at(numbers, i + 1)]?.id,
      from: at(stations, at(numbers, i + 2)),
      to: at(stations, at(numbers, i + 3)),
      start,
      end,
      metres: at(numbers, i + 6),
    });
  }
  return all;
}

function visits(numbers: readonly number[], stations: readonly Station[]): Visit[] {
  const all: Visit[] = [];
  for (let i = 0, clock = 0; i < numbers.length; i += 3) {
    const arrival = clock + at(numbers, i + 1);
    clock = arrival + at(numbers, i + 2);
    all.push({ station: at(stations, at(numbers, i)), arrival, departure: clock });
  }
  return all;
}

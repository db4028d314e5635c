// What CapacityData.cs writes. Capacities are pairs of trains a day, and stations go by their ids.
import type { Figure } from "../data";

export interface Element {
  readonly element: string;
  readonly kind: "station" | "section" | "structure";
  readonly from: string;
  readonly to: string;
  readonly capacity: number | null;
  readonly derived: boolean;
  readonly price?: number;
  readonly worth?: number | null;
}

export interface Occupancy {
  readonly trains: number;
  readonly peak: number;
  readonly peak_start: string | null;
  readonly day: number;
}

export interface Route {
  readonly pairs: number;
  readonly km: number;
  readonly stations: readonly string[];
}

export interface Carried extends Partial<Figure> {
  readonly capacity: number | null;
  readonly bottlenecks: readonly Element[];
  readonly routes?: readonly Route[];
  readonly demands?: readonly { origin: string; destination: string; wanted: number; carried: number }[];
}

export interface Study extends Carried {
  readonly stations: readonly string[];
  readonly method: string;
  readonly probability: number | null;
  readonly at_least?: number | null;
  readonly interval?: readonly number[];
  readonly samples?: number;
  readonly between?: readonly string[];
  readonly expected?: number;
  readonly distribution?: readonly { capacity: number; at_least: number }[];
  readonly outages: readonly Element[];
  readonly intact?: Carried;
  readonly repairs?: Figure & { order: readonly { element: string; days: number; done: number; then: number }[] };
  readonly upgrades?: Partial<Figure> & {
    budget: number | null;
    cost: number;
    ranked: readonly {
      id: string;
      elements: readonly string[];
      cost: number;
      chosen: boolean;
      alone: number | null;
      together: number | null;
    }[];
  };
  readonly extra?: Figure & { outward: number; back: number; spare_pairs: number };
  readonly peak_limit: number;
  readonly day_limit: number;
  /** In the order of the network's, each with its tightest element. */
  readonly sections: readonly (Element & Occupancy & { intact_capacity: number; planned?: Occupancy })[];
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

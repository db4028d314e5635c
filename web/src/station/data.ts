// What StationData.cs writes. Tracks go by their position.
import type { Figure } from "../data";

export interface Track {
  readonly id: string;
  readonly kind: "plain" | "platform" | "stabling";
  readonly direction: "both" | "forward" | "backward";
  readonly metres: number;
  /** East and north in turn. */
  readonly points: readonly number[];
  readonly signals: readonly { id: string; at: number; forward: boolean; main: boolean }[];
}

export interface Route {
  readonly from: string;
  readonly to: string;
  /** A track and two shares of its length, in turn. */
  readonly parts: readonly number[];
}

export interface Movement extends Omit<Route, "parts"> {
  readonly tracks: readonly number[];
  readonly train: string;
  readonly kind: "arrival" | "departure" | "through" | "shunt";
  readonly time: number;
  readonly start: number;
  readonly end: number;
  readonly delay: number;
  readonly explanation: string;
  /** A track, from when and until when, in turn. */
  readonly held: readonly number[];
}

export interface Usage {
  readonly name: string;
  /** A track, its usage and its number of pairs, in turn. */
  readonly values: readonly number[];
  readonly suggested: readonly number[];
}

export interface Layout {
  readonly station: string;
  readonly credit: string | null;
  readonly guesses: readonly string[];
  readonly schematic: boolean;
  readonly tracks: readonly Track[];
  readonly nodes: readonly { id: string; kind: string; points: readonly number[] }[];
  readonly routes: number;
  readonly stored: number;
  readonly saving: number;
  readonly exact: boolean;
  readonly cuts: readonly number[];
  readonly districts: readonly { name: string; routes: number; ends: readonly string[]; tracks: readonly number[] }[];
  readonly areas: readonly { name: string; places: readonly string[] }[];
  readonly usages: readonly Usage[];
  readonly movements: readonly Movement[];
  readonly unrouted: readonly { train: string; time: number; reason: string; explanation: string }[];
  /** Routes to choose from, on a page without movements. */
  readonly shown?: readonly Route[];
}

export type StationsSummary = Figure &
  Record<"seconds" | "calls" | "movements" | "routed" | "delayed" | "track_changes" | "reversing", number> & {
    readonly method: string;
    readonly unrouted: Figure;
  };

export function triples(numbers: readonly number[]): [number, number, number][] {
  return Array.from(
    { length: numbers.length / 3 },
    (_, i) => numbers.slice(3 * i, 3 * i + 3) as [number, number, number],
  );
}

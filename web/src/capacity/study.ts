import { number } from "../shared/format";
import type { CapacityWithSectionsData, OccupancyData, SectionLoadData } from "../shared/serverTypes";

/** A capacity study. Its capacities are pairs of trains a day, and its stations are given by their ids. */
export type Study = CapacityWithSectionsData;

/** Occupancy is measured over a section's peak hour, and over a whole day. */
export type Period = "peak" | "day";

export function limitOf(study: Study, period: Period): number {
  return period === "peak" ? study.peak_limit : study.day_limit;
}

/** A section's occupancy with the plan's trains, or by the fixed trains alone if there is no plan. */
export function occupancyOf(section: SectionLoadData): OccupancyData {
  return section.planned ?? section;
}

export function pairsText(pairs: number | null | undefined): string {
  return pairs === null || pairs === undefined ? "?" : number(pairs, 3);
}

export function probabilityText(probability: number | undefined): string {
  return probability === undefined ? "?" : number(probability, 4);
}

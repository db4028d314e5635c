import { complement, gapBadge, gapBadgeIfBounded, type Card } from "../shared/cards";
import { count, exactDuration, number } from "../shared/format";
import type { LayoutData, StationsSummaryData } from "../shared/serverTypes";

/** The figures of routed movements. */
export function stationCards(summary: StationsSummaryData): Card[] {
  const { unrouted } = summary;
  const unroutedNote =
    `No route was found for ${count(unrouted.value, "call")}. ` +
    `Any choice of the routes offered leaves at least ${count(unrouted.bound, "call")} unrouted.`;
  const delayNote =
    `The plan delays ${count(summary.delayed, "movement")}. ` +
    `The routes offered need at least ${exactDuration(summary.bound)} of delay.`;
  return [
    {
      heading: "Movements routed",
      value: `${number(summary.routed)} of ${number(summary.movements)}`,
      badge: gapBadge(complement(unrouted, summary.calls), "for the routes offered"),
      note: unrouted.value === 0 ? "Every train has its routes." : unroutedNote,
    },
    {
      heading: "Delay in stations",
      value: exactDuration(summary.value),
      badge: gapBadgeIfBounded(summary, "for the routes offered"),
      note: summary.value === 0 ? "No movement is late." : delayNote,
    },
    {
      heading: "Changes of track",
      value: number(summary.track_changes),
      note:
        summary.method === "search"
          ? "A train's track is changed only where that helps."
          : `The tracks were chosen by the ${summary.method} rule.`,
    },
    {
      heading: "Routes that reverse",
      value: number(summary.reversing),
      note: "A train reverses once its tail has cleared the switch.",
    },
  ];
}

/** The figures of a layout without movements: its routes, and what its districts save. */
export function districtCards(layout: LayoutData): Card[] {
  return [
    {
      heading: "Routes from track to track",
      value: `${layout.exact ? "" : "at least "}${number(layout.routes)}`,
      note: `The routes join ${count(layout.areas.length, "area")}.`,
    },
    {
      heading: "Routes stored by district",
      value: number(layout.stored),
      note: `The layout has ${count(layout.districts.length, "district")}, with ${count(layout.cuts.length, "cut")}.`,
    },
    {
      heading: "Saving",
      value: `${number(layout.saving, 1)}×`,
      note: "Whole routes are composed from the routes of the districts.",
    },
  ];
}

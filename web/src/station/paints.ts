// The ways to colour a track plan.
import { at } from "../data";
import { colours, heat } from "../diagram/colours";
import { count, number } from "../format";
import { triples, type Layout, type Usage } from "./data";
import type { Paint } from "./trackPlan";

export interface Scheme {
  readonly paintOf: (track: number) => Paint;
  readonly crossed: readonly number[];
  /** A colour, or a sign, and what it means. */
  readonly legend: readonly (readonly [string, string])[];
}

const districtColours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7b6cc4", "#8c7a00"];

export function byKind(layout: Layout): Scheme {
  const paints = { plain: ["#6b7684", 1.2], platform: [colours.planned, 3], stabling: [colours.nearest, 2] } as const;
  return {
    paintOf: (track) => {
      const [colour, width] = paints[at(layout.tracks, track).kind];
      return { colour, width, note: "" };
    },
    crossed: [],
    legend: Object.entries(paints).map(([kind, [colour]]) => [colour, kind]),
  };
}

export function byUsage(usage: Usage): Scheme {
  const values = new Map(triples(usage.values).map(([track, share, pairs]) => [track, { share, pairs }]));
  const most = Math.max(1, ...[...values.values()].map((value) => value.pairs));
  return {
    paintOf: (track) => {
      const value = values.get(track);
      if (!value) return { colour: colours.unused, width: 1, note: "on none of these routes" };
      return {
        colour: at(heat, Math.max(0, Math.ceil(value.share * heat.length) - 1)),
        width: 1 + 2.5 * Math.sqrt(value.pairs / most),
        note: `usage ${number(value.share)} by ${count(value.pairs, "pair")}`,
      };
    },
    crossed: usage.suggested,
    legend: [
      ...heat.map((colour, i) => [colour, `${i === 0 ? "usage up " : ""}to ${number((i + 1) / heat.length)}`] as const),
      [colours.unused, "unused"],
      ["▬", "wider for more pairs"],
      ...(usage.suggested.length > 0 ? [["┃", "suggested cut"] as const] : []),
    ],
  };
}

export function byDistrict(layout: Layout): Scheme {
  const colourOf = (index: number): string => at(districtColours, index % districtColours.length);
  const paints = new Map(
    layout.districts.flatMap(({ name, tracks }, index) =>
      tracks.map((track) => [track, { colour: colourOf(index), width: 2, note: `district ${name}` }] as const),
    ),
  );
  const cuts = new Set(layout.cuts);
  return {
    paintOf: (track) =>
      paints.get(track) ??
      (cuts.has(track) ? { colour: colours.ink, width: 2, note: "cut" } : { colour: "#aab2bc", width: 1.5, note: "" }),
    crossed: layout.cuts,
    legend: [
      ...layout.districts.slice(0, districtColours.length).map(({ name }, index) => [colourOf(index), name] as const),
      ["┃", "cut"],
    ],
  };
}

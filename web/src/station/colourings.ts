// The ways to colour a track plan.
import { at, greatest, triples } from "../shared/arrays";
import { colours, heat } from "../shared/colours";
import type { LegendEntry } from "../shared/dom";
import { count, number } from "../shared/format";
import type { LayoutData, TrackData, UsageData } from "../shared/serverTypes";

export interface TrackStyle {
  readonly colour: string;
  readonly width: number;
  /** What the track's tooltip adds to its name, kind and length. */
  readonly note?: string;
}

export interface Colouring {
  readonly styleOf: (track: number) => TrackStyle;
  /** The tracks that get a stroke across them. */
  readonly cuts: readonly number[];
  readonly legend: readonly LegendEntry[];
}

const kindStyles: Record<TrackData["kind"], TrackStyle> = {
  plain: { colour: "#6b7684", width: 1.2 },
  platform: { colour: colours.planned, width: 3 },
  stabling: { colour: colours.nearest, width: 2 },
};
const usageWidths = { least: 1, added: 2.5 };
const districtColours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7b6cc4", "#8c7a00"];
const outsideDistricts: TrackStyle = { colour: "#aab2bc", width: 1.5 };

export function byKind(layout: LayoutData): Colouring {
  return {
    styleOf: (track) => kindStyles[at(layout.tracks, track).kind],
    cuts: [],
    legend: Object.entries(kindStyles).map(([kind, { colour }]) => ({ colour, meaning: kind })),
  };
}

export function byUsage(usage: UsageData): Colouring {
  const values = triples(usage.values);
  const pairCounts = values.map(([, , pairs]) => pairs);
  const mostPairs = greatest(pairCounts, 1);
  const styles = new Map<number, TrackStyle>();
  for (const [track, share, pairs] of values) {
    styles.set(track, {
      colour: at(heat, Math.max(0, Math.ceil(share * heat.length) - 1)),
      width: usageWidths.least + usageWidths.added * Math.sqrt(pairs / mostPairs),
      note: `usage ${number(share)} by ${count(pairs, "pair")}`,
    });
  }
  const legend: LegendEntry[] = [
    ...heat.map((colour, i) => ({
      colour,
      meaning: `${i === 0 ? "usage up " : ""}to ${number((i + 1) / heat.length)}`,
    })),
    { colour: colours.unused, meaning: "unused" },
    { sign: "▬", meaning: "wider for more pairs" },
  ];
  if (usage.suggested.length > 0) legend.push({ sign: "┃", meaning: "suggested cut" });
  const unused = { colour: colours.unused, width: usageWidths.least, note: "on none of these routes" };
  return { styleOf: (track) => styles.get(track) ?? unused, cuts: usage.suggested, legend };
}

export function byDistrict({ districts, cuts }: LayoutData): Colouring {
  const styles = new Map<number, TrackStyle>();
  const legend: LegendEntry[] = [];
  for (const track of cuts) styles.set(track, { colour: colours.ink, width: 2, note: "cut" });
  for (const [index, { name, tracks }] of districts.entries()) {
    const colour = at(districtColours, index % districtColours.length);
    for (const track of tracks) styles.set(track, { colour, width: 2, note: `district ${name}` });
    if (index < districtColours.length) legend.push({ colour, meaning: name });
  }
  legend.push({ sign: "┃", meaning: "cut" });
  return { styleOf: (track) => styles.get(track) ?? outsideDistricts, cuts, legend };
}

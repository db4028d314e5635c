import { unchosenKind, type Train } from "../data";

/** The canvas's colours. The legends in style.css use the same. */
export const colours = {
  ink: "#1d2733",
  muted: "#5a6675",
  grid: "#e4e8ec",
  midnight: "#9aa4b0",
  singleTrack: "#fbf3df",
  planned: "#0072b2",
  fixed: "#8a929c",
  light: "#e69f00",
  wanted: "#d55e00",
  unchosen: "#cc79a7",
  nearest: "#009e73",
} as const;

export function colourOf(train: Train): string {
  if (train.kind === "light") return colours.light;
  return train.request ? colours.planned : train.kind === unchosenKind ? colours.unchosen : colours.fixed;
}

// The headline figures at the top of a page.
import { badge, html, type Content } from "./dom";
import { number } from "./format";
import type { FigureData } from "./serverTypes";

export interface Card {
  readonly heading: string;
  readonly value: string;
  readonly badge?: Content;
  readonly note: string;
}

export function card({ heading, value, badge = "", note }: Card): HTMLElement {
  return html(
    "div",
    { class: "figure" },
    html("h2", {}, heading),
    html("strong", {}, value),
    badge,
    html("p", {}, note),
  );
}

/**
 * Says how far the best possible value can lie from a figure's value, as a percentage that is rounded up. The scope
 * follows the word "optimal", and names the plans that the bound holds for.
 */
export function gapBadge({ value, bound, status }: Partial<FigureData>, scope: string): Content {
  if (status === "optimal") return badge(`optimal ${scope}`, "optimal");
  if (!value || bound === undefined) return "";
  const perMille = Math.ceil((1000 * Math.abs(bound - value)) / value);
  return badge(`best is within ${number(perMille / 10)}%`);
}

/** The same, but not for a lower bound of zero, whose gap of 100% would say nothing. */
export function gapBadgeIfBounded(figure: FigureData, scope: string): Content {
  return figure.bound > 0 || figure.value === 0 ? gapBadge(figure, scope) : "";
}

/** Turns a figure of things that failed into the figure of those that succeeded. */
export function complement(failed: FigureData, total: number): FigureData {
  return { value: total - failed.value, bound: total - failed.bound, status: failed.status };
}

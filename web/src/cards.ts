import type { Figure } from "./data";
import { html, type Content } from "./dom";
import { number } from "./format";

export function card(heading: string, value: string, badge: Content, note: string): HTMLElement {
  return html(
    "div",
    { class: "figure" },
    html("h2", {}, heading),
    html("strong", {}, value),
    badge,
    html("p", {}, note),
  );
}

/** How far the best possible value can lie from this one, as a share of it, rounded up. */
export function gap(figure: Figure): Content {
  if (figure.status === "optimal") return html("span", { class: "badge optimal" }, "optimal");
  if (figure.value === 0) return "";
  return html(
    "span",
    { class: "badge" },
    `best is within ${number(Math.ceil((1000 * Math.abs(figure.bound - figure.value)) / figure.value) / 10)}%`,
  );
}

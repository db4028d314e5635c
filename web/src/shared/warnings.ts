import { byId, html } from "./dom";
import { count } from "./format";

/** More warnings than this start folded away, so that they don't push the plan off the screen. */
const mostShownAtFirst = 5;

/** Lists the warnings under the page's headline figures. */
export function showWarnings(warnings: readonly string[]): void {
  if (warnings.length === 0) return;
  const box = html(
    "details",
    { id: "warnings" },
    html("summary", {}, count(warnings.length, "warning")),
    html("ul", {}, ...warnings.map((warning) => html("li", {}, warning))),
  );
  box.toggleAttribute("open", warnings.length <= mostShownAtFirst);
  byId("figures", HTMLElement).after(box);
}

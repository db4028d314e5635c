import { byId, html } from "../dom";
import { clock, duration, number, trainKind, trainRun } from "../format";
import type { Hit } from "./strokes";
import type { View } from "./view";

/** Tells of the train under the pointer, and what it is doing there. */
export function showTooltip(hit: Hit | undefined, x: number, y: number, view: View): void {
  const tooltip = byId("tooltip", HTMLElement);
  tooltip.hidden = !hit;
  if (!hit) return;
  const { train } = hit.stroke;
  placeTooltip(tooltip, [`${train.id} · ${trainKind(train)}`, trainRun(train), doing(hit)], x, y, view);
}

/** Fills a tooltip with a heading and further lines, and puts it beside a point on the side that has room. */
export function placeTooltip(tooltip: HTMLElement, lines: readonly string[], x: number, y: number, view: View): void {
  tooltip.replaceChildren(...lines.map((line, i) => html("p", {}, i === 0 ? html("b", {}, line) : line)));
  tooltip.style.left = `${Math.max(0, x + 14 + tooltip.offsetWidth > view.width ? x - 14 - tooltip.offsetWidth : x + 14)}px`;
  tooltip.style.top = `${y + 14 + tooltip.offsetHeight > view.height ? y - 14 - tooltip.offsetHeight : y + 14}px`;
}

function doing({ from, to }: Hit): string {
  const [a, b] = [from.visit.station, to.visit.station];
  const seconds = to.time - from.time;
  if (a === b) return `Stands at ${a.name} ${clock(from.time)}–${clock(to.time)}, ${duration(seconds)}`;
  const speed = seconds > 0 ? `, ${number((3600 * Math.abs(to.km - from.km)) / seconds, 0)} km/h` : "";
  return `Here: ${a.name} ${clock(from.time)} → ${b.name} ${clock(to.time)}${speed}`;
}

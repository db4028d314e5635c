import { html } from "../dom";
import type { View } from "./view";

const pixelsFromPointer = 14;

/** Fills a tooltip with a heading and further lines, and puts it beside the pointer on the side that has room. */
export function placeTooltip(tooltip: HTMLElement, lines: readonly string[], pointer: MouseEvent, view: View): void {
  tooltip.replaceChildren(...lines.map((line, i) => html("p", {}, i === 0 ? html("b", {}, line) : line)));
  tooltip.style.left = `${Math.max(0, beside(pointer.offsetX, tooltip.offsetWidth, view.width))}px`;
  tooltip.style.top = `${beside(pointer.offsetY, tooltip.offsetHeight, view.height)}px`;
}

function beside(pointer: number, size: number, room: number): number {
  const after = pointer + pixelsFromPointer;
  return after + size > room ? pointer - pixelsFromPointer - size : after;
}

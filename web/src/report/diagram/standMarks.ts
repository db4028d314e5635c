// The marks on a planned train's stops and reversals.
import { colours } from "../../shared/colours";
import type { View } from "../../shared/plot/view";
import type { Visit } from "../report";
import { hasCause } from "../trainText";
import type { DistanceAxis, Stroke } from "./strokes";

/** In pixels. A mark is at least as wide as it is high, so that a short stand shows at any scale. */
const stopHeight = 6;
const reversalRadius = 5.5;
const outlineWidth = 1.5;

/** A stop is a bar over its whole stand, and a reversal is a diamond where the train leaves. */
export function paintStandMarks(
  context: CanvasRenderingContext2D,
  strokes: readonly Stroke[],
  axis: DistanceAxis,
  view: View,
): void {
  context.strokeStyle = colours.ink;
  context.lineWidth = outlineWidth;
  for (const visit of strokes.flatMap((stroke) => stroke.stands)) {
    const y = view.y(axis.kmOf(visit.station));
    if (hasCause(visit, "stop")) paintStop(context, visit, y, view);
    if (hasCause(visit, "reversal")) paintReversal(context, view.x(visit.departure), y);
  }
}

function paintStop(context: CanvasRenderingContext2D, { arrival, departure }: Visit, y: number, view: View): void {
  const width = Math.max(stopHeight, view.x(departure) - view.x(arrival));
  context.fillStyle = colours.ink;
  context.fillRect(view.x((arrival + departure) / 2) - width / 2, y - stopHeight / 2, width, stopHeight);
}

function paintReversal(context: CanvasRenderingContext2D, x: number, y: number): void {
  context.beginPath();
  context.moveTo(x - reversalRadius, y);
  context.lineTo(x, y - reversalRadius);
  context.lineTo(x + reversalRadius, y);
  context.lineTo(x, y + reversalRadius);
  context.closePath();
  context.fillStyle = "white";
  context.fill();
  context.stroke();
}

// What is drawn over the trains: the selected ones, their names, and the places of conflict.
import { at, type Obstacle, type Train } from "../data";
import { colours } from "./colours";
import { isInView, trace, type Axis, type Stroke } from "./strokes";
import { margin, type View } from "./view";

export type Role = "selected" | "blocker" | "wanted" | "nearest";

export interface Emphasis {
  readonly trains: readonly { readonly train: Train; readonly role: Role }[];
  readonly obstacles: readonly Obstacle[];
}

const dashes: Record<Role, number[]> = { selected: [], blocker: [], wanted: [8, 5], nearest: [2, 4] };

function colourOf(train: Train, role: Role): string {
  if (role === "wanted" || role === "nearest") return colours[role];
  return role === "selected" && train.request ? colours.planned : colours.ink;
}

export function paintEmphasis(context: CanvasRenderingContext2D, emphasis: Emphasis, axis: Axis, view: View): void {
  const strokes = emphasis.trains.flatMap(({ train, role }) =>
    axis.strokesOf(train).map((stroke) => ({ stroke, role, colour: colourOf(train, role) })),
  );
  context.lineJoin = "round";
  for (const { stroke, role, colour } of strokes) {
    trace(context, stroke, view);
    Object.assign(context, { strokeStyle: "white", lineWidth: 5.5 }).stroke();
    context.setLineDash(dashes[role]);
    Object.assign(context, { strokeStyle: colour, lineWidth: 2.8 }).stroke();
    context.setLineDash([]);
  }
  for (const obstacle of emphasis.obstacles) {
    const visits = emphasis.trains.find(({ role }) => role === "wanted")?.train.visits ?? [];
    const end =
      obstacle.from === obstacle.to
        ? obstacle.at
        : (visits.find((visit) => visit.arrival > obstacle.at)?.arrival ?? obstacle.at);
    context.beginPath();
    context.arc(
      view.x((obstacle.at + end) / 2),
      view.y((axis.kmOf(obstacle.from) + axis.kmOf(obstacle.to)) / 2),
      13,
      0,
      2 * Math.PI,
    );
    Object.assign(context, { strokeStyle: colours.wanted, lineWidth: 1.5 }).stroke();
  }
  paintNames(context, strokes, view, "bold 12px");
}

/** Names the trains, if few enough are in view for the names to be read. */
export function paintTrainNames(context: CanvasRenderingContext2D, inView: readonly Stroke[], view: View): void {
  if (inView.length > view.plotWidth / 16) return;
  paintNames(
    context,
    inView.map((stroke) => ({ stroke, colour: stroke.train.request ? colours.planned : colours.muted })),
    view,
    "10px",
  );
}

/** Writes each name along the longest piece of its stroke that is in view and has no name nearby. */
function paintNames(
  context: CanvasRenderingContext2D,
  strokes: readonly { stroke: Stroke; colour: string }[],
  view: View,
  font: string,
): void {
  Object.assign(context, {
    font: `${font} system-ui, sans-serif`,
    textAlign: "center",
    textBaseline: "middle",
    strokeStyle: "white",
    lineWidth: 3,
  });
  const taken: { x: number; y: number }[] = [];
  for (const { stroke, colour } of strokes.filter((item) => isInView(item.stroke, view))) {
    const spot = stroke.corners
      .slice(1)
      .map((to, i) => {
        const [x, y] = [view.x(at(stroke.corners, i).time), view.y(at(stroke.corners, i).km)];
        const [dx, dy] = [view.x(to.time) - x, view.y(to.km) - y];
        return { x: x + 0.3 * dx, y: y + 0.3 * dy, angle: Math.atan2(dy, dx), length: Math.hypot(dx, dy) };
      })
      .filter(({ x, y }) => x > margin.left + 20 && x < view.width - 30 && y > margin.top + 22 && y < view.height - 26)
      .sort((a, b) => b.length - a.length)
      .find(({ x, y }) => taken.every((other) => Math.hypot(other.x - x, other.y - y) > 44));
    if (!spot) continue;
    taken.push(spot);
    context.save();
    context.translate(spot.x, spot.y);
    context.rotate(spot.angle);
    context.fillStyle = colour;
    context.strokeText(stroke.train.id, 0, -9);
    context.fillText(stroke.train.id, 0, -9);
    context.restore();
  }
}

// The diagram's paper: hours across, stations down, and how many tracks each section has.
import type { Closure, Station } from "../data";
import { clock } from "../format";
import { colours } from "./colours";
import type { Axis } from "./strokes";
import { margin, span, type View } from "./view";

const day = 86400;
const steps = [
  60,
  120,
  300,
  600,
  900,
  1800,
  3600,
  7200,
  10800,
  21600,
  43200,
  day,
  2 * day,
  7 * day,
  28 * day,
  112 * day,
];

export function paintGrid(
  context: CanvasRenderingContext2D,
  axis: Axis,
  view: View,
  notable: ReadonlySet<Station>,
): void {
  context.font = "11px system-ui, sans-serif";
  context.textBaseline = "middle";
  context.save();
  context.beginPath();
  context.rect(0, margin.top, view.width, view.plotHeight);
  context.clip();
  paintSections(context, axis, view);
  paintStations(context, axis, view, notable);
  context.restore();
  paintHours(context, view);
}

/** Hatched, so that a closure is told from single track by more than its colour. */
export function paintClosures(
  context: CanvasRenderingContext2D,
  axis: Axis,
  view: View,
  closures: readonly Closure[],
): void {
  for (const closure of closures.filter(
    ({ from, to }) =>
      Math.abs(axis.line.indexOf(from) - axis.line.indexOf(to)) === 1 && axis.km.has(from) && axis.km.has(to),
  )) {
    const [a, b] = [view.y(axis.kmOf(closure.from)), view.y(axis.kmOf(closure.to))];
    const [left, right] = [Math.max(0, view.x(closure.start)), Math.min(view.width, view.x(closure.end))];
    const [top, bottom] = [Math.max(0, Math.min(a, b)), Math.min(view.height, Math.max(a, b))];
    if (left >= right || top >= bottom) continue;
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    Object.assign(context, { fillStyle: `${colours.wanted}22`, strokeStyle: colours.wanted, lineWidth: 0.6 });
    context.fill();
    context.clip();
    for (let x = left - (bottom - top); x < right; x += 7) {
      context.moveTo(x, bottom);
      context.lineTo(x + bottom - top, top);
    }
    context.stroke();
    Object.assign(context, { fillStyle: colours.ink, textAlign: "center" }).fillText(
      closure.id,
      (left + right) / 2,
      (top + bottom) / 2,
    );
    context.restore();
  }
}

function paintSections(context: CanvasRenderingContext2D, axis: Axis, view: View): void {
  for (const section of axis.sections) {
    const [a, b] = [Math.round(view.y(axis.kmOf(section.from))), Math.round(view.y(axis.kmOf(section.to)))];
    if (section.tracks === 1) {
      context.fillStyle = colours.singleTrack;
      context.fillRect(margin.left, a, view.plotWidth, b - a);
    }
    const rails = Math.min(section.tracks, 4);
    context.fillStyle = colours.ink;
    for (let rail = 0; rail < rails; rail++) context.fillRect(margin.left - 10 + 4 * rail - 2 * rails, a, 2, b - a);
  }
}

/** Every station gets a rule. Names go to those that matter most, as far as they fit. */
function paintStations(context: CanvasRenderingContext2D, axis: Axis, view: View, notable: ReadonlySet<Station>): void {
  const rank = (station: Station): number =>
    (notable.has(station) ? 200 : 0) +
    (station === axis.line[0] || station === axis.line.at(-1) ? 100 : station.sections.size);
  const named: number[] = [];
  context.textAlign = "right";
  for (const station of [...axis.line].sort((a, b) => rank(b) - rank(a))) {
    const y = Math.round(view.y(axis.kmOf(station)));
    if (y < margin.top || y > view.height) continue;
    context.fillStyle = "#00000014";
    context.fillRect(margin.left, y, view.plotWidth, 1);
    if (named.some((other) => Math.abs(other - y) < 13)) continue;
    named.push(y);
    context.fillRect(margin.left - 23, y, view.plotWidth + 23, 1);
    context.fillStyle = notable.has(station) ? colours.wanted : rank(station) > 2 ? colours.ink : colours.muted;
    context.fillText(
      station.name.length > 24 ? `${station.name.slice(0, 23)}…` : station.name,
      margin.left - 26,
      y + 1,
      margin.left - 30,
    );
  }
}

export function paintHours(context: CanvasRenderingContext2D, view: View): void {
  const step = steps.find((seconds) => (seconds / span(view.time)) * view.plotWidth >= 60) ?? span(view.time);
  context.textAlign = "center";
  for (let time = Math.max(0, Math.ceil(view.time.from / step)) * step; time <= view.time.to; time += step) {
    const x = Math.round(view.x(time));
    context.fillStyle = time % day === 0 ? colours.midnight : colours.grid;
    context.fillRect(x, margin.top - 4, 1, view.plotHeight + 4);
    context.fillStyle = colours.muted;
    if (x < view.width - 18) context.fillText(clock(time), x, margin.top - 13);
  }
}

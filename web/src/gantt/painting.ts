import { colours } from "../diagram/colours";
import { paintHours } from "../diagram/grid";
import { margin, span, type View } from "../diagram/view";

/** The styles differ in height and lightness as well as in hue. */
export const barColours = {
  work: { fill: colours.planned, text: "white", height: 0.8 },
  carried: { fill: "#8fcbee", text: colours.ink, height: 0.55 },
  alone: { fill: "#e69f00", text: colours.ink, height: 0.55 },
  stay: { fill: "#3b4552", text: "white", height: 0.3 },
} as const;

export type BarStyle = keyof typeof barColours;

export interface Bar {
  readonly from: number;
  readonly to: number;
  readonly style: BarStyle;
  /** The train's id, if it is about one. It is written on the bar where there is room. */
  readonly train?: string;
  /** Written on the bar in place of a train. */
  readonly text?: string;
  /** Where it ends, which is written after it where there is room. */
  readonly place?: string;
  /** What a click on it does, in place of going to its train. */
  readonly pick?: () => void;
  /** A heading and further lines, for the tooltip. */
  readonly describe: () => readonly string[];
}

export interface GanttRow {
  readonly name: string;
  readonly note: string;
  /** In order of time. */
  readonly bars: readonly Bar[];
}

export function paintGantt(
  context: CanvasRenderingContext2D,
  rows: readonly GanttRow[],
  view: View,
  isMarked: (bar: Bar) => boolean,
): void {
  const height = view.plotHeight / span(view.km);
  const first = Math.floor(view.km.from);
  const inView = rows.slice(first, Math.ceil(view.km.to));
  context.font = "11px system-ui, sans-serif";
  context.textBaseline = "middle";
  paintHours(context, view);
  clipped(context, 0, view, () => {
    inView.forEach((row, i) => {
      if ((first + i) % Math.ceil(13 / height) === 0) paintName(context, row, view.y(first + i + 0.5), view);
    });
  });
  clipped(context, margin.left, view, () => {
    inView.forEach((row, i) => paintBars(context, row, view.y(first + i + 0.5), height, view, isMarked));
  });
}

function clipped(context: CanvasRenderingContext2D, left: number, view: View, paint: () => void): void {
  context.save();
  context.beginPath();
  context.rect(left, margin.top, view.width - margin.right - left, view.plotHeight);
  context.clip();
  paint();
  context.restore();
}

function paintName(context: CanvasRenderingContext2D, row: GanttRow, y: number, view: View): void {
  const room = margin.left - 18;
  const nameWidth = Math.min(context.measureText(row.name).width, room);
  context.fillStyle = "#0000000d";
  context.fillRect(margin.left, Math.round(y), view.plotWidth, 1);
  context.textAlign = "left";
  context.fillStyle = colours.ink;
  context.fillText(row.name, 12, y + 1, room);
  context.textAlign = "right";
  context.fillStyle = colours.muted;
  if (room - nameWidth > 30) context.fillText(row.note, margin.left - 6, y + 1, room - nameWidth - 8);
}

function paintBars(
  context: CanvasRenderingContext2D,
  row: GanttRow,
  y: number,
  height: number,
  view: View,
  isMarked: (bar: Bar) => boolean,
): void {
  const write = (text: string | undefined, from: number, to: number, colour: string): void => {
    const [left, right] = [Math.max(from, margin.left), Math.min(to, view.width - margin.right)];
    if (text === undefined || height < 14 || right - left < 12 || context.measureText(text).width > right - left - 4)
      return;
    context.fillStyle = colour;
    context.fillText(text, (left + right) / 2, y + 1);
  };
  context.textAlign = "center";
  row.bars.forEach((bar, i) => {
    const [left, right] = [view.x(bar.from), view.x(bar.to)];
    const style = barColours[bar.style];
    const next = row.bars[i + 1];
    if (right >= margin.left && left <= view.width) {
      context.fillStyle = isMarked(bar) ? colours.wanted : style.fill;
      context.fillRect(left, y - (height * style.height) / 2, Math.max(1, right - left - 0.5), height * style.height);
      if (style.height > 0.5) write(bar.train ?? bar.text, left, right, style.text);
    }
    if (next) write(bar.place, right, view.x(next.from), colours.muted);
  });
}

import { pointer, select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import { margin, type PlotAxis } from "./view";

/** How much a key or a button magnifies. */
export const zoomStep = 1.6;
const panStep = { x: 80, y: 60 };
/** A press that moves by no more pixels than this is a click. */
const clickDistance = 3;
/** The doublings of the scale for each pixel or line that a wheel scrolls. */
const wheelRate = { pixel: 0.002, line: 0.05 };
/** Browsers report a pinch as a small scroll with the Ctrl key down. */
const pinchGain = 10;

export interface Movable {
  /** Moves the picture by so many pixels. */
  pan(dx: number, dy: number): void;
  /** Magnifies one axis about a pixel, or else about the middle. */
  zoom(axis: PlotAxis, factor: number, aboutPixel?: number): void;
  showAll(): void;
}

/** Lets the mouse, touch and the keyboard move a plot. */
export function listenForGestures(canvas: HTMLCanvasElement, plot: Movable): void {
  listenForPointers(canvas, plot);
  listenForKeys(canvas, plot);
}

function listenForPointers(canvas: HTMLCanvasElement, plot: Movable): void {
  // d3-zoom has one scale for both axes and a plot has two, so only the changes in d3's transform are used.
  let last = zoomIdentity;
  let gesturesUnderWay = 0;

  const move = ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>): void => {
    const factor = transform.k / last.k;
    const dx = transform.x - factor * last.x;
    const dy = transform.y - factor * last.y;
    last = transform;
    if (factor === 1) plot.pan(dx, dy);
    else if (zoomsDown(sourceEvent, canvas)) plot.zoom("down", factor, dy / (1 - factor));
    else plot.zoom("time", factor, dx / (1 - factor));
  };

  // Starting each gesture afresh keeps the scale from growing until it loses its precision. A turn of the wheel ends
  // only after a pause, by when a drag may have begun.
  const end = (): void => {
    gesturesUnderWay--;
    if (gesturesUnderWay > 0) return;
    last = zoomIdentity;
    select(canvas).property("__zoom", zoomIdentity);
  };

  const behaviour = zoom<HTMLCanvasElement, unknown>()
    .clickDistance(clickDistance)
    .duration(0)
    .wheelDelta(doublingsOf)
    .on("start", () => gesturesUnderWay++)
    .on("zoom", move)
    .on("end", end);
  select(canvas).call(behaviour);
}

function doublingsOf(event: WheelEvent): number {
  const rate = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? wheelRate.pixel : wheelRate.line;
  return -(event.deltaY || event.deltaX) * rate * (event.ctrlKey ? pinchGain : 1);
}

/** The wheel zooms the vertical axis with Shift, or over the names at the left. */
function zoomsDown(event: unknown, canvas: HTMLCanvasElement): boolean {
  return event instanceof MouseEvent && (event.shiftKey || pointer(event, canvas)[0] < margin.left);
}

function listenForKeys(canvas: HTMLCanvasElement, plot: Movable): void {
  const actions: Partial<Record<string, () => void>> = {
    ArrowLeft: () => plot.pan(panStep.x, 0),
    ArrowRight: () => plot.pan(-panStep.x, 0),
    ArrowUp: () => plot.pan(0, panStep.y),
    ArrowDown: () => plot.pan(0, -panStep.y),
    "+": () => plot.zoom("time", zoomStep),
    "=": () => plot.zoom("time", zoomStep),
    "-": () => plot.zoom("time", 1 / zoomStep),
    PageUp: () => plot.zoom("down", zoomStep),
    PageDown: () => plot.zoom("down", 1 / zoomStep),
    "0": () => plot.showAll(),
  };
  canvas.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

import { pointer, select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import { margin } from "./view";

export interface Movable {
  /** Moves the picture by so many pixels. */
  pan(dx: number, dy: number): void;
  /** Magnifies one axis about a pixel, or about the middle. */
  zoom(axis: "time" | "km", factor: number, about?: number): void;
  showAll(): void;
}

/** Lets the mouse, touch and the keyboard move the diagram. */
export function listenForGestures(canvas: HTMLCanvasElement, diagram: Movable): void {
  // d3-zoom has one scale for both axes and the diagram has two, so only the changes in its transform are used.
  let last = zoomIdentity;
  let gestures = 0;
  const behaviour = zoom<HTMLCanvasElement, unknown>()
    .clickDistance(3)
    .duration(0)
    .wheelDelta(
      (event: WheelEvent) =>
        -(event.deltaY || event.deltaX) * (event.deltaMode === 0 ? 0.002 : 0.05) * (event.ctrlKey ? 10 : 1),
    )
    .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      const factor = transform.k / last.k;
      const [dx, dy] = [transform.x - factor * last.x, transform.y - factor * last.y];
      last = transform;
      if (factor === 1) diagram.pan(dx, dy);
      else if (
        sourceEvent instanceof MouseEvent &&
        (sourceEvent.shiftKey || pointer(sourceEvent, canvas)[0] < margin.left)
      )
        diagram.zoom("km", factor, dy / (1 - factor));
      else diagram.zoom("time", factor, dx / (1 - factor));
    })
    .on("start", () => gestures++)
    // Starting each gesture afresh keeps the scale from growing until it loses its precision. A turn of the wheel ends
    // only after a pause, by when a drag may have begun.
    .on("end", () => {
      if (--gestures > 0) return;
      last = zoomIdentity;
      select(canvas).property("__zoom", zoomIdentity);
    });
  select(canvas).call(behaviour);

  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => diagram.pan(80, 0),
    ArrowRight: () => diagram.pan(-80, 0),
    ArrowUp: () => diagram.pan(0, 60),
    ArrowDown: () => diagram.pan(0, -60),
    "+": () => diagram.zoom("time", 1.6),
    "=": () => diagram.zoom("time", 1.6),
    "-": () => diagram.zoom("time", 1 / 1.6),
    PageUp: () => diagram.zoom("km", 1.6),
    PageDown: () => diagram.zoom("km", 1 / 1.6),
    "0": () => diagram.showAll(),
  };
  canvas.addEventListener("keydown", (event) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (action) event.preventDefault();
    action?.();
  });
}

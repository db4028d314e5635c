import { at, isPlanned } from "../data";
import { colourOf } from "./colours";
import { isInView, trace, type Stroke } from "./strokes";
import { margin, type View } from "./view";

interface Picture {
  readonly context: CanvasRenderingContext2D;
  readonly view: View;
  readonly strokes: readonly Stroke[];
  /** How many of the strokes are drawn. */
  done: number;
}

export function contextOf(canvas: HTMLCanvasElement, view: View): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser can't draw on a canvas.");
  const [width, height] = [
    Math.max(1, Math.round(view.width * devicePixelRatio)),
    Math.max(1, Math.round(view.height * devicePixelRatio)),
  ];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(width / view.width, 0, 0, height / view.height, 0, 0);
  context.clearRect(0, 0, view.width, view.height);
  return context;
}

/**
 * The picture of all trains. A frame draws only so much of it; until the next picture is whole, the last one is shown
 * stretched to the present view. Panning and zooming so stay smooth however many trains there are.
 */
export class TrainLayer {
  private static readonly cornersPerFrame = 8000;
  private spare = document.createElement("canvas");
  private whole?: Picture;
  private next?: Picture;

  constructor(private readonly strokes: readonly Stroke[]) {}

  /** Paints the best picture that there is, and says whether it is the final one for this view. */
  paint(target: CanvasRenderingContext2D, view: View): boolean {
    if (this.whole?.view !== view) this.work(view);
    const picture = this.whole ?? this.next;
    if (picture) {
      const {
        context: { canvas },
        view: old,
      } = picture;
      const [scaleX, scaleY] = [canvas.width / old.width, canvas.height / old.height];
      const [left, top] = [view.x(old.time.from), view.y(old.km.from)];
      target.drawImage(
        canvas,
        margin.left * scaleX,
        margin.top * scaleY,
        old.plotWidth * scaleX,
        old.plotHeight * scaleY,
        left,
        top,
        view.x(old.time.to) - left,
        view.y(old.km.to) - top,
      );
    }
    return this.whole?.view === view;
  }

  private work(view: View): void {
    const picture = (this.next ??= {
      context: contextOf(this.spare, view),
      view,
      strokes: this.strokes.filter((stroke) => isInView(stroke, view)),
      done: 0,
    });
    const { context, strokes } = picture;
    // Lines of one device pixel draw several times faster, and in a crowd they read better too.
    const planned = strokes.filter((stroke) => isPlanned(stroke.train)).length;
    const widthOf = (usual: number, amount: number): number => (amount > 400 ? 0.99 / devicePixelRatio : usual);
    context.lineJoin = "bevel";
    for (let corners = 0; corners < TrainLayer.cornersPerFrame && picture.done < strokes.length; picture.done++) {
      const stroke = at(strokes, picture.done);
      context.strokeStyle = colourOf(stroke.train);
      context.lineWidth = isPlanned(stroke.train) ? widthOf(1.7, planned) : widthOf(0.9, strokes.length);
      context.globalAlpha = (isPlanned(stroke.train) ? planned : strokes.length) > 1000 ? 0.55 : 1;
      trace(context, stroke, picture.view);
      context.stroke();
      corners += stroke.corners.length;
    }
    if (picture.done === strokes.length) {
      this.spare = this.whole?.context.canvas ?? document.createElement("canvas");
      [this.whole, this.next] = [picture, undefined];
    } else {
      // Browsers put off drawing until a canvas is used. Using it now keeps the work from piling up in one frame.
      void createImageBitmap(context.canvas, 0, 0, 1, 1).then((bitmap) => bitmap.close());
    }
  }
}

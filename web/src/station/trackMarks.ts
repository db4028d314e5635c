import { at } from "../shared/arrays";
import { svg } from "../shared/dom";
import type { Point } from "../shared/points";
import type { LayoutData } from "../shared/serverTypes";
import type { Geometry } from "./geometry";
import { pointAlong, type PointOnLine } from "./polyline";

/** SVG paths in pixels, about their own centres. */
const symbols = {
  cut: "M0,-9V9",
  forward: "M-3,-4L3,0L-3,4",
  backward: "M3,-4L-3,0L3,4",
  forwardSignal: "M0,3v7l6,-3.5z",
  backwardSignal: "M0,-3v-7l-6,3.5z",
  exit: "M-4,0l4,-4l4,4l-4,4z",
  bufferStop: "M-2,-2h4v4h-4z",
  otherNode: "M-2,0a2,2 0 1 0 4,0a2,2 0 1 0 -4,0",
};
/** The sizes of a name and of the room around it, in pixels. */
const label = { halfLetterWidth: 3.4, gap: 3, height: 11, fromNode: 8 };
const mostNames = 400;
/** The places for a name along a track, as shares of its length, in order of preference. */
const namePlaces = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
/** Without detail, a stabling track is named only if its name has fewer letters than this. */
const longNameLetters = 6;

/** The symbols and names on one view of a track plan. They are drawn afresh for each view, to keep their size. */
export class TrackMarks {
  private readonly names: (Point & { halfWidth: number })[] = [];

  constructor(
    private readonly layer: SVGGElement,
    private readonly layout: LayoutData,
    private readonly inPixels: Geometry,
    private readonly size: DOMRect,
    private readonly showsDetail: boolean,
  ) {}

  draw(cuts: readonly number[], trainsByTrack: ReadonlyMap<number, string> = new Map()): void {
    this.layer.replaceChildren();
    for (const track of cuts) this.drawSymbol("cut", symbols.cut, this.along(track), at(this.layout.tracks, track).id);
    this.drawDirectionsAndSignals();
    this.drawNodes();
    // A name is written only where there is still room, so the most important names come first.
    for (const [track, train] of trainsByTrack) this.writeName("caption", train, this.placesOn(track));
    this.namePlatforms();
    this.nameExits();
    this.nameStablingTracks();
  }

  private drawDirectionsAndSignals(): void {
    for (const [track, { id, direction, signals, metres }] of this.layout.tracks.entries()) {
      if (direction !== "both") this.drawSymbol("way", symbols[direction], this.along(track), `${id} is one-way`);
      if (!this.showsDetail) continue;
      for (const signal of signals) {
        this.drawSymbol(
          signal.main ? "signal" : "signal shunting",
          signal.forward ? symbols.forwardSignal : symbols.backwardSignal,
          this.along(track, signal.at / (metres || 1)),
          `Signal ${signal.id}`,
        );
      }
    }
  }

  private drawNodes(): void {
    for (const [node, { id, kind }] of this.layout.nodes.entries()) {
      const draw = (symbol: string): void =>
        this.drawSymbol(`node ${kind}`, symbol, at(this.inPixels.nodes, node), `${id}, ${kind.replace("_", " ")}`);
      if (kind === "exit") draw(symbols.exit);
      else if (kind === "buffer_stop") draw(symbols.bufferStop);
      else if (this.showsDetail) draw(symbols.otherNode);
    }
  }

  private namePlatforms(): void {
    for (const [track, { id, kind }] of this.layout.tracks.entries()) {
      if (kind === "platform") this.writeName("platform", id, this.placesOn(track));
    }
  }

  private nameExits(): void {
    for (const [node, { id, kind }] of this.layout.nodes.entries()) {
      if (kind !== "exit") continue;
      const { x, y } = at(this.inPixels.nodes, node);
      const aside = label.halfLetterWidth * id.length + label.fromNode;
      this.writeName("exit", id, [
        { x, y: y - label.height },
        { x, y: y + label.height },
        { x: x + aside, y },
        { x: x - aside, y },
      ]);
    }
  }

  private nameStablingTracks(): void {
    for (const [track, { id, kind }] of this.layout.tracks.entries()) {
      const isNamed = kind === "stabling" && (this.showsDetail || id.length < longNameLetters);
      if (isNamed) this.writeName("", id, [this.along(track)]);
    }
  }

  private along(track: number, share = 0.5): PointOnLine {
    return pointAlong(at(this.inPixels.tracks, track), share);
  }

  private placesOn(track: number): Point[] {
    return namePlaces.map((share) => this.along(track, share));
  }

  private isInView({ x, y }: Point): boolean {
    return x > 0 && x < this.size.width && y > 0 && y < this.size.height;
  }

  private drawSymbol(style: string, symbol: string, place: Point & { degrees?: number }, title: string): void {
    if (!this.isInView(place)) return;
    const transform = `translate(${place.x} ${place.y}) rotate(${place.degrees ?? 0})`;
    this.layer.append(svg("path", { class: style, d: symbol, transform }, svg("title", {}, title)));
  }

  /** Writes a name at the first of some places that is in view and clear of other names. */
  private writeName(style: string, name: string, places: readonly Point[]): void {
    const halfWidth = label.halfLetterWidth * name.length + label.gap;
    const isClear = ({ x, y }: Point): boolean =>
      this.names.every(
        (other) => Math.abs(other.y - y) > label.height || Math.abs(other.x - x) > halfWidth + other.halfWidth,
      );
    const place = places.find((each) => this.isInView(each) && isClear(each));
    if (!place || this.names.length > mostNames) return;
    this.names.push({ ...place, halfWidth });
    this.layer.append(svg("text", { class: style, x: place.x, y: place.y + 4 }, name));
  }
}

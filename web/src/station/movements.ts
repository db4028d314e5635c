// What the trains do in a station: their figures, their tracks over time, and what was changed for them.
import { card, gap } from "../cards";
import { at } from "../data";
import { button, html, labelled, panel, type Content } from "../dom";
import { clock, count, exactly, number } from "../format";
import { Gantt } from "../gantt/gantt";
import type { Bar } from "../gantt/painting";
import { triples, type Layout, type Movement, type StationsSummary } from "./data";
import type { Part, Show } from "./trackPlan";

const whole = (track: number): Part => [track, 0, 1];

export function stationCards(summary: StationsSummary | undefined): HTMLElement[] {
  if (!summary) return [];
  const { unrouted, calls } = summary;
  return [
    card(
      "Movements routed",
      `${number(summary.routed)} of ${number(summary.movements)}`,
      gap({ ...unrouted, value: calls - unrouted.value, bound: calls - unrouted.bound }),
      unrouted.value === 0
        ? "Every train has its routes."
        : `No route for ${count(unrouted.value, "call")}; no assignment leaves under ${number(unrouted.bound)}.`,
    ),
    card(
      "Delay in stations",
      exactly(summary.value),
      summary.bound > 0 || summary.value === 0 ? gap(summary) : "",
      summary.value === 0
        ? "No movement is late."
        : `${count(summary.delayed, "movement")} late. The routes offered need at least ${exactly(summary.bound)}.`,
    ),
    card(
      "Changes of track",
      number(summary.track_changes),
      "",
      summary.method === "search" ? "Made only where they help." : `By the ${summary.method} rule.`,
    ),
    card("Routes that reverse", number(summary.reversing), "", "Each once the tail has cleared the switch."),
  ];
}

function describe({ train, kind, from, to, time, explanation }: Movement): string[] {
  return [`${train} · ${kind}`, `${from} → ${to} at ${clock(time)}`, ...(explanation ? [explanation] : [])];
}

/** Shows the routes that are set at an instant and the trains that stand, or else one movement. */
export function timeSlider(
  { movements }: Layout,
  show: Show,
): { controls: Content[]; showMovement: (movement: Movement) => void } {
  const [min, max] = movements.reduce(
    ([from, to], movement) => [Math.min(from, movement.start), Math.max(to, movement.end)],
    [Infinity, 0],
  );
  const slider = html("input", { type: "range", min, max, step: 10 });
  const showInstant = (): void => {
    const now = slider.valueAsNumber;
    const moving = movements.filter(({ start, end }) => start <= now && now < end);
    const standing = new Map(
      movements.flatMap(({ train, held }) =>
        triples(held)
          .filter(([, from, to]) => from <= now && now < to)
          .map(([track]) => [track, train] as const),
      ),
    );
    slider.setAttribute("aria-valuetext", clock(now));
    show(
      [...moving.flatMap((movement) => movement.tracks), ...standing.keys()].map(whole),
      `At ${clock(now)}, ${count(moving.length, "train")} on the move`,
      [...standing],
    );
  };
  slider.addEventListener("input", showInstant);
  if (movements.length > 0) {
    slider.valueAsNumber = at(movements, movements.length >> 2).time;
    showInstant();
  }
  return {
    controls: movements.length > 0 ? [labelled("Time", slider)] : [],
    showMovement: (movement) => {
      slider.valueAsNumber = movement.time;
      show(movement.tracks.map(whole), describe(movement).slice(0, 2).join(", "));
    },
  };
}

export function movementPanels(layout: Layout, pick: (movement: Movement) => void): Content[] {
  const link = (movement: Movement): Content => button(() => pick(movement), { class: "link" }, movement.train);
  return [
    occupation(layout, pick),
    panel("Calls with no route", layout.unrouted, [
      { heading: "Train", cell: (u) => u.train, tight: true },
      { heading: "Time", cell: (u) => clock(u.time) },
      { heading: "Reason", cell: (u) => html("span", { class: `badge ${u.reason}` }, u.reason) },
      { heading: "Why, and what would work", cell: (u) => u.explanation },
    ]),
    panel(
      "Changed movements",
      layout.movements.filter((movement) => movement.explanation),
      [
        { heading: "Train", cell: link, tight: true },
        { heading: "Movement", cell: (m) => `${m.kind}, ${m.from} → ${m.to}`, tight: true },
        { heading: "Planned", cell: (m) => clock(m.time - m.delay) },
        { heading: "Delay", cell: (m) => (m.delay > 0 ? exactly(m.delay) : ""), tight: true },
        { heading: "What was changed, and why", cell: (m) => m.explanation },
      ],
    ),
  ];
}

/** A train has a track from when its route is set until its tail has cleared it. */
function occupation({ movements, tracks }: Layout, pick: (movement: Movement) => void): Content {
  const bars = tracks.map((): Bar[] => []);
  for (const movement of movements) {
    const common = { train: movement.train, describe: () => describe(movement), pick: () => pick(movement) };
    for (const [track, from, to] of triples(movement.held)) {
      const stand = movement.explanation ? "alone" : "work";
      const parts = [
        [from, movement.start, stand],
        [movement.start, Math.min(to, movement.end), "carried"],
        [movement.end, to, stand],
      ] as const;
      for (const [begins, ends, style] of parts)
        if (begins < ends) at(bars, track).push({ ...common, from: begins, to: ends, style });
    }
  }
  const rows = tracks
    .map((track, index) => ({
      name: track.id,
      note: `${track.kind}, ${number(track.metres, 0)} m`,
      bars: at(bars, index).sort((a, b) => a.from - b.from),
    }))
    .filter((row) => row.bars.length > 0)
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  if (rows.length === 0) return "";
  const chart = new Gantt(rows, "track", {
    carried: "running in, out or through",
    work: "standing",
    alone: "standing, after a change",
  });
  return html(
    "section",
    { class: "panel" },
    html("div", { class: "bar" }, html("h2", {}, "Track occupation")),
    chart.element,
  );
}

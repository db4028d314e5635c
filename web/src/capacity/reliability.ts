// The chart of the probability that at least so many pairs of trains can run.
import { at } from "../shared/arrays";
import { Chart } from "../shared/chart";
import { colours } from "../shared/colours";
import { bar, hint, html, panel, svg, type Content } from "../shared/dom";
import { count, number } from "../shared/format";
import type { Point } from "../shared/points";
import type { Range } from "../shared/range";
import type { CapacityOutcomeData } from "../shared/serverTypes";
import type { Study } from "./study";

/** The room on either side of the capacities, as shares of their range. */
const padding = { before: 0.15, after: 0.1 };
const size = { plotRight: 680, width: 700 };
/** Above this probability, there is no room for a label over its point. */
const mostProbabilityLabelledAbove = 0.9;

export function reliabilityPanel(study: Study, nameOf: (stationId: string) => string): Content {
  const { distribution = [], between = [], samples = 0, at_least: wanted, probability } = study;
  if (distribution.length < 2) return "";
  const element = svg("svg", {
    class: "chart",
    role: "img",
    "aria-label": "The probability of at least so many pairs of trains a day.",
  });
  const least = Math.min(at(distribution, 0).capacity, wanted ?? Infinity);
  const most = Math.max(at(distribution, -1).capacity, wanted ?? 0);
  const pairs = {
    from: Math.max(0, least - padding.before * (most - least)),
    to: most + padding.after * (most - least),
  };
  const chart = new Chart(
    element,
    { ...pairs, name: "Pairs of trains a day" },
    { from: 0, to: 1, name: "Probability of at least so many pairs", isTight: true },
    size.plotRight,
    size.width,
  );
  chart.line(staircase(distribution, pairs), colours.planned, "");
  if (probability !== null) {
    const side = probability > mostProbabilityLabelledAbove ? "below" : "above";
    chart.point({ x: wanted ?? 0, y: probability }, colours.wanted, number(probability, 4), side);
  }
  const heading = html("h2", {}, `Capacity that can be relied on from ${between.map(nameOf).join(" to ")}`);
  const method = samples > 0 ? `Estimated from ${count(samples, "sample")}` : `Worked out exactly, by ${study.method}`;
  return panel(bar(heading, hint(method)), element);
}

function staircase(outcomes: readonly CapacityOutcomeData[], pairs: Range): Point[] {
  const points = [{ x: pairs.from, y: 1 }];
  for (const [i, { capacity, at_least: probability }] of outcomes.entries()) {
    points.push({ x: capacity, y: probability }, { x: capacity, y: outcomes[i + 1]?.at_least ?? 0 });
  }
  points.push({ x: pairs.to, y: 0 });
  return points;
}

// The page of `highball capacity`.
import { capacityView } from "./capacity/capacityView";
import { percent, type Study } from "./capacity/data";
import { card, gap } from "./cards";
import { parseNetwork, type Figure, type RawNetwork } from "./data";
import { byId } from "./dom";
import { count, number } from "./format";

const data = JSON.parse(byId("data", HTMLScriptElement).text) as RawNetwork & { title: string; study: Study };
const { study } = data;
const { capacity, probability, interval = [], upgrades, repairs, extra, intact, stations, demands = [] } = study;
const names = stations.map((id) => data.stations.find((station) => station.id === id)?.name ?? id);
document.title = byId("title", HTMLElement).textContent = `Capacity: ${data.title}`;
byId("run", HTMLElement).textContent = [
  ...(names.length > 0 ? [names.join(" – ")] : []),
  count(data.stations.length, "station"),
  `${number(study.sections.filter((section) => section.derived).length)} of ${count(study.sections.length, "section")} with a derived capacity`,
].join(" · ");

const beyond = (period: "peak" | "day"): HTMLElement =>
  card(
    `Sections beyond ${percent(study[`${period}_limit`])} ${period === "peak" ? "in their peak hour" : "of a day"}`,
    number(study.sections.filter((section) => (section.planned ?? section)[period] > study[`${period}_limit`]).length),
    "",
    `Under the ${study.sections[0]?.planned ? "plan" : "timetable"}, with its trains pushed together.`,
  );
const wanted = demands.reduce((sum, demand) => sum + demand.wanted, 0);
byId("figures", HTMLElement).append(
  ...(stations.length === 0 ? [beyond("peak"), beyond("day")] : []),
  capacity === null
    ? ""
    : card(
        "Pairs of trains a day",
        number(capacity, 3),
        gap(study as Figure),
        [
          stations.length > 2
            ? "On this route."
            : stations.length > 0
              ? "Over all routes."
              : `Of ${number(wanted, 3)} wanted.`,
          study.distribution?.[1] ? "Each element is at its mean." : "",
          intact ? `Without the outages, ${number(intact.capacity ?? 0, 3)}.` : "",
        ].join(" "),
      ),
  probability === null
    ? ""
    : card(
        `Probability of at least ${number(study.at_least ?? 0)}`,
        number(probability, 4),
        "",
        study.samples ? `At 95%, between ${interval.map((end) => number(end, 4)).join(" and ")}.` : "Exact.",
      ),
  upgrades?.value === undefined
    ? ""
    : card(
        "With the chosen upgrades",
        number(upgrades.value),
        gap(upgrades as Figure),
        `They cost ${number(upgrades.cost)}. No choice brings more than ${number(upgrades.bound ?? 0)}.`,
      ),
  repairs
    ? card(
        "Pair-days lost until all is repaired",
        number(repairs.value),
        gap(repairs),
        `No order loses under ${number(repairs.bound)}.`,
      )
    : "",
  extra
    ? card(
        "More freight trains that fit",
        number(extra.value),
        "",
        `${number(extra.outward)} out and ${number(extra.back)} back; no more than ${number(extra.bound)} can. The capacities leave ${number(extra.spare_pairs, 1)} pairs.`,
      )
    : "",
);
byId("main", HTMLElement).append(...capacityView(parseNetwork(data), study));

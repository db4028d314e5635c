// The page of the `highball station` commands.
import { card } from "./cards";
import { byId } from "./dom";
import { count, number } from "./format";
import type { Layout, StationsSummary } from "./station/data";
import { stationCards } from "./station/movements";
import { stationView } from "./station/stationView";

const data = JSON.parse(byId("data", HTMLScriptElement).text) as Layout & { title: string; stations?: StationsSummary };
const tracksOf = (kind: string): number => data.tracks.filter((track) => track.kind === kind).length;
const nodesOf = (...kinds: string[]): number => data.nodes.filter((node) => kinds.includes(node.kind)).length;
document.title = byId("title", HTMLElement).textContent = `Station: ${data.title}`;
byId("run", HTMLElement).textContent = [
  ...(data.stations ? ["Checked against every rule"] : []),
  count(tracksOf("platform"), "platform track"),
  count(tracksOf("stabling"), "stabling track"),
  count(nodesOf("exit"), "exit"),
  `${number(nodesOf("switch", "single_slip", "double_slip"))} switches and slips`,
].join(" · ");

byId("figures", HTMLElement).append(
  ...(data.stations
    ? stationCards(data.stations)
    : [
        card(
          "Routes from track to track",
          `${data.exact ? "" : "at least "}${number(data.routes)}`,
          "",
          `Between ${count(data.areas.length, "area")}.`,
        ),
        card(
          "Routes stored by district",
          number(data.stored),
          "",
          `In ${count(data.districts.length, "district")}, with ${count(data.cuts.length, "cut")}.`,
        ),
        card("Saving", `${number(data.saving, 1)}×`, "", "Whole routes are composed from the districts' own."),
      ]),
);
byId("main", HTMLElement).append(...stationView(data, "Track plan"));

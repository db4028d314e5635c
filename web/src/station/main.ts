// The page of the `highball station` commands.
import { card } from "../shared/cards";
import { byId } from "../shared/dom";
import { count, number } from "../shared/format";
import { pageData, showHeader } from "../shared/page";
import type { LayoutNodeData, StationPageData, TrackData } from "../shared/serverTypes";
import { showWarnings } from "../shared/warnings";
import { districtCards, stationCards } from "./stationCards";
import { stationView } from "./stationView";

const data = pageData() as StationPageData;
const tracksOf = (kind: TrackData["kind"]): number => data.tracks.filter((track) => track.kind === kind).length;
const nodesOf = (...kinds: LayoutNodeData["kind"][]): number =>
  data.nodes.filter((node) => kinds.includes(node.kind)).length;

const facts = [
  count(tracksOf("platform"), "platform track"),
  count(tracksOf("stabling"), "stabling track"),
  count(nodesOf("exit"), "exit"),
  `${number(nodesOf("switch", "single_slip", "double_slip"))} switches and slips`,
];
if (data.stations) facts.unshift("Checked against every rule");
showHeader(`Station: ${data.title}`, facts);

const cards = data.stations ? stationCards(data.stations) : districtCards(data);
byId("figures", HTMLElement).append(...cards.map(card));
showWarnings(data.warnings);
byId("main", HTMLElement).append(...stationView(data, "Track plan", data.shown));

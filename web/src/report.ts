import { capacityView } from "./capacity/capacityView";
import { changesPanel } from "./changes";
import { parseReport } from "./data";
import { byId } from "./dom";
import { Explorer } from "./explorer";
import { showHeadline } from "./headline";
import { onLinkFollowed, trainLink } from "./links";
import { showLists } from "./lists";
import { showLocomotives } from "./locomotives";
import { startSearch } from "./search";
import { stationView } from "./station/stationView";
import { showWagons } from "./wagons";

const report = parseReport(byId("data", HTMLScriptElement).text);
showHeadline(report);
showLists(report);
if (report.summary.changes) byId("journeys", HTMLElement).before(changesPanel(report.changes, trainLink));
showWagons(report);
showLocomotives(report);
for (const layout of report.layouts) {
  const name = report.stations.find((station) => station.id === layout.station)?.name ?? layout.station;
  byId("rejections", HTMLElement).before(...stationView(layout, `Track plan of ${name}`));
}
byId("planned", HTMLElement).before(...capacityView(report, report.study));
const explorer = new Explorer(report);
startSearch(report, (station) => explorer.showStation(station));
onLinkFollowed((id, obstacle) => explorer.showTrain(id, obstacle));

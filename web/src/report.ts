import { parseReport } from "./data";
import { byId } from "./dom";
import { Explorer } from "./explorer";
import { showHeadline } from "./headline";
import { onLinkFollowed } from "./links";
import { showLists } from "./lists";
import { showLocomotives } from "./locomotives";
import { startSearch } from "./search";
import { showWagons } from "./wagons";

const report = parseReport(byId("data", HTMLScriptElement).text);
showHeadline(report);
showLists(report);
showWagons(report);
showLocomotives(report);
const explorer = new Explorer(report);
startSearch(report, (station) => explorer.showStation(station));
onLinkFollowed((id, obstacle) => explorer.showTrain(id, obstacle));

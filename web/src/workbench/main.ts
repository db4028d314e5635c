// The page of `highball serve`.
import { startFiles } from "./files";
import { startForms } from "./forms";
import { OpenScenario } from "./openScenario";
import { Planning } from "./planning";
import { Tables } from "./tables";
import { Views } from "./views";

const scenario = new OpenScenario();
const views = new Views(scenario);
const tables = new Tables(scenario);
const planning = new Planning(scenario, views);
startFiles(scenario, views);
startForms(scenario, tables);
void scenario.load().then(() => Promise.all([tables.resumeTyping(), planning.followRun()]));

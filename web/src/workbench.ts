import { Bench } from "./workbench/bench";
import { startFiles } from "./workbench/files";
import { startForms } from "./workbench/forms";
import { Planning } from "./workbench/planning";
import { Tables } from "./workbench/tables";
import { Views } from "./workbench/views";

const bench = new Bench();
const views = new Views(bench);
const tables = new Tables(bench);
const planning = new Planning(bench, views);
startFiles(bench, views);
startForms(bench, tables);
void bench.load().then(() => Promise.all([tables.resume(), planning.follow()]));

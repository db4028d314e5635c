// Opening, undoing and downloading.
import { byId, html, onClick } from "../shared/dom";
import { ApiError, send } from "./api";
import type { OpenScenario } from "./openScenario";
import { attempt } from "./problems";
import type { Views } from "./views";

/** The server's limit, as ScenarioApi.cs has it. A browser that is cut off while it sends would report no cause. */
const mostMegabytes = 64;
const bytesPerMegabyte = 2 ** 20;
const millisecondsToStartDownload = 60_000;

export function startFiles(scenario: OpenScenario, views: Views): void {
  startOpening(scenario, views);
  onClick("undo", () => attempt(scenario.problemBox, () => scenario.change("POST", "scenario/undo")));
  scenario.onChange((state) => {
    byId("undo", HTMLElement).setAttribute("aria-disabled", String(!state.can_undo));
    byId("saved", HTMLElement).textContent = state.has_unsaved_edits
      ? "Edited. Download the scenario to keep the edits after the workbench is closed."
      : "";
  });
  for (const button of document.querySelectorAll<HTMLButtonElement>("[data-download]")) {
    const path = button.dataset.download ?? "";
    button.addEventListener("click", () => void attempt(scenario.problemBox, () => download(scenario, path)));
  }
}

function startOpening(scenario: OpenScenario, views: Views): void {
  const open = async (request: () => Promise<void>): Promise<void> => {
    const isOpen = await attempt(scenario.problemBox, request);
    if (isOpen) views.show("tables");
  };
  const openFile = (file: File | undefined): void => {
    if (file) void open(() => upload(scenario, file));
  };
  const picker = byId("file", HTMLInputElement);
  onClick("open", () => picker.click());
  onClick("example", () => open(() => scenario.change("POST", "scenario/example")));
  onClick("starter", () => open(() => scenario.change("POST", "scenario/starter")));
  picker.addEventListener("change", () => {
    openFile(picker.files?.[0]);
    picker.value = "";
  });
  window.addEventListener("dragover", (event) => event.preventDefault());
  window.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (file) event.preventDefault();
    openFile(file);
  });
}

async function upload(scenario: OpenScenario, file: File): Promise<void> {
  if (file.size > mostMegabytes * bytesPerMegabyte) {
    const message = `The file has more than ${mostMegabytes} MB.`;
    const remedy = "Name the file when you start highball serve.";
    throw new ApiError([{ code: "too-large", file: file.name, message, remedy }]);
  }
  await scenario.change("PUT", `scenario?name=${encodeURIComponent(file.name)}`, file);
}

async function download(scenario: OpenScenario, path: string): Promise<void> {
  await scenario.settled();
  const response = await send("GET", path);
  const href = URL.createObjectURL(await response.blob());
  const suffix = path.replace("scenario", "").replace("plan", "-plan");
  html("a", { href, download: `${scenario.state?.title}${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), millisecondsToStartDownload);
  // The server counts a downloaded scenario as saved.
  await scenario.change("GET", "scenario");
}

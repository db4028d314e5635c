// Opening, undoing and downloading.
import { byId, html } from "../dom";
import { Failure, send } from "./api";
import type { Bench } from "./bench";
import { attempt } from "./problems";
import type { Views } from "./views";

// As ScenarioApi.cs has it. A browser that is cut off while it sends tells of no cause.
const mostMegabytes = 64;

export function startFiles(bench: Bench, views: Views): void {
  const open = (action: () => Promise<void>): void => {
    void attempt(bench.problem, action).then((isOpen) => isOpen && views.show("tables"));
  };
  const upload = (file: File | undefined): void => {
    if (!file) return;
    open(async () => {
      if (file.size > mostMegabytes << 20) {
        const remedy = "Name it when you start highball serve.";
        throw new Failure([
          { code: "too-large", file: file.name, message: `It has more than ${mostMegabytes} MB.`, remedy },
        ]);
      }
      await bench.change("PUT", `scenario?name=${encodeURIComponent(file.name)}`, file);
    });
  };
  const picker = byId("file", HTMLInputElement);
  byId("open", HTMLButtonElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    upload(picker.files?.[0]);
    picker.value = "";
  });
  window.addEventListener("dragover", (event) => event.preventDefault());
  window.addEventListener("drop", (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    upload(event.dataTransfer?.files[0]);
  });
  for (const name of ["example", "starter"])
    byId(name, HTMLButtonElement).addEventListener("click", () => open(() => bench.change("POST", `scenario/${name}`)));

  const undo = byId("undo", HTMLButtonElement);
  undo.addEventListener("click", () => void attempt(bench.problem, () => bench.change("POST", "scenario/undo")));
  bench.onChange((scenario) => {
    undo.setAttribute("aria-disabled", String(!scenario.can_undo));
    byId("saved", HTMLElement).textContent = scenario.has_unsaved_edits
      ? "Edited. Download the scenario to keep the edits after the workbench is closed."
      : "";
  });
  for (const button of document.querySelectorAll<HTMLButtonElement>("[data-download]"))
    button.addEventListener(
      "click",
      () => void attempt(bench.problem, () => download(bench, button.dataset.download ?? "")),
    );
}

async function download(bench: Bench, path: string): Promise<void> {
  await bench.settled();
  const href = URL.createObjectURL(await (await send("GET", path)).blob());
  html("a", {
    href,
    download: `${bench.scenario?.title}${path.replace("scenario", "").replace("plan", "-plan")}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  await bench.change("GET", "scenario");
}

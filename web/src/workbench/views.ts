import { byId } from "../shared/dom";
import { recall, remember } from "./memory";
import type { OpenScenario } from "./openScenario";

/** Which of the tables, the report and the comparison is shown. */
export class Views {
  private readonly buttons = [...document.querySelectorAll<HTMLButtonElement>("[data-view]")];
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly scenario: OpenScenario) {
    for (const button of this.buttons) button.addEventListener("click", () => this.show(button.dataset.view));
    scenario.onChange(({ title, version }) => {
      document.title = version > 0 ? `${title} – Highball` : "Highball";
      byId("title", HTMLElement).textContent = version > 0 ? `· ${title}` : "";
      byId("welcome", HTMLElement).hidden = version > 0;
      document.body.classList.toggle("has-scenario", version > 0);
      this.show(this.current);
    });
  }

  get current(): string {
    return recall("view") ?? "tables";
  }

  onShow(listener: () => void): void {
    this.listeners.push(listener);
  }

  show(name: string | undefined): void {
    remember("view", name);
    for (const button of this.buttons) {
      button.setAttribute("aria-pressed", String(button.dataset.view === name));
      byId(button.dataset.view ?? "", HTMLElement).hidden =
        button.dataset.view !== name || !this.scenario.state?.version;
    }
    for (const listener of this.listeners) listener();
  }
}

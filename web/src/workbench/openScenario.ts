import { byId } from "../shared/dom";
import type { ScenarioState } from "../shared/serverTypes";
import { ApiError, ask } from "./api";
import { attempt } from "./problems";

/** The scenario on the server. Changes are sent one after another, each for the version that the last change made. */
export class OpenScenario {
  readonly problemBox = byId("problem", HTMLElement);
  state?: ScenarioState;
  private readonly listeners: ((state: ScenarioState) => void)[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  onChange(listener: (state: ScenarioState) => void): void {
    this.listeners.push(listener);
  }

  /** Resolves once the changes so far have been made. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  load(): Promise<boolean> {
    return attempt(this.problemBox, () => this.change("GET", "scenario"));
  }

  change(method: string, path: string, body?: object): Promise<void> {
    const sent = this.queue.then(() => this.send(method, path, body));
    this.queue = sent.catch(() => undefined);
    return sent;
  }

  private async send(method: string, path: string, body?: object): Promise<void> {
    const separator = path.includes("?") ? "&" : "?";
    try {
      this.setState(await ask<ScenarioState>(method, `${path}${separator}version=${this.state?.version ?? 0}`, body));
    } catch (error) {
      const wasChangedElsewhere = error instanceof ApiError && error.problems[0]?.code === "stale";
      if (wasChangedElsewhere) this.setState(await ask<ScenarioState>("GET", "scenario"));
      throw error;
    }
  }

  private setState(state: ScenarioState): void {
    this.state = state;
    for (const listener of this.listeners) listener(state);
  }
}

import { byId } from "../dom";
import { ask, Failure, type Scenario } from "./api";
import { attempt } from "./problems";

/** The open scenario. Changes go to the server one after another, each for the version that the one before made. */
export class Bench {
  readonly problem = byId("problem", HTMLElement);
  scenario?: Scenario;
  private readonly listeners: ((scenario: Scenario) => void)[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  onChange(listener: (scenario: Scenario) => void): void {
    this.listeners.push(listener);
  }

  /** Resolves once the changes so far have been made. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  load(): Promise<boolean> {
    return attempt(this.problem, () => this.change("GET", "scenario"));
  }

  change(method: string, path: string, body?: object): Promise<void> {
    const sent = this.queue.then(async () => {
      try {
        this.show(
          await ask<Scenario>(
            method,
            `${path}${path.includes("?") ? "&" : "?"}version=${this.scenario?.version ?? 0}`,
            body,
          ),
        );
      } catch (error) {
        if (error instanceof Failure && error.faults[0]?.code === "stale")
          this.show(await ask<Scenario>("GET", "scenario"));
        throw error;
      }
    });
    this.queue = sent.catch(() => undefined);
    return sent;
  }

  private show(scenario: Scenario): void {
    this.scenario = scenario;
    for (const listener of this.listeners) listener(scenario);
  }
}

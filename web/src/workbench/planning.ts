import { changesPanel } from "../changes";
import { byId, html, panel } from "../dom";
import { number } from "../format";
import { ask, type Plan, type Run } from "./api";
import type { Bench } from "./bench";
import { onSubmit } from "./forms";
import { attempt, showProblems } from "./problems";
import type { Views } from "./views";

/** Starts and stops runs, follows their progress, and shows the plan beside the one before. */
export class Planning {
  private readonly form = byId("run", HTMLFormElement);
  private readonly problem = this.form.querySelector(".problem") ?? this.form;
  private run?: Run;
  private compared?: number;
  private reported?: number;

  constructor(
    private readonly bench: Bench,
    private readonly views: Views,
  ) {
    onSubmit(this.form, async ({ stages, ...options }) => {
      await bench.settled();
      this.show(await ask<Run>("POST", "run", { ...options, stages: stages?.toString().split(",") }));
      void this.follow().then(
        () =>
          this.run?.status === "done" &&
          views.show(this.run.plan?.changes && views.current !== "report" ? "compare" : "report"),
      );
    });
    byId("stop", HTMLButtonElement).addEventListener(
      "click",
      () => void attempt(this.problem, () => ask("DELETE", "run")),
    );
    views.onShow(() => this.run && this.show(this.run));
  }

  async follow(): Promise<void> {
    const isHeard = await attempt(this.problem, async () => {
      do this.show(await ask<Run>("GET", "run?wait=0.25"));
      while (this.run?.status === "running");
    });
    if (isHeard) showProblems(this.problem, this.run?.errors ?? []);
  }

  private show(run: Run): void {
    const { plan } = (this.run = run);
    const isRunning = run.status === "running";
    const isStale = plan !== null && plan.scenario_version !== this.bench.scenario?.version;
    const status = isRunning
      ? "Planning…"
      : `${plan?.lines[0] ?? ""}${isStale ? " The scenario has changed since." : ""}`;
    if (byId("status", HTMLElement).textContent !== status) byId("status", HTMLElement).textContent = status;
    byId("progress", HTMLElement).textContent = isRunning
      ? `${number(run.seconds, 0)} s: ${run.progress}`
      : run.status === "done"
        ? `It took ${number(run.seconds, 1)} s.`
        : "";

    // A disabled button would lose the focus.
    byId("plan", HTMLElement).setAttribute("aria-disabled", String(isRunning));
    byId("stop", HTMLElement).setAttribute("aria-disabled", String(!isRunning));
    byId("plan-files", HTMLElement).hidden = plan === null;
    const current = plan?.number ?? 0;
    if (this.views.current === "compare" && this.compared !== current) {
      this.compared = current;
      byId("compare", HTMLElement).replaceChildren(...(plan ? comparison(plan) : [noPlan()]));
    }
    if (this.views.current === "report" && this.reported !== current) {
      this.reported = current;
      byId("report", HTMLElement).replaceChildren(
        plan ? html("iframe", { src: `/api/report.html?plan=${current}`, title: "The plan's report" }) : noPlan(),
      );
    }
  }
}

function noPlan(): HTMLElement {
  return html("p", { class: "panel bar" }, "There is no plan yet. Press Plan.");
}

function comparison({ figures, changes }: Plan): (Node | string)[] {
  const shown = (value: number | null): string => (value === null ? "" : number(value, 2));
  const change = ({ before, after }: Plan["figures"][number]): string =>
    before === null || after === null || before === after
      ? ""
      : `${after > before ? "▲ +" : "▼ −"}${number(Math.abs(after - before), 2)}`;
  return [
    panel("Figures", figures, [
      { heading: "Figure", cell: (figure) => figure.name, tight: true },
      { heading: "The plan before", cell: (figure) => shown(figure.before) },
      { heading: "This plan", cell: (figure) => shown(figure.after) },
      { heading: "Change", cell: change },
    ]),
    changes === null
      ? html("p", { class: "panel bar" }, "This is the first plan. Change something, and plan again to compare.")
      : changesPanel(changes, (id) => id),
  ];
}

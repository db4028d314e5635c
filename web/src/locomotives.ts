// The report's part on locomotives: the rosters, their use by day, and the trains that none hauls.
import { at, type Activity, type Duty, type Report, type Roster } from "./data";
import { byId, html, table, type Column } from "./dom";
import { clock, count, duration, number, trainRun } from "./format";
import { Gantt } from "./gantt/gantt";
import type { Bar, BarStyle } from "./gantt/painting";
import { trainLink } from "./links";
import { showList } from "./lists";

const day = 86400;
const styles: Record<Activity, BarStyle> = { haul: "work", ride: "carried", light: "alone", maintenance: "stay" };
const verbs: Record<Activity, string> = {
  haul: "hauls",
  ride: "rides with",
  light: "runs as",
  maintenance: "is maintained",
};

export function showLocomotives(report: Report): void {
  const { rosters, unhauled } = report;
  const trains = new Map(report.trains.map((train) => [train.id, train]));
  showList("unhauled", "Unhauled trains", "", unhauled.length, () =>
    table(unhauled, [
      { heading: "Train", cell: (u) => trainLink(u.train), tight: true },
      { heading: "Run", cell: (u) => [trains.get(u.train) ?? []].flat().map(trainRun).join() },
      { heading: "Reason", cell: (u) => html("span", { class: `badge ${u.reason}` }, u.reason) },
      { heading: "Why, and what would work", cell: (u) => u.explanation },
    ]),
  );
  if (rosters.length === 0) return;

  const rows = rosters.map((roster) => ({
    name: roster.id,
    note: roster.type,
    bars: roster.duties.map((duty) => bar(roster, duty)),
  }));
  const chart = new Gantt(rows, "locomotive", {
    work: "hauling",
    carried: "riding",
    alone: "light running",
    stay: "maintenance",
  });
  byId("rosters", HTMLElement).append(
    html("div", { class: "bar" }, html("h2", {}, "Locomotive rosters")),
    chart.element,
  );
  byId("rosters", HTMLElement).hidden = false;
  showDays(rosters);
  showFleet(rosters);
}

function bar(roster: Roster, duty: Duty): Bar {
  const { activity, train, from, to, start, end } = duty;
  return {
    from: start,
    to: end,
    style: styles[activity],
    train,
    place: to.id,
    describe: () => [
      `${roster.id} ${verbs[activity]} ${train ?? `at ${from.name}`}`,
      train === undefined ? `${clock(start)}–${clock(end)}` : `${from.name} ${clock(start)} → ${to.name} ${clock(end)}`,
      train === undefined ? duration(end - start) : `${duration(end - start)}, ${number(duty.metres / 1000, 0)} km`,
    ],
  };
}

/** Buyanov and Kibzun's table: the locomotives that move on each day, by the day on which each first did. */
function showDays(rosters: readonly Roster[]): void {
  const days = new Map<number, { trains: Set<string>; byFirst: Map<number, number> }>();
  const firstOf = new Map<string, number>();
  const dayAt = (index: number): { trains: Set<string>; byFirst: Map<number, number> } => {
    const entry = days.get(index) ?? { trains: new Set(), byFirst: new Map<number, number>() };
    days.set(index, entry);
    return entry;
  };
  for (const roster of rosters) {
    const worked = new Set<number>();
    for (const { activity, train, start, end } of roster.duties) {
      if (train === undefined) continue;
      for (let d = Math.floor(start / day); d <= Math.floor(Math.max(start, end - 1) / day); d++) worked.add(d);
      if (activity === "haul") firstOf.set(train, Math.min(start, firstOf.get(train) ?? start));
    }
    const first = Math.min(...worked);
    for (const d of worked) dayAt(d).byFirst.set(first, (dayAt(d).byFirst.get(first) ?? 0) + 1);
  }
  for (const [train, start] of firstOf) dayAt(Math.floor(start / day)).trains.add(train);

  const order = [...days.keys()].sort((a, b) => a - b);
  const firsts = order.filter((d) => dayAt(d).byFirst.has(d));
  showList(
    "days",
    "Locomotives by day",
    "Those that move on each day, by the day on which they were first used.",
    order.length,
    () =>
      table(order, [
        { heading: "Day", cell: (d) => number(d + 1) },
        { heading: "Trains", cell: (d) => number(dayAt(d).trains.size) },
        {
          heading: "Locomotives",
          cell: (d) => html("b", {}, number([...dayAt(d).byFirst.values()].reduce((a, b) => a + b, 0))),
        },
        ...firsts.map((first): Column<number> => ({
          heading: `From day ${first + 1}`,
          cell: (d) => (d < first ? "" : number(dayAt(d).byFirst.get(first) ?? 0)),
        })),
      ]),
  );
}

function showFleet(rosters: readonly Roster[]): void {
  const start = rosters.reduce((first, roster) => Math.min(first, at(roster.duties, 0).start), Infinity);
  const end = rosters.reduce((last, roster) => Math.max(last, at(roster.duties, -1).end), 0);
  const total = (roster: Roster, activity: Activity, amount: (duty: Duty) => number): number =>
    roster.duties.reduce((sum, duty) => sum + (duty.activity === activity ? amount(duty) : 0), 0);
  const km = (heading: string, activity: Activity): Column<Roster> => ({
    heading,
    cell: (r) =>
      number(
        total(r, activity, (duty) => duty.metres / 1000),
        0,
      ),
  });
  showList(
    "fleet",
    "Use of each locomotive",
    `Utilisation is the share of the ${count(Math.round((end - start) / 3600), "hour")} that it hauls.`,
    rosters.length,
    () =>
      table(rosters, [
        { heading: "Locomotive", cell: (r) => r.id, tight: true },
        { heading: "Class, haul", cell: (r) => r.type },
        {
          heading: "Utilisation",
          cell: (r) =>
            `${number((100 * total(r, "haul", (duty) => duty.end - duty.start)) / Math.max(1, end - start), 0)}%`,
        },
        km("Hauling km", "haul"),
        km("Riding km", "ride"),
        km("Light km", "light"),
        { heading: "Maintenances", cell: (r) => number(total(r, "maintenance", () => 1)) },
      ]),
  );
}

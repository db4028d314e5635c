// The report's part on wagons: each group's journey, the tightest connections, and the groups that don't arrive.
import { pairs, type Group, type Report, type Ride } from "./data";
import { byId, html, table } from "./dom";
import { clock, count, duration, number } from "./format";
import { Gantt } from "./gantt/gantt";
import type { Bar } from "./gantt/painting";
import { trainLink } from "./links";
import { showList } from "./lists";

const mostTightest = 100;

export function showWagons({ groups }: Report): void {
  const left = groups.filter((group) => group.reason !== null);
  showList("undelivered", "Undelivered groups", "", left.length, () =>
    table(left, [
      { heading: "Group", cell: (g) => g.id, tight: true },
      { heading: "Wagons", cell: (g) => number(g.wagons) },
      { heading: "Route", cell: (g) => `${g.from.name} → ${g.to.name}` },
      { heading: "Reason", cell: (g) => html("span", { class: `badge ${g.reason ?? ""}` }, g.reason ?? "") },
      { heading: "Why, and what would work", cell: (g) => g.explanation ?? "" },
    ]),
  );
  showTightest(groups);

  const rows = groups
    .filter((group) => group.rides.length > 0)
    .map((group) => ({ name: group.id, note: `${group.wagons} × ${group.from.id}–${group.to.id}`, bars: bars(group) }));
  if (rows.length === 0) return;
  const panel = byId("journeys", HTMLElement);
  panel.append(
    html("div", { class: "bar" }, html("h2", {}, "Wagon groups")),
    new Gantt(rows, "group", { work: "in a train", carried: "least exchange time", alone: "further waiting" }).element,
  );
  panel.hidden = false;
}

function bars(group: Group): Bar[] {
  const heading = `${group.id}, ${count(group.wagons, "wagon")}`;
  return group.rides.flatMap((ride, i): Bar[] => {
    const { train, from, to, departure, arrival } = ride;
    const next = group.rides[i + 1];
    const riding: Bar = {
      from: departure,
      to: arrival,
      style: "work",
      train,
      describe: () => [`${heading}, in ${train}`, `${from.name} ${clock(departure)} → ${to.name} ${clock(arrival)}`],
    };
    if (!next) return [riding];
    const describe = (): string[] => [
      `${heading}, at ${to.name}`,
      `${train} ${clock(arrival)} → ${next.train} ${clock(next.departure)}`,
      `${duration(next.departure - arrival)}, of which ${duration(slack(ride, next))} to spare`,
    ];
    const ready = arrival + to.exchange;
    return [
      riding,
      { from: arrival, to: ready, style: "carried", text: to.id, describe },
      ...(ready < next.departure ? [{ from: ready, to: next.departure, style: "alone", describe } as const] : []),
    ];
  });
}

function slack(before: Ride, after: Ride): number {
  return after.departure - before.arrival - after.from.exchange;
}

/** The groups that change between the same two trains at one station make one connection. */
function showTightest(groups: readonly Group[]): void {
  const connections = new Map<string, { before: Ride; after: Ride; groups: string[]; wagons: number }>();
  for (const group of groups) {
    for (const [before, after] of pairs(group.rides)) {
      const key = JSON.stringify([before.train, after.train, before.arrival, after.departure]);
      const connection = connections.get(key) ?? { before, after, groups: [], wagons: 0 };
      connections.set(key, {
        ...connection,
        groups: [...connection.groups, group.id],
        wagons: connection.wagons + group.wagons,
      });
    }
  }
  const tightest = [...connections.values()]
    .sort((a, b) => slack(a.before, a.after) - slack(b.before, b.after) || b.wagons - a.wagons)
    .slice(0, mostTightest);
  const hint = `${connections.size > tightest.length ? `Of ${number(connections.size)}. ` : ""}A delay longer than the time to spare breaks one.`;
  showList("tightest", "Tightest connections", hint, tightest.length, () =>
    table(tightest, [
      { heading: "Station", cell: (c) => c.after.from.name },
      { heading: "From", cell: (c) => trainLink(c.before.train), tight: true },
      { heading: "Arrives", cell: (c) => clock(c.before.arrival) },
      { heading: "To", cell: (c) => trainLink(c.after.train), tight: true },
      { heading: "Leaves", cell: (c) => clock(c.after.departure) },
      { heading: "To spare", cell: (c) => duration(slack(c.before, c.after)), tight: true },
      { heading: "Wagons", cell: (c) => number(c.wagons) },
      { heading: "Groups", cell: (c) => c.groups.join(", ") },
    ]),
  );
}

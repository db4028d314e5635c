// The tables of rejected and planned trains, and the panel about the one that is selected.
import { at, type Obstacle, type Rejection, type Report, type Train } from "./data";
import { button, byId, html, table, type Content } from "./dom";
import { clock, count, duration, number, trainKind, trainRun, wantedRoute, wantedWindow } from "./format";
import { goToTrain, trainLink } from "./links";

export function showLists(report: Report): void {
  const hint = "Follow a link to see the place on the diagram.";
  const { paths = 0, chosen = 0 } = report.summary.paths.catalogue ?? {};
  const cut =
    paths - chosen > report.unchosen.length
      ? `These are the weightiest; unchosen.csv has all ${number(paths - chosen)}. `
      : "";
  showList("rejections", "Rejected requests", hint, report.rejections.length, () =>
    refusalTable(report.rejections, "Request", "Window", "Why, and what would work"),
  );
  showList("unchosen", "Unchosen paths", cut + hint, report.unchosen.length, () =>
    refusalTable(report.unchosen, "Path", "Times", "What displaced it"),
  );

  const planned = report.trains.flatMap(({ request, ...train }) =>
    request ? [{ ...train, request, first: at(train.visits, 0), last: at(train.visits, -1) }] : [],
  );
  showList("planned", "Planned trains", "", planned.length, () =>
    table(planned, [
      { heading: "Train", cell: (t) => trainLink(t.id), tight: true },
      { heading: "Route", cell: (t) => wantedRoute(t.request) },
      { heading: "Window", cell: (t) => wantedWindow(t.request), tight: true },
      { heading: "Weight", cell: (t) => number(t.request.weight) },
      { heading: "Departs", cell: (t) => clock(t.first.departure) },
      { heading: "Arrives", cell: (t) => clock(t.last.arrival) },
      { heading: "Journey", cell: (t) => duration(t.last.arrival - t.first.departure), tight: true },
      {
        heading: "Standing",
        cell: (t) => duration(t.visits.reduce((sum, visit) => sum + visit.departure - visit.arrival, 0)),
        tight: true,
      },
      {
        heading: "Reverses at",
        cell: (t) =>
          t.visits
            .filter((_, i) => t.visits[i - 1]?.station === t.visits[i + 1]?.station)
            .map((visit) => visit.station.name)
            .join(", "),
      },
    ]),
  );
}

export function describeTrain(train: Train, report: Report): void {
  const aboard = report.rosters.flatMap((roster) =>
    roster.duties
      .filter((duty) => duty.train === train.id)
      .map((duty) => `${roster.id}${duty.activity === "ride" ? " (riding)" : ""} ${duty.from.id}–${duty.to.id}`),
  );
  showDetails(
    train.id,
    html("span", { class: "badge" }, trainKind(train)),
    html("p", {}, trainRun(train)),
    train.request
      ? html("p", {}, `Wanted ${wantedWindow(train.request)}, weight ${number(train.request.weight)}.`)
      : "",
    aboard.length > 0 ? html("p", {}, `Locomotives: ${aboard.join(", ")}.`) : "",
    ...report.unhauled.filter((u) => u.train === train.id).map((u) => html("p", {}, `Unhauled. ${u.explanation}`)),
    table(train.visits, [
      { heading: "Station", cell: (visit) => visit.station.name },
      {
        heading: "Arrives",
        cell: (visit) =>
          visit === train.visits[0] || (visit.arrival === visit.departure && visit !== train.visits.at(-1))
            ? ""
            : clock(visit.arrival),
        tight: true,
      },
      {
        heading: "Leaves",
        cell: (visit) => (visit === train.visits.at(-1) ? "" : clock(visit.departure)),
        tight: true,
      },
    ]),
  );
}

export function describeRejection(rejection: Rejection, report: Report): void {
  const { id, request, obstacles } = rejection;
  const key = (shown: boolean, style: string, text: string): Content =>
    shown ? html("li", {}, html("i", { class: `key ${style}` }), text) : "";
  showDetails(
    id,
    reasonBadge(rejection),
    html("p", {}, `${wantedRoute(request)}, ${wantedWindow(request)}, weight ${number(request.weight)}.`),
    html("p", {}, rejection.explanation),
    html(
      "ul",
      { class: "legend" },
      key(rejection.wanted.length > 0, "wanted", "path wanted"),
      key(obstacles.length > 0, "blocker", "in its way"),
      key(rejection.nearest.length > 0, "nearest", "nearest that works"),
    ),
    obstacles.length === 0
      ? ""
      : table(obstacles, [
          {
            heading: "Train",
            cell: ({ train }) => (report.trains.some((other) => other.id === train) ? trainLink(train) : train),
            tight: true,
          },
          {
            heading: "Place",
            cell: (obstacle) =>
              trainLink(id, `${placeOf(obstacle)}, ${clock(obstacle.at)}`, obstacles.indexOf(obstacle)),
          },
        ]),
  );
}

export function hideDetails(): void {
  byId("details", HTMLElement).hidden = true;
}

export function placeOf({ from, to }: Pick<Obstacle, "from" | "to">): string {
  return from === to ? from.name : `${from.name} – ${to.name}`;
}

function refusalTable(items: readonly Rejection[], name: string, times: string, why: string): HTMLElement {
  return table(items, [
    { heading: name, cell: (r) => trainLink(r.id), tight: true },
    { heading: "Route", cell: (r) => wantedRoute(r.request) },
    { heading: times, cell: (r) => wantedWindow(r.request), tight: true },
    { heading: "Weight", cell: (r) => number(r.request.weight) },
    { heading: "Reason", cell: reasonBadge },
    { heading: "Place", cell: (r) => (r.obstacles[0] ? trainLink(r.id, placeOf(r.obstacles[0])) : "") },
    { heading: why, cell: (r) => r.explanation },
  ]);
}

function reasonBadge(rejection: Rejection): HTMLElement {
  return html("span", { class: `badge ${rejection.reason}` }, rejection.reason);
}

export function showList(
  id: string,
  heading: string,
  hint: string,
  length: number,
  makeTable: () => HTMLElement,
): void {
  const panel = byId(id, HTMLElement);
  panel.hidden = length === 0;
  panel.append(
    html(
      "div",
      { class: "bar" },
      html("h2", {}, heading),
      html("span", { class: "hint" }, `${count(length, "row")}. ${hint}`),
    ),
    html("div", { class: "scroll" }, makeTable()),
  );
}

function showDetails(name: string, badge: Content, ...content: Content[]): void {
  const panel = byId("details", HTMLElement);
  panel.replaceChildren(
    html(
      "div",
      { class: "bar" },
      html("h2", {}, name),
      badge,
      button(() => goToTrain(undefined), { "aria-label": "Close" }, "×"),
    ),
    ...content,
  );
  panel.hidden = false;
  panel.scrollTop = 0;
}

import { isPlanned, type Figure, type Report, type Summary } from "./data";
import { byId, html, type Content } from "./dom";
import { count, number } from "./format";

export function showHeadline(report: Report): void {
  const { summary, rejections } = report;
  const { paths } = summary;
  const { journey_seconds: journey, catalogue } = paths;
  const planned = [
    paths.requests > 0 || !catalogue
      ? `${number(paths.requests - rejections.length)} of ${count(paths.requests, "request")}`
      : "",
    catalogue ? `${number(catalogue.chosen)} of ${count(catalogue.paths, "catalogue path")}` : "",
  ];
  document.title = `${report.title} – Highball plan`;
  byId("title", HTMLElement).textContent = `Freight plan: ${report.title}`;
  byId("run", HTMLElement).textContent = [
    "Checked against every rule",
    count(report.stations.length, "station"),
    count(report.trains.filter((train) => !isPlanned(train)).length, "fixed train"),
    `${paths.method === "fcfs" ? "first come, first served" : paths.method === "search" ? `search with seed ${summary.seed}` : paths.method}, ${number(paths.seconds + (summary.locomotives?.seconds ?? 0), 1)} s`,
    `Highball ${summary.version}`,
  ].join(" · ");

  const reasons = (["outbid", "blocked", "impossible", "undecided"] as const)
    .map((reason) => ({ reason, amount: rejections.filter((rejection) => rejection.reason === reason).length }))
    .filter(({ amount }) => amount > 0)
    .map(({ reason, amount }) => `${number(amount)} ${reason}`);
  // Lower bounds are rounded down, so that they stay true.
  const atLeast = (seconds: number): string => `${number(Math.floor(seconds / 360) / 10)} h`;
  const pathCards = [
    card("Trains planned", number(paths.planned), "", planned.filter(Boolean).join(", ")),
    card(
      "Weight run",
      number(paths.value),
      gap(paths),
      `No plan runs more than ${number(paths.bound)}${catalogue ? "" : ` of the ${number(paths.requested_weight)} requested`}.`,
    ),
    card(
      "Total journey time",
      `${number(journey.value / 3600, 1)} h`,
      gap(journey),
      `No plan of this weight takes under ${atLeast(journey.bound)}${journey.bound_same_trains > journey.bound ? `; these trains need ${atLeast(journey.bound_same_trains)}` : ""}.`,
    ),
    catalogue && paths.requests === 0
      ? card(
          "Paths not chosen",
          number(catalogue.paths - catalogue.chosen),
          "",
          "The list below says what displaced each.",
        )
      : card("Requests rejected", number(rejections.length), "", reasons.join(", ") || "Every request runs."),
  ];
  const hasPaths = paths.requests > 0 || catalogue !== undefined || !summary.locomotives;
  byId("figures", HTMLElement).append(...(hasPaths ? pathCards : []), ...locomotiveCards(summary));

  const notice = byId("notice", HTMLElement);
  notice.textContent = [
    summary.interrupted ? "The search was stopped early; this is the best plan that it had found." : "",
    summary.fixed_conflicts > 0
      ? `The fixed trains break a rule among themselves ${count(summary.fixed_conflicts, "time")}; “highball check” lists them. No planned train is involved.`
      : "",
  ]
    .join(" ")
    .trim();
  notice.hidden = notice.textContent === "";
}

function locomotiveCards({ locomotives }: Summary): HTMLElement[] {
  if (!locomotives) return [];
  const { unhauled, empty_km: empty, fleet, trains } = locomotives;
  return [
    card(
      "Trains hauled",
      `${number(trains - unhauled.value)} of ${number(trains)}`,
      gap({ ...unhauled, value: trains - unhauled.value, bound: trains - unhauled.bound }),
      unhauled.value === 0
        ? "Every freight train has its locomotives."
        : `No plan hauls more than ${number(trains - unhauled.bound)}.`,
    ),
    card(
      fleet === null ? "Locomotives needed" : `Locomotives used, of ${number(fleet)}`,
      number(locomotives.value),
      gap(locomotives),
      `This timetable needs at least ${number(locomotives.bound)}${locomotives.method === "search" ? "" : `; rostered by ${locomotives.method}`}.`,
    ),
    card(
      "Empty running",
      `${number(empty.value, 0)} km`,
      empty.bound > 0 || empty.value === 0 ? gap(empty) : "",
      `${number(empty.light, 0)} km light and ${number(empty.ride, 0)} km riding. This fleet needs at least ${number(Math.floor(empty.bound))} km.`,
    ),
    card(
      "Utilisation",
      `${number(100 * locomotives.utilisation, 0)}%`,
      "",
      `Of the time is spent hauling, for ${number(locomotives.haul_km, 0)} km.`,
    ),
  ];
}

function card(heading: string, value: string, badge: Content, note: string): HTMLElement {
  return html(
    "div",
    { class: "figure" },
    html("h2", {}, heading),
    html("strong", {}, value),
    badge,
    html("p", {}, note),
  );
}

/** How far the best possible value can lie from this one, as a share of it, rounded up. */
function gap(figure: Figure): Content {
  if (figure.status === "optimal") return html("span", { class: "badge optimal" }, "optimal");
  if (figure.value === 0) return "";
  return html(
    "span",
    { class: "badge" },
    `best is within ${number(Math.ceil((1000 * Math.abs(figure.bound - figure.value)) / figure.value) / 10)}%`,
  );
}

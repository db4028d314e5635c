import { card, gap } from "./cards";
import { isPlanned, type Report, type Summary } from "./data";
import { byId } from "./dom";
import { count, duration, number } from "./format";
import { stationCards } from "./station/movements";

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
    `${paths.method === "fcfs" ? "first come, first served" : paths.method === "search" ? `search with seed ${summary.seed}` : paths.method}, ${number(paths.seconds + (summary.wagons?.seconds ?? 0) + (summary.locomotives?.seconds ?? 0) + (summary.stations?.seconds ?? 0) + (summary.feedback?.seconds ?? 0), 1)} s`,
    `Highball ${summary.version}`,
  ].join(" · ");

  const reasons = (["outbid", "blocked", "impossible", "service", "undecided"] as const)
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
  const hasPaths =
    paths.requests > 0 || catalogue !== undefined || !(summary.locomotives ?? summary.wagons ?? summary.stations);
  byId("figures", HTMLElement).append(
    ...(hasPaths ? pathCards : []),
    ...wagonCards(summary),
    ...locomotiveCards(summary),
    ...stationCards(summary.stations),
  );

  const notice = byId("notice", HTMLElement);
  notice.textContent = [
    summary.interrupted ? "The search was stopped early; this is the best plan that it had found." : "",
    summary.feedback?.moved
      ? `${count(summary.feedback.moved, "train")} moved to suit the locomotives or the stations, for ${summary.feedback.added_seconds > 0 ? duration(summary.feedback.added_seconds) : "no"} more journey time.${summary.feedback.locomotives_before === null ? "" : ` A first try without that had ${count(summary.feedback.locomotives_before, "locomotive")}.`}`
      : "",
    summary.fixed_conflicts > 0
      ? `The fixed trains break a rule among themselves ${count(summary.fixed_conflicts, "time")}; “highball check” lists them. No planned train is involved.`
      : "",
  ]
    .join(" ")
    .trim();
  notice.hidden = notice.textContent === "";
}

function wagonCards({ wagons }: Summary): HTMLElement[] {
  if (!wagons || wagons.groups === 0) return [];
  const { delivered, transit_hours: transit } = wagons;
  const atLeast = (hours: number): string => number(Math.floor(10 * hours) / 10);
  return [
    card(
      "Wagons delivered",
      `${number(delivered.value)} of ${number(wagons.wagons)}`,
      gap(delivered),
      `These trains deliver at most ${number(delivered.bound)}.`,
    ),
    card(
      "Wagon-hours in transit",
      number(transit.value, 1),
      gap(transit),
      `These groups need at least ${atLeast(transit.bound)}${transit.bound_same_itineraries > transit.bound ? `; by these itineraries, ${atLeast(transit.bound_same_itineraries)}` : ""}.`,
    ),
    card(
      "Wagon-hours at exchanges",
      number(wagons.value, 1),
      gap(wagons),
      `At least ${atLeast(wagons.bound)}. ${count(wagons.exchanges, "exchange")}, in ${number(wagons.group_hours, 1)} group-hours.`,
    ),
    card(
      "Groups undelivered",
      number(wagons.undelivered),
      "",
      wagons.undelivered > 0 ? "The list below says why." : "Every group arrives.",
    ),
  ];
}

function locomotiveCards({ locomotives, paths }: Summary): HTMLElement[] {
  if (!locomotives) return [];
  const { unhauled, empty_km: empty, fleet, trains } = locomotives;
  return [
    card(
      "Trains hauled",
      `${number(trains - unhauled.value)} of ${number(trains)}`,
      gap({ ...unhauled, value: trains - unhauled.value, bound: trains - unhauled.bound }),
      unhauled.value === 0
        ? "Every freight train has its locomotives."
        : `This timetable hauls at most ${number(trains - unhauled.bound)}.`,
    ),
    card(
      fleet === null ? "Locomotives needed" : `Locomotives used, of ${number(fleet)}`,
      number(locomotives.value),
      gap(locomotives),
      `This timetable needs at least ${number(locomotives.bound)}${paths.requests > 0 ? `, and any other ${number(locomotives.bound_any_timetable)}` : ""}${locomotives.method === "search" ? "" : `; rostered by ${locomotives.method}`}.`,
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

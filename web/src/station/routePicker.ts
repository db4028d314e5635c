import { at, sum, triples } from "../shared/arrays";
import { html, labelled, menu } from "../shared/dom";
import { number } from "../shared/format";
import type { LayoutData, ShownRouteData } from "../shared/serverTypes";
import type { TrackPlan } from "./trackPlan";

type Routes = readonly ShownRouteData[];

/** Three menus that choose a route to highlight: its start, its end, and which of the routes between them. */
export function routePicker(routes: Routes, layout: LayoutData, plan: TrackPlan): HTMLElement[] {
  const endSlot = html("span");
  const routeSlot = html("span");
  const offerRoutes = (between: Routes): void => {
    const names = between.map((_, i) => `${i + 1} of ${between.length}`);
    const choice = menu(names, (index) => showRoute(at(between, index), layout, plan));
    routeSlot.replaceChildren(labelled("Route", choice));
  };
  const offerEnds = (fromStart: Routes): void => {
    endSlot.replaceChildren(labelled("To", placeMenu(fromStart, "to", offerRoutes)));
  };
  return [labelled("From", placeMenu(routes, "from", offerEnds)), endSlot, routeSlot];
}

/** A menu of the places at one end of the routes, which passes on the routes that have the chosen place there. */
function placeMenu(routes: Routes, end: "from" | "to", onChoice: (routes: Routes) => void): HTMLElement {
  const places = [...new Set(routes.map((route) => route[end]))];
  return menu(places, (index) => onChoice(routes.filter((route) => route[end] === places[index])));
}

function showRoute(route: ShownRouteData, layout: LayoutData, plan: TrackPlan): void {
  const parts = triples(route.parts).map(([track, from, to]) => ({ track, from, to }));
  const metres = sum(parts, ({ track, from, to }) => at(layout.tracks, track).metres * (to - from));
  plan.highlight({ parts, caption: `${route.from} → ${route.to}, ${number(metres, 0)} m` });
}

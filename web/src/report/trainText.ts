// How trains and requests are put in words.
import { at } from "../shared/arrays";
import { clock } from "../shared/format";
import type { Request, Train } from "./report";

export function wantedRoute(request: Request): string {
  return `${request.origin.name} → ${request.destination.name}`;
}

export function wantedWindow(request: Request): string {
  return `${clock(request.ready)}–${clock(request.due)}`;
}

export function trainKind(train: Train): string {
  if (train.kind === "unchosen") return "unchosen path";
  if (train.kind === "light") return "light engine";
  if (train.request) return "planned freight";
  return train.kind === "other" ? "fixed" : `fixed ${train.kind}`;
}

export function trainJourney(train: Train): string {
  const first = at(train.visits, 0);
  const last = at(train.visits, -1);
  return `${first.station.name} ${clock(first.departure)} → ${last.station.name} ${clock(last.arrival)}`;
}

import { at, unchosenKind, type Request, type Train } from "./data";

const two = (n: number): string => String(Math.floor(n)).padStart(2, "0");

/** HH:MM, with seconds only where there are any. Hours run past 24, as in the tables. */
export function clock(time: number): string {
  const seconds = Math.round(time);
  return `${two(seconds / 3600)}:${two((seconds / 60) % 60)}${seconds % 60 === 0 ? "" : `:${two(seconds % 60)}`}`;
}

export function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds > 0 && seconds < 60) return `${seconds} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${two(minutes % 60)} min`;
}

/** A duration to the second. */
export function exactly(seconds: number): string {
  return seconds < 60 || seconds % 60 === 0
    ? duration(seconds)
    : `${duration(seconds - (seconds % 60))} ${seconds % 60} s`;
}

export function number(value: number, decimals = 6): string {
  return value.toLocaleString("en", { maximumFractionDigits: decimals });
}

export function count(amount: number, noun: string): string {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Letter case and accents don't matter to a search. */
export function fold(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

export function wantedRoute(request: Request): string {
  return `${request.origin.name} → ${request.destination.name}`;
}

export function wantedWindow(request: Request): string {
  return `${clock(request.ready)}–${clock(request.due)}`;
}

export function trainKind(train: Train): string {
  if (train.kind === unchosenKind) return "unchosen path";
  if (train.kind === "light") return "light engine";
  return train.request ? "planned freight" : train.kind === "other" ? "fixed" : `fixed ${train.kind}`;
}

export function trainRun(train: Train): string {
  const [first, last] = [at(train.visits, 0), at(train.visits, -1)];
  return `${first.station.name} ${clock(first.departure)} → ${last.station.name} ${clock(last.arrival)}`;
}

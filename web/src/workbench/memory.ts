// The server keeps the scenario. The browser keeps what has been typed but not sent, and which view and table are
// shown, so that a reload loses nothing.

export function recall(key: string): string | undefined {
  return sessionStorage.getItem(key) ?? undefined;
}

export function remember(key: string, value: string | undefined): void {
  if (value === undefined) sessionStorage.removeItem(key);
  else sessionStorage.setItem(key, value);
}

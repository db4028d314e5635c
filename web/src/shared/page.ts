// What every page that a command writes has: its data, and a header.
import { byId } from "./dom";

/** The JSON that the command put in the page. The caller knows its type. */
export function pageData(): unknown {
  return JSON.parse(byId("data", HTMLScriptElement).text);
}

export function showHeader(title: string, facts: readonly string[]): void {
  document.title = title;
  byId("title", HTMLElement).textContent = title;
  byId("run", HTMLElement).textContent = facts.join(" · ");
}

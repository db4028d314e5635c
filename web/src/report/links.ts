// The address's fragment names the train or rejection that is shown. So the selection can be bookmarked and sent on,
// and the browser's Back button works.
import { html, type Content } from "../shared/dom";

function fragmentOf(id: string, obstacle = 0): string {
  const parts = new URLSearchParams({ train: id });
  if (obstacle > 0) parts.set("place", String(obstacle));
  return `#${parts.toString()}`;
}

/** A link to a train, or to the place of one of a rejection's obstacles. */
export function trainLink(id: string, text: Content = id, obstacle = 0): HTMLAnchorElement {
  return html("a", { href: fragmentOf(id, obstacle) }, text);
}

/** Goes to a train's address, or to no train's, and tells the listener even if the address does not change. */
export function goToTrain(id: string | undefined): void {
  putInAddress(id);
  window.dispatchEvent(new HashChangeEvent("hashchange"));
}

/** Puts a train in the address without telling the listener. */
export function putInAddress(id: string | undefined): void {
  history.pushState(null, "", id === undefined ? "#" : fragmentOf(id));
}

export function onLinkFollowed(show: (id: string | undefined, obstacle: number) => void): void {
  const follow = (): void => {
    const parts = new URLSearchParams(location.hash.slice(1));
    show(parts.get("train") ?? undefined, Number(parts.get("place")));
  };
  window.addEventListener("hashchange", follow);
  document.addEventListener("click", (event) => {
    // A link to the present address raises no event, but the user may have moved the view since.
    if (event.target instanceof Element && event.target.closest("a")?.getAttribute("href") === location.hash) follow();
  });
  follow();
}

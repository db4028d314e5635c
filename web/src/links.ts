// A train or a rejection is shown by the address's fragment, so it can be bookmarked, sent on, and gone back from.
import { html, type Content } from "./dom";

const address = (id: string, obstacle = 0): string =>
  `#${new URLSearchParams({ train: id, ...(obstacle > 0 && { place: String(obstacle) }) }).toString()}`;

/** A link to a train, or to the place of one of a rejection's obstacles. */
export function trainLink(id: string, text: Content = id, obstacle = 0): HTMLAnchorElement {
  return html("a", { href: address(id, obstacle) }, text);
}

/** Goes to a train's address, or to none, and tells the listener even if the address is already that. */
export function goToTrain(id: string | undefined): void {
  markTrain(id);
  window.dispatchEvent(new HashChangeEvent("hashchange"));
}

/** Puts a train in the address without telling the listener. */
export function markTrain(id: string | undefined): void {
  history.pushState(null, "", id === undefined ? "#" : address(id));
}

export function onLinkFollowed(show: (id: string | undefined, obstacle: number) => void): void {
  const follow = (): void => {
    const parts = new URLSearchParams(location.hash.slice(1));
    show(parts.get("train") ?? undefined, Number(parts.get("place")));
  };
  window.addEventListener("hashchange", follow);
  document.addEventListener("click", (event) => {
    // A link to the present address changes nothing, but the user may have moved the view since.
    if (event.target instanceof Element && event.target.closest("a")?.getAttribute("href") === location.hash) follow();
  });
  follow();
}

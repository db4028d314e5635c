// Elements are built from nodes and plain strings only, so users' text is never read as markup.

type Attributes = Record<string, string | number>;
export type Content = Node | string;

function fill<E extends Element>(element: E, attributes: Attributes, children: Content[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Content[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Content[]
): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId<E extends Element>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} #${id}.`);
  return element;
}

export function button(onClick: () => void, attributes: Attributes, ...children: Content[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

export interface Column<T> {
  readonly heading: string;
  readonly cell: (item: T) => Content;
  /** Never wrapped. */
  readonly tight?: boolean;
}

/** A table that shows its first rows at once and the rest on request, so that a long one doesn't slow the page. */
export function table<T>(items: readonly T[], columns: readonly Column<T>[]): HTMLElement {
  const firstRows = 300;
  const row = (item: T): HTMLElement =>
    html("tr", {}, ...columns.map((column) => html("td", column.tight ? { class: "tight" } : {}, column.cell(item))));
  const body = html("tbody", {}, ...items.slice(0, firstRows).map(row));
  const head = html(
    "thead",
    {},
    html("tr", {}, ...columns.map((column) => html("th", { scope: "col" }, column.heading))),
  );
  const more = button(
    () => {
      for (const item of items.slice(firstRows)) body.append(row(item));
      more.remove();
    },
    { class: "more" },
    `Show all ${items.length}`,
  );
  return html("div", {}, html("table", {}, head, body), items.length > firstRows ? more : "");
}

/** A table under a heading that counts its rows; nothing if it has none. */
export function panel<T>(heading: string, items: readonly T[], columns: readonly Column<T>[]): Content {
  if (items.length === 0) return "";
  return html(
    "section",
    { class: "panel" },
    html("div", { class: "bar" }, html("h2", {}, `${heading} (${items.length.toLocaleString("en")})`)),
    html("div", { class: "scroll" }, table(items, columns)),
  );
}

/** A list to choose from, which tells of its first choice at once. */
export function menu(names: readonly string[], onChoice: (index: number) => void, first = 0): HTMLSelectElement {
  const element = html("select", {}, ...names.map((name) => html("option", {}, name)));
  element.selectedIndex = first;
  element.addEventListener("change", () => onChoice(element.selectedIndex));
  onChoice(first);
  return element;
}

export function labelled(name: string, control: HTMLElement): HTMLElement {
  return html("label", {}, `${name} `, control);
}

/** Each entry is a colour or a sign, and what it means. */
export function legendItems(entries: readonly (readonly [string, string])[]): HTMLElement[] {
  return entries.map(([sign, name]) => {
    const key = html("i", { class: "sign" }, sign.startsWith("#") ? "" : sign);
    if (sign.startsWith("#")) key.style.borderTop = `4px solid ${sign}`;
    return html("li", {}, key, name);
  });
}

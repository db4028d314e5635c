// Elements are built from nodes and plain strings only, so users' text is never read as markup.

type Attributes = Record<string, string | number>;

/** A child of an element. The empty string stands for no child. */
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

/** Makes a button of the page's HTML do something. */
export function onClick(id: string, action: () => unknown): void {
  byId(id, HTMLButtonElement).addEventListener("click", () => void action());
}

/** A panel's top or bottom row, with its heading or its controls. */
export function bar(...children: Content[]): HTMLElement {
  return html("div", { class: "bar" }, ...children);
}

export function panel(...children: Content[]): HTMLElement {
  return html("section", { class: "panel" }, ...children);
}

export function hint(text: string): HTMLElement {
  return html("span", { class: "hint" }, text);
}

/** A short label, coloured by the style of that name if there is one. */
export function badge(text: string, style = ""): HTMLElement {
  return html("span", { class: `badge ${style}` }, text);
}

/** A list to choose from. It reports its first choice at once. */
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

/** A line's colour or a sign, with its meaning. */
export type LegendEntry = { colour: string; meaning: string } | { sign: string; meaning: string };

export function legendItem(entry: LegendEntry): HTMLElement {
  const key = html("i", { class: "sign" });
  if ("sign" in entry) key.textContent = entry.sign;
  else key.style.borderTop = `4px solid ${entry.colour}`;
  return html("li", {}, key, entry.meaning);
}

import { bar, button, html, panel, type Content } from "./dom";
import { number } from "./format";

const rowsAtFirst = 300;

export interface Column<T> {
  readonly heading: string;
  readonly cell: (item: T) => Content;
  /** Whether the cells are kept on one line. */
  readonly tight?: boolean;
}

/** A table that shows its first rows at once and the rest on request, so that a long table doesn't slow the page. */
export function table<T>(items: readonly T[], columns: readonly Column<T>[]): HTMLElement {
  const rowOf = (item: T): HTMLElement =>
    html("tr", {}, ...columns.map((column) => html("td", column.tight ? { class: "tight" } : {}, column.cell(item))));
  const headings = columns.map((column) => html("th", { scope: "col" }, column.heading));
  const body = html("tbody", {}, ...items.slice(0, rowsAtFirst).map(rowOf));
  const element = html("div", {}, html("table", {}, html("thead", {}, html("tr", {}, ...headings)), body));
  if (items.length > rowsAtFirst) {
    const showRest = (): void => {
      for (const item of items.slice(rowsAtFirst)) body.append(rowOf(item));
      more.remove();
    };
    const more = button(showRest, { class: "more" }, `Show all ${items.length}`);
    element.append(more);
  }
  return element;
}

/** A table under a heading that counts its rows. A table without rows is left out. */
export function tablePanel<T>(heading: string, items: readonly T[], columns: readonly Column<T>[]): Content {
  if (items.length === 0) return "";
  return panel(
    bar(html("h2", {}, `${heading} (${number(items.length)})`)),
    html("div", { class: "scroll" }, table(items, columns)),
  );
}

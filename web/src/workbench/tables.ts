import { button, byId, html } from "../dom";
import { count, number } from "../format";
import { ask, type Fault, type Page, type Scenario } from "./api";
import type { Bench } from "./bench";
import { Grid, type Edit } from "./grid";
import { recall, remember } from "./memory";
import { attempt, placeOf } from "./problems";

const pageRows = 100;

/** The list of faults, and the choice of a table and of a page of its rows. */
export class Tables {
  private readonly menu = byId("table", HTMLSelectElement);
  private readonly find = byId("find", HTMLInputElement);
  private readonly grid = new Grid(
    (edit) => this.save(edit),
    (row) => this.change("DELETE", `rows/${row}`),
  );
  private name = recall("table") ?? "requests";
  private offset = 0;
  private matches = 0;
  private asked = 0;

  constructor(private readonly bench: Bench) {
    bench.onChange((scenario) => this.showScenario(scenario));
    this.menu.addEventListener("change", () => void this.show(this.menu.value, 0));
    this.find.addEventListener("input", () => void this.turnTo(0));
    byId("earlier", HTMLButtonElement).addEventListener(
      "click",
      () => void this.turnTo(Math.max(0, this.offset - pageRows)),
    );
    byId("later", HTMLButtonElement).addEventListener(
      "click",
      () => this.offset + pageRows < this.matches && void this.turnTo(this.offset + pageRows),
    );
    byId("add-row", HTMLButtonElement).addEventListener("click", () => void this.addRow());
  }

  /** Saves a cell that was being typed in when the page was reloaded. */
  async resume(): Promise<void> {
    const typed = JSON.parse(recall("typed") ?? "null") as (Edit & { version: number }) | null;
    remember("typed", undefined);
    if (typed && typed.version === this.bench.scenario?.version) await this.save(typed);
    byId("grid", HTMLElement).addEventListener("input", () =>
      remember("typed", JSON.stringify({ ...this.grid.typed, version: this.bench.scenario?.version })),
    );
  }

  /** Shows a table's last page, and resolves to the number of its last row. */
  async showEnd(name: string): Promise<number> {
    const last = (this.bench.scenario?.tables.find((table) => table.name === name)?.rows ?? 0) + 1;
    await this.showRow(name, last);
    this.grid.reveal(last);
    return last;
  }

  private async addRow(): Promise<void> {
    await this.change("POST", "rows?sound=false", { cells: {} });
    this.grid.focus(await this.showEnd(this.name));
  }

  private showRow(name: string, row: number): Promise<void> {
    return this.show(name, pageRows * Math.floor(Math.max(0, row - 2) / pageRows));
  }

  private show(name: string, offset: number): Promise<void> {
    remember("table", (this.name = this.menu.value = name));
    this.find.value = "";
    return this.turnTo(offset);
  }

  private async turnTo(offset: number): Promise<void> {
    const ticket = ++this.asked;
    this.offset = offset;
    await this.bench.settled();
    const query = new URLSearchParams({ find: this.find.value, offset: String(offset), limit: String(pageRows) });
    const page = await ask<Page>("GET", `tables/${encodeURIComponent(this.name)}?${query.toString()}`).catch(
      () => undefined,
    );
    if (!page || ticket !== this.asked) return;
    if (page.rows.length === 0 && offset > 0) return this.turnTo(0);
    this.matches = page.matches;
    byId("rows", HTMLElement).textContent =
      page.matches > pageRows
        ? `${number(offset + 1)}–${number(offset + page.rows.length)} of ${number(page.matches)}`
        : count(page.matches, "row");
    for (const id of ["earlier", "later"]) byId(id, HTMLElement).hidden = page.matches <= pageRows;
    this.grid.show(page, this.bench.scenario?.faults.filter((fault) => fault.table === page.name) ?? []);
  }

  private save({ table, row, position, column, text }: Edit): Promise<unknown> {
    remember("typed", undefined);
    return row === 1
      ? this.change("PUT", `columns/${position}`, { name: text }, table)
      : this.change("PATCH", `rows/${row}`, { cells: { [column]: text } }, table);
  }

  private change(method: string, path: string, body?: object, table = this.name): Promise<unknown> {
    return attempt(this.bench.problem, () =>
      this.bench.change(method, `tables/${encodeURIComponent(table)}/${path}`, body),
    );
  }

  private showScenario({ version, tables, faults }: Scenario): void {
    if (version === 0) return;
    this.menu.replaceChildren(
      ...tables.map(({ name, rows }) => html("option", { value: name }, `${name} (${number(rows)})`)),
    );
    this.menu.value = this.name = tables.some((table) => table.name === this.name) ? this.name : "requests";
    const errors = faults.filter((fault) => !fault.is_warning).length;
    const list = byId("faults", HTMLElement);
    list.hidden = faults.length === 0;
    list.replaceChildren(
      html(
        "div",
        { class: "bar" },
        html(
          "h2",
          {},
          errors > 0 ? `${count(errors, "fault")} to mend before planning` : count(faults.length, "warning"),
        ),
      ),
      html("ul", {}, ...faults.map((fault) => this.item(fault))),
    );
    void this.turnTo(this.offset);
  }

  private item(fault: Fault): HTMLElement {
    const { table, row, column } = fault;
    const place = table
      ? button(
          () => void this.showRow(table, row ?? 1).then(() => this.grid.focus(row ?? 1, column)),
          { class: "link" },
          placeOf(fault),
        )
      : html("b", {}, placeOf(fault));
    return html(
      "li",
      {},
      html("span", { class: fault.is_warning ? "badge" : "badge blocked" }, fault.is_warning ? "warning" : "fault"),
      " ",
      place,
      ` ${fault.message} ${fault.remedy}`,
    );
  }
}

import { badge, bar, button, byId, html, onClick } from "../shared/dom";
import { count, number } from "../shared/format";
import type { Fault, ScenarioState, TablePage } from "../shared/serverTypes";
import { ask } from "./api";
import { Grid, headerRow, type Edit } from "./grid";
import { recall, remember } from "./memory";
import type { OpenScenario } from "./openScenario";
import { attempt, placeOf } from "./problems";

const rowsPerPage = 100;
const defaultTable = "requests";

/** The list of faults, and the choice of a table and of a page of its rows. */
export class Tables {
  private readonly menu = byId("table", HTMLSelectElement);
  private readonly find = byId("find", HTMLInputElement);
  private readonly grid = new Grid(
    (edit) => this.save(edit),
    (row) => this.change("DELETE", `rows/${row}`),
  );
  private name = recall("table") ?? defaultTable;
  private offset = 0;
  private matches = 0;
  /** Counts the requests for pages, so that a late answer to an earlier request is dropped. */
  private pagesRequested = 0;

  constructor(private readonly scenario: OpenScenario) {
    scenario.onChange((state) => this.showScenario(state));
    this.menu.addEventListener("change", () => void this.show(this.menu.value, 0));
    this.find.addEventListener("input", () => void this.turnTo(0));
    onClick("earlier", () => this.turnTo(Math.max(0, this.offset - rowsPerPage)));
    onClick("later", async () => {
      if (this.offset + rowsPerPage < this.matches) await this.turnTo(this.offset + rowsPerPage);
    });
    onClick("add-row", () => this.addRow());
  }

  /** Saves a cell that was being typed in when the page was reloaded, and notes what is typed from here on. */
  async resumeTyping(): Promise<void> {
    const typed = JSON.parse(recall("typed") ?? "null") as (Edit & { version: number }) | null;
    remember("typed", undefined);
    if (typed && typed.version === this.scenario.state?.version) await this.save(typed);
    byId("grid", HTMLElement).addEventListener("input", () =>
      remember("typed", JSON.stringify({ ...this.grid.typed, version: this.scenario.state?.version })),
    );
  }

  /** Shows a table's last page, and resolves to the number of its last row. */
  async showEnd(name: string): Promise<number> {
    const lastRow = headerRow + (this.scenario.state?.tables.find((table) => table.name === name)?.rows ?? 0);
    await this.showRow(name, lastRow);
    this.grid.reveal(lastRow);
    return lastRow;
  }

  private async addRow(): Promise<void> {
    await this.change("POST", "rows?sound=false", { cells: {} });
    this.grid.focus(await this.showEnd(this.name));
  }

  private showRow(name: string, row: number): Promise<void> {
    const index = Math.max(0, row - headerRow - 1);
    return this.show(name, rowsPerPage * Math.floor(index / rowsPerPage));
  }

  private show(name: string, offset: number): Promise<void> {
    this.name = name;
    this.menu.value = name;
    this.find.value = "";
    remember("table", name);
    return this.turnTo(offset);
  }

  private async turnTo(offset: number): Promise<void> {
    this.pagesRequested++;
    const request = this.pagesRequested;
    this.offset = offset;
    await this.scenario.settled();
    const query = new URLSearchParams({ find: this.find.value, offset: String(offset), limit: String(rowsPerPage) });
    const path = `tables/${encodeURIComponent(this.name)}?${query.toString()}`;
    const page = await ask<TablePage>("GET", path).catch(() => undefined);
    if (!page || request !== this.pagesRequested) return;
    if (page.rows.length === 0 && offset > 0) await this.turnTo(0);
    else this.showPage(page);
  }

  private showPage(page: TablePage): void {
    const hasOtherPages = page.matches > rowsPerPage;
    this.matches = page.matches;
    byId("rows", HTMLElement).textContent = hasOtherPages
      ? `${number(this.offset + 1)}–${number(this.offset + page.rows.length)} of ${number(page.matches)}`
      : count(page.matches, "row");
    for (const id of ["earlier", "later"]) byId(id, HTMLElement).hidden = !hasOtherPages;
    this.grid.show(page, this.scenario.state?.faults.filter((fault) => fault.table === page.name) ?? []);
  }

  private save({ table, row, position, column, text }: Edit): Promise<unknown> {
    remember("typed", undefined);
    if (row === headerRow) return this.change("PUT", `columns/${position}`, { name: text }, table);
    return this.change("PATCH", `rows/${row}`, { cells: { [column]: text } }, table);
  }

  private change(method: string, path: string, body?: object, table = this.name): Promise<unknown> {
    return attempt(this.scenario.problemBox, () =>
      this.scenario.change(method, `tables/${encodeURIComponent(table)}/${path}`, body),
    );
  }

  private showScenario({ version, tables, faults }: ScenarioState): void {
    if (version === 0) return;
    if (!tables.some((table) => table.name === this.name)) this.name = defaultTable;
    this.menu.replaceChildren(
      ...tables.map(({ name, rows }) => html("option", { value: name }, `${name} (${number(rows)})`)),
    );
    this.menu.value = this.name;
    this.showFaults(faults);
    void this.turnTo(this.offset);
  }

  private showFaults(faults: readonly Fault[]): void {
    const errors = faults.filter((fault) => !fault.is_warning).length;
    const heading = errors > 0 ? `${count(errors, "fault")} to mend before planning` : count(faults.length, "warning");
    const list = byId("faults", HTMLElement);
    list.hidden = faults.length === 0;
    list.replaceChildren(bar(html("h2", {}, heading)), html("ul", {}, ...faults.map((fault) => this.faultItem(fault))));
  }

  private faultItem(fault: Fault): HTMLElement {
    const { table } = fault;
    const severity = fault.is_warning ? badge("warning") : badge("fault", "blocked");
    const place = table
      ? button(() => void this.goToCell(table, fault.row ?? headerRow, fault.column), { class: "link" }, placeOf(fault))
      : html("b", {}, placeOf(fault));
    return html("li", {}, severity, " ", place, ` ${fault.message} ${fault.remedy}`);
  }

  private async goToCell(table: string, row: number, column: string | null): Promise<void> {
    await this.showRow(table, row);
    this.grid.focus(row, column);
  }
}

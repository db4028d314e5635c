import { button, byId, html } from "../shared/dom";
import type { Fault, TablePage, TableRow } from "../shared/serverTypes";

export const headerRow = 1;
/** The width of a column, in letters. */
const columnWidth = { least: 5, most: 28, ofUnnamed: 8, padding: 3 };

/** A cell of a table. Its row is numbered as in a spreadsheet, and its position is counted from 0. */
interface Cell {
  readonly table: string;
  readonly row: number;
  readonly position: number;
  readonly column: string;
}

export interface Edit extends Cell {
  readonly text: string;
}

type Control = HTMLInputElement | HTMLButtonElement;

/** A control with its place among the grid's controls. */
interface Focus {
  readonly control: Control;
  readonly x: number;
  readonly y: number;
}

/**
 * A page of a table as cells to type in. The grid is one stop for the Tab key, and the arrow keys move within it. An
 * input's default value is the text that the server has, so a cell is being edited if its value differs from that.
 */
export class Grid {
  private readonly box = byId("grid", HTMLElement);
  private readonly note = byId("note", HTMLElement);
  private readonly help = this.note.textContent;
  private controls: Control[][] = [];
  private cells = new Map<Element | undefined, Cell>();
  private shape = "";
  private page?: TablePage;

  constructor(
    private readonly save: (edit: Edit) => Promise<unknown>,
    private readonly remove: (row: number) => Promise<unknown>,
  ) {
    this.box.addEventListener("keydown", (event) => this.onKey(event));
    this.box.addEventListener("focusin", () => this.onFocus());
    this.box.addEventListener("focusout", ({ target }) => {
      if (target instanceof HTMLInputElement) this.commit(target);
    });
  }

  /** The cell that has the focus, with its present text. */
  get typed(): Edit | undefined {
    const input = document.activeElement;
    if (!(input instanceof HTMLInputElement)) return undefined;
    const cell = this.cells.get(input);
    return cell && { ...cell, text: input.value };
  }

  /** The controls are kept if the rows are the same, so that the focus and what is being typed are kept too. */
  show(page: TablePage, faults: readonly Fault[]): void {
    const rows = [{ row: headerRow, cells: page.columns.map((column) => column.name) }, ...page.rows];
    const shape = JSON.stringify([page.name, rows.map(({ row, cells }) => [row, cells.length])]);
    const focus = this.findFocus();
    this.page = page;
    if (shape !== this.shape) this.build(page, rows);
    this.shape = shape;
    for (const [y, { row, cells }] of rows.entries()) {
      for (const [position, text] of cells.entries()) {
        const input = this.controls[y]?.[position];
        const edit = { table: page.name, row, position, column: page.columns[position]?.name ?? "", text };
        if (input instanceof HTMLInputElement) this.fill(input, edit, page, faults);
      }
    }
    if (focus) this.controls[Math.min(focus.y, this.controls.length - 1)]?.[focus.x]?.focus();
    this.onFocus();
  }

  focus(row: number, column?: string | null): void {
    const position = this.page?.columns.findIndex(({ name }) => name === column) ?? -1;
    enter(this.controlsOf(row)?.[Math.max(0, position)]);
  }

  reveal(row: number): void {
    this.controlsOf(row)?.[0]?.scrollIntoView({ block: "nearest" });
  }

  private controlsOf(row: number): Control[] | undefined {
    return this.controls.find((controls) => this.cells.get(controls[0])?.row === row);
  }

  private fill(input: HTMLInputElement, edit: Edit, page: TablePage, faults: readonly Fault[]): void {
    const { row, position, text } = edit;
    const column = page.columns[position];
    // A fault that names no column of the table is shown in its row's first cell.
    const isHere = (fault: Fault): boolean =>
      page.columns.some(({ name }) => name === fault.column) ? fault.column === column?.name : position === 0;
    const cellFaults = faults.filter((fault) => fault.row === row && isHere(fault));
    const label = row === headerRow ? `Name of column ${position + 1}` : `${column?.name ?? "extra"}, row ${row}`;
    if (input.value === input.defaultValue) input.value = text;
    input.defaultValue = text;
    input.title = cellFaults.map((fault) => `${fault.message} ${fault.remedy}`).join(" ") || (column?.note ?? "");
    input.setAttribute("aria-label", label);
    input.setAttribute("aria-invalid", String(cellFaults.some((fault) => !fault.is_warning)));
    input.parentElement?.classList.toggle("faulty", cellFaults.length > 0);
    this.cells.set(input, edit);
  }

  private build(page: TablePage, rows: readonly TableRow[]): void {
    const widths = page.columns.map((_, position) => {
      const lengths = rows.map(({ cells }) => cells[position]?.length ?? 0);
      return Math.min(columnWidth.most, Math.max(columnWidth.least, ...lengths));
    });
    this.cells = new Map();
    this.controls = rows.map((row) => this.buildControls(row, widths));
    (this.controls[1] ?? this.controls[0])?.[0]?.setAttribute("tabindex", "0");
    const [head = "", ...body] = rows.map(({ row }, y) => {
      const cells = (this.controls[y] ?? []).map((control) => html(row === headerRow ? "th" : "td", {}, control));
      return html("tr", {}, html("th", { scope: "row" }, String(row)), ...cells);
    });
    this.box.replaceChildren(
      html("table", { "aria-label": page.name }, html("thead", {}, head), html("tbody", {}, ...body)),
    );
  }

  private buildControls({ row, cells }: TableRow, widths: readonly number[]): Control[] {
    const controls: Control[] = cells.map((_, position) => {
      const width = (widths[position] ?? columnWidth.ofUnnamed) + columnWidth.padding;
      const input = html("input", { tabindex: -1, spellcheck: "false", style: `min-width: ${width}ch` });
      // A cell beyond the header has no column to be saved under.
      input.readOnly = position >= widths.length;
      return input;
    });
    if (row !== headerRow) {
      const attributes = { tabindex: -1, "aria-label": `Remove row ${row}`, title: "Remove the row" };
      controls.push(button(() => void this.remove(row), attributes, "×"));
    }
    return controls;
  }

  private findFocus(): Focus | undefined {
    for (const [y, controls] of this.controls.entries()) {
      for (const [x, control] of controls.entries()) {
        if (control === document.activeElement) return { control, x, y };
      }
    }
    return undefined;
  }

  /** Shows the focused cell's note, and makes that cell the one that the Tab key returns to. */
  private onFocus(): void {
    const control = this.findFocus()?.control;
    this.note.textContent = control?.title ? `${control.title} ${this.help}` : this.help;
    if (!control) return;
    this.box.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
    control.setAttribute("tabindex", "0");
  }

  private commit(input: HTMLInputElement): void {
    const cell = this.cells.get(input);
    if (!cell || input.value === input.defaultValue) return;
    input.defaultValue = input.value;
    void this.save({ ...cell, text: input.value });
  }

  private onKey(event: KeyboardEvent): void {
    const focus = this.findFocus();
    if (!focus) return;
    const { control } = focus;
    if (control instanceof HTMLInputElement && event.key === "Enter") this.commit(control);
    if (control instanceof HTMLInputElement && event.key === "Escape") {
      control.value = control.defaultValue;
      control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    const next = event.shiftKey ? undefined : this.neighbour(focus, event.key);
    if (!next) return;
    event.preventDefault();
    enter(next);
  }

  /** The control that an arrow key leads to. The caret moves within a text until it reaches the text's end. */
  private neighbour({ control, x, y }: Focus, key: string): Control | undefined {
    const isButton = control instanceof HTMLButtonElement;
    if (key === "ArrowUp") return this.controls[y - 1]?.[x];
    if (key === "ArrowDown") return this.controls[y + 1]?.[x];
    if (key === "ArrowLeft" && (isButton || control.selectionStart === 0)) return this.controls[y]?.[x - 1];
    if (key === "ArrowRight" && (isButton || control.selectionEnd === control.value.length)) {
      return this.controls[y]?.[x + 1];
    }
    return undefined;
  }
}

function enter(control: Control | undefined): void {
  control?.focus();
  if (control instanceof HTMLInputElement) control.select();
}

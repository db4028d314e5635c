import { button, byId, html } from "../dom";
import type { Fault, Page } from "./api";

/** A cell's new text. Row 1 is the header. */
export interface Edit {
  readonly table: string;
  readonly row: number;
  readonly position: number;
  readonly column: string;
  readonly text: string;
}

type Control = HTMLInputElement | HTMLButtonElement;

/** A page of a table as cells to type in. It is one stop for the Tab key, and the arrow keys move within it. */
export class Grid {
  private readonly box = byId("grid", HTMLElement);
  private readonly note = byId("note", HTMLElement);
  private readonly help = this.note.textContent;
  private controls: Control[][] = [];
  private cells = new Map<Element | null, Omit<Edit, "text">>();
  private shape = "";
  private page?: Page;

  constructor(
    private readonly save: (edit: Edit) => Promise<unknown>,
    private readonly remove: (row: number) => Promise<unknown>,
  ) {
    this.box.addEventListener("keydown", (event) => this.press(event));
    this.box.addEventListener("focusin", () => this.noteFocus());
    this.box.addEventListener("focusout", ({ target }) => target instanceof HTMLInputElement && this.commit(target));
  }

  /** The cell that has the focus, as it reads now. */
  get typed(): Edit | undefined {
    const [input, cell] = [document.activeElement, this.cells.get(document.activeElement)];
    return cell && input instanceof HTMLInputElement ? { ...cell, text: input.value } : undefined;
  }

  /** The cells stay where the rows are the same, so that the focus and what is being typed do too. */
  show(page: Page, faults: readonly Fault[]): void {
    const rows = [{ row: 1, cells: page.columns.map((column) => column.name) }, ...page.rows];
    const shape = JSON.stringify([page.name, rows.map(({ row, cells }) => [row, cells.length])]);
    const [y, x] = this.place();
    this.page = page;
    if (shape !== this.shape) this.build(page, rows);
    this.shape = shape;
    for (const [i, { row, cells }] of rows.entries()) {
      for (const [position, text] of cells.entries()) {
        const [input, column] = [this.controls[i]?.[position], page.columns[position]];
        if (!(input instanceof HTMLInputElement)) continue;
        const own = faults.filter(
          (fault) =>
            fault.row === row &&
            (page.columns.some(({ name }) => name === fault.column) ? fault.column === column?.name : position === 0),
        );
        if (input.value === input.defaultValue) input.value = text;
        input.defaultValue = text;
        input.title = own.map((fault) => `${fault.message} ${fault.remedy}`).join(" ") || (column?.note ?? "");
        input.setAttribute(
          "aria-label",
          row === 1 ? `Name of column ${position + 1}` : `${column?.name ?? "extra"}, row ${row}`,
        );
        input.setAttribute("aria-invalid", String(own.some((fault) => !fault.is_warning)));
        input.parentElement?.classList.toggle("faulty", own.length > 0);
        this.cells.set(input, { table: page.name, row, position, column: column?.name ?? "" });
      }
    }
    if (y >= 0) this.controls[Math.min(y, this.controls.length - 1)]?.[x]?.focus();
    this.noteFocus();
  }

  focus(row: number, column?: string | null): void {
    const position = this.page?.columns.findIndex(({ name }) => name === column) ?? -1;
    const control = this.rowOf(row)?.[Math.max(0, position)];
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  reveal(row: number): void {
    this.rowOf(row)?.[0]?.scrollIntoView({ block: "nearest" });
  }

  private rowOf(row: number): Control[] | undefined {
    return this.controls.find((controls) => this.cells.get(controls[0] ?? null)?.row === row);
  }

  private build(page: Page, rows: Page["rows"]): void {
    const widths = page.columns.map((_, position) =>
      Math.min(28, Math.max(5, ...rows.map(({ cells }) => cells[position]?.length ?? 0))),
    );
    this.cells = new Map();
    this.controls = rows.map(({ row, cells }) => [
      ...cells.map((_, position) => {
        const input = html("input", {
          tabindex: -1,
          spellcheck: "false",
          style: `min-width: ${(widths[position] ?? 8) + 3}ch`,
        });
        input.readOnly = !page.columns[position];
        return input;
      }),
      ...(row === 1
        ? []
        : [
            button(
              () => void this.remove(row),
              { tabindex: -1, "aria-label": `Remove row ${row}`, title: "Remove the row" },
              "×",
            ),
          ]),
    ]);
    (this.controls[1] ?? this.controls[0])?.[0]?.setAttribute("tabindex", "0");
    const [head = "", ...body] = this.controls.map((controls, i) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, String(rows[i]?.row)),
        ...controls.map((control) => html(i === 0 ? "th" : "td", {}, control)),
      ),
    );
    this.box.replaceChildren(
      html("table", { "aria-label": page.name }, html("thead", {}, head), html("tbody", {}, ...body)),
    );
  }

  private place(): [number, number] {
    const y = this.controls.findIndex((controls) => controls.some((control) => control === document.activeElement));
    return [y, this.controls[y]?.findIndex((control) => control === document.activeElement) ?? -1];
  }

  private noteFocus(): void {
    const [y, x] = this.place();
    const control = this.controls[y]?.[x];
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

  private press(event: KeyboardEvent): void {
    const [y, x] = this.place();
    const control = this.controls[y]?.[x];
    const input = control instanceof HTMLInputElement ? control : undefined;
    if (input && event.key === "Enter") this.commit(input);
    if (input && event.key === "Escape") {
      input.value = input.defaultValue;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
    const steps: Record<string, [number, number] | false> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: (input?.selectionStart ?? 0) === 0 && [0, -1],
      ArrowRight: input?.selectionEnd === input?.value.length && [0, 1],
    };
    const step = event.shiftKey ? undefined : steps[event.key];
    const next = step && this.controls[y + step[0]]?.[x + step[1]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    if (next instanceof HTMLInputElement) next.select();
  }
}

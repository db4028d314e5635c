// The forms that add a request, close a section and add a loop.
import { byId, html } from "../dom";
import { Failure } from "./api";
import type { Bench } from "./bench";
import { fieldsOf, keepForm } from "./memory";
import { attempt } from "./problems";
import type { Tables } from "./tables";

export type Values = Record<string, string | number>;

export function startForms(bench: Bench, tables: Tables): void {
  const start = (
    id: string,
    table: string,
    send: (values: Values) => Promise<void>,
    done: (values: Values) => string,
  ): void => {
    const form = byId(id, HTMLFormElement);
    onSubmit(form, async (values) => {
      await send(values);
      form.reset();
      byId("changed", HTMLElement).textContent = `${done(values)} Plan to see what it changes.`;
      await tables.showEnd(table);
    });
  };
  const addRow = (table: string) => (cells: Values) => bench.change("POST", `tables/${table}/rows`, { cells });
  start("request", "requests", addRow("requests"), ({ id }) => `${id} is added.`);
  start("closure", "closures", addRow("closures"), ({ from, to }) => `${from}–${to} is closed.`);
  start(
    "loop",
    "stations",
    (loop) => bench.change("POST", "loops", loop),
    ({ id }) => `The loop ${id} is added.`,
  );
  bench.onChange(({ stations }) => {
    const options = document.createDocumentFragment();
    for (const value of stations) options.append(html("option", { value }));
    byId("stations", HTMLDataListElement).replaceChildren(options);
  });
}

/** Sends the fields that are filled in. A fault is shown under the form, and its field is marked and takes the focus. */
export function onSubmit(form: HTMLFormElement, send: (values: Values) => Promise<void>): void {
  const fields = fieldsOf(form);
  const fieldOf = (column: string | null | undefined): (typeof fields)[number] | undefined =>
    fields.find((field) => field.name === column);
  const submit = async (): Promise<void> => {
    for (const field of fields) field.removeAttribute("aria-invalid");
    try {
      const filled = fields.filter((field) => field.value !== "");
      await send(
        Object.fromEntries(
          filled.map(({ name, type, value }) => [name, type === "number" ? Number(value) : value.trim()]),
        ),
      );
    } catch (error) {
      const faulty = error instanceof Failure ? error.faults.flatMap((fault) => fieldOf(fault.column) ?? []) : [];
      for (const field of faulty) field.setAttribute("aria-invalid", "true");
      faulty[0]?.focus();
      throw error;
    }
  };
  keepForm(form);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt(
      form.querySelector(".problem") ?? form,
      submit,
      (fault) => fieldOf(fault.column)?.labels?.[0]?.firstChild?.textContent?.trim() ?? fault.file ?? "",
    );
  });
}

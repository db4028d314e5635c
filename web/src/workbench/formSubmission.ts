import { ApiError, type Problem } from "./api";
import { recall, remember } from "./memory";
import { attempt } from "./problems";

export type FormValues = Record<string, string | number>;

type Field = HTMLInputElement | HTMLSelectElement;

/** Sends the fields that are filled in. A problem is shown under the form, and its field is marked and focused. */
export function onSubmit(form: HTMLFormElement, send: (values: FormValues) => Promise<void>): void {
  const fields = [...form.querySelectorAll<Field>("input, select")];
  const fieldOf = (problem: Problem): Field | undefined => fields.find((field) => field.name === problem.column);
  const labelOf = (problem: Problem): string =>
    fieldOf(problem)?.labels?.[0]?.firstChild?.textContent?.trim() ?? problem.file ?? "";
  const submit = async (): Promise<void> => {
    for (const field of fields) field.removeAttribute("aria-invalid");
    try {
      await send(valuesOf(fields));
    } catch (error) {
      if (error instanceof ApiError) markFaulty(error.problems.flatMap((problem) => fieldOf(problem) ?? []));
      throw error;
    }
  };
  keepOverReload(form, fields);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt(problemBoxOf(form), submit, labelOf);
  });
}

export function problemBoxOf(form: HTMLFormElement): Element {
  return form.querySelector(".problem") ?? form;
}

function valuesOf(fields: readonly Field[]): FormValues {
  const values: FormValues = {};
  for (const { name, type, value } of fields) {
    if (value !== "") values[name] = type === "number" ? Number(value) : value.trim();
  }
  return values;
}

function markFaulty(fields: readonly Field[]): void {
  for (const field of fields) field.setAttribute("aria-invalid", "true");
  fields[0]?.focus();
}

/** Fills the form as it was before a reload, and notes every change to it. */
function keepOverReload(form: HTMLFormElement, fields: readonly Field[]): void {
  for (const field of fields) {
    // A field that is named "id" hides the form's own property of that name.
    const key = `${form.getAttribute("id")}.${field.name}`;
    field.value = recall(key) ?? field.value;
    if (recall(key)) form.closest("details")?.setAttribute("open", "");
    field.addEventListener("input", () => remember(key, field.value));
    form.addEventListener("reset", () => remember(key, undefined));
  }
}

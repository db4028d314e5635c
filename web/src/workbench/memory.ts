// The server keeps the scenario. This keeps what has been typed but not sent, and where the user was, over a reload.

export function recall(key: string): string | undefined {
  return sessionStorage.getItem(key) ?? undefined;
}

export function remember(key: string, value: string | undefined): void {
  if (value === undefined) sessionStorage.removeItem(key);
  else sessionStorage.setItem(key, value);
}

export function fieldsOf(form: HTMLFormElement): (HTMLInputElement | HTMLSelectElement)[] {
  return [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")];
}

/** Fills the form as it was, and notes every change to it. */
export function keepForm(form: HTMLFormElement): void {
  for (const field of fieldsOf(form)) {
    const key = `${form.getAttribute("id")}.${field.name}`;
    field.value = recall(key) ?? field.value;
    if (recall(key)) form.closest("details")?.setAttribute("open", "");
    field.addEventListener("input", () => remember(key, field.value));
    form.addEventListener("reset", () => remember(key, undefined));
  }
}

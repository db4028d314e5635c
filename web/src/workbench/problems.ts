// Faults in words, beside the control that caused them.
import { html } from "../dom";
import { Failure, type Fault } from "./api";

export function placeOf(fault: Fault): string {
  return [
    fault.table ?? fault.file,
    fault.row ? `row ${fault.row}` : "",
    fault.column,
    fault.value ? `“${fault.value}”` : "",
  ]
    .filter(Boolean)
    .join(", ");
}

export function showProblems(box: Element, faults: readonly Fault[], place = placeOf): void {
  box.replaceChildren(
    ...faults
      .slice(0, 5)
      .map((fault) =>
        html("p", {}, place(fault) && html("b", {}, `${place(fault)}: `), `${fault.message} ${fault.remedy}`),
      ),
  );
}

/** Does something with the server, and tells of any failure in the box. Resolves to whether it went well. */
export async function attempt(box: Element, action: () => Promise<unknown>, place = placeOf): Promise<boolean> {
  try {
    await action();
    box.replaceChildren();
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    showProblems(box, error.faults, place);
    return false;
  }
}

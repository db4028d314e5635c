// Problems in words, beside the control that caused them.
import { html } from "../shared/dom";
import { ApiError, type Problem } from "./api";

const mostProblemsShown = 5;

export function placeOf({ table, file, row, column, value }: Problem): string {
  return [table ?? file, row && `row ${row}`, column, value && `“${value}”`].filter(Boolean).join(", ");
}

export function showProblems(box: Element, problems: readonly Problem[], describePlace = placeOf): void {
  box.replaceChildren();
  for (const problem of problems.slice(0, mostProblemsShown)) {
    const paragraph = html("p", {}, `${problem.message} ${problem.remedy}`);
    const place = describePlace(problem);
    if (place) paragraph.prepend(html("b", {}, `${place}: `));
    box.append(paragraph);
  }
}

/** Does something with the server, and shows any problem in the box. Resolves to whether the action succeeded. */
export async function attempt(box: Element, action: () => Promise<unknown>, describePlace = placeOf): Promise<boolean> {
  try {
    await action();
    box.replaceChildren();
    return true;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    showProblems(box, error.problems, describePlace);
    return false;
  }
}

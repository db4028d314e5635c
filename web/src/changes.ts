// What differs from an earlier plan, for the report and the workbench.
import { html, panel, type Content } from "./dom";

export interface Change {
  readonly kind: "train" | "light" | "group" | "locomotive" | "station";
  readonly id: string;
  readonly what: string;
  readonly before: string;
  readonly after: string;
  readonly why: string;
}

const kinds = {
  train: "Train",
  light: "Light engine",
  group: "Wagon group",
  locomotive: "Locomotive",
  station: "Station route",
};

export function changesPanel(changes: readonly Change[], link: (train: string) => Content): Content {
  if (changes.length === 0) return html("p", { class: "panel bar" }, "Nothing changed from the plan before.");
  return panel("Changes from the plan before", changes, [
    { heading: "What", cell: (change) => kinds[change.kind], tight: true },
    {
      heading: "Name",
      cell: ({ kind, id }) => (kind === "group" || kind === "locomotive" ? id : link(id)),
      tight: true,
    },
    { heading: "Change", cell: (change) => html("span", { class: "badge" }, change.what) },
    { heading: "Before", cell: (change) => change.before },
    { heading: "Now", cell: (change) => change.after },
    { heading: "Why", cell: (change) => change.why },
  ]);
}

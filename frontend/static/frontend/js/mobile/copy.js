/** The car's copy of its own call. Messages, which can hold record checks, are left out. */
import { el } from "../base/dom.js";
import { keepCopy } from "../offline/copy.js";
import { offerSheet } from "../offline/paper.js";
import { fullText } from "../offline/sheet.js";
import { view } from "./view.js";

export function keepCall() {
  const read = () => ({ unit: view.unit, event: view.event && { ...view.event, list_elements: [] } });
  keepCopy({
    name: "car",
    version: () => (view.known ? JSON.stringify(read()) : null),
    read,
    restore: (kept) => Object.assign(view, kept, { known: true }),
  });
  offerSheet("CALL", () => {
    const { known, unit, event } = view;
    if (!known) return null;
    return [
      el("h2", {}, unit ? `UNIT ${unit.id}` : "No unit"),
      event ? fullText(event, event.remarks) : el("p", {}, "No assignment."),
    ];
  });
}

/**
 * A dispatcher's two summaries, beside the panes or in a window of their own.
 * @import {Chooser} from "./summaries.js"
 */
import { find, onPress, setText } from "../base/dom.js";
import { onRefresh, refresh } from "../base/screen.js";
import { allEvents, allUnits, heldAreas, summaryEvents, summaryUnits } from "../board/select.js";
import { eventSummary, unitSummary } from "./summaries.js";

/**
 * @param {Chooser} chooser
 * @param {(id: string, row: HTMLElement) => void} chooseUnit
 */
export function showBoards(chooser, chooseUnit) {
  const showEvents = eventSummary(find("#events"), chooser);
  const showUnits = unitSummary(find("#units"), chooser, chooseUnit);
  const scope = find("#scope");
  let everyArea = false;
  onPress(scope, () => {
    everyArea = !everyArea;
    refresh();
  });
  onRefresh(() => {
    const all = everyArea || !heldAreas().length;
    setText(scope, all ? "All areas" : "My areas");
    scope.setAttribute("aria-pressed", String(all));
    showEvents(all ? allEvents() : summaryEvents());
    showUnits(all ? allUnits() : summaryUnits());
  });
}

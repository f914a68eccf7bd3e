/** An event's page. */
import { find } from "../base/dom.js";

find("#print").addEventListener("click", () => print());
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
  const typing = target instanceof HTMLInputElement && target.type !== "checkbox";
  if (key?.toLowerCase() === "r" && !(ctrlKey || metaKey || altKey || typing)) {
    find("#remarks-only").click();
  }
});

/**
 * What a pane has no room to show: counted, and listed in full at a key.
 * @import {Pane} from "./pane.js"
 */
import { cutOff, whenBoxesChange } from "../base/cutoff.js";
import { find, onPress, setText } from "../base/dom.js";
import { flagNames } from "../board/words.js";

/** The box, its parts, and what one of them is called; the most pressing first. */
const KINDS = [
  [".lists", "li", "flag"],
  [".advice", ".clash", "changed field"],
  [".advice", ".duplicate", "duplicate"],
  [".remarks", "[data-kind=remark]", "remark"],
  [".long", ".in-full", "long field"],
  [".advice", ".suggestions button", "suggestion"],
  [".advice", ".earlier-events button", "old call"],
  [".details", ".field:not([data-folded]) > input:not(:placeholder-shown)", "field"],
];

/** @param {Pane} pane */
function kindsIn({ root }) {
  return KINDS.flatMap(([selector, parts, name]) => {
    const box = root.querySelector(selector);
    return box ? [{ box, parts, name }] : [];
  });
}

/** @param {Pane} pane */
export function countBeyond(pane) {
  const [line, kinds] = [find(".cut", pane.root), kindsIn(pane)];
  for (const opener of [line, find(".rest", pane.root)]) onPress(opener, () => showInFull(pane));
  whenBoxesChange([...new Set(kinds.map(({ box }) => box))], () => {
    const counts = kinds.flatMap(({ box, parts, name }) => {
      const cut = cutOff(box.querySelectorAll(parts), box, pane.mask.root);
      const flags = flagNames([...new Set(cut.map((part) => part.getAttribute("data-flag")))].join(""));
      const count = cut.length + Number(box.getAttribute("data-undrawn"));
      const counted = `${count} ${name}${count > 1 ? "s" : ""}`;
      return count ? [flags ? `${counted} (${flags})` : counted] : [];
    });
    setText(line, counts.length ? `MORE: ${counts.join(" · ")}` : "");
  });
}

/** @param {Element} part */
function words(part) {
  if (part instanceof HTMLInputElement) return `${part.name} ${part.value}`;
  return [...part.childNodes]
    .map((node) => node.textContent?.trim())
    .filter(Boolean)
    .join(" ");
}

/** @param {Pane} pane */
export function showInFull(pane) {
  const groups = (pane.draft ? kindsIn(pane) : []).map(({ box, parts, name }) => {
    if (name === "remark") return pane.mask.story.inFull(true);
    return name === "long field" ? [] : [...box.querySelectorAll(parts)].map(words);
  });
  const entries = pane.draft ? pane.mask.story.inFull(false) : [];
  const lines = [pane.line.said, ...groups, entries].filter((group) => group.length);
  if (lines.length) pane.list(lines.flatMap((group) => [...group, ""]));
  pane.line.input.focus();
}

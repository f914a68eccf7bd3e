/** Counting what a box has no room to show. */

/** A part may lose this much, which is padding and not text. */
const SLACK_PX = 3;

/**
 * Measuring lays the page out, so it waits for the next frame, and for one of the boxes to be
 * resized, scrolled or refilled. A keystroke does none of these.
 * @param {Element[]} boxes
 * @param {() => void} measure
 */
export function whenBoxesChange(boxes, measure) {
  let due = false;
  const soon = () => {
    if (due) return;
    due = true;
    requestAnimationFrame(() => {
      due = false;
      measure();
    });
  };
  const [sizes, contents] = [new ResizeObserver(soon), new MutationObserver(soon)];
  for (const box of boxes) {
    sizes.observe(box);
    contents.observe(box, { childList: true });
    box.addEventListener("scroll", soon);
  }
}

/**
 * @param {Iterable<Element>} parts
 * @param {DOMRect[]} frames
 */
const outside = (parts, frames) =>
  [...parts].filter((part) => {
    const { top, bottom, left, right, width } = part.getBoundingClientRect();
    /** @param {DOMRect} frame */
    const overhang = (frame) =>
      Math.max(frame.top - top, bottom - frame.bottom, frame.left - left, right - frame.right);
    return width > 0 && frames.some((frame) => overhang(frame) > SLACK_PX);
  });

/**
 * The parts that are not whole inside all of the boxes.
 * @param {Iterable<Element>} parts
 * @param {...Element} boxes
 */
export const cutOff = (parts, ...boxes) =>
  outside(
    parts,
    boxes.map((box) => box.getBoundingClientRect()),
  );

/**
 * Keep a count at the end of a box, which rows.css draws.
 * @template {HTMLElement} Box
 * @param {Box} box
 * @param {string} [parts] a selector; its children by default
 * @param {Element[]} [lists] those inside the box that hold the parts
 */
export function countCutOff(box, parts = ":scope > *", lists = []) {
  whenBoxesChange([box, ...lists], () => {
    const [all, frame] = [box.querySelectorAll(parts), box.getBoundingClientRect()];
    const count = () => outside(all, [frame]).length + Number(box.dataset.undrawn ?? 0);
    if (!count()) return void delete box.dataset.cut;
    box.dataset.cut ??= "";
    // On a line, the count itself hides a part or two.
    if (box.scrollWidth > box.clientWidth) {
      frame.width -= Number.parseFloat(getComputedStyle(box, "::after").width);
    }
    box.dataset.cut = `${count()} more`;
  });
  return box;
}

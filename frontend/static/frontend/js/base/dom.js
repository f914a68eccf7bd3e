/** Building and updating elements. Text only ever enters the page as text nodes. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string>} [attributes] a class list, or attributes
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  const named = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(named)) node.setAttribute(name, value);
  node.append(...present(children));
  return node;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * @param {string | Record<string, string>} attributes
 * @param {() => void} act
 * @param {...Child} children
 */
export function button(attributes, act, ...children) {
  const node = el("button", attributes, ...children);
  node.type = "button";
  onPress(node, act);
  return node;
}

/**
 * A press leaves the caret where it was, and the second click of a double click is no press.
 * @param {HTMLElement} node
 * @param {() => void} act
 */
export function onPress(node, act) {
  node.addEventListener("mousedown", (event) => event.preventDefault());
  node.addEventListener("click", (event) => {
    if (event.detail < 2) act();
  });
}

/**
 * @param {string} selector
 * @param {ParentNode} [root]
 */
export function find(selector, root = document) {
  const node = root.querySelector(selector);
  if (!(node instanceof HTMLElement)) throw new Error(`The page has no ${selector}`);
  return node;
}

/**
 * @param {HTMLElement} node
 * @param {string} text
 */
export function setText(node, text) {
  const only = node.firstChild;
  if (text && only instanceof Text && !only.nextSibling) {
    // Much cheaper to lay out than a new node.
    if (only.data !== text) only.data = text;
  } else if (node.textContent !== text) node.textContent = text;
}

/** @type {WeakMap<object, unknown[]>} */
const sources = new WeakMap();

/**
 * Whether `subject` was last asked about with these very things. The board's rows are replaced,
 * never altered, so the same object means the same facts.
 * @param {object} subject
 * @param {unknown[]} things
 */
export function unchanged(subject, things) {
  const before = sources.get(subject);
  if (before?.length === things.length && things.every((one, at) => one === before[at]))
    return true;
  sources.set(subject, things);
  return false;
}

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * Redraw only when the facts differ, so that a selection or a half-made click survives.
 * @param {HTMLElement} node
 * @param {unknown} facts
 * @param {() => Child[]} draw
 */
export function redraw(node, facts, draw) {
  const signature = JSON.stringify(facts) ?? "";
  if (drawn.get(node) === signature) return;
  drawn.set(node, signature);
  node.replaceChildren(...present(draw()));
}

/** The little that a console must know of the command language; the server knows the rest. */
import { reference } from "../link/api.js";

/**
 * The verb, then its fields. A space may stand for the first stop.
 * @param {string} line
 */
export function split(line) {
  return line
    .trim()
    .toUpperCase()
    .replace(/^([^.\s]+)\s*[.\s]/, "$1.")
    .split(".")
    .map((field) => field.trim());
}

/** A console that loaded while cut off has no table of verbs, or that of an earlier version. */
export const knowsVerbs = () => reference.commands.some((one) => "on_display" in one);

/** @param {string} line */
export function verbOf(line) {
  const [verb] = split(line);
  return reference.commands.find((one) => one.verb === verb || one.aliases.includes(verb));
}

/**
 * Whether the line acts on the displayed event or form. With no table, any line might.
 * @param {string} line
 */
export function actsOnDisplay(line) {
  if (!knowsVerbs()) return Boolean(line);
  const when = verbOf(line)?.on_display;
  return when === "always" || (when === "without_number" && !split(line)[1]);
}

/**
 * Whether the form's edits go with the line. The server ignores a form that it does not want.
 * @param {string} line
 */
export const takesForm = (line) =>
  actsOnDisplay(line) && (!knowsVerbs() || Boolean(verbOf(line)?.takes_form));

/**
 * Whether the line is still right however late it arrives. A call must reach its dispatcher;
 * a unit's status of some minutes ago must not overwrite the present one.
 * @param {string} line
 */
export const keeps = (line) => Boolean(verbOf(line)?.keeps);

/**
 * What to show beside a line that is being typed.
 * @param {string} line
 */
export function hintFor(line) {
  const [verb, ...fields] = split(line);
  if (!verb) return "";
  if (verb === "C" && fields[1]) return clearHint(fields[1]);
  const exact = reference.commands.filter((one) => [one.verb, ...one.aliases].includes(verb));
  if (exact.length) return exact.map((one) => `${one.syntax}  ${one.help}`).join("  ·  ");
  const begun = reference.commands.filter((one) => !fields.length && one.verb.startsWith(verb));
  return begun.map((one) => one.syntax).join("   ") || "? lists the commands";
}

/** @param {string} typed a MIR code and disposition, or the start of one */
function clearHint(typed) {
  /** @param {{code: string, name: string}[]} codes */
  const named = (codes) => codes.map(({ code, name }) => `${code} ${name}`).join(" · ");
  const [, digits, letters] = /^(\d*)(.*)$/.exec(typed) ?? ["", "", ""];
  const usable = reference.mir.filter((mir) => !mir.heading);
  if (!digits) {
    if (letters === "X") return "X backup unit";
    return named(usable.filter((mir) => mir.name.toUpperCase().includes(letters)));
  }
  const matches = usable.filter((mir) => mir.code.startsWith(digits));
  if (!matches.length) return `${digits} is not a code that clears a unit`;
  if (digits.length < 3) return named(matches);
  if (!letters) return `${named(matches)}, then: ${named(reference.dispositions)}`;
  const disposition = reference.dispositions.find(({ code }) => code === letters);
  if (!disposition) return `${named(matches)} · ${letters} is not a disposition`;
  const issues = disposition.issues_case ? " (issues a case number)" : "";
  return named([...matches, disposition]) + issues;
}

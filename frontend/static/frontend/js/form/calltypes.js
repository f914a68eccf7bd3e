/** Finding a type of call from what is typed in TYPE. */
import { reference } from "../link/api.js";

const MAX_CHOICES = 9;

/** @param {string} code */
const squeezed = (code) => code.toUpperCase().replace(/[\s*]/g, "");

/** @param {string} name */
const letters = (name) => name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * By its code or its whole name. It must agree with the server's `type_meant`, because DPT is
 * filled from it.
 * @param {string} typed
 */
export function typeFor(typed) {
  const [asCode, asName] = [squeezed(typed), letters(typed)];
  const coded = reference.types.find(({ code }) => squeezed(code) === asCode);
  if (coded || !asName) return coded;
  const named = reference.types.filter(({ name }) => letters(name) === asName);
  return named.length === 1 ? named[0] : undefined;
}

/** @param {string} typed */
export function typeChoices(typed) {
  const words = typed.toUpperCase().replace("*", "").trim();
  const { types } = reference;
  const [exact, sought] = [typeFor(typed), letters(words)];
  /** @param {string} phrase */
  const begins = (phrase) =>
    phrase.split(" ").some((_, at, all) => letters(all.slice(at).join("")).startsWith(sought));
  const found = [
    ...(exact ? [exact] : []),
    ...types.filter(({ code }) => squeezed(code).startsWith(squeezed(typed))),
    ...types.filter(({ name }) => begins(name)),
    ...types.filter(({ search_words = [] }) => search_words.some(begins)),
    ...types.filter(({ name }) => name.toUpperCase().includes(words)),
  ];
  return [...new Set(found)]
    .slice(0, words ? MAX_CHOICES : undefined)
    .map(({ code, name, precedence }) => ({
      text: typed.endsWith("*") ? `${code}*` : code,
      hint: `${name} · prec ${precedence}`,
    }));
}

// Numbers and lengths as people type them. src/map/length.rs is its twin.

/** @type {Record<string, number>} */
export const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 };

/** @type {[RegExp, string][]} */
const UNIT_NAMES = [
  [/^(mm|millimet(re|er)s)$/, "mm"],
  [/^(cm|centimet(re|er)s)$/, "cm"],
  [/^(m|met(re|er)s)$/, "m"],
  [/^(in|inch|inches)$/, "in"],
  [/^(ft|foot|feet)$/, "ft"],
];
/** The units that may follow each other. */
const PAIRS = ["ft in", "m cm", "m mm", "cm mm"];
const LIMIT = 1e12;

/** @param {string} text @param {string} what @param {string} [why] */
function refusal(text, what, why) {
  return new RangeError(`“${text.trim()}” is not a ${what}${why ? `, since ${why}` : ""}`);
}

/** With no sign. @param {string} text @param {(why?: string) => Error} wrong */
function quantity(text, wrong) {
  const fraction = /^\+?(?:(\d+) *[ -] *)?(\d+) *\/ *(\d+)$/.exec(text);
  if (fraction) {
    const [whole, above, below] = fraction.slice(1).map((part) => Number(part ?? 0));
    if (above < below) return whole + above / below;
    throw wrong(below ? "its fraction is ambiguous: put a space after the whole number" : "");
  }
  if (/^[1-9]\d{0,2},\d{3}$|[.,].*[.,]/.test(text))
    throw wrong("its comma is ambiguous: it may mark decimals or thousands");
  if (!/^\+?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/.test(text)) throw wrong();
  return Number(text.replace(",", "."));
}

/** @param {string} text @returns {[sign: number, rest: string]} */
function spelt(text) {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/[¼-¾⅓⅔⅛-⅞]/g, (part) => ` ${part.normalize("NFKD").replace("⁄", "/")}`)
    .replace(/[″”"]|[′’']{2}/g, "in")
    .replace(/[′’']/g, "ft");
  return plain.startsWith("-") ? [-1, plain.slice(1)] : [1, plain];
}

/** Throws a RangeError that says why not. @param {string} text */
export function parseNumber(text) {
  const [sign, rest] = spelt(text);
  return sign * quantity(rest.trim(), (why) => refusal(text, "number", why));
}

/**
 * In `units`, which a bare number is in too. Throws a RangeError that says why not.
 * @param {string} text @param {string | null} units
 */
export function parseLength(text, units) {
  /** @param {string} [why] */
  const wrong = (why) => refusal(text, "length", why);
  const [sign, rest] = spelt(text);
  const terms = [...rest.matchAll(/((?:[^\p{L}]|(?<=[\d.])e)*)(\p{L}*)/gu)];
  let [sum, last] = [0, ""];
  terms.slice(0, Math.max(1, terms.length - 1)).forEach(([, number, word], index) => {
    // A dash between two parts joins them, as in 4'-7". It never subtracts.
    const value = quantity((index ? number.replace(/^\s*-/, "") : number).trim(), wrong);
    const unit = word
      ? UNIT_NAMES.find(([name]) => name.test(word))?.[1]
      : last === "ft"
        ? "in"
        : "";
    if (unit === undefined) throw wrong(`“${word}” is an unknown unit: use mm, cm, m, in or ft`);
    if (index && !unit) throw wrong("its last part has no unit");
    if (index && !PAIRS.includes(`${last} ${unit}`)) throw wrong("its units do not go together");
    sum = value + (index && sum * Math.round(MILLIMETRES[last] / MILLIMETRES[unit]));
    last = unit;
  });
  if (sum > LIMIT) throw wrong();
  if (!last || last === units) return sign * sum;
  if (!units) throw wrong("the map does not state its units");
  return sign * Number(((sum * MILLIMETRES[last]) / MILLIMETRES[units]).toPrecision(14));
}

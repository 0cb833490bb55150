// How builders write a drawing's scale, and a length in feet and inches.

import { parseNumber } from "./lengths.js";

/** The finest mark of a tape measure. */
const PARTS_OF_AN_INCH = 16;

/** `1:80`, or just `80`, as 80. Throws a RangeError that says why not. @param {string} text */
export function parseScale(text) {
  const parts = text.split(":").map(parseNumber);
  const factor = parts.length === 2 ? parts[1] / parts[0] : parts[0];
  if (parts.length > 2 || parts.some((part) => !(part > 0)) || !(factor >= 1e-9 && factor <= 1e9))
    throw new RangeError(`“${text.trim()}” is not a scale such as 1:80`);
  return factor;
}

/** To the nearest mark of a tape measure, such as `17' 1 1/2"`. @param {number} feet */
export function feetAndInches(feet) {
  const marks = Math.round(Math.abs(feet) * 12 * PARTS_OF_AN_INCH);
  const [whole, rest] = [
    Math.floor(marks / (12 * PARTS_OF_AN_INCH)),
    marks % (12 * PARTS_OF_AN_INCH),
  ];
  let [above, below] = [rest % PARTS_OF_AN_INCH, PARTS_OF_AN_INCH];
  while (above && above % 2 === 0) [above, below] = [above / 2, below / 2];
  const inches = [Math.floor(rest / PARTS_OF_AN_INCH), above && `${above}/${below}`].filter(
    Boolean,
  );
  const parts = [(whole || !rest) && `${whole}'`, rest && `${inches.join(" ")}"`].filter(Boolean);
  return (feet < 0 && marks ? "-" : "") + parts.join(" ");
}

/** Whether `feetAndInches` says it exactly. @param {number} feet */
export function isOnATapeMark(feet) {
  const marks = feet * 12 * PARTS_OF_AN_INCH;
  return Math.abs(marks - Math.round(marks)) < 1e-6;
}

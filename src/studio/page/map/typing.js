// The next corner of a sketch, from a length that is typed and the way that the pointer shows.

import { parseLength, parseNumber } from "../core/lengths.js";
import { state } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { ahead, bearing, plus } from "./shapes.js";

/** A pointer within this many degrees of a square direction means that one. */
const SQUARE_PULL = 30;

/** Level, upright or diagonal; or square to the last leg, in a room that lies askew. @param {number} degrees @param {Point[]} sketch */
function snapped(degrees, sketch) {
  /** @param {number} from @param {number} step */
  const nearest = (from, step) => from + step * Math.round((degrees - from) / step);
  const [before, last] = sketch.slice(-2);
  const squares = [nearest(0, 90), ...(last ? [nearest(bearing(before, last), 90)] : [])];
  const [square] = squares.sort((a, b) => Math.abs(a - degrees) - Math.abs(b - degrees));
  return Math.abs(square - degrees) <= SQUARE_PULL ? square : nearest(0, 45);
}

/**
 * `120cm` goes towards the pointer, `120cm@30` at that heading, and `120x60` spans a rectangle.
 * Throws a RangeError that says why not.
 * @param {Point} last @param {Point} cursor @returns {Point}
 */
export function typedPoint(last, cursor) {
  const { typed, tool, sketch, doc } = state;
  /** @param {string} text */
  const size = (text) => {
    const length = parseLength(text, doc.units);
    if (length > 0) return length;
    throw new RangeError("a length must be above 0");
  };
  if (tool === "rect") {
    const sides = typed.split(/[x×*]/i);
    if (sides.length !== 2) throw new RangeError("type its width and depth, as in 120cm x 60cm");
    const [width, depth] = sides.map(
      (side, axis) => size(side) * (cursor[axis] < last[axis] ? -1 : 1),
    );
    return plus(last, [width, depth]);
  }
  const [text, angle] = typed.split("@");
  if (angle !== undefined) return ahead(last, parseNumber(angle.replace("°", "")), size(text));
  const length = size(text);
  if (tool !== "circle" && samePoint(last, cursor))
    throw new RangeError("point the way first, with the pointer or an arrow key");
  return ahead(last, snapped(bearing(last, cursor), sketch), length);
}

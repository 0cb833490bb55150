// The next corner of a sketch, from a length that is typed and the way that the pointer shows.

import { parseLength, parseNumber } from "../core/lengths.js";
import { state } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { ahead, bearing, cornersOf, plus } from "./shapes.js";

/** A pointer within this many degrees of a square direction means that one. */
const SQUARE_PULL = 30;
/** As a share of the coordinates: what a few hundred sums to 13 digits may be off by. */
const ROUNDING = 1e-10;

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
 * Takes each coordinate from a corner that has it already but for rounding. An inch is no decimal
 * share of a foot, so rooms that were typed to meet would else overlap or part by a hair.
 * @param {Point} point @returns {Point}
 */
function welded(point) {
  const corners = [...state.sketch, ...state.doc.shapes.flatMap(cornersOf)];
  const hair = ROUNDING * Math.max(...[point, ...state.sketch].flat().map(Math.abs));
  /** @param {0 | 1} axis */
  const known = (axis) => corners.find((at) => Math.abs(at[axis] - point[axis]) <= hair)?.[axis];
  return [known(0) ?? point[0], known(1) ?? point[1]];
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
    return welded(plus(last, [width, depth]));
  }
  const [text, angle] = typed.split("@");
  if (angle !== undefined)
    return welded(ahead(last, parseNumber(angle.replace("°", "")), size(text)));
  const length = size(text);
  if (tool !== "circle" && samePoint(last, cursor))
    throw new RangeError("point the way first, with the pointer or an arrow key");
  return welded(ahead(last, snapped(bearing(last, cursor), sketch), length));
}

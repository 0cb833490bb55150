// The meanings that a user has given to shapes in an import's preview. They follow those shapes
// from one reading of the file to the next, even to one at another scale.

import { ahead, boxOf, cornersOf, shapeBox, tidy } from "../map/shapes.js";

/** @typedef {"floor" | "wall" | "nothing"} Meaning */
/** A shape in the last reading that had it, and the box round all of that reading. @typedef {{shape: Shape, frame: Box, meaning: Meaning}} Mend */

const CIRCLE_SIDES = 48;
/** As a share of the drawing: how far a shape may seem to move when lines of a fixed width are scaled. */
const DRIFT = 0.01;

/** @param {Shape[]} shapes */
export function frameOf(shapes) {
  return boxOf(shapes.flatMap((shape) => [shapeBox(shape).min, shapeBox(shape).max]));
}

/** A shape's box as shares of a frame. @param {Shape} shape @param {Box} frame */
function placeIn(shape, { min, max }) {
  const size = Math.max(max[0] - min[0], max[1] - min[1]);
  const box = shapeBox(shape);
  return [box.min, box.max].flatMap(([x, y]) => [(x - min[0]) / size, (y - min[1]) / size]);
}

/** @param {number[]} a @param {number[]} b */
function farthestApart(a, b) {
  return Math.max(...a.map((value, index) => Math.abs(value - b[index])));
}

/** The same shape in another reading: where it was, or else in the same part of the drawing. @param {Mend} mend @param {Shape[]} shapes @param {Box} frame */
function findAgain({ shape: old, frame: oldFrame }, shapes, frame) {
  const alike = shapes.filter(
    ({ kind, floor, name }) => kind === old.kind && floor === old.floor && name === old.name,
  );
  const place = placeIn(old, oldFrame);
  const unmoved = alike.find((shape) => farthestApart(placeIn(shape, oldFrame), place) === 0);
  const near = alike
    .map((shape) => ({ shape, off: farthestApart(placeIn(shape, frame), place) }))
    .filter(({ off }) => off <= DRIFT);
  // Of two that fit, one that is not clearly the nearer could be a wall beside a symbol.
  const [best, second] = near.sort((a, b) => a.off - b.off);
  return unmoved ?? (second && second.off < 2 * best.off ? undefined : best?.shape);
}

/** The mends as they are in a new reading. One whose shape it lacks waits for a later one. @param {Mend[]} mends @param {Shape[]} shapes */
export function carried(mends, shapes) {
  const frame = mends.length ? frameOf(shapes) : boxOf([]);
  return mends.map((mend) => {
    const shape = findAgain(mend, shapes, frame);
    return shape ? { ...mend, shape, frame } : mend;
  });
}

/** What stands for a shape. What a line encloses is floor, and the line is still a wall. @param {Mend} mend @param {boolean} isOpenPlane @returns {Shape[]} */
export function recast({ shape, meaning }, isOpenPlane) {
  if (meaning === "wall") return [{ ...shape, floor: false }];
  // In an open plane all is floor already, and one floor would shut out the rest.
  if (meaning === "nothing" || (isOpenPlane && shape.kind !== "wall")) return [];
  if (shape.kind === "polygon") return [{ ...shape, floor: true }];
  const round = (/** @type {CircleShape} */ { centre, radius }) =>
    Array.from({ length: CIRCLE_SIDES }, (_, side) =>
      ahead(centre, (360 * side) / CIRCLE_SIDES, radius),
    );
  const points = shape.kind === "circle" ? round(shape) : cornersOf(shape);
  /** @type {Shape} */
  const floor = { kind: "polygon", points, holes: [], floor: true };
  return shape.kind === "wall" ? [floor, { ...shape }] : [floor];
}

/** Doors opened by hand, as `X,Y` or `X,Y,WIDTH`, at a scale `factor` times the last. @param {string[] | undefined} doors @param {number} factor */
export function rescaledDoors(doors, factor) {
  const moved = (/** @type {string} */ text) =>
    text.replace(/^-?[\d.]+/, (number) => String(tidy(Number(number) * factor)));
  return doors?.map((door) => {
    const [x, y = "", ...width] = door.split(",");
    return [moved(x), moved(y), ...width].join(",");
  });
}

// Which shape is at a point.

import { shapeBox } from "./shapes.js";

export const GRAB_PIXELS = 9;

const tester = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/**
 * A floor is grabbed by its edge, so that dragging its middle pans.
 * @param {import("./pen.js").Pen} pen @param {Shape} shape @param {Point} at @param {boolean} [whole] whether a floor's middle counts too
 */
export function covers(pen, shape, at, whole = false) {
  const { view } = pen;
  const width = Math.max(GRAB_PIXELS, shape.kind === "wall" ? shape.thickness * view.scale : 0);
  const [{ min, max }, spare] = [shapeBox(shape), width / view.scale];
  if (at.some((value, axis) => value < min[axis] - spare || value > max[axis] + spare))
    return false;
  const [path, pixel] = [pen.shapePath(shape), view.toScreen(at)];
  tester.lineWidth = width;
  const solid = (whole || !shape.floor) && shape.kind !== "wall";
  return (
    tester.isPointInStroke(path, ...pixel) ||
    (solid && tester.isPointInPath(path, ...pixel, "evenodd"))
  );
}

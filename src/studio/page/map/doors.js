// Cutting a doorway into a wall.

import { call, complain } from "../core/api.js";
import { MILLIMETRES } from "../core/lengths.js";
import { readMap, writeMap } from "../core/model.js";
import { edit, state, toast } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { GRAB_PIXELS } from "./hits.js";
import { cornersOf, middle, plus, span } from "./shapes.js";
import { view } from "./view.js";

/** A rectangle that is so many times as long as it is thick is a wall. */
const SLENDER = 4;

/** @param {Shape} shape @returns {(Shape & WallShape) | null} */
function asWall(shape) {
  if (shape.kind === "wall") return shape;
  if (shape.kind !== "rect") return null;
  const [{ name, soft, movable, width, height }, [a, b, c, d]] = [shape, cornersOf(shape)];
  const thickness = Math.min(width, height);
  const points = width > height ? [middle(a, d), middle(b, c)] : [middle(a, b), middle(d, c)];
  return Math.max(width, height) >= SLENDER * thickness
    ? { kind: "wall", name, soft, movable, points, thickness }
    : null;
}

/** What is left of a wall with a doorway at `at`, if that is on it. @param {Shape & WallShape} wall @param {Point} at @param {number} width */
function parted(wall, at, width) {
  const { points, thickness } = wall;
  for (const [index, from] of points.slice(0, -1).entries()) {
    const [along, length, off] = [
      plus(points[index + 1], from, -1),
      span(from, points[index + 1]),
      plus(at, from, -1),
    ];
    const reach = (off[0] * along[0] + off[1] * along[1]) / length;
    /** @param {number} far */
    const on = (far) => plus(from, along, Math.max(0, Math.min(length, far)) / length);
    if (!(span(on(reach), at) <= thickness / 2 + GRAB_PIXELS / view.scale)) continue;
    const first = Math.max(0, Math.min(length - width, reach - width / 2));
    const [before, after] = [
      [...points.slice(0, index + 1), on(first)],
      [on(first + width), ...points.slice(index + 1)],
    ];
    const lines = samePoint(points[0], points[points.length - 1])
      ? [[...after, ...before]]
      : [before, after];
    return lines
      .map((line) => line.filter((point, place) => !place || !samePoint(point, line[place - 1])))
      .filter((line) => line.length > 1)
      .map((points) => ({ ...wall, points }));
  }
  return null;
}

/** @param {Point} at */
export async function cutDoor(at) {
  const { doc, settings } = state;
  if (!doc.units) return toast("A door has a width, so choose the map’s units first.", true);
  const width = settings.door / MILLIMETRES[doc.units];
  const pieces = doc.shapes.map((shape) => {
    const wall = asWall(shape);
    return wall && parted(wall, at, width);
  });
  if (pieces.some(Boolean))
    return edit({ shapes: doc.shapes.flatMap((shape, index) => pieces[index] ?? [shape]) });
  // Any other shape is the library's to cut.
  try {
    const file = new Blob([writeMap(doc)]);
    const request = { files: [[doc.name, file.size]], open: [`${at},${width}`] };
    const { map } = await call("import", request, { files: [file] });
    if (state.doc !== doc) return;
    edit({ shapes: readMap(map, doc.name).shapes });
    toast("No drawn wall is there, so a round patch of the door’s width is cleared.");
  } catch (error) {
    complain(error);
  }
}

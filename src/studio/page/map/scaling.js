// Making the whole drawing, or only the picture under it, larger or smaller.

import { MILLIMETRES, parseLength } from "../core/lengths.js";
import { parseScale } from "../core/notation.js";
import { configure, edit, state, toast, update } from "../core/store.js";
import { mapTrips } from "../core/trips.js";
import { rounded } from "../core/words.js";
import { pictureCorners } from "./paint-room.js";
import { mapPoints, plus, span, tidy } from "./shapes.js";
import { fitView } from "./view.js";

/** @param {Shape} shape @param {number} factor @returns {Shape} */
function scaledShape(shape, factor) {
  const moved = mapPoints(shape, (at) => plus([0, 0], at, factor));
  const times = (/** @type {number} */ length) => tidy(length * factor);
  if (moved.kind === "rect")
    return { ...moved, width: times(moved.width), height: times(moved.height) };
  if (moved.kind === "circle") return { ...moved, radius: times(moved.radius) };
  return moved.kind === "wall" ? { ...moved, thickness: times(moved.thickness) } : moved;
}

/** Every length of the map, scaled about the origin. The robot's own are in mm, and stay. @param {Doc} doc @param {number} factor @returns {Partial<Doc>} */
function scaled(doc, factor) {
  const point = (/** @type {Point} */ at) => plus([0, 0], at, factor);
  const where = (/** @type {Where} */ at) => (typeof at === "string" ? at : point(at));
  /** @param {StopJson} stop */
  const stop = (stop) =>
    typeof stop === "string" || Array.isArray(stop) ? where(stop) : { ...stop, at: where(stop.at) };
  const broken = Object.entries(doc.brokenTrips).map(([name, trip]) => [
    name,
    { ...trip, start: trip.start && where(trip.start), stops: trip.stops.map(stop) },
  ]);
  const { backdrop } = doc;
  return {
    shapes: doc.shapes.map((shape) => scaledShape(shape, factor)),
    places: doc.places.map(({ name, at }) => ({ name, at: point(at) })),
    unread: doc.unread?.map(([what, polygons]) => [
      what,
      polygons.map(({ outline, holes }) => ({
        outline: outline.map(point),
        holes: holes.map((hole) => hole.map(point)),
      })),
    ]),
    backdrop: backdrop && {
      ...backdrop,
      corner: point(backdrop.corner),
      pixel: backdrop.pixel * factor,
    },
    brokenTrips: Object.fromEntries(broken),
    ...mapTrips(doc, (trip) => ({
      ...trip,
      start: trip.start && point(trip.start),
      stops: trip.stops.map(point),
      range: trip.range && tidy(trip.range * factor),
    })),
  };
}

/** The room keeps its size, and its numbers change. @param {string} units */
export function convertUnits(units) {
  const { doc } = state;
  if (edit({ ...scaled(doc, MILLIMETRES[doc.units ?? units] / MILLIMETRES[units]), units }))
    configure({ grid: null });
}

/** A drawing with no units is in millimetres once it is scaled. */
export function scalingUnits() {
  return state.doc.units ?? "mm";
}

/** @param {string} tool */
function goOnWith(tool) {
  update({ tool, sketch: [], typed: "" });
}

/** @param {number} factor */
export function scaleDrawing(factor) {
  if (!edit({ ...scaled(state.doc, factor), units: scalingUnits() })) return;
  goOnWith("select");
  fitView(pictureCorners(state.doc.backdrop));
  toast(`Everything is now ${rounded(factor)} times as large.`);
}

/** Makes the two clicked points this far apart. @param {number} length */
export function scaleTo(length) {
  const { sketch, tool, doc } = state;
  const [from, factor] = [sketch[0], length / span(sketch[0], sketch[1])];
  if (tool === "rescale" || !doc.backdrop) return scaleDrawing(factor);
  // The first click stays where it is.
  const corner = plus(from, plus(doc.backdrop.corner, from, -1), factor);
  edit({ backdrop: { ...doc.backdrop, pixel: doc.backdrop.pixel * factor, corner } });
  goOnWith(doc.shapes.length ? "select" : "floor");
  fitView(pictureCorners(state.doc.backdrop));
}

/** A length or a scale that was typed on the map. Throws a RangeError that says why not. @param {string} text */
export function scaleByTyped(text) {
  if (text.includes(":") && state.tool === "rescale") return scaleDrawing(parseScale(text));
  const length = parseLength(text, scalingUnits());
  if (!(length > 0)) throw new RangeError("a length must be above 0");
  scaleTo(length);
}

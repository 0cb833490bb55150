// Doorways: a rectangle of the door's width, cut square through one wall and through nothing else.
// A wall may be a line, a slender rectangle, a polygon from a drawing, or the gap between two floors.

import { call, complain } from "../core/api.js";
import { MILLIMETRES } from "../core/lengths.js";
import { emptyDoc, writeMap } from "../core/model.js";
import { edit, state, toast, update } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { measure } from "../core/words.js";
import { GRAB_PIXELS } from "./hits.js";
import {
  axesOf,
  cross,
  crossings,
  distanceTo,
  dot,
  edgesOf,
  encloses,
  legsOf,
  offset,
} from "./outlines.js";
import { cornersOf, middle, plus, span, tidy } from "./shapes.js";
import { view } from "./view.js";

/** @typedef {import("./outlines.js").Edge} Edge */

/** A rectangle that is so many times as long as it is thick is a wall. */
const SLENDER = 4;
/** As thick as an old stone wall. What is thicker is furniture, or the outside. */
const MAX_WALL_MM = 600;
/** Drawings often show a wall as two lines, at most this far apart. */
const MAX_HOLLOW_WALL_MM = 350;
/** How far a doorway reaches past each face, so that rounding leaves no film of wall. */
const OVERLAP_MM = 1;
/** The sine of the angle within which two lines count as parallel; about 3°. */
const PARALLEL = 0.05;

/** @param {number} mm */
function inMapUnits(mm) {
  return mm / MILLIMETRES[state.doc.units ?? "mm"];
}

/** @param {Shape} shape @returns {(Shape & WallShape) | null} */
function asWall(shape) {
  if (shape.kind === "wall") return shape;
  if (shape.kind !== "rect" || shape.floor) return null;
  const [{ name, soft, movable, width, height }, [a, b, c, d]] = [shape, cornersOf(shape)];
  const thickness = Math.min(width, height);
  const points = width > height ? [middle(a, d), middle(b, c)] : [middle(a, b), middle(d, c)];
  return Math.max(width, height) >= SLENDER * thickness
    ? { kind: "wall", name, soft, movable, points, thickness }
    : null;
}

/** The wall that a click means: a drawn one before a polygon, and that before a floor's edge. @param {Point} at @returns {DoorSite | null} */
function siteAt(at) {
  const [{ shapes }, grab] = [state.doc, GRAB_PIXELS / view.scale];
  const isOnFloor = shapes.some((shape) => shape.floor && encloses(shape, at));
  const sites = shapes.flatMap((shape, index) => {
    const wall = asWall(shape);
    if (shape.soft || shape.movable || (!wall && shape.kind !== "polygon")) return [];
    const isWithin = !wall && (shape.floor ? !isOnFloor : encloses(shape, at));
    const reach = grab + (wall ? wall.thickness / 2 : isWithin ? inMapUnits(MAX_WALL_MM) : 0);
    const rank = wall ? 0 : shape.floor ? 2 : 1;
    return (wall ? legsOf(wall.points) : edgesOf(shape))
      .map((edge) => ({ edge, index, rank, distance: distanceTo(edge, at) }))
      .filter(({ distance }) => distance <= reach);
  });
  const [best] = sites.sort((a, b) => a.rank - b.rank || a.distance - b.distance);
  if (!best) return null;
  // The door's place is measured from the nearer end.
  const [from, to] = best.edge.toSorted((a, b) => span(a, at) - span(b, at));
  return { from, to, shape: best.index };
}

/** What is left of a wall line beside the jambs, or null if it does not run there. @param {Shape & WallShape} wall @param {Edge} jambs @returns {Shape[] | null} */
function parted(wall, jambs) {
  const { points, thickness } = wall;
  for (const [index, from] of points.slice(0, -1).entries()) {
    const to = points[index + 1];
    const [[along, left], length] = [axesOf([from, to]), span(from, to)];
    const [first, last] = jambs.map((at) => dot(offset(from, at), along)).sort((a, b) => a - b);
    const aside = Math.abs(dot(offset(from, middle(...jambs)), left));
    const isAlongside =
      Math.abs(cross(along, axesOf(jambs)[0])) < PARALLEL &&
      aside <= thickness / 2 + inMapUnits(MAX_HOLLOW_WALL_MM);
    if (!isAlongside || last <= 0 || first >= length) continue;
    const hair = inMapUnits(OVERLAP_MM) / 1000;
    const on = (/** @type {number} */ far) =>
      far < hair ? from : far > length - hair ? to : plus(from, along, far);
    const before = [...points.slice(0, index + 1), on(first)];
    const after = [on(last), ...points.slice(index + 1)];
    const isLoop = samePoint(points[0], points[points.length - 1]);
    return (isLoop ? [[...after, ...before]] : [before, after])
      .map((line) => line.filter((point, place) => !place || !samePoint(point, line[place - 1])))
      .filter((line) => line.length > 1)
      .map((points) => ({ ...wall, points }));
  }
  return null;
}

/**
 * The rectangle between the jambs that goes right through what `isSolid` holds there, or null if
 * that is thicker than a wall. It is measured at three places, since the faces need not be parallel.
 * @param {Edge} jambs @param {Edge[]} faces @param {(at: Point) => boolean} isSolid @param {number} reach how far from the jambs' line the solid may begin
 */
function passage(jambs, faces, isSolid, reach) {
  const [[, left], overlap, most] = [
    axesOf(jambs),
    inMapUnits(OVERLAP_MM),
    inMapUnits(MAX_WALL_MM),
  ];
  const [centre, ...sides] = [0.5, 0.01, 0.99].map((share) => {
    const at = plus(jambs[0], offset(...jambs), share);
    const depths = crossings(faces, at, left).sort((a, b) => a - b);
    const layers = depths.slice(1).map((far, index) => [depths[index], far]);
    return layers.find(
      ([near, far]) =>
        near <= reach + overlap &&
        far >= -reach - overlap &&
        far > near &&
        far - near <= most &&
        isSolid(plus(at, left, (near + far) / 2)),
    );
  });
  if (!centre) return null;
  const depths = [centre, ...sides].flatMap((layer) => layer ?? []);
  const [near, far] = [Math.min(...depths) - overlap, Math.max(...depths) + overlap];
  const [a, b] = jambs;
  return [plus(a, left, near), plus(b, left, near), plus(b, left, far), plus(a, left, far)];
}

/** @param {Shape & PolygonShape} polygon @param {Point[]} doorway @returns {Promise<Shape[]>} */
async function without(polygon, doorway) {
  /** @type {Shape[]} */
  const shapes = [
    { ...polygon, floor: true },
    { kind: "polygon", points: doorway, holes: [] },
  ];
  const { parts } = await call("parts", {}, { files: [writeMap({ ...emptyDoc(), shapes })] });
  return parts.map(({ outline, holes }) => ({ ...polygon, points: outline, holes }));
}

/** @param {Omit<Door, "before" | "after">} door @returns {Edge} */
export function jambsOf({ site: { from, to }, offset, width }) {
  const [along] = axesOf([from, to]);
  return [plus(from, along, offset), plus(from, along, offset + width)];
}

/** Throws a RangeError that says why there can be no door. @param {Omit<Door, "after">} door */
async function shapesWith(door) {
  const [{ shapes }, { site }, jambs] = [door.before, door, jambsOf(door)];
  const length = span(site.from, site.to);
  if (tidy(door.offset + door.width) > tidy(length))
    throw new RangeError(`The door does not fit there: this wall is ${measure(length)} long.`);
  const [target, wall] = [shapes[site.shape], asWall(shapes[site.shape])];
  const pieces = shapes.map((shape) => {
    const line = shape === target ? wall : shape.kind === "wall" && !shape.movable && shape;
    return (line && parted(line, jambs)) || [shape];
  });
  if (target.kind === "polygon" && !target.floor) {
    const doorway = passage(jambs, edgesOf(target), (at) => encloses(target, at), 0);
    if (!doorway) throw new RangeError("That is too thick to be a wall, so it gets no door.");
    pieces[site.shape] = await without(target, doorway);
  }
  const floors = shapes.filter((shape) => shape.floor);
  const isGap = (/** @type {Point} */ at) => !floors.some((floor) => encloses(floor, at));
  const threshold = passage(jambs, floors.flatMap(edgesOf), isGap, (wall?.thickness ?? 0) / 2);
  if (threshold) pieces.push([{ kind: "polygon", points: threshold, holes: [], floor: true }]);
  else if (target.floor)
    throw new RangeError("No other room lies behind this wall. Draw that room first.");
  return pieces.flat();
}

/** Cuts the door into the document as it was before it. @param {Omit<Door, "after">} door */
async function cut(door) {
  const { doc } = state;
  try {
    const shapes = await shapesWith(door);
    if (state.doc === doc && edit({ shapes })) update({ door: { ...door, after: state.doc } });
  } catch (error) {
    if (error instanceof RangeError) toast(error.message, true);
    else complain(error);
  }
}

/** @param {Point} at where its middle is to be */
export function cutDoor(at) {
  const { doc, settings } = state;
  if (!doc.units) return toast("A door has a width, so choose the map’s units first.", true);
  const site = siteAt(at);
  if (!site) return toast("No wall is there. Click the wall that the door is in.", true);
  const [width, [along]] = [tidy(inMapUnits(settings.door)), axesOf([site.from, site.to])];
  const centred = dot(offset(site.from, at), along) - width / 2;
  const fitted = Math.max(0, Math.min(span(site.from, site.to) - width, centred));
  return cut({ before: doc, site, offset: tidy(fitted), width });
}

/** The door that was just cut, while nothing else has changed. */
export function lastDoor() {
  return state.tool === "door" && state.door?.after === state.doc ? state.door : null;
}

/** @param {Partial<Pick<Door, "offset" | "width">>} changes */
export function changeDoor(changes) {
  const door = lastDoor();
  if (door) cut({ ...door, ...changes });
}

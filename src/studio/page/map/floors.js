// What a new floor outline does to the floors that are there.

import { MILLIMETRES } from "../core/lengths.js";
import { edit, state, toast, update } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import {
  areaOf,
  axesOf,
  crossings,
  distanceTo,
  dot,
  edgesOf,
  encloses,
  offset,
  sharedArea,
  signedArea,
} from "./outlines.js";
import { middle, plus, shapeBox, span, tidy } from "./shapes.js";

/** So thin that both rooms keep the sizes that were measured inside them. */
const PARTITION_MM = 10;
/** As a share of a room's size: far above rounding, and far below anything that is drawn. */
const HAIR = 1e-7;

/**
 * Whether the outline is the same room drawn again: it shares most of that floor, and most of its own.
 * The floor that a new map begins with also gives way to a much smaller or larger outline.
 * @param {Shape} floor @param {PolygonShape} outline
 */
function isRedrawn(floor, outline) {
  const areas = [areaOf(floor), areaOf(outline)];
  const whole = floor.starter ? Math.min(...areas) : Math.max(...areas);
  return sharedArea(floor, outline.points) > whole / 2;
}

/** The stretches of an outline that have another floor on their outside. @param {PolygonShape} outline @param {Shape[]} floors */
function sharedSides(outline, floors) {
  const hair = HAIR * span(shapeBox(outline).min, shapeBox(outline).max);
  const outwards = -Math.sign(signedArea(outline.points));
  const others = floors.flatMap(edgesOf);
  /** @type {Point[][]} */
  const chains = [];
  for (const edge of edgesOf(outline)) {
    const [[from, to], [along, left], length] = [edge, axesOf(edge), span(...edge)];
    const corners = others.map(([at]) => at).filter((at) => distanceTo(edge, at) < hair);
    const cuts = [
      ...corners.map((at) => dot(offset(from, at), along)),
      ...crossings(others, from, along),
    ].filter((far) => far > hair && far < length - hair);
    const points = [from, ...cuts.sort((a, b) => a - b).map((far) => plus(from, along, far)), to];
    points.slice(1).forEach((end, index) => {
      const [start, chain] = [points[index], chains.at(-1)];
      const outside = plus(middle(start, end), left, outwards * hair);
      if (span(start, end) < hair) return;
      if (!floors.some((floor) => encloses(floor, outside))) return;
      const joins = chain && span(chain[chain.length - 1], start) < hair;
      // A cut in the middle of an edge is no corner of the wall.
      if (joins) chain.splice(samePoint(start, from) ? chain.length : -1, 1, end);
      else chains.push([start, end]);
    });
  }
  return chains;
}

/** Floors that touch are united, so a wall is put between the new room and its neighbours. @param {Shape & PolygonShape} outline */
export function addFloor(outline) {
  const { shapes, units } = state.doc;
  const kept = shapes.filter((shape) => !(shape.floor && isRedrawn(shape, outline)));
  const floors = kept.filter((shape) => shape.floor);
  const size = span(shapeBox(outline).min, shapeBox(outline).max);
  const thickness = units ? tidy(PARTITION_MM / MILLIMETRES[units]) : tidy(size / 500);
  /** @type {Shape[]} */
  const walls = sharedSides(outline, floors).map((points) => ({
    kind: "wall",
    points,
    thickness,
    partition: true,
  }));
  // Once it has a neighbour, the first floor is a room like any other.
  const rooms = kept.map((shape) => (shape.starter ? { ...shape, starter: false } : shape));
  if (!edit({ shapes: [...rooms, outline, ...walls] })) return;
  update({ picked: { type: "shape", index: rooms.length } });
  const news = [
    kept.length < shapes.length &&
      "The outline replaces the floor that lay under it. Undo brings that back.",
    walls.length > 0 &&
      "A wall stands between the rooms. Cut a door in it, or delete it to make them one.",
  ].filter(Boolean);
  if (news.length) toast(news.join(" "));
}

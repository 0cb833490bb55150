// What is picked, with its handles, and what is being drawn.

import { state } from "../core/store.js";
import { measure } from "../core/words.js";
import { jambsOf, lastDoor } from "./doors.js";
import { pickedIndices, pickedPoint, pickedShape } from "./editing.js";
import { paintObstacle } from "./paint-room.js";
import { bodyPixels } from "./paint-route.js";
import { ahead, bearing, cornersOf, handlesOf, middle, shapeBox, span } from "./shapes.js";
import { sketchPoints, sketchedShape } from "./tools.js";
import { view } from "./view.js";

/** @typedef {import("./pen.js").Pen} Pen */

const MAX_HANDLES = 600;
/** On a smaller shape, the handles would leave nothing to move it by. */
const MIN_PIXELS_FOR_HANDLES = 48;
const MAX_DIMENSIONS = 24;

/** The handles on the screen. A shape with too many shows them once it is zoomed into. */
export function shownHandles() {
  const shape = state.mode === "draw" && state.tool === "select" ? pickedShape() : null;
  const isLarge =
    shape && span(shapeBox(shape).min, shapeBox(shape).max) * view.scale >= MIN_PIXELS_FOR_HANDLES;
  const handles = isLarge
    ? handlesOf(shape, 1 / view.scale).filter(({ at }) => view.shows({ min: at, max: at }))
    : [];
  return handles.length > MAX_HANDLES ? [] : handles;
}

/** @param {Pen} pen @param {Point} from @param {Point} to @param {string} [text] */
function paintDimension(pen, from, to, text = measure(span(from, to))) {
  const right = bearing(from, to) - 90;
  const pixels = 18 + (Math.abs(Math.cos((right * Math.PI) / 180)) * pen.textWidth(text, 11)) / 2;
  pen.text(ahead(middle(from, to), right, pixels / view.scale), text, {
    fill: "surface",
    plate: "text",
    size: 11,
  });
}

/** @param {Pen} pen @param {Shape} shape */
function paintDimensions(pen, shape) {
  const corners = cornersOf(shape);
  if (shape.kind === "circle")
    return paintDimension(pen, shape.centre, shape.centre, `r ${measure(shape.radius)}`);
  const chain =
    shape.kind === "rect"
      ? corners.slice(0, 3)
      : shape.kind === "wall"
        ? corners
        : [...corners, corners[0]];
  if (chain.length > MAX_DIMENSIONS) return;
  chain
    .slice(1)
    .forEach(
      (to, index) =>
        span(chain[index], to) * view.scale > 56 && paintDimension(pen, chain[index], to),
    );
}

/** @param {Pen} pen */
export function paintPicked(pen) {
  const [shape, point] = [pickedShape(), pickedPoint()];
  for (const index of pickedIndices())
    pen.paint(pen.shapePath(state.doc.shapes[index]), { stroke: "accent", width: 2.5 });
  if (state.marquee)
    pen.area([state.marquee], { fill: "accent", fillAlpha: 0.08, stroke: "accent", dash: [4, 4] });
  if (shape && state.mode === "draw") paintDimensions(pen, shape);
  else if (point) {
    pen.dot(point, (state.picked?.type === "start" ? bodyPixels() : 11) + 5, {
      stroke: "accent",
      width: 1.5,
      dash: [3, 4],
    });
  }
  for (const { at, role, index } of shownHandles()) {
    const ink = {
      fill: role === "vertex" && index === state.picked?.vertex ? "accent" : "floor",
      stroke: "accent",
      width: 1.75,
    };
    if (role === "insert") {
      pen.dot(at, 5.5, { fill: "accent" });
      pen.figure(at, "M-2.5 0h5M0-2.5v5", { stroke: "on-accent", width: 1.25 });
    } else if (role === "turn") {
      pen.dot(at, 8, ink);
      pen.figure(at, "M3.5 1.5A3.8 3.8 0 1 1 3.2-2M3.8-4.5v3h-3", {
        stroke: "accent",
        width: 1.25,
      });
    } else {
      pen.figure(at, "M-4-4h8v8h-8z", ink);
    }
  }
}

/** @param {Pen} pen */
function paintDoor(pen) {
  const door = lastDoor();
  if (!door) return;
  const [corner, jambs] = [door.site.from, jambsOf(door)];
  pen.line(jambs, { stroke: "accent", width: 2, dash: [4, 4] });
  pen.line([corner, jambs[0]], { stroke: "accent", width: 2 });
  pen.dot(corner, 5, { fill: "accent" });
  if (door.offset > 0) paintDimension(pen, corner, jambs[0]);
  paintDimension(pen, jambs[1], jambs[0]);
}

/** @param {Pen} pen */
export function paintSketch(pen) {
  if (state.tool === "select") return;
  paintDoor(pen);
  const points = sketchPoints();
  const shape = sketchedShape(points);
  if (shape && !shape.floor) paintObstacle(pen, shape, 0.6);
  if (shape) pen.paint(pen.shapePath(shape), { stroke: "accent", width: 2 });
  else pen.line(points, { stroke: "accent", width: 2 });
  state.sketch.forEach((at) => pen.dot(at, 4, { fill: "floor", stroke: "accent", width: 2 }));

  const [from, to] = points.slice(-2);
  const typed =
    state.typed && `${state.typed}▏${/[^\d., /]/.test(state.typed) ? "" : (state.doc.units ?? "")}`;
  if (typed && from) paintDimension(pen, from, to ?? from, typed);
  else if (shape?.kind === "rect" || shape?.kind === "circle") paintDimensions(pen, shape);
  else if (to && span(from, to) > 0) paintDimension(pen, from, to);
  if (state.cursor)
    pen.figure(state.cursor, "M-11 0h7M4 0h7M0-11v7M0 4v7", { stroke: "accent", width: 2 });
}

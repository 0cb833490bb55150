// The tools. Each takes points, from the pointer or the keyboard, and makes something of them.

import { MILLIMETRES } from "../core/lengths.js";
import { setBoxes } from "../core/robot.js";
import { dropSketch, editTrip, state, toast, update } from "../core/store.js";
import { samePoint } from "../core/trips.js";
import { capital } from "../core/words.js";
import { cutDoor } from "./doors.js";
import { addPlace, addShape } from "./editing.js";
import { addFloor } from "./floors.js";
import { scaleByTyped } from "./scaling.js";
import { boxOf, cornersOf, plus, shapeBox, span, tidy } from "./shapes.js";
import { typedPoint } from "./typing.js";
import { follow, gridStep, view } from "./view.js";

const SNAP_PIXELS = 9;
const WALL_MM = 100;
const CHAIN =
  "Click each corner, or point the way, type a length such as 2.4m or 7'6\" and press Enter. Click the last corner again to finish.";

/** @type {Record<string, {title: string, key: string, modes: Mode[], hint: string}>} */
export const TOOLS = {
  select: { title: "Select and move", key: "v", modes: ["draw", "plan"], hint: "" },
  wall: { title: "Wall", key: "w", modes: ["draw"], hint: CHAIN },
  door: {
    title: "Door",
    key: "d",
    modes: ["draw"],
    hint: "Click a wall where the middle of the door is.",
  },
  rect: {
    title: "Rectangle",
    key: "r",
    modes: ["draw"],
    hint: "Drag from corner to corner; or click one, and type 120cm x 60cm.",
  },
  circle: {
    title: "Circle",
    key: "c",
    modes: ["draw"],
    hint: "Drag from the centre to the rim, or click both.",
  },
  polygon: { title: "Polygon", key: "p", modes: ["draw"], hint: CHAIN },
  floor: { title: "Floor outline", key: "o", modes: ["draw"], hint: CHAIN },
  place: { title: "Named place", key: "n", modes: ["draw"], hint: "Click where the place is." },
  start: {
    title: "Put the robot down",
    key: "s",
    modes: ["plan"],
    hint: "Click where the robot starts.",
  },
  goal: {
    title: "Set the goal",
    key: "g",
    modes: ["plan"],
    hint: "Click where the robot should go.",
  },
  stop: { title: "Add a stop", key: "a", modes: ["plan"], hint: "Click each further stop." },
  ruler: {
    title: "Ruler",
    key: "m",
    modes: ["draw", "plan"],
    hint: "Click two points to measure between them.",
  },
  box: {
    title: "Drop a box",
    key: "",
    modes: [],
    hint: "Click where the emulated robot is to meet a box that its map lacks.",
  },
  scale: {
    title: "Scale the picture",
    key: "",
    modes: [],
    hint: "Click two points of the picture whose distance you know. Then type it, and press Enter.",
  },
  rescale: {
    title: "Scale the drawing",
    key: "",
    modes: [],
    hint: "Click two points whose distance you know. Then type it, and press Enter.",
  },
};

/** Whether the tool takes two points only to measure between them. @param {string} tool */
export function measures(tool) {
  return tool === "ruler" || tool === "scale" || tool === "rescale";
}

/** Whether there are walls on the screen that are not in the document yet. */
export function isOutlining() {
  return state.sketch.length > 1 && !measures(state.tool);
}

/** An outline that is left for another tool or view becomes a shape, and is not lost. */
export function keepSketch() {
  const shape = state.sketch.length > 1 && sketchedShape(state.sketch);
  if (!shape) return dropSketch();
  update({ sketch: [] });
  if (shape.kind === "polygon" && shape.floor) addFloor(shape);
  else addShape(shape);
}

/** @param {string} tool */
export function chooseTool(tool) {
  keepSketch();
  update({ tool, sketch: [], typed: "", picked: tool === "select" ? state.picked : null });
}

/** @param {Point} point @param {number} step @returns {Point} */
export function toGrid([x, y], step) {
  return [tidy(Math.round(x / step) * step), tidy(Math.round(y / step) * step)];
}

/**
 * Where a pointer at `point` is taken to be: on a corner, a place or the grid.
 * @param {Point} point @param {boolean} freely @param {Shape | null} [except] a shape that is moving
 */
export function snap(point, freely, except) {
  const { doc, mode, tool, settings, sketch } = state;
  const exact = toGrid(point, view.step(0.5));
  if (freely || tool === "scale" || (mode === "draw" && !settings.snap)) return exact;
  const reach = SNAP_PIXELS / view.scale;
  if (mode !== "draw") return doc.places.find(({ at }) => span(at, point) < reach)?.at ?? exact;
  /** @param {Shape} shape */
  const isNear = (shape) => {
    const { min, max } = shapeBox(shape);
    return (
      shape !== except &&
      point.every((value, axis) => value > min[axis] - reach && value < max[axis] + reach)
    );
  };
  const corners = [...sketch, ...doc.shapes.filter(isNear).flatMap(cornersOf)].filter(
    (at) => span(at, point) < reach,
  );
  const [corner] = corners.sort((a, b) => span(a, point) - span(b, point));
  if (tool === "rescale") return corner ?? exact;
  if (corner || !doc.backdrop || settings.grid) return corner ?? toGrid(point, gridStep());
  // What is traced has nothing to do with the grid, but its walls are mostly square.
  /** @param {0 | 1} axis */
  const lined = (axis) =>
    sketch.findLast((at) => Math.abs(at[axis] - point[axis]) < reach / 2)?.[axis] ?? exact[axis];
  return /** @type {Point} */ ([lined(0), lined(1)]);
}

/** The cursor, or the typed length in its direction. */
function nextPoint() {
  const [{ cursor, typed }, last] = [state, state.sketch.at(-1)];
  return last && typed ? typedPoint(last, cursor ?? last) : cursor;
}

export function useNextPoint() {
  const { typed, tool, sketch } = state;
  try {
    if (typed && tool !== "ruler" && measures(tool) && sketch.length === 2)
      return scaleByTyped(typed);
    const at = nextPoint();
    if (!at) return;
    update({ cursor: at });
    useTool(at);
    if (typed) follow(at);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    update({ typed: "" });
    toast(`${capital(error.message)}.`, true);
  }
}

export function sketchPoints() {
  const { sketch, tool } = state;
  let next = state.cursor ?? sketch.at(-1);
  try {
    next = nextPoint() ?? undefined;
  } catch {
    // It is not all typed yet.
  }
  const measured = measures(tool) && sketch.length === 2;
  return next && sketch.length && !measured ? [...sketch, next] : sketch;
}

/** @param {Point[]} points @returns {Shape | null} */
export function sketchedShape(points) {
  const { tool, doc } = state;
  if (points.length < 2) return null;
  if (tool === "rect") {
    const { min, max } = boxOf(points);
    const [width, height] = plus(max, min, -1);
    return width && height ? { kind: "rect", corner: min, width, height, rotate: 0 } : null;
  }
  if (tool === "circle")
    return {
      kind: "circle",
      centre: points[0],
      radius: Number(span(points[0], points[1]).toPrecision(4)),
    };
  if (tool === "wall") {
    const usual = doc.units
      ? Number((WALL_MM / MILLIMETRES[doc.units]).toPrecision(1))
      : gridStep();
    const last = doc.shapes.findLast((shape) => shape.kind === "wall" && !shape.partition);
    return { kind: "wall", points, thickness: last?.kind === "wall" ? last.thickness : usual };
  }
  const closes = (tool === "polygon" || tool === "floor") && points.length > 2;
  return closes ? { kind: "polygon", points, holes: [], floor: tool === "floor" } : null;
}

/** @param {Point[]} points */
function finish(points) {
  if (!sketchedShape(points)) return;
  update({ sketch: points });
  chooseTool("select");
}

/** Gives the tool its next point. @param {Point} at */
export function useTool(at) {
  const { tool, sketch, doc } = state;
  const [{ stops }, last] = [doc.trip, sketch.at(-1)];
  update({ typed: "" });
  if (tool === "place") {
    addPlace(at);
    chooseTool("select");
  } else if (tool === "door") {
    cutDoor(at);
  } else if (tool === "box") {
    setBoxes([...state.rig.boxes, at]);
    chooseTool("select");
  } else if (tool === "start") {
    editTrip({ start: at });
    chooseTool(stops.length || doc.trip.patrol ? "select" : "goal");
  } else if (tool === "goal") {
    editTrip({ stops: [...stops.slice(0, -1), at], patrol: false });
    chooseTool("select");
  } else if (tool === "stop") {
    editTrip({ stops: [...stops, at], patrol: false });
  } else if (measures(tool)) {
    update({ sketch: sketch.length === 1 && last && !samePoint(last, at) ? [last, at] : [at] });
  } else if (last && samePoint(last, at)) {
    finish(sketch);
  } else if (last && (tool === "rect" || tool === "circle")) {
    finish([last, at]);
  } else if (sketch.length > 2 && samePoint(sketch[0], at)) {
    finish(tool === "wall" ? [...sketch, at] : sketch);
  } else {
    update({ sketch: [...sketch, at] });
  }
}

/** Opens a mode with the tool that a newcomer needs first. @param {Mode} mode */
export function firstTool(mode) {
  const { start, stops, patrol } = state.doc.trip;
  if (mode !== "plan") return "select";
  return !start ? "start" : stops.length || patrol ? "select" : "goal";
}

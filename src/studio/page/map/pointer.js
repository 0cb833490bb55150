// The mouse, pen or finger on the map.

import { byId } from "../core/dom.js";
import { followsTrip } from "../core/answers.js";
import { goOn } from "../core/robot.js";
import { editTrip, isLocked, state, update } from "../core/store.js";
import {
  changePicked,
  movePoint,
  pickShapes,
  pickedIndices,
  pickedPoint,
  pickedShape,
  replacePicked,
} from "./editing.js";
import { GRAB_PIXELS, covers } from "./hits.js";
import { shownHandles } from "./paint-edit.js";
import { shownProbe } from "./paint-learn.js";
import { bodyPixels, headingKnob } from "./paint-route.js";
import { above, magnification } from "./scene.js";
import {
  bearing,
  boxOf,
  centreOf,
  mapPoints,
  plus,
  replaceVertex,
  resize,
  shapeBox,
  span,
  turnShape,
  verticesOf,
} from "./shapes.js";
import { measures, snap, toGrid, useNextPoint, useTool } from "./tools.js";
import { gridStep, pan, view, zoom } from "./view.js";

/** @typedef {(to: Point, freely: boolean) => void} Drag */
/** @typedef {{picked: Picked, handle?: Handle, turns?: boolean}} Target */

/** A press that moves less than this is a click. */
const CLICK_PIXELS = 4;

const canvas = byId("map");

/** @type {{from: Point, last: Point, moved: boolean, drag: Drag | null, pans: boolean} | null} */
let press = null;

/** @param {MouseEvent} event @returns {Point} */
function pixelOf(event) {
  const { left, top } = canvas.getBoundingClientRect();
  return [(event.clientX - left) / magnification(), (event.clientY - top) / magnification()];
}

/** @param {Point} at @returns {Target | null} */
function targetAt(at) {
  const { doc, mode, topic, picked } = state;
  if (mode === "drive" || isLocked()) return null;
  /** @param {Point | null} point */
  const near = (point, pixels = GRAB_PIXELS) =>
    point !== null && span(point, at) * view.scale <= pixels;
  const handle = shownHandles().find((handle) => near(handle.at));
  if (handle && picked) {
    return {
      picked: {
        type: "shape",
        index: picked.index,
        vertex: handle.role === "vertex" ? handle.index : undefined,
      },
      handle,
    };
  }
  if (near(shownProbe(), 14)) return { picked: { type: "probe", index: 0 } };
  const place = mode === "draw" ? doc.places.findLastIndex((place) => near(place.at)) : -1;
  if (place >= 0) return { picked: { type: "place", index: place } };
  if (mode !== "learn" || !topic || followsTrip()) {
    const { start, stops, patrol } = doc.trip;
    const stop = patrol ? -1 : stops.findLastIndex((stop) => near(stop, 13));
    if (start && near(headingKnob(start)))
      return { picked: { type: "start", index: 0 }, turns: true };
    if (stop >= 0) return { picked: { type: "stop", index: stop } };
    if (near(start, bodyPixels())) return { picked: { type: "start", index: 0 } };
  }
  const obstacle = doc.shapes.findLastIndex((shape) => !shape.floor && covers(above, shape, at));
  const index =
    obstacle >= 0 || mode !== "draw"
      ? obstacle
      : doc.shapes.findLastIndex((shape) => covers(above, shape, at));
  return index >= 0 ? { picked: { type: "shape", index } } : null;
}

/** What dragging the picked target does. @param {Target} target @param {Point} from @returns {Drag} */
function dragOf({ picked, handle, turns }, from) {
  const [since, shape, point] = [state.doc, pickedShape(), pickedPoint() ?? from];
  /** @param {number} degrees @param {boolean} freely */
  const whole = (degrees, freely) => (freely ? Math.round(degrees) : 5 * Math.round(degrees / 5));
  if (turns) return (to, freely) => editTrip({ heading: whole(bearing(point, to), freely) }, since);
  if (picked.type !== "shape")
    return (to, freely) => movePoint(picked, snap(plus(point, plus(to, from, -1)), freely), since);
  return (to, freely) => {
    const snapped = () => snap(to, freely, pickedShape());
    if (!handle || !shape) {
      const { snap: snaps, grid } = state.settings;
      const step = freely || !snaps || (since.backdrop && !grid) ? view.step(0.5) : gridStep();
      const by = toGrid(plus(to, from, -1), step);
      changePicked((shape) => mapPoints(shape, (at) => plus(at, by)), since);
    } else if (handle.role === "turn") {
      const centre = centreOf(shape);
      replacePicked(
        turnShape(shape, whole(bearing(centre, to) - bearing(centre, from), freely)),
        since,
      );
    } else if (handle.role === "size") {
      replacePicked(resize(shape, handle.index, snapped()), since);
    } else {
      const kept = handle.role === "insert" ? [verticesOf(shape)[handle.index]] : [];
      replacePicked(replaceVertex(shape, handle.index, [...kept, snapped()]), since);
    }
  };
}

/** @param {Point[]} corners @param {number[]} before those that were picked already */
function pickWithin(corners, before) {
  const { min, max } = boxOf(corners);
  /** @param {Shape} shape */
  const isWithin = (shape) =>
    [0, 1].every(
      (axis) => shapeBox(shape).min[axis] >= min[axis] && shapeBox(shape).max[axis] <= max[axis],
    );
  const within = state.doc.shapes.flatMap((shape, index) => (isWithin(shape) ? [index] : []));
  pickShapes([...new Set([...before, ...within])]);
  update({ marquee: [min, [max[0], min[1]], max, [min[0], max[1]]] });
}

/** @param {PointerEvent} event */
function onDown(event) {
  if (!event.isPrimary) return;
  // A number that is still being typed belongs to what was picked before.
  canvas.focus();
  canvas.setPointerCapture(event.pointerId);
  const pixel = pixelOf(event);
  const at = view.toMap(pixel);
  press = { from: pixel, last: pixel, moved: false, drag: null, pans: event.button !== 0 };
  if (press.pans) return;
  if (state.tool !== "select") {
    update({ cursor: snap(at, event.altKey) });
    return useNextPoint();
  }
  const target = targetAt(at);
  const [index, group] = [
    target?.picked.type === "shape" ? target.picked.index : -1,
    pickedIndices(),
  ];
  if (event.shiftKey && state.mode === "draw") {
    if (index >= 0)
      pickShapes(
        group.includes(index) ? group.filter((other) => other !== index) : [...group, index],
      );
    press.drag = (to) => pickWithin([at, to], group);
    return;
  }
  if (group.length < 2 || !group.includes(index)) update({ picked: target?.picked ?? null });
  if (target) press.drag = dragOf(target, at);
  else press.pans = true;
}

/** @param {PointerEvent} event */
function onMove(event) {
  if (!event.isPrimary) return;
  const pixel = pixelOf(event);
  const at = view.toMap(pixel);
  if (press) {
    press.moved ||= span(press.from, pixel) > CLICK_PIXELS;
    if (!press.moved) return;
    if (press.pans) pan(pixel[0] - press.last[0], pixel[1] - press.last[1]);
    press.last = pixel;
    update({ dragging: true });
    press.drag?.(at, event.altKey);
  } else {
    const target = state.tool === "select" ? targetAt(at) : null;
    canvas.style.cursor = state.tool !== "select" ? "crosshair" : target ? "move" : "default";
  }
  update({ cursor: snap(at, event.altKey || state.tool === "select") });
}

/** @param {PointerEvent} event */
function onUp(event) {
  if (!press || !event.isPrimary) return;
  const { moved, pans } = press;
  const { tool, sketch, cursor, mode } = state;
  press = null;
  update({ dragging: false, marquee: null });
  if (event.type === "pointercancel" || event.button !== 0) return;
  const at = snap(view.toMap(pixelOf(event)), event.altKey);
  if (moved && !pans && cursor && sketch.length === 1) {
    if (tool === "rect" || tool === "circle" || measures(tool)) useTool(cursor);
  } else if (!moved && pans && shownProbe()) {
    update({ probe: at });
  } else if (!moved && pans && mode === "plan" && event.shiftKey) {
    editTrip({ stops: [...state.doc.trip.stops, at], patrol: false });
  } else if (!moved && pans && mode === "drive") {
    goOn(at);
  }
}

/** @param {WheelEvent} event */
function onWheel(event) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  // A pinch on a touchpad comes as a wheel with Ctrl, in much smaller steps.
  zoom(
    Math.exp(-Math.max(-120, Math.min(120, pixels * (event.ctrlKey ? 5 : 1))) / 500),
    pixelOf(event),
  );
}

export function listenToPointer() {
  canvas.addEventListener("pointerdown", onDown);
  canvas.addEventListener("pointermove", onMove);
  canvas.addEventListener("pointerup", onUp);
  canvas.addEventListener("pointercancel", onUp);
  canvas.addEventListener("pointerleave", () => press || update({ cursor: null }));
  canvas.addEventListener("wheel", onWheel, { passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}

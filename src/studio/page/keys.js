// The keyboard.

import { byId } from "./core/dom.js";
import { end, skip, togglePlay } from "./core/player.js";
import { stop } from "./core/robot.js";
import { dropSketch, redo, state, undo, update } from "./core/store.js";
import { chooseFiles } from "./files.js";
import {
  deletePicked,
  duplicatePicked,
  nudgePicked,
  pickShapes,
  turnPicked,
} from "./map/editing.js";
import { shownProbe } from "./map/paint-learn.js";
import { plus } from "./map/shapes.js";
import { TOOLS, chooseTool, toGrid, useNextPoint } from "./map/tools.js";
import { fitView, gridStep, pan, view, zoom } from "./map/view.js";
import { MODES, openMode } from "./panels/chrome.js";
import { helpDialog } from "./panels/help-dialog.js";
import { save } from "./saving.js";

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Stop comes first, whatever has the focus and whatever else Escape goes on to do. */
function escape() {
  stop(true);
  if (state.dialog) update({ dialog: null });
  else if (state.typed) update({ typed: "" });
  else if (state.sketch.length) dropSketch();
  else if (state.tool !== "select") chooseTool("select");
  else if (!state.dragging) update({ picked: null });
}

/** Picks the next or the last thing that can be moved. @param {number} by */
function cycle(by) {
  const { doc, picked, mode } = state;
  /** @param {Picked["type"]} type @param {unknown[]} items */
  const each = (type, items) => items.flatMap((item, index) => (item ? [{ type, index }] : []));
  const trip = [
    ...each("probe", [shownProbe()]),
    ...each("start", [doc.trip.start]),
    ...each("stop", doc.trip.stops),
  ];
  const all =
    mode === "draw"
      ? [...each("shape", doc.shapes), ...each("place", doc.places)]
      : [...trip, ...each("shape", doc.shapes)];
  const now = all.findIndex(({ type, index }) => type === picked?.type && index === picked.index);
  if (mode !== "drive" && mode !== "robot")
    update({
      picked: all.at((now < 0 && by < 0 ? -1 : now + by) % all.length) ?? null,
      tool: "select",
    });
  byId("map").focus();
}

function pickAll() {
  if (state.mode === "draw") pickShapes([...state.doc.shapes.keys()]);
}

/** @param {Point} way @param {boolean} far */
function arrow(way, far) {
  const step = gridStep() * (far ? 10 : 1);
  const last = state.sketch.at(-1);
  if (state.typed && last) update({ cursor: plus(last, way, view.step(60)) });
  else if (state.picked) nudgePicked(plus([0, 0], way, step));
  else if (state.tool !== "select" || (state.mode === "learn" && state.sight && !state.topic)) {
    const cursor = plus(state.cursor ?? toGrid([view.x, view.y], gridStep()), way, step);
    if (!view.shows({ min: cursor, max: cursor }))
      pan(-way[0] * step * view.scale, way[1] * step * view.scale);
    update({ cursor });
  } else if (end() && way[0]) skip(way[0] * (far ? 10 : 1));
  else pan(-60 * way[0], 60 * way[1]);
}

/** Keys for a tool in use. @param {string} key @returns {(() => void) | undefined} */
function sketchAction(key) {
  const { sketch, typed } = state;
  if (state.tool === "select") return undefined;
  // Once a length is begun, its units and fractions are no shortcuts.
  if (sketch.length && (typed ? key.length === 1 : /^[\d.,½¼¾]$/.test(key)))
    return () => update({ typed: typed + key });
  if (key === "Enter" || key === " ") {
    return () => {
      update({ cursor: state.cursor ?? sketch.at(-1) ?? toGrid([view.x, view.y], gridStep()) });
      useNextPoint();
    };
  }
  if (!sketch.length) return undefined;
  if (key === "Backspace")
    return () => update(typed ? { typed: typed.slice(0, -1) } : { sketch: sketch.slice(0, -1) });
  return undefined;
}

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function actionFor({ key, ctrlKey, metaKey, altKey, shiftKey, target }) {
  const letter = key.toLowerCase();
  const typing =
    target instanceof HTMLSelectElement ||
    target instanceof HTMLTextAreaElement ||
    (target instanceof HTMLInputElement && !["checkbox", "radio", "range"].includes(target.type));
  if (state.dialog) return undefined;
  // AltGr, which some keyboards need for brackets, comes as Ctrl with Alt.
  if ((ctrlKey || metaKey) && !altKey) {
    const editing = typing
      ? {}
      : { z: shiftKey ? redo : undo, y: redo, d: duplicatePicked, a: pickAll };
    return new Map(Object.entries({ s: save, o: chooseFiles, ...editing })).get(letter);
  }
  if (typing) return undefined;
  if (target === byId("map") || target === document.body) {
    const action =
      sketchAction(key) ??
      (key === " " ? togglePlay : key in ARROWS ? () => arrow(ARROWS[key], shiftKey) : undefined);
    if (action) return action;
  }
  const tool = Object.keys(TOOLS).find(
    (name) => TOOLS[name].key === letter && TOOLS[name].modes.includes(state.mode),
  );
  // A stray key must not end an outline.
  if (state.sketch.length > 1 && state.tool !== "ruler" && (tool || /^\d$/.test(key)))
    return undefined;
  if (tool && !altKey) {
    return () => {
      chooseTool(tool);
      byId("map").focus();
    };
  }
  if (/^[0-4]$/.test(key) && !altKey) return () => openMode(MODES[Number(key)]);
  return new Map(
    Object.entries({
      delete: deletePicked,
      backspace: deletePicked,
      "[": () => cycle(-1),
      "]": () => cycle(1),
      q: () => turnPicked(shiftKey ? 1 : 15),
      e: () => turnPicked(shiftKey ? -1 : -15),
      "+": () => zoom(1.25),
      "=": () => zoom(1.25),
      "-": () => zoom(0.8),
      f: () => fitView(),
      "?": () => update({ dialog: helpDialog }),
    }),
  ).get(letter);
}

export function listenToKeys() {
  addEventListener("keydown", (event) => event.key === "Escape" && escape(), { capture: true });
  addEventListener("keydown", (event) => {
    const action = actionFor(event);
    if (action) {
      event.preventDefault();
      action();
    }
  });
}

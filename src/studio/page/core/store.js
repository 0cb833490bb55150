// The page's one state, and the history of its document.

import { emptyDoc } from "./model.js";
import { holdsWork } from "./unsaved.js";

const MAX_UNDOS = 200;
const TOAST_MS = 6000;

const first = emptyDoc();

/** @type {State} */
export const state = {
  session: {
    version: "",
    launch: 0,
    profile_files: [],
    folder: "",
    menus: { layers: [], objectives: [], exports: [], generators: [] },
    examples: [],
    robots: [],
    robot_given: false,
    robot_file: ["", ""],
    most_bytes: Infinity,
    file: null,
  },
  doc: first,
  saved: first,
  past: [],
  future: [],
  shelf: [],
  revision: null,
  bases: {},
  calibration: null,
  door: null,
  dropped: null,
  settings: { door: 800, snap: true, grid: null },
  mode: "draw",
  tool: "select",
  picked: null,
  sketch: [],
  typed: "",
  cursor: null,
  dragging: false,
  layers: [],
  grown: false,
  sight: false,
  guards: false,
  fan: false,
  topic: null,
  probe: null,
  seed: 0,
  position: 0,
  playing: false,
  speed: 1,
  run: null,
  lostWhileDriving: false,
  seenStill: null,
  rig: { port: "", start: "", speed: "1", floor: "", sizes: null, boxes: [], replan: null },
  onward: null,
  declinedRest: null,
  replay: null,
  marquee: null,
  outage: null,
  dialog: null,
  toast: null,
  theme: "light",
  large: false,
};

/** @type {(() => void)[]} */
const listeners = [];
let due = false;

/** @param {() => void} listener called once after each burst of changes */
export function subscribe(listener) {
  listeners.push(listener);
}

/** @param {Partial<State>} [changes] */
export function update(changes = {}) {
  Object.assign(state, changes);
  if (due) return;
  due = true;
  queueMicrotask(() => {
    due = false;
    listeners.forEach((listener) => listener());
  });
}

/** The map and the route stay as they are while a robot drives them. */
export function isLocked() {
  return state.run?.active ?? false;
}

/**
 * Every change of the document comes through here. A room that is left with unsaved work goes on
 * the shelf, where it outlasts the history.
 * @param {Doc} doc @param {Doc[]} past @param {Doc[]} future
 */
function moveTo(doc, past, future) {
  const left = state.doc;
  if (doc.id !== left.id) {
    const others = state.shelf.filter(({ id }) => id !== doc.id && id !== left.id);
    update({ shelf: holdsWork(state) || left.backdrop ? [...others, left] : others });
  }
  // "Saved" is no longer true.
  const toast = state.toast?.text.startsWith("Saved ") ? null : state.toast;
  update({ doc, past, future, toast, onward: null, replay: null });
}

/**
 * Puts a whole document in the place of this one, as one step of Undo. Returns whether it did.
 * @param {Doc} doc
 * @param {Doc} [since] the document when a drag began, so that the whole drag is one step
 */
export function replaceDoc(doc, since) {
  if (isLocked()) {
    toast("Stop the robot before you change the map, the route or the profile.", true);
    return false;
  }
  const continues = since && state.past.at(-1) === since;
  moveTo(doc, continues ? state.past : [...state.past.slice(1 - MAX_UNDOS), state.doc], []);
  return true;
}

/** @param {Partial<Doc>} changes @param {Doc} [since] as for `replaceDoc` */
export function edit(changes, since) {
  return replaceDoc({ ...state.doc, ...changes, untouched: false }, since);
}

/** @param {Partial<Trip>} changes @param {Doc} [since] */
export function editTrip(changes, since) {
  edit({ trip: { ...state.doc.trip, ...changes } }, since);
}

/** @param {Partial<Settings>} changes */
export function configure(changes) {
  if (!isLocked()) update({ settings: { ...state.settings, ...changes } });
}

/** The room that is drawn and measured. */
export function shownDoc() {
  return state.replay?.doc ?? state.doc;
}

/** The trip that is planned and drawn. */
export function shownTrip() {
  return state.onward ?? state.doc.trip;
}

/** Gives up the outline that is being drawn, in such a way that Undo brings it back. */
export function dropSketch() {
  const { doc, tool, sketch } = state;
  const isOutline = sketch.length > 1 && ["wall", "polygon", "floor"].includes(tool);
  update({ sketch: [], typed: "", dropped: isOutline ? { doc, tool, sketch } : state.dropped });
}

export function canUndo() {
  const { past, sketch, dropped, doc } = state;
  return !isLocked() && (past.length > 0 || sketch.length > 0 || dropped?.doc === doc);
}

/** @param {Doc} doc @param {Doc[]} past @param {Doc[]} future */
function travel(doc, past, future) {
  const { robot } = doc.trip;
  const isOtherProfile =
    robot === state.doc.trip.robot && doc.profiles[robot] !== state.doc.profiles[robot];
  if (isOtherProfile && state.mode !== "robot") toast(`That step was a change to ${robot}.`);
  moveTo(doc, past, future);
  update({ picked: null });
}

export function undo() {
  const { typed, sketch, dropped, doc, past, future } = state;
  if (!canUndo() || state.dragging) return;
  if (typed) update({ typed: "" });
  else if (sketch.length) update({ sketch: sketch.slice(0, -1) });
  else if (dropped?.doc === doc)
    update({ mode: "draw", tool: dropped.tool, sketch: dropped.sketch, dropped: null });
  else travel(past[past.length - 1], past.slice(0, -1), [...future, doc]);
}

export function redo() {
  const { doc, past, future } = state;
  if (future.length && !isLocked() && !state.dragging)
    travel(future[future.length - 1], [...past, doc], future.slice(0, -1));
}

/** @param {Mode} mode */
export function setMode(mode) {
  update({
    mode,
    tool: "select",
    sketch: [],
    typed: "",
    picked: null,
    position: 0,
    playing: false,
    replay: null,
    onward: isLocked() ? state.onward : null,
  });
}

/** @param {string} text @param {boolean} [bad] */
export function toast(text, bad = false) {
  const shown = { text, bad };
  update({ toast: shown });
  setTimeout(() => state.toast === shown && update({ toast: null }), bad ? 2 * TOAST_MS : TOAST_MS);
}

/** @param {readonly unknown[] | null} a @param {readonly unknown[] | null} b */
export function sameItems(a, b) {
  return (
    a === b ||
    (!!a && !!b && a.length === b.length && a.every((item, index) => Object.is(item, b[index])))
  );
}

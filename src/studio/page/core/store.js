// The page's one state, and the history of its document.

import { emptyDoc } from "./model.js";

const MAX_UNDOS = 200;
const TOAST_MS = 6000;

const first = emptyDoc();

/** @type {State} */
export const state = {
  session: {
    version: "",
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
  revision: null,
  settings: {
    robot: ["", ""],
    edited: null,
    door: 800,
    margin: null,
    point: false,
    snap: true,
    grid: null,
  },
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
  trail: [],
  rig: { port: "", start: "", speed: "1", floor: "", sizes: null, boxes: [], replan: null },
  onward: null,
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
 * @param {Partial<Doc>} changes
 * @param {Doc} [since] the document when a drag began, so that the whole drag is one step of Undo
 */
export function edit(changes, since) {
  if (isLocked()) return toast("Stop the robot before you change the map or the route.", true);
  const past =
    since && state.past.at(-1) === since
      ? state.past
      : [...state.past.slice(1 - MAX_UNDOS), state.doc];
  update({ doc: { ...state.doc, ...changes }, past, future: [], trail: [], onward: null });
}

/** @param {Partial<Trip>} changes @param {Doc} [since] */
export function editTrip(changes, since) {
  edit({ trip: { ...state.doc.trip, ...changes } }, since);
}

/** @param {Partial<Settings>} changes */
export function configure(changes) {
  if (!isLocked()) update({ settings: { ...state.settings, ...changes } });
}

/** The trip that is planned and drawn. */
export function shownTrip() {
  return state.onward ?? state.doc.trip;
}

export function undo() {
  if (state.typed) return update({ typed: "" });
  if (state.sketch.length) return update({ sketch: state.sketch.slice(0, -1) });
  const doc = state.past.at(-1);
  if (!doc || isLocked() || state.dragging) return;
  update({
    doc,
    past: state.past.slice(0, -1),
    future: [...state.future, state.doc],
    picked: null,
    trail: [],
    onward: null,
  });
}

export function redo() {
  const doc = state.future.at(-1);
  if (!doc || isLocked() || state.dragging) return;
  update({
    doc,
    past: [...state.past, state.doc],
    future: state.future.slice(0, -1),
    picked: null,
    trail: [],
    onward: null,
  });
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

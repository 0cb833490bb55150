// The keys.

import { h } from "../core/dom.js";
import { state } from "../core/store.js";
import { TOOLS } from "../map/tools.js";
import { dialog, hint, section } from "./controls.js";

const ANYWHERE = [
  ["Esc", "Stop the robot; leave a tool"],
  ["0 1 2 3 4", "Robot, Draw, Plan, Learn, Drive"],
  ["Ctrl+Z Ctrl+Y", "Undo, redo"],
  ["Ctrl+O Ctrl+S", "Open, save"],
  ["+ − F", "Zoom in, out, to fit"],
  ["Space", "Play or pause"],
  ["← →", "Step back or on"],
];
const ON_THE_MAP = [
  ["[ ]", "Pick the last or next thing"],
  ["← ↑ ↓ →", "Move it, or the tool’s cross"],
  ["Shift", "Ten steps at a time"],
  ["Enter", "Click at the cross"],
  ["Q E", "Turn left, right"],
  ["Ctrl+D Del", "Duplicate, delete"],
  ["Shift+click Ctrl+A", "Pick several, or all"],
  ["Alt", "Drag without snapping"],
];

/** @param {string} heading @param {string[][]} keys */
function table(heading, keys) {
  const line = (/** @type {string[]} */ [combination, meaning]) =>
    h(
      "div",
      {},
      h("dt", {}, meaning),
      h(
        "dd",
        {},
        combination.split(" ").map((key) => h("kbd", {}, key)),
      ),
    );
  return section(heading, h("dl.keys", {}, keys.map(line)));
}

export function helpDialog() {
  const tools = Object.values(TOOLS)
    .filter(({ key }) => key)
    .map(({ key, title }) => [key.toUpperCase(), title]);
  const content = [
    h(
      "div.columns",
      {},
      table("Anywhere", ANYWHERE),
      table("On the map", ON_THE_MAP),
      table("Tools", tools),
    ),
    hint(`Drag the floor to pan, and scroll to zoom. This is nxtpath ${state.session.version}.`),
  ];
  return dialog("Keys", content, null, true);
}

// Which brick is used, and how a run on it goes. Robot and Drive both show these.

import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { build } from "../core/profile.js";
import { emulatedFloor, isEmulated, rigUp, stop } from "../core/robot.js";
import { state, update } from "../core/store.js";
import { commandParts } from "../core/words.js";
import { hint, iconButton, notice, row, selectField, toggle } from "./controls.js";

const SPEEDS = [
  ["1", "Real time"],
  ["2", "Twice as fast"],
  ["5", "Five times as fast"],
  ["100", "Flat out"],
];
const FLOORS = [
  ["ideal", "No slip"],
  ["hard", "Hard floor"],
  ["carpet", "Carpet"],
];
/** Of the left wheel, the right wheel and the track of a robot as it comes from the box. */
const ROUGH = [0.995, 1.005, 1.04];

/** @type {Named[] | null} */
let ports = null;

async function findBricks() {
  ports ??= [];
  try {
    ({ ports } = await call("devices"));
    if (!ports.some(([port]) => port === state.rig.port)) rigUp({ port: ports[0][0] });
  } catch (error) {
    complain(error);
  }
  update();
}

/** @param {boolean} isRough */
function roughen(isRough) {
  const robot = isRough && build();
  const sizes = robot && [robot.left_wheel_diameter, robot.right_wheel_diameter, robot.track];
  rigUp({ sizes: sizes ? sizes.map((size, index) => size * ROUGH[index]) : null });
}

export function brickFields() {
  if (!ports) findBricks();
  const { port, speed, sizes } = state.rig;
  return [
    row(
      selectField("Brick", port, ports ?? [], (port) => rigUp({ port })),
      iconButton("again", "Look for bricks", findBricks),
    ),
    isEmulated() && [
      row(
        selectField("Emulated floor", emulatedFloor(), FLOORS, (floor) => rigUp({ floor })),
        selectField("Speed", speed, SPEEDS, (speed) => rigUp({ speed })),
      ),
      toggle("It differs from its profile", sizes !== null, roughen, {
        note: sizes && "Its wheels are 1% apart and its track 4% wider than the profile said then.",
      }),
      ports?.length === 1 &&
        !state.run?.status &&
        hint("No brick was found. Switch it on, plug it in or pair it, and look again."),
    ],
  ];
}

/** @param {RunState} run @param {string} [label] of the button that ends it */
export function progress(
  { stage, stopping, fraction, command, commands, doing },
  label = "Stop the robot",
) {
  const detail =
    stage === "driving" &&
    doing &&
    `${(command ?? 0) + 1} of ${commands}: ${commandParts(doing).slice(1).join(" ").toLowerCase()}`;
  return [
    notice(
      "info",
      stopping ? "Stopping" : stage,
      h("progress", { value: fraction || null, "aria-label": "Progress" }),
      detail && h("p", {}, detail),
    ),
    h("button.stop.wide", { type: "button", onclick: () => stop() }, label),
  ];
}

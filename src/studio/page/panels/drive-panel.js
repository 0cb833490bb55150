// The Drive panel: the brick, the run and the exports.

import { currentRoute, route } from "../core/answers.js";
import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { moment } from "../core/player.js";
import { drive, stop } from "../core/robot.js";
import { isLocked, state, update } from "../core/store.js";
import { capital, commandParts, distance, duration, rounded, title } from "../core/words.js";
import { downloadExport } from "../files.js";
import { span } from "../map/shapes.js";
import {
  button,
  hint,
  iconButton,
  notice,
  problemNotice,
  row,
  section,
  selectField,
} from "./controls.js";
import { commandList, routeSummary } from "./route-summary.js";

const STARTS = [
  ["", "At once, unless on USB"],
  ["true", "At once"],
  ["false", "On its orange button"],
];
const SPEEDS = [
  ["1", "Real time"],
  ["2", "Twice as fast"],
  ["5", "Five times as fast"],
];
const PICTURE = { name: "svg", help: "A picture of the route" };
const FORMAT_TITLES = new Map([
  ["json", "JSON"],
  ["csv", "CSV"],
  ["nxc", "NXC"],
  ["svg", "SVG"],
  ["geojson", "GeoJSON"],
  ["nxt-python", "nxt-python"],
]);

/** @type {Record<string, ["good" | "warn" | "bad" | "info", string, string]>} */
const ENDINGS = {
  ok: ["good", "Arrived", ""],
  uploaded: [
    "info",
    "The route is on the brick",
    "Unplug any cable, put the robot at the start and press its orange button.",
  ],
  stopped: ["warn", "Stopped", "Put the robot back at the start before you drive again."],
  bumped: [
    "bad",
    "The robot ran into something",
    "The robot braked. Clear the way, or add the obstacle to the map.",
  ],
  stalled: [
    "bad",
    "A wheel was blocked",
    "The motors are off. Free the wheel, and check the motors’ ports.",
  ],
  "link-lost": [
    "bad",
    "The link was lost, and the robot may still be moving",
    "Its orange button stops it. Stop tries to reach it again.",
  ],
};

/** @type {Named[] | null} */
let ports = null;
const form = { port: "", start: "", speed: "1" };

async function findBricks() {
  ports ??= [];
  try {
    ({ ports } = /** @type {{ports: Named[]}} */ (await call("devices")));
    if (!ports.some(([port]) => port === form.port)) form.port = ports[0][0];
  } catch (error) {
    complain(error);
  }
  update();
}

/** @param {Partial<typeof form>} changes */
function fill(changes) {
  Object.assign(form, changes);
  update();
}

/** @param {Run} run */
function progress({ stage, stopping, fraction, command }) {
  const commands = route()?.commands ?? [];
  const under = stage === "driving" && command !== null && commands[command];
  const detail =
    under &&
    `${(command ?? 0) + 1} of ${commands.length}: ${commandParts(under).slice(1).join(" ").toLowerCase()}`;
  return notice(
    "info",
    stopping ? "Stopping" : stage,
    h("progress", { value: fraction, "aria-label": "Progress" }),
    detail && h("p", {}, detail),
  );
}

/** @param {Run} run */
function ending(run) {
  const { status, pose, true_pose: truth, seconds } = run;
  if (!status) return null;
  if (!(status in ENDINGS)) return problemNotice({ ...run, status });
  const [kind, headline, advice] = ENDINGS[status];
  const doubt = run.end_doubt === null ? "" : `, give or take ${distance(run.end_doubt)}`;
  const where =
    pose &&
    status !== "uploaded" &&
    `After ${duration(seconds)} it is at ${rounded(pose.x)}, ${rounded(pose.y)} by its own reckoning${doubt}.`;
  const off =
    pose &&
    truth &&
    ` The emulated robot is really ${distance(Number(span([pose.x, pose.y], [truth.x, truth.y]).toPrecision(2)))} from there.`;
  return notice(kind, headline, where && h("p", {}, where, off), advice && h("p", {}, advice));
}

function brickSection() {
  if (!ports) findBricks();
  const [{ run }, ready, emulated] = [state, currentRoute(), form.port === "emulator"];
  if (run?.active) {
    return section(
      "Robot",
      progress(run),
      h("button.stop.wide", { type: "button", onclick: () => stop() }, "Stop the robot"),
    );
  }
  const go = () =>
    drive({
      port: form.port,
      start: emulated || !form.start ? null : form.start === "true",
      speed: Number(form.speed),
    });
  return section(
    "Robot",
    row(
      selectField("Brick", form.port, ports ?? [], (port) => fill({ port })),
      iconButton("again", "Look for bricks", findBricks),
    ),
    emulated
      ? selectField("Speed", form.speed, SPEEDS, (speed) => fill({ speed }))
      : selectField("Start", form.start, STARTS, (start) => fill({ start })),
    button("Upload and drive", go, {
      icon: "play",
      primary: true,
      disabled: !ready || Boolean(ready.misfit) || !form.port || !run,
    }),
    run && ending(run),
    !run?.status &&
      hint(
        !emulated
          ? "Put the robot down on the start, facing as it does on the map."
          : ports?.length === 1
            ? "No brick was found. Switch it on, plug it in or pair it, and look again; nxtpath doctor says what is wrong."
            : "The emulated brick runs the real firmware.",
      ),
  );
}

export function drivePanel() {
  const formats = [...state.session.menus.exports, PICTURE].map(({ name, help }) =>
    button(FORMAT_TITLES.get(name) ?? title(name), () => downloadExport(name), {
      icon: "download",
      title: capital(help),
      disabled: !currentRoute(),
    }),
  );
  const current = isLocked() ? state.run?.command : state.position > 0 ? moment()?.command : null;
  return [
    brickSection(),
    routeSummary(),
    commandList(current),
    section("Download", h("div.grid", {}, formats)),
  ];
}

// The Drive panel: the brick, the run and the exports.

import { currentRoute, description, room } from "../core/answers.js";
import { h } from "../core/dom.js";
import { moment } from "../core/player.js";
import {
  FOUND,
  drive,
  hasRest,
  isEmulated,
  replans,
  rigUp,
  setBoxes,
  shownRun,
} from "../core/robot.js";
import { edit, isLocked, state, update } from "../core/store.js";
import { unsavedProfiles } from "../core/unsaved.js";
import { ENDINGS, capital, counted, distance, duration, rounded, title } from "../core/words.js";
import { downloadExport } from "../files.js";
import { downloadLog, replayLastRun, replayLog } from "../logs.js";
import { pickFiles } from "../opening.js";
import { span } from "../map/shapes.js";
import { chooseTool } from "../map/tools.js";
import { brickFields, progress } from "./brick.js";
import { button, hint, legend, notice, row, section, selectField, toggle } from "./controls.js";
import { unusedProfileNotice } from "./profile-field.js";
import { replayPanel } from "./replay-panel.js";
import { commandList, routeSummary } from "./route-summary.js";

const STARTS = [
  ["", "At once, unless on USB"],
  ["true", "At once"],
  ["false", "On its orange button"],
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

/** @param {RunState} run */
function advice({ status, end, help, rest }) {
  if (status === "uploaded")
    return "Unplug any cable, put the robot at the start and press its orange button.";
  if (status === "link-lost") return "Where the robot is now is not known.";
  if (state.onward?.rest)
    return `If the robot has not been moved, it can go on from here, with ${counted(rest.length, "stop")} to go.`;
  if (hasRest() && !state.onward) return "Put the robot back at the start before you drive again.";
  if (end !== null && shownRun())
    return "Click the map to go on from here, or put the robot back at the start.";
  return help
    ? `${capital(help.replaceAll("`", ""))}.`
    : "Put the robot back at the start before you drive again.";
}

/** @param {RunState} run */
function whereabouts({ pose, true_pose: truth, doubt: radius95, counted: isCounted, active }) {
  if (!pose) return null;
  const how = !active && isCounted ? "by its own count" : "by its own estimate";
  const sure =
    radius95 !== null
      ? `, give or take ${distance(radius95)}`
      : active
        ? ""
        : ", but may be far from there";
  const off = truth && distance(Number(span([pose.x, pose.y], [truth.x, truth.y]).toPrecision(2)));
  return h(
    "p",
    { "data-figure": "Pose" },
    `It is at ${rounded(pose.x)}, ${rounded(pose.y)} ${how}${sure}.`,
    off && ` The emulated robot is really ${off} from there.`,
  );
}

/** @param {RunState} run */
function ending(run) {
  const { status, message, seconds } = run;
  if (!status || (run.task !== "route" && status !== "error")) return null;
  const [kind, headline] = ENDINGS[status] ?? ["bad", message];
  const moved = status !== "uploaded" && status !== "error";
  return notice(
    kind,
    headline,
    moved && [
      h("p", {}, message ? `${capital(message)}.` : `That took ${duration(seconds)}.`),
      status !== "ok" &&
        run.stops_done.length > 0 &&
        h("p", {}, `Stops done: ${run.stops_done.join("; ")}.`),
      whereabouts(run),
    ],
    h("p", {}, status === "error" ? `${capital(run.help)}.` : advice(run)),
  );
}

/** @param {RunState} run */
function runLegend({ doubt: radius95, echoes, found, true_pose: truth }) {
  const entries = [
    radius95 !== null && ["uncertainty", "Where it believes that it is, 95% sure"],
    truth && ["guide", "Where it truly is"],
    echoes.length > 0 && ["echo", "Echoes"],
    found.length > 0 && ["finding", "What it has found"],
  ];
  return legend(entries.filter((entry) => Array.isArray(entry)));
}

/** @param {RunState} run */
function keepFindings({ found }) {
  const { doc } = state;
  /** @type {Shape[]} */
  const shapes = found.map((points) => ({
    kind: "polygon",
    name: FOUND,
    points,
    holes: [],
    movable: true,
  }));
  edit({ shapes: [...doc.shapes, ...shapes] });
}

function boxButtons() {
  return (
    isEmulated() &&
    row(
      button("Drop a box", () => chooseTool("box"), { icon: "box" }),
      state.rig.boxes.length > 0 && button("Take them away", () => setBoxes([])),
    )
  );
}

/** Which robot and floor the route is for, since nothing tells the brick if they are not its own. */
function plannedFor() {
  const [{ robot, name, point }, described] = [state.doc.trip, description.value];
  if (!described || point) return null;
  const tyres = (described.robot.left_wheel_diameter + described.robot.right_wheel_diameter) / 2;
  const floor = described.floor === "carpet" ? "carpet" : "a hard floor";
  const margin = room()?.robot.margin ?? described.robot.margin;
  return [
    h(
      "p",
      { "data-figure": "Planned for" },
      `${name ? `“${name}” is planned` : "Planned"} for `,
      h("strong", {}, robot),
      unsavedProfiles(state).includes(robot) && " (unsaved)",
      ` on ${floor}: tyres of ${rounded(tyres, 3)} mm, and a margin of ${rounded(margin)} mm.`,
    ),
    described.doubt && notice("warn", described.doubt),
    unusedProfileNotice(),
  ];
}

function brickSection() {
  const [{ run, rig, onward, doc }, ready, shown] = [state, currentRoute(), shownRun()];
  if (run?.active)
    return section(
      "Brick",
      progress(run),
      shown && [whereabouts(run), runLegend(run)],
      run.task === "route" && boxButtons(),
    );
  const onwardLabel = onward?.rest ? "Go on with the trip" : "Go on from here";
  const isStale = onward !== null && onward.onward !== run?.end;
  const isKept = doc.shapes.some(
    (shape) =>
      shape.name === FOUND && shape.kind === "polygon" && `${shape.points}` === `${run?.found[0]}`,
  );
  return section(
    "Brick",
    run && ending(run),
    plannedFor(),
    button(onward ? onwardLabel : "Upload and drive", drive, {
      icon: "play",
      primary: true,
      disabled: !ready || Boolean(ready.misfit) || !rig.port || !run || isStale,
    }),
    onward?.rest &&
      button("Start the trip again", () => update({ onward: null, declinedRest: onward.onward }), {
        icon: "first",
      }),
    onward &&
      !onward.rest &&
      button("Back to the trip", () => update({ onward: null }), { icon: "back" }),
    !onward &&
      hasRest() &&
      button("Back to the rest of the trip", () => update({ declinedRest: null }), {
        icon: "back",
      }),
    shown &&
      shown.found.length > 0 &&
      !isKept &&
      button("Add what it found to the map", () => keepFindings(shown)),
    shown && runLegend(shown),
    !run?.status &&
      !isEmulated() &&
      hint("Put the robot down on the start, facing as it does on the map."),
    brickFields(),
    !isEmulated() && selectField("Start", rig.start, STARTS, (start) => rigUp({ start })),
    isEmulated() &&
      toggle(
        "The emulated room is lived in",
        Boolean(rig.livedIn),
        (livedIn) => rigUp({ livedIn }),
        {
          title: "Real echoes, and things along the walls that the map lacks",
        },
      ),
    toggle("Go round what the map lacks", replans(), (replan) => rigUp({ replan })),
    boxButtons(),
  );
}

function logSection() {
  const disabled = !state.run?.has_log;
  return (
    !isLocked() &&
    section(
      "Run log",
      h(
        "div.grid",
        {},
        button("Save the log", downloadLog, { icon: "download", disabled }),
        button("Replay the run", replayLastRun, { icon: "play", disabled }),
      ),
      button("Open a log", () => pickFiles("", ([file]) => replayLog(file)), { icon: "open" }),
    )
  );
}

export function drivePanel() {
  if (state.replay) return replayPanel(state.replay);
  const formats = [...state.session.menus.exports, PICTURE].map(({ name, help }) =>
    button(FORMAT_TITLES.get(name) ?? title(name), () => downloadExport(name), {
      icon: "download",
      title: capital(help),
      disabled: !currentRoute(),
    }),
  );
  const current = isLocked()
    ? state.run?.detour.length
      ? null
      : state.run?.command
    : state.position > 0
      ? moment()?.command
      : null;
  return [
    brickSection(),
    routeSummary(),
    logSection(),
    commandList(current),
    section("Download", h("div.grid", {}, formats)),
  ];
}

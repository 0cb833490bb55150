// Driving, stopping and watching the robot. The watch also tells whether the server is there.

import { ask, currentRoute, objective, resend } from "./answers.js";
import { call, complain, problemOf } from "./api.js";
import { build } from "./profile.js";
import { state, toast, update } from "./store.js";
import { emptyTrip, samePoint } from "./trips.js";
import { sentence } from "./words.js";

const DRIVING_POLL_MS = 60;
const IDLE_POLL_MS = 1000;

let timer = 0;
let polling = false;

/** @param {RunState} run */
function show(run) {
  const before = state.run;
  if (
    !state.outage &&
    before &&
    (run.number < before.number || JSON.stringify(run) === JSON.stringify(before))
  )
    return;
  const trail = run.active && !before?.active ? [] : state.trail;
  const [pose, last] = [run.true_pose ?? run.pose, trail.at(-1)];
  if (
    pose &&
    run.task === "route" &&
    (run.active || before?.active) &&
    !(last && samePoint(last, [pose.x, pose.y]))
  )
    trail.push([pose.x, pose.y]);
  update({ run, trail });
  if (run.active && !before?.active)
    update({
      mode: run.task === "route" ? "drive" : "robot",
      tool: "select",
      playing: false,
      position: 0,
      dialog: null,
    });
}

export async function watch() {
  if (polling) return;
  polling = true;
  clearTimeout(timer);
  try {
    show(await call("status"));
    if (state.outage) {
      update({ outage: null, session: await call("session") });
      resend();
    }
  } catch (error) {
    const outage = problemOf(error);
    if (state.run?.active)
      toast("The studio has gone. If the robot is moving, press its orange button.", true);
    if (outage.status !== state.outage?.status) update({ outage, run: null });
  }
  polling = false;
  timer = setTimeout(watch, state.run?.active ? DRIVING_POLL_MS : IDLE_POLL_MS);
}

/** @param {Partial<Rig>} changes */
export function rigUp(changes) {
  update({ rig: { ...state.rig, ...changes } });
}

export function isEmulated() {
  return state.rig.port === "emulator";
}

/** A robot that only counts is shown on a floor that does not slip, unless another is chosen. */
export function emulatedFloor() {
  const robot = build();
  return state.rig.floor || (robot && (robot.sonars.length || robot.bar) ? robot.floor : "ideal");
}

export function replans() {
  return state.rig.replan ?? objective() === "reliable";
}

/** Whether the last run, or this one, is drawn on the map. */
export function shownRun() {
  return state.mode === "drive" && state.run?.task === "route" && state.trail.length
    ? state.run
    : null;
}

/** @param {"drive" | "sense" | "test"} name @param {object} request */
export async function launch(name, request) {
  const { port, speed, sizes, boxes } = state.rig;
  const world = { speed: Number(speed), floor: emulatedFloor(), sizes, boxes };
  try {
    show(await ask(name, { ...request, ...world, port, after: state.run?.number ?? 0 }));
  } catch (error) {
    complain(error);
  }
  watch();
}

export function drive() {
  const [route, { start }] = [currentRoute(), state.rig];
  if (route)
    launch("drive", {
      route: route.route,
      start: isEmulated() || !start ? null : start === "true",
      replan: replans(),
    });
}

/** Plans from where the last run ended. @param {Point} to */
export function goOn(to) {
  const { end, pose, active } = shownRun() ?? {};
  if (typeof end !== "number" || !pose || active) return;
  const { objective, risk, reverse } = state.doc.trip;
  const trip = { ...emptyTrip(), objective, risk, reverse, heading: pose.heading, stops: [to] };
  update({ onward: { ...trip, start: [pose.x, pose.y], onward: end }, position: 0 });
}

/** What stands in the emulated room though the map lacks it. @param {Point[]} boxes */
export async function setBoxes(boxes) {
  try {
    if (shownRun() || state.run?.active) await call("boxes", { boxes });
    rigUp({ boxes });
  } catch (error) {
    complain(error);
  }
}

/** @param {boolean} [quietly] for Escape, which also closes things and is pressed for that */
export async function stop(quietly = false) {
  const stopping = call("stop");
  if (state.playing) update({ playing: false });
  try {
    const run = await stopping;
    show(run);
    if (!run.active && !quietly) toast("No robot is being driven from here.");
  } catch (error) {
    if (!quietly)
      toast(`${sentence(problemOf(error))} The brick’s orange button stops the robot.`, true);
  }
  watch();
}

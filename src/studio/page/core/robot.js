// Driving, stopping and watching the robot. The watch also tells whether the server is there.

import { ask, currentRoute, objective, resend } from "./answers.js";
import { call, complain, problemOf } from "./api.js";
import { writeMap } from "./model.js";
import { build, settle } from "./profile.js";
import { profileText } from "./robots.js";
import { state, toast, update } from "./store.js";
import { emptyTrip, showing } from "./trips.js";
import { sentence } from "./words.js";

const DRIVING_POLL_MS = 60;
const IDLE_POLL_MS = 1000;
/** The name of each obstacle that a run adds to the map. */
export const FOUND = "found";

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
  update({ run });
  if (run.active && !before?.active)
    update({
      mode: run.task === "route" ? "drive" : "robot",
      tool: "select",
      playing: false,
      position: 0,
      dialog: null,
      replay: null,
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
    const { run } = state;
    if ((run?.active && run.task !== "sense") || run?.may_be_moving)
      update({ lostWhileDriving: true });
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

/** FNV-1a, which is enough to tell two versions of a room apart. @param {string} text */
function hash(text) {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index += 1)
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return (sum >>> 0).toString(16);
}

/** @type {WeakMap<Doc, string[]>} */
const labels = new WeakMap();

/** What tells the room, without what runs have found in it, and the trip with its robot. */
function runLabel() {
  const { doc } = state;
  const known = labels.get(doc);
  if (known) return known;
  const shapes = doc.shapes.filter(({ name }) => name !== FOUND);
  const bare = { ...doc, shapes, places: [], brokenTrips: {}, ...showing([emptyTrip()], 0) };
  const label = [hash(writeMap(bare)), hash(JSON.stringify([doc.trip, profileText()]))];
  labels.set(doc, label);
  return label;
}

/** The run that is drawn on the map: this one or the last, while the room is the one that it was in. */
export function shownRun() {
  const { mode, run, replay } = state;
  const isDrawn = mode === "drive" && !replay && run?.task === "route" && run.pose;
  return isDrawn && run.label.split(" ")[0] === runLabel()[0] ? run : null;
}

export function isRunOfThisTrip() {
  return shownRun()?.label.split(" ")[1] === runLabel()[1];
}

/**
 * @param {"drive" | "sense" | "test"} name @param {object} request
 * @returns {Promise<RunState | null>} the run, if it began
 */
export async function launch(name, request) {
  const { port, speed, sizes, boxes, livedIn } = state.rig;
  const world = { speed: Number(speed), floor: emulatedFloor(), sizes, boxes, lived_in: livedIn };
  try {
    const run = await ask(name, { ...request, ...world, port, after: state.run?.number ?? 0 });
    show(run);
    return run;
  } catch (error) {
    complain(error);
    return null;
  } finally {
    watch();
  }
}

export async function drive() {
  const shown = currentRoute();
  if (!shown || !(await settle())) return;
  // A number that was still being typed has made another route, which nobody has looked at.
  if (currentRoute() !== shown) return toast("The route has changed. Look at it, and press again.");
  const { start } = state.rig;
  launch("drive", {
    route: shown.route,
    start: isEmulated() || !start ? null : start === "true",
    replan: replans(),
    label: runLabel().join(" "),
  });
}

/** A trip from where a run ended. @param {RunState} run @param {Point[]} stops @param {boolean} rest whether they are the rest of its trip */
function tripOnward({ end, pose }, stops, rest) {
  if (end === null || !pose) return null;
  const { objective, risk, reverse, point } = state.doc.trip;
  const trip = { ...emptyTrip(), objective, risk, reverse, point, stops, heading: pose.heading };
  return { ...trip, start: /** @type {Point} */ ([pose.x, pose.y]), onward: end, rest };
}

/** Plans from where the last run ended. @param {Point} to */
export function goOn(to) {
  const run = shownRun();
  const onward = run && !run.active && tripOnward(run, [to], false);
  if (onward) update({ onward, position: 0 });
}

/** Whether the last run was of this trip, and can go on with the stops that are left. */
export function hasRest() {
  const run = shownRun();
  return Boolean(run && !run.active && run.end !== null && run.rest.length) && isRunOfThisTrip();
}

/** A robot that was stopped is not at the start, so the route that is offered is the rest of its trip. */
export function offerRest() {
  const { run, onward, declinedRest } = state;
  if (!run || run.active || onward?.onward === run.end) return;
  if (hasRest() && declinedRest !== run.end)
    update({ onward: tripOnward(run, run.rest, true), position: 0 });
  else if (onward?.rest) update({ onward: null });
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

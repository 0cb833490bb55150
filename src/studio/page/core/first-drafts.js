// Drafts with no version, as earlier releases kept them. There the robot in use, its margin and one
// edited profile stood beside the document, and the earliest documents had a single trip.

import { emptyDoc } from "./model.js";
import { freeProfileName, preset, usualRobot, withRobots } from "./robots.js";
import { state } from "./store.js";
import { emptyTrip, mapTrips, showing } from "./trips.js";
import { profileOnDisk } from "./unsaved.js";

/** @param {Doc} doc @returns {Doc} */
function withSeveralTrips(doc) {
  if (doc.brokenTrips) return doc;
  const objective = doc.trip.objective === "shortest" ? null : doc.trip.objective;
  return {
    ...doc,
    ...showing([{ ...doc.trip, objective }], 0),
    brokenTrips: {},
    backdrop: doc.backdrop && { ...doc.backdrop, rotate: 0 },
  };
}

/** A given profile went by its file's name alone, and now by its path from the map. @param {string} name */
function presentName(name) {
  const { profile_files: files, robot_file: usual } = state.session;
  return !files.includes(name) && usual[0].endsWith(`/${name}`) ? usual[0] : name;
}

/** @param {FirstDraft} draft @returns {Draft} */
export function upgraded(draft) {
  const { robot, edited, margin, point, ...settings } = draft.settings;
  /** @type {Record<string, string>[]} */
  const [profiles, bases] = [{}, {}];
  if (edited) {
    const name = presentName(edited.robot[0]);
    profiles[name] = edited.robot[1];
    if (edited.base !== null) bases[name] = edited.base;
  }
  let inUse = presentName(robot[0]);
  const isKnown = inUse in profiles || preset(inUse) || profileOnDisk(state.session, inUse);
  if (!isKnown) {
    inUse = freeProfileName(inUse);
    profiles[inUse] = robot[1];
  }

  /** @param {Doc} old @returns {Doc} */
  const convert = (old) => {
    const doc = withSeveralTrips(old);
    const trips = mapTrips(doc, (trip) => ({
      ...emptyTrip(),
      ...trip,
      robot: trip.robot ? presentName(trip.robot) : "",
      robotAssumed: !trip.robot,
    }));
    const id = doc.linked ? "given" : `opened ${doc.name}`;
    const whole = { ...emptyDoc(), ...doc, ...trips, id, untouched: false, profiles };
    return withRobots(whole, usualRobot());
  };
  const doc = convert(draft.doc);
  const robotAssumed = doc.trip.robotAssumed && doc.trip.robot === inUse;
  const trip = { ...doc.trip, robot: inUse, robotAssumed, margin, point };
  return {
    version: 2,
    launch: null,
    time: draft.time ?? 0,
    doc: withRobots({ ...doc, trip }, inUse),
    // Those releases took a room for saved as soon as it was opened, even an import.
    saved: draft.saved.linked ? convert(draft.saved) : emptyDoc(),
    past: draft.past.map(convert),
    future: [],
    shelf: [],
    revision: draft.revision,
    bases: { ...state.bases, ...bases },
    settings: { ...state.settings, ...settings },
    mode: draft.mode,
    tool: "select",
    sketch: [],
    dropped: null,
    calibration: null,
    rig: state.rig,
  };
}

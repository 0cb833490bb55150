// Which robot each trip is for: presets, profile files, and the names that they go by.

import { state, update } from "./store.js";
import { allTrips, mapTrips } from "./trips.js";
import { profileOnDisk } from "./unsaved.js";

/** What the command line plans for when nothing names a robot. */
export const DEFAULT_ROBOT = "tribot";
/** What `nxtpath calibrate` writes, and the first robot that is made here. */
export const USUAL_FILE = "robot.toml";

/** @param {string} name */
export function preset(name) {
  const { robots, profile_files: files } = state.session;
  return robots.find(([known]) => known === name.toLowerCase() && !files.includes(known))?.[1];
}

/** A robot's TOML, or null if a trip names a profile that is not there. @param {string} [name] */
export function profileText(name = state.doc.trip.robot) {
  const { profiles } = state.doc;
  return Object.hasOwn(profiles, name) ? profiles[name] : (preset(name) ?? null);
}

/** @returns {Problem} */
export function missingProfile() {
  return {
    status: "error",
    message: `this trip is for ${state.doc.trip.robot}, which cannot be read`,
    help: "open that profile, or choose another robot",
  };
}

/** The robot that the command line named. */
export function givenRobot() {
  return state.session.robot_given ? state.session.robots[0][0] : null;
}

/** The robot of a map's own trip, if nothing else says which. */
export function usualRobot() {
  const hasFile = state.session.profile_files.includes(USUAL_FILE);
  return givenRobot() ?? (hasFile ? USUAL_FILE : DEFAULT_ROBOT);
}

/** A document with the text of every profile file that its trips name. @param {Doc} doc @returns {Doc} */
export function withProfiles(doc) {
  /** @type {Record<string, string>} */
  const taken = {};
  for (const { robot } of allTrips(doc)) {
    const text = profileOnDisk(state.session, robot);
    if (text !== undefined && !Object.hasOwn(doc.profiles, robot)) taken[robot] = text;
  }
  if (!Object.keys(taken).length) return doc;
  update({ bases: { ...state.bases, ...taken } });
  return { ...doc, profiles: { ...doc.profiles, ...taken } };
}

/**
 * A map as it was read, with a robot for every trip. A named trip that names none gets the one
 * that the command line would use.
 * @param {Doc} doc @param {string} own the robot for the map's own trip @returns {Doc}
 */
export function withRobots(doc, own) {
  const assumed = (/** @type {Trip} */ { name }) => (name ? (givenRobot() ?? DEFAULT_ROBOT) : own);
  return withProfiles({
    ...doc,
    ...mapTrips(doc, (trip) => ({ ...trip, robot: trip.robot || assumed(trip) })),
  });
}

/**
 * The document as it is written: a trip names its robot unless the command line, and the studio
 * when it opens the map again, would both assume that one.
 * @param {Doc} doc @returns {Doc}
 */
export function withRobotsNamed(doc) {
  const hasFile = usualRobot() === USUAL_FILE || Object.hasOwn(doc.profiles, USUAL_FILE);
  /** @param {Trip} trip */
  const goesWithoutSaying = ({ name, robot, robotAssumed }) =>
    robotAssumed && robot === DEFAULT_ROBOT && !givenRobot() && Boolean(name || !hasFile);
  return {
    ...doc,
    ...mapTrips(doc, (trip) => ({ ...trip, robotAssumed: goesWithoutSaying(trip) })),
  };
}

/** Some file systems do not tell upper case from lower. @param {string} name */
function isTaken(name) {
  const names = [...Object.keys(state.doc.profiles), ...state.session.profile_files];
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

/** A name beside the map that no profile has. @param {string} wanted */
export function freeProfileName(wanted) {
  const stem = wanted.replace(/\.toml\b.*$/i, "").replace(/[/\\:]/g, "-");
  for (let number = 1; ; number += 1) {
    const name = number > 1 ? `${stem}-${number}.toml` : `${stem}.toml`;
    if (!isTaken(name)) return name;
  }
}

/** The name for a robot that is made from a preset. @param {string} presetName */
export function nameForCopy(presetName) {
  return freeProfileName(isTaken(USUAL_FILE) ? presetName : USUAL_FILE);
}

// Choosing the robot of the trip in hand, and changing its profile.

import { description } from "./answers.js";
import { ApiError, call, complain } from "./api.js";
import {
  freeProfileName,
  missingProfile,
  nameForCopy,
  profileText,
  withProfiles,
} from "./robots.js";
import { edit, state, toast, update } from "./store.js";
import { mapTrips } from "./trips.js";
import { profileOnDisk } from "./unsaved.js";

/** @returns {Build | null} */
export function build() {
  return description.value && { ...description.value.robot, floor: description.value.floor };
}

/** @param {string} robot @param {Record<string, string>} [added] profiles that are new to the document */
export function chooseRobot(robot, added = {}) {
  const { doc } = state;
  const trip = { ...doc.trip, robot, robotAssumed: false, point: false };
  return edit(withProfiles({ ...doc, trip, profiles: { ...doc.profiles, ...added } }));
}

/** Takes in a profile from anywhere. Save then writes it beside the map. @param {string} fileName @param {string} toml */
export function adoptProfile(fileName, toml) {
  const { doc, session } = state;
  const baseName = (/** @type {string} */ name) => name.split("/").at(-1);
  const same = [...Object.keys(doc.profiles), ...session.profile_files].find(
    (name) =>
      baseName(name) === fileName && (profileText(name) ?? profileOnDisk(session, name)) === toml,
  );
  const name = same ?? freeProfileName(fileName);
  if (chooseRobot(name, same ? {} : { [name]: toml })) toast(`The robot is now ${name}.`);
}

/**
 * Returns the name that the profile then has. A preset is copied, and since it stood for the robot
 * on the floor, every trip that was for it is for the copy.
 * @param {string} name @param {string} toml
 */
function rewrite(name, toml) {
  const { doc } = state;
  if (Object.hasOwn(doc.profiles, name)) {
    if (doc.profiles[name] !== toml) edit({ profiles: { ...doc.profiles, [name]: toml } });
    return name;
  }
  const copy = nameForCopy(name);
  const trips = mapTrips(doc, (trip) =>
    trip.robot.toLowerCase() === name.toLowerCase()
      ? { ...trip, robot: copy, robotAssumed: false, point: false }
      : trip,
  );
  return edit({ profiles: { ...doc.profiles, [copy]: toml }, ...trips }) ? copy : name;
}

/** Gives the robot in hand a profile of its own, if it is a preset. */
export function copyPreset() {
  const text = profileText();
  if (text !== null) rewrite(state.doc.trip.robot, text);
}

/** The changes that the server has yet to answer, and the robot that they are for. */
const pending = { count: 0, robot: "", last: Promise.resolve(true) };

/**
 * Changes the profile in hand. Each change waits for the last, and so builds on it.
 * @param {(toml: string) => Promise<string>} change @returns {Promise<boolean>} whether it was made
 */
export function changeProfile(change) {
  if (!pending.count) pending.robot = state.doc.trip.robot;
  pending.count += 1;
  pending.last = pending.last.then(async () => {
    try {
      const before = profileText(pending.robot);
      if (before === null) throw new ApiError(missingProfile());
      const after = await change(before);
      if (after !== before) pending.robot = rewrite(pending.robot, after);
      return profileText(pending.robot) === after;
    } catch (error) {
      complain(error);
      return false;
    } finally {
      pending.count -= 1;
      update();
    }
  });
  return pending.last;
}

/** @param {(build: Build) => Partial<Build>} change */
export function rebuild(change) {
  return changeProfile(async (robot) => {
    const old = await call("describe", { robot });
    const before = { ...old.robot, floor: old.floor };
    const changed = await call("describe", { robot, build: { ...before, ...change(before) } });
    // The picture shows it at once, and not one request later.
    if (pending.robot === state.doc.trip.robot) description.value = changed;
    return changed.toml;
  });
}

/**
 * Waits until the document holds all that has been typed. A tap, unlike a click, may leave the
 * focus in a field, and a profile's numbers go through the server.
 * @returns {Promise<boolean>} false if something was refused, which the user has been told
 */
export async function settle() {
  const [field, { toast: before }] = [document.activeElement, state];
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) field.blur();
  const isRefused = state.toast !== before && Boolean(state.toast?.bad);
  const isMade = pending.count === 0 || (await pending.last);
  return isMade && !isRefused;
}

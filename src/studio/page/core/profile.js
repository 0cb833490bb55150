// The robot's profile: which one is in use, and changes to it.

import { description } from "./answers.js";
import { call, complain } from "./api.js";
import { configure, isLocked, state, toast, update } from "./store.js";

/** @param {string} name */
export function offered(name) {
  return state.session.robots.find(([known]) => known === name);
}

export function isProfileUnsaved() {
  const { edited, robot } = state.settings;
  return edited?.robot[1] === robot[1];
}

/** @returns {Build | null} */
export function build() {
  return description.value && { ...description.value.robot, floor: description.value.floor };
}

/** @param {Named} robot */
export function useRobot(robot) {
  configure({ robot, point: false, margin: null });
}

/** Takes the profile as its file now has it, unless it was changed here. */
export function refreshRobot() {
  const [{ robot }, latest] = [state.settings, offered(state.settings.robot[0])];
  if (isProfileUnsaved() || !latest || latest[1] === robot[1] || isLocked()) return;
  configure({ robot: latest });
  toast(`${latest[0]} has changed, and the route is now for that.`);
}

/** Takes the robot that the trip in hand names. */
export function useTripsRobot() {
  const name = state.doc.trip.robot;
  if (!name || name === state.settings.robot[0]) return;
  const robot = offered(name);
  if (robot) useRobot(robot);
  else
    toast(`This trip is for ${name}. Open that profile, or the route is for another robot.`, true);
}

/** Puts a changed profile in use. @param {string} toml */
export function adopt(toml) {
  const [{ robot, edited }, [file]] = [state.settings, state.session.robot_file];
  const base = isProfileUnsaved() ? (edited?.base ?? null) : robot[0] === file ? robot[1] : null;
  configure({ robot: [file, toml], edited: { robot: [file, toml], base }, point: false });
}

let changing = Promise.resolve();

/** Each change waits for the last, and so builds on it. @param {(build: Build) => Partial<Build>} change */
export function rebuild(change) {
  changing = changing.then(async () => {
    try {
      const robot = state.settings.robot[1];
      const old = await call("describe", { robot });
      const before = { ...old.robot, floor: old.floor };
      description.value = await call("describe", {
        robot,
        build: { ...before, ...change(before) },
      });
      if (description.value) adopt(description.value.toml);
    } catch (error) {
      complain(error);
    }
    update();
  });
  return changing;
}

/** Settles once every change so far is in. */
export function rebuilt() {
  return changing;
}

// Putting another room in the place of this one, and asking for its file.

import { byId } from "./core/dom.js";
import { emptyFloor, readMap } from "./core/model.js";
import { profileText, usualRobot, withRobots } from "./core/robots.js";
import { replaceDoc, setMode, state, toast, update } from "./core/store.js";
import { holdsWork } from "./core/unsaved.js";
import { firstTool, keepSketch } from "./map/tools.js";
import { fitView } from "./map/view.js";

/** The room that a new map begins with. */
export function blankRoom() {
  return withRobots(emptyFloor("mm", 4000, 3000), usualRobot());
}

/** The map that the studio was given, as its file is now. @param {GivenFile} file @returns {Doc} */
export function givenDoc({ map, name, unread }) {
  const doc = map ? withRobots(readMap(map, name, unread), usualRobot()) : blankRoom();
  return { ...doc, name, linked: true };
}

/**
 * Puts another room in the place of this one, which Undo brings back. The robots come along.
 * @param {Doc} room @param {Mode} mode @returns {boolean} whether it did
 */
export function openDoc(room, mode) {
  keepSketch();
  const [left, wasUnsaved] = [state.doc, holdsWork(state)];
  const id = state.shelf.includes(room) ? room.id : crypto.randomUUID();
  const profiles = { ...room.profiles, ...left.profiles };
  const robot = profileText() === null ? usualRobot() : left.trip.robot;
  if (!replaceDoc(withRobots({ ...room, id, profiles }, robot))) return false;
  if (wasUnsaved) toast(`${left.name} was not saved. Undo brings it back, and so does New.`);
  setMode(mode);
  update({ dialog: null, probe: null, topic: null, tool: firstTool(mode) });
  update({ rig: { ...state.rig, boxes: [] } });
  fitView();
  return true;
}

/** A map that exists nowhere else, such as an import. @param {Doc} room */
export function openWork(room) {
  openDoc({ ...room, untouched: false }, "plan");
}

/** @param {string} accept @param {(files: File[]) => unknown} take */
export function pickFiles(accept, take) {
  const input = /** @type {HTMLInputElement} */ (byId("files"));
  Object.assign(input, {
    accept,
    value: "",
    onchange: () => input.files?.length && take([...input.files]),
  });
  input.click();
}

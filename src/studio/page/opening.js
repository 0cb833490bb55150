// Putting another room in the place of this one, and asking for its file.

import { byId } from "./core/dom.js";
import { differs, readMap } from "./core/model.js";
import { useTripsRobot } from "./core/profile.js";
import { edit, isLocked, setMode, state, toast, update } from "./core/store.js";
import { firstTool } from "./map/tools.js";
import { fitView } from "./map/view.js";

export function isUnsaved() {
  return differs(state.doc, state.saved);
}

/** Puts another room in the place of this one, which Undo brings back. @param {Doc} doc @param {Mode} mode */
export function openDoc(doc, mode) {
  if (isUnsaved() && !isLocked()) toast(`${state.doc.name} was not saved. Undo brings it back.`);
  edit(doc);
  if (isLocked()) return;
  setMode(mode);
  update({ saved: doc, dialog: null, probe: null, topic: null, tool: firstTool(mode) });
  update({ rig: { ...state.rig, boxes: [] } });
  useTripsRobot();
  fitView();
}

/** @param {string} text the library's JSON @param {string} name */
export function openMap(text, name) {
  openDoc(readMap(text, name), "plan");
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

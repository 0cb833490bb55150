// What the page begins with, and what it does when files change behind its back.

import { call } from "./core/api.js";
import { differs, emptyFloor, readMap } from "./core/model.js";
import { isProfileUnsaved, offered, refreshRobot, useTripsRobot } from "./core/profile.js";
import { state, toast, update } from "./core/store.js";
import { allTrips, showing } from "./core/trips.js";
import { counted, sentence } from "./core/words.js";
import { firstTool } from "./map/tools.js";
import { startDialog } from "./panels/start-dialog.js";

/** A file that has changed, with what it cannot hold of the earlier work. @param {Doc} given @param {Doc} before @returns {Doc} */
function carriedOver(given, before) {
  if (!state.session.file?.writable)
    return { ...given, ...showing(allTrips(before), before.tripIndex), backdrop: before.backdrop };
  const { name, patrol, range, risk } = before.trip;
  const [trips, found] = [allTrips(given), allTrips(given).findIndex((trip) => trip.name === name)];
  // A trip that the file has lost is kept, unsaved.
  const isLost =
    found < 0 || (before.trip.stops.length > Math.max(1, trips[found].stops.length) && !name);
  const index = found < 0 ? trips.length : found;
  const trip = isLost ? before.trip : { ...trips[index], patrol, range, risk };
  return {
    ...given,
    ...showing(trips.toSpliced(index, 1, trip), index),
    backdrop: before.backdrop,
  };
}

/** The given map, unless the browser holds later work. @param {Draft | undefined} draft */
function restoreMap(draft) {
  const { file } = state.session;
  const blank = emptyFloor("mm", 4000, 3000);
  const given = file && {
    ...(file.map ? readMap(file.map, file.name, file.unread) : blank),
    name: file.name,
    linked: true,
  };
  const revision = file?.revision ?? null;
  const unsaved = draft && differs(draft.doc, draft.saved);
  const hasChanged = draft?.doc.linked && draft.revision !== revision;
  if (draft && (!given || unsaved || (draft.doc.linked && !hasChanged))) {
    const { doc, saved, past, revision, mode } = draft;
    update({ doc, saved, past, revision, mode });
    if (!given || !unsaved) return;
    update({ past: [given, ...past] });
    const warning = hasChanged ? `, though ${given.name} has changed since` : "";
    toast(
      `Your unsaved changes are back${warning}. New has ${given.name} as it is saved.`,
      hasChanged,
    );
  } else if (draft && given && hasChanged) {
    update({
      doc: carriedOver(given, draft.doc),
      saved: given,
      past: [...draft.past, draft.doc],
      revision,
      mode: draft.mode,
    });
    toast(`${given.name} has changed, and is shown as it is now. Undo brings back what you had.`);
  } else {
    const doc = given ?? blank;
    update({
      doc,
      saved: doc,
      revision,
      mode: file?.map ? "plan" : "draw",
      dialog: given ? null : startDialog,
    });
  }
}

/** @param {Draft | undefined} draft */
function restoreRobot(draft) {
  const { robots, robot_given: isGiven } = state.session;
  update({ settings: { ...state.settings, ...draft?.settings } });
  const [name] = state.settings.robot;
  const last = isProfileUnsaved() ? state.settings.robot : (offered(name) ?? draft?.settings.robot);
  const robot = last && (!isGiven || name === robots[0][0]) ? last : robots[0];
  update({ settings: { ...state.settings, robot } });
  if (!isGiven && !isProfileUnsaved()) useTripsRobot();
  if (isProfileUnsaved() && (offered(name)?.[1] ?? null) !== state.settings.edited?.base)
    toast(`The robot is your unsaved ${name}, which differs from the file of that name.`, true);
}

/** @param {{draft?: Draft, left: number}} kept */
export function restore({ draft, left }) {
  restoreMap(draft);
  restoreRobot(draft);
  update({ tool: firstTool(state.mode) });
  if (left)
    toast(
      `${counted(left, "other tab")} left unsaved work. Open the studio in another tab to get it back.`,
      true,
    );
  if (state.session.file?.error) toast(sentence(state.session.file.error), true);
}

/** For a page that is looked at again, after a terminal or an editor was. */
export async function catchUp() {
  const before = state.session.file?.revision;
  const session = await call("session").catch(() => null);
  if (!session) return;
  update({ session });
  refreshRobot();
  const revision = session.file?.revision ?? null;
  if (state.doc.linked && revision !== before && revision !== state.revision)
    toast(`${state.doc.name} has been changed elsewhere. New can reopen it.`, true);
}

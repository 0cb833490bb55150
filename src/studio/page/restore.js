// What the page begins with, and what it does when files change behind its back.

import { call } from "./core/api.js";
import { chooseRobot } from "./core/profile.js";
import { USUAL_FILE, givenRobot, withProfiles } from "./core/robots.js";
import { edit, isLocked, state, toast, update } from "./core/store.js";
import { allTrips, showing } from "./core/trips.js";
import { holdsWork, isFileChanged, profileOnDisk } from "./core/unsaved.js";
import { counted, sentence } from "./core/words.js";
import { firstTool } from "./map/tools.js";
import { blankRoom, givenDoc } from "./opening.js";
import { startDialog } from "./panels/start-dialog.js";
import { isSaving } from "./saving.js";

/** A file that has changed, with what it cannot hold of the earlier work. @param {Doc} given @param {Doc} before @returns {Doc} */
function carriedOver(given, before) {
  const kept = { backdrop: before.backdrop, profiles: { ...before.profiles, ...given.profiles } };
  if (!state.session.file?.writable)
    return { ...given, ...kept, ...showing(allTrips(before), before.tripIndex) };
  const { name, patrol, range, point } = before.trip;
  const [trips, found] = [allTrips(given), allTrips(given).findIndex((trip) => trip.name === name)];
  // A trip that the file has lost is kept, unsaved.
  const isLost =
    found < 0 || (before.trip.stops.length > Math.max(1, trips[found].stops.length) && !name);
  const index = found < 0 ? trips.length : found;
  const trip = isLost ? before.trip : { ...trips[index], patrol, range, point };
  return {
    ...given,
    ...kept,
    ...showing(trips.toSpliced(index, 1, trip), index),
    untouched: !isLost,
  };
}

function beginAfresh() {
  const { file } = state.session;
  const doc = file ? givenDoc(file) : blankRoom();
  const mode = file?.map ? "plan" : "draw";
  update({ doc, saved: doc, revision: file?.revision ?? null, mode });
  update({ tool: firstTool(mode), dialog: file ? null : startDialog });
  const isAssumed = doc.trip.robotAssumed && doc.trip.robot === USUAL_FILE && !givenRobot();
  return isAssumed ? `The robot is ${USUAL_FILE}, from ${state.session.folder}.` : "";
}

/** The work as it was left; but the given map, if that is newer and no work is unsaved. @param {Draft} draft @param {boolean} isReload */
function resume({ launch, rig, ...kept }, isReload) {
  const { file, launch: thisLaunch } = state.session;
  update({ ...kept, rig: launch === thisLaunch ? rig : state.rig });
  if (!state.sketch.length) update({ tool: firstTool(state.mode) });
  if (!file) return "";

  const { doc, past, saved, revision } = state;
  const hasChanged = file.revision !== revision;
  if (holdsWork({ ...state, revision: file.revision }) || state.sketch.length) {
    const warning = hasChanged ? `, though ${file.name} has changed since` : "";
    const choice = file.map ? ` New has ${file.name} as it is saved.` : "";
    return `Your unsaved changes are back${warning}.${choice}`;
  }
  const isGivenRoom = file.writable ? doc.id === saved.id : doc.linked;
  if (!file.map || (isGivenRoom ? !hasChanged : isReload)) return "";

  const given = givenDoc(file);
  const shown = isGivenRoom ? carriedOver(given, doc) : given;
  update({ doc: shown, saved: given, past: [...past, doc], future: [], revision: file.revision });
  update({ tool: firstTool(state.mode) });
  const news = isGivenRoom ? "has changed, and is shown as it is now" : "is shown";
  return `${file.name} ${news}. Undo brings back what you had.`;
}

/** Takes each profile as its file now has it, unless it was changed here. Returns what to say. */
function followProfiles() {
  const { doc, bases, session } = state;
  /** @type {Record<string, string>[]} */
  const [newer, agreed] = [{}, {}];
  for (const [name, text] of Object.entries(doc.profiles)) {
    const onDisk = profileOnDisk(session, name);
    if (onDisk === text) agreed[name] = onDisk;
    else if (onDisk !== undefined && onDisk !== bases[name] && text === bases[name])
      newer[name] = onDisk;
  }
  update({ bases: { ...bases, ...agreed, ...newer } });
  // A profile that a trip lacked may have come.
  const complete = withProfiles(doc);
  if (complete !== doc) update({ doc: complete });
  const names = Object.keys(newer);
  if (!names.length) return "";
  edit({ profiles: { ...state.doc.profiles, ...newer } });
  return `${names.join(" and ")} has changed, and is used as it is now. Undo brings back what you had.`;
}

/** The robot on the command line is the one to start with, once for each start of the studio. */
function takeGivenRobot() {
  const [given, { robot }] = [givenRobot(), state.doc.trip];
  if (!given || given === robot) return "";
  chooseRobot(given);
  return `This trip was for ${robot}, and is now for ${given}, as the studio was started with.`;
}

/** @param {{draft?: Draft, left: number, isReload?: boolean}} kept */
export function restore({ draft, left, isReload = false }) {
  const { file, launch } = state.session;
  const news = [
    draft ? resume(draft, isReload) : beginAfresh(),
    followProfiles(),
    draft?.launch !== launch && takeGivenRobot(),
    left &&
      `${counted(left, "other tab")} left unsaved work. Open the studio in another tab to get it back.`,
    file?.error && sentence(file.error),
  ].filter(Boolean);
  if (news.length) toast(news.join(" "), Boolean(left || file?.error || isFileChanged(state)));
}

/** For when a terminal, an editor or another tab may have written the files. Returns whether it looked. */
export async function catchUp() {
  const before = state.session;
  const session = await call("session").catch(() => null);
  // An answer that a save has overtaken tells of the files as they were.
  if (!session || state.session !== before || isSaving() || isLocked() || state.dragging)
    return false;
  update({ session });
  const news = followProfiles();
  const { file } = session;
  if (file && file.revision !== before.file?.revision && file.revision !== state.revision)
    toast(`${file.name} has been changed elsewhere. New can reopen it. ${news}`, true);
  else if (news) toast(news);
  return true;
}

/** How often the files are looked at. */
const WATCH_MS = 1000;

export async function watchFiles() {
  let seen = "";
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
    const answer = state.outage || isLocked() ? null : await call("stamp").catch(() => null);
    if (answer && answer.stamp !== seen && (await catchUp())) seen = answer.stamp;
  }
}

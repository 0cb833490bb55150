// Whether the files hold a document. These are functions of a state, so that they serve drafts too.

import { differs } from "./model.js";

/** @typedef {Pick<State, "session" | "doc" | "saved" | "revision">} Keeping */

/** What a profile's file holds now. @param {Session} session @param {string} name */
export function profileOnDisk({ robots, profile_files: files }, name) {
  return files.includes(name) ? robots.find(([known]) => known === name)?.[1] : undefined;
}

/** The names of the profiles that their files do not hold. @param {Keeping} state */
export function unsavedProfiles({ session, doc }) {
  return Object.keys(doc.profiles).filter(
    (name) => doc.profiles[name] !== profileOnDisk(session, name),
  );
}

/** Whether another tab or program has written the map's file. @param {Keeping} state */
export function isFileChanged({ session: { file }, revision }) {
  return Boolean(file?.writable) && file?.revision !== revision;
}

/** @param {Keeping} state */
export function isUnsaved(state) {
  const { session, doc, saved } = state;
  const isMapUnsaved = session.file?.writable
    ? differs(doc, saved) || isFileChanged(state)
    : differs(doc, saved) && !doc.untouched;
  return isMapUnsaved || unsavedProfiles(state).length > 0;
}

/** Whether it has work that exists nowhere but in this browser. @param {Keeping} state */
export function holdsWork(state) {
  return !state.doc.untouched && isUnsaved(state);
}

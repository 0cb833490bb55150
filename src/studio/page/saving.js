// Save, which writes the whole document: the profiles, and then the map whose trips name them.

import { ApiError, call, complain } from "./core/api.js";
import { download, h } from "./core/dom.js";
import { writeMap } from "./core/model.js";
import { copyPreset, settle } from "./core/profile.js";
import { profileText, withRobotsNamed } from "./core/robots.js";
import { state, toast, update } from "./core/store.js";
import { allTrips, writeTrips } from "./core/trips.js";
import { unsavedProfiles } from "./core/unsaved.js";
import { chooseTool, isOutlining, sketchedShape } from "./map/tools.js";
import { button, dialog } from "./panels/controls.js";

export function savesInPlace() {
  return Boolean(state.session.file?.writable);
}

/** The name of the file that Save makes of the map. */
export function mapFileName() {
  const { file } = state.session;
  return file?.writable ? file.name : `${state.doc.name.replace(/\.\w+$/, "")}.json`;
}

/** The start of the name of a file that is made from the route, such as `home-deliver`. @param {boolean} isOnward */
export function routeFileStem(isOnward) {
  const { name, patrol } = state.doc.trip;
  const parts = [
    mapFileName().replace(/\.\w+$/, ""),
    name,
    patrol && "patrol",
    isOnward && "onward",
  ];
  return parts
    .filter(Boolean)
    .join("-")
    .replace(/[\s/\\:*?"<>|]+/g, "-");
}

/** What the map's file holds of the trips, and what it cannot. @param {Doc} doc */
function remarks(doc) {
  const [names, trips] = [Object.keys(writeTrips(doc).trips ?? {}), allTrips(doc)];
  const empty = trips.filter(({ name, stops }) => name && !stops.length);
  return [
    names.length > 0 && `Its trips: ${names.join(", ")}.`,
    ...empty.map(({ name }) => `“${name}” has no stop yet, and is not in it.`),
    trips.some(({ patrol }) => patrol) && "A patrol is no part of a map.",
    trips.some(({ point }) => point) && "A trip for a point is saved with its robot.",
  ].filter(Boolean);
}

/** @param {string} name */
export function downloadProfile(name) {
  const text = profileText(name);
  const fileName = name.split("/").at(-1) ?? name;
  if (text !== null) download(/\.toml$/i.test(name) ? fileName : `${fileName}.toml`, text);
  update({ dialog: null });
}

/** @param {Doc} doc */
async function downloadMap(doc) {
  const named = withRobotsNamed(doc);
  let text = writeMap(named);
  try {
    text = (await call("tidy", {}, { files: [text] })).map;
  } catch (error) {
    // With the server gone the same map is saved all the same, only not laid out.
    if (!(error instanceof ApiError) || error.status === "error") throw error;
  }
  download(mapFileName(), text);
  // A copy is not the file that the studio was given.
  update({ dialog: null, saved: savesInPlace() ? state.saved : doc });
  const files = [...new Set(allTrips(doc).map(({ robot }) => robot))].filter((robot) =>
    Object.hasOwn(doc.profiles, robot),
  );
  const company = files.length ? [`Keep it beside ${files.join(" and ")}.`] : [];
  return [`Downloaded ${mapFileName()}.`, ...company, ...remarks(named)].join(" ");
}

/**
 * Asks before a file is written over. Any answer but Overwrite ends the save.
 * @param {string} heading @param {string} text @param {() => unknown} copy @param {() => unknown} overwrite
 */
function askFirst(heading, text, copy, overwrite) {
  const choices = [
    button("Download a copy", copy),
    button("Overwrite", overwrite, { primary: true }),
  ];
  update({ dialog: () => dialog(heading, h("p", {}, text), choices) });
}

/** @param {boolean} withMap @param {string[]} overwritten the files that the user has given up */
async function write(withMap, overwritten) {
  const { doc, saved, revision, session } = state;
  const [mapName, writesMap] = [mapFileName(), withMap && savesInPlace()];
  const profiles = unsavedProfiles(state);
  /** @param {string} name @param {string} heading @param {string} text */
  const ask = (name, heading, text) => {
    const copy = () =>
      name === mapName ? downloadMap(doc).then(toast, complain) : downloadProfile(name);
    askFirst(heading, text, copy, () => queue(withMap, [...overwritten, name]));
  };
  if (writesMap && doc.id !== saved.id && session.file?.map && !overwritten.includes(mapName))
    return ask(
      mapName,
      "The file holds another room",
      `Put this room in place of the one in ${mapName}?`,
    );

  let writing = "";
  try {
    for (writing of profiles) {
      const [robot, replaces] = [doc.profiles[writing], state.bases[writing]];
      const overwrite = overwritten.includes(writing);
      await call("save-profile", { name: writing, robot, replaces, overwrite });
      update({ bases: { ...state.bases, [writing]: robot } });
    }
    writing = mapName;
    const named = withRobotsNamed(doc);
    const request = { revision, overwrite: overwritten.includes(mapName) };
    const written = writesMap && (await call("save", request, { files: [writeMap(named)] }));
    const latest = await call("session");
    update({ session: latest, dialog: null, ...(written && { ...written, saved: doc }) });

    const names = (profiles.length ? profiles : [doc.trip.robot]).join(" and ");
    const ofProfiles = `Saved ${names} in ${latest.folder}.`;
    if (writesMap)
      toast([`Saved ${[mapName, ...profiles].join(" and ")}.`, ...remarks(named)].join(" "));
    else if (withMap)
      toast(`${profiles.length ? ofProfiles : ""} ${await downloadMap(doc)}`.trim());
    else toast(ofProfiles);
  } catch (error) {
    if (!(error instanceof ApiError && error.status === "changed")) throw error;
    update({ session: await call("session") });
    ask(writing, "The file has changed", `${error.message}.`);
  }
}

/** With the studio stopped, the browser's downloads are all that is left. */
async function downloadAll() {
  unsavedProfiles(state).forEach(downloadProfile);
  toast(await downloadMap(state.doc));
}

const saves = { count: 0, last: Promise.resolve() };

export function isSaving() {
  return saves.count > 0;
}

/** One save at a time, since each must know what the last one wrote. @param {boolean} withMap @param {string[]} [overwritten] */
function queue(withMap, overwritten = []) {
  saves.count += 1;
  saves.last = saves.last
    .then(() => (state.outage ? downloadAll() : write(withMap, overwritten)))
    .catch(complain)
    .finally(() => (saves.count -= 1));
}

function askAboutOutline() {
  const finish = () => {
    chooseTool("select");
    queue(true);
  };
  const choices = [
    button("Go on drawing", () => update({ dialog: null })),
    sketchedShape(state.sketch) && button("Finish it and save", finish, { primary: true }),
    button("Save without it", () => queue(true)),
  ];
  const text = h("p", {}, "Its walls are no part of the map until it is finished.");
  update({ dialog: () => dialog("An outline is still being drawn", text, choices) });
}

export async function save() {
  if (!(await settle())) return;
  if (isOutlining()) askAboutOutline();
  // Under Robot, nobody expects a download of the map.
  else if (state.mode === "robot" && !savesInPlace()) saveProfile();
  else queue(true);
}

/** The map goes with it, so that its trips name the profile; but not a room that is yet to be drawn. */
export async function saveProfile() {
  if (!(await settle())) return;
  copyPreset();
  const { doc, saved, session } = state;
  const hasTrips = allTrips(doc).some(({ stops }) => stops.length);
  const isFilesRoom = doc.id === saved.id || !session.file?.map;
  queue(savesInPlace() && hasTrips && isFilesRoom);
}

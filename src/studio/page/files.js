// Opening and saving.

import { ask, currentRoute } from "./core/answers.js";
import { ApiError, call, complain } from "./core/api.js";
import { h } from "./core/dom.js";
import { writeMap } from "./core/model.js";
import { rebuilt, useRobot } from "./core/profile.js";
import { configure, isLocked, state, toast, update } from "./core/store.js";
import { allTrips, writeTrips } from "./core/trips.js";
import { capital } from "./core/words.js";
import { pickFiles } from "./opening.js";
import { button, dialog } from "./panels/controls.js";
import { beginImport } from "./panels/import-dialog.js";

export function savesInPlace() {
  return state.doc.linked && Boolean(state.session.file?.writable);
}

export function chooseFiles() {
  pickFiles("", openFiles);
}

/** @param {File[]} files */
export function openFiles(files) {
  if (isLocked()) return toast("Stop the robot before you open a file.", true);
  return /\.toml$/i.test(files[0].name) ? openProfile(files) : beginImport(files);
}

/** @param {File[]} files */
export async function openProfile([file]) {
  try {
    const { toml } = await call("profile", { name: file.name }, { files: [file] });
    // Another folder may have a file of the same name as one that the server offers.
    const isTaken = state.session.robots.some(
      ([name, other]) => name === file.name && other !== toml,
    );
    useRobot([isTaken ? `${file.name} (opened)` : file.name, toml]);
    toast(`The robot is now ${file.name}.`);
  } catch (error) {
    complain(error);
  }
}

/** @param {string} name @param {string} text */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function stem() {
  return state.doc.name.replace(/\.\w+$/, "");
}

/** @param {Doc} doc @param {string} text */
function markSaved(doc, text) {
  update({ saved: doc, dialog: null });
  const names = Object.keys(writeTrips(doc).trips ?? {});
  const empty = allTrips(doc).find(({ name, stops }) => name && !stops.length);
  const notes = [
    names.length > 0 && `Its trips: ${names.join(", ")}.`,
    empty && `“${empty.name}” has no stop yet, and is not in it.`,
    doc.trip.patrol && "A patrol is no part of a map.",
  ];
  toast([text, ...notes].filter(Boolean).join(" "));
}

async function downloadMap() {
  const { doc } = state;
  let text = writeMap(doc);
  try {
    text = (await call("tidy", {}, { files: [text] })).map;
  } catch (error) {
    // With the server gone the same map is saved all the same, only not laid out.
    if (!(error instanceof ApiError) || error.status === "error") return complain(error);
  }
  download(`${stem()}.json`, text);
  markSaved(doc, `Downloaded ${stem()}.json.`);
}

/** @param {boolean} overwrite */
async function saveInPlace(overwrite) {
  const { doc, revision } = state;
  try {
    update(await call("save", { revision, overwrite }, { files: [writeMap(doc)] }));
    markSaved(doc, `Saved ${doc.name}.`);
  } catch (error) {
    askIfChanged(error, downloadMap, () => saveInPlace(true));
  }
}

/** @param {unknown} error @param {() => unknown} copy @param {() => unknown} overwrite */
function askIfChanged(error, copy, overwrite) {
  if (!(error instanceof ApiError && error.status === "changed")) return complain(error);
  const choices = [
    button("Download a copy", copy),
    button("Overwrite", overwrite, { primary: true }),
  ];
  update({
    dialog: () => dialog("The file has changed", h("p", {}, `${error.message}.`), choices),
  });
}

export function downloadProfile() {
  const [name, toml] = state.settings.robot;
  download(name.endsWith(".toml") ? name : "robot.toml", toml);
  update({ dialog: null });
}

/** @param {boolean} [overwrite] */
export async function saveProfile(overwrite = false) {
  const [{ robot, edited }, [name, place]] = [state.settings, state.session.robot_file];
  const replaces = edited?.robot[1] === robot[1] ? edited.base : robot[1];
  try {
    await call("save-profile", { robot: robot[1], replaces, overwrite });
    update({ session: await call("session"), dialog: null });
    configure({ robot: [name, robot[1]], edited: edited?.robot[1] === robot[1] ? null : edited });
    toast(`Saved ${place}.`);
  } catch (error) {
    askIfChanged(error, downloadProfile, () => saveProfile(true));
  }
}

export function save() {
  // A number that is still being typed is part of what is saved.
  const field = document.activeElement;
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) field.blur();
  if (state.mode === "robot") return rebuilt().then(() => saveProfile());
  return savesInPlace() && !state.outage ? saveInPlace(false) : downloadMap();
}

/** @param {string} format */
export async function downloadExport(format) {
  try {
    const { extension, text, omission } = await ask("export", {
      route: currentRoute()?.route,
      format,
    });
    download(`${stem()}-${extension === "py" ? format : "route"}.${extension}`, text);
    if (omission) toast(`${capital(omission)}.`, true);
  } catch (error) {
    complain(error);
  }
}

export function listenToDrops() {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  addEventListener(
    "dragleave",
    (event) => event.relatedTarget || document.body.classList.remove("dropping"),
  );
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    if (event.dataTransfer?.files.length) openFiles([...event.dataTransfer.files]);
  });
}

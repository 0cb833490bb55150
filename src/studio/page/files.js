// Opening and saving.

import { ask, currentRoute } from "./core/answers.js";
import { ApiError, call, complain } from "./core/api.js";
import { h } from "./core/dom.js";
import { writeMap } from "./core/model.js";
import { configure, isLocked, state, toast, update } from "./core/store.js";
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
    const { toml } = /** @type {{toml: string}} */ (
      await call("profile", { name: file.name }, { files: [file] })
    );
    configure({ robot: [file.name, toml], margin: null, point: false });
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
  toast(
    doc.trip.stops.length > 1
      ? `${text} A map holds one goal, so only the last stop is in it.`
      : text,
  );
}

async function downloadMap() {
  const { doc } = state;
  let text = writeMap(doc);
  try {
    text = /** @type {{map: string}} */ (await call("tidy", {}, { files: [text] })).map;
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
    update(
      /** @type {{revision: string}} */ (
        await call("save", { revision, overwrite }, { files: [writeMap(doc)] })
      ),
    );
    markSaved(doc, `Saved ${doc.name}.`);
  } catch (error) {
    if (!(error instanceof ApiError && error.status === "changed")) return complain(error);
    const choices = [
      button("Download a copy", downloadMap),
      button("Overwrite", () => saveInPlace(true), { primary: true }),
    ];
    const text = h("p", {}, `Another program has saved ${doc.name} since the studio read it.`);
    update({ dialog: () => dialog("The file has changed", text, choices) });
  }
}

export function save() {
  // A number that is still being typed is part of what is saved.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  return savesInPlace() && !state.outage ? saveInPlace(false) : downloadMap();
}

/** @param {string} format */
export async function downloadExport(format) {
  try {
    /** @type {{extension: string, text: string}} */
    const { extension, text } = await ask("export", { route: currentRoute()?.route, format });
    download(`${stem()}-${extension === "py" ? format : "route"}.${extension}`, text);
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

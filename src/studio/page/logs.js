// Run logs: saving that of the last run, and replaying any. The document is never touched.

import { call, complain } from "./core/api.js";
import { download } from "./core/dom.js";
import { emptyDoc, readMap } from "./core/model.js";
import { end } from "./core/player.js";
import { isLocked, setMode, state, toast, update } from "./core/store.js";
import { keepSketch } from "./map/tools.js";
import { fitView } from "./map/view.js";
import { routeFileStem } from "./saving.js";

/** Enough of a file's first line to tell a log by. */
const HEAD_BYTES = 200;

function lastLogName() {
  return `${routeFileStem(false)}-run.jsonl`;
}

export async function downloadLog() {
  try {
    download(lastLogName(), (await call("log")).text);
  } catch (error) {
    complain(error);
  }
}

/** By its name or its first line, since mail programs rename attachments. @param {File} file */
export async function isLog(file) {
  const head = await file
    .slice(0, HEAD_BYTES)
    .text()
    .catch(() => "");
  return /\.jsonl$/i.test(file.name) || /"format": *"nxtpath-log"/.test(head);
}

/** It opens at its end, where the whole run is drawn. @param {File} file */
export async function replayLog(file) {
  try {
    const replayed = await call("replay", { name: file.name }, { files: [file] });
    if (isLocked()) return toast("Stop the robot before you replay a log.", true);
    const doc = replayed.map ? readMap(replayed.map, file.name) : emptyDoc();
    keepSketch();
    setMode("drive");
    update({ replay: { ...replayed, name: file.name, doc }, dialog: null });
    update({ position: end() });
    fitView();
  } catch (error) {
    complain(error);
  }
}

export async function replayLastRun() {
  try {
    await replayLog(new File([(await call("log")).text], lastLogName()));
  } catch (error) {
    complain(error);
  }
}

export function downloadPicture() {
  const { replay } = state;
  if (replay) download(`${replay.name.replace(/\.\w+$/, "")}.svg`, replay.picture);
}

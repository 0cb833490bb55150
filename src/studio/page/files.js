// Files that are opened, dropped or exported.

import { ask, currentRoute, plan } from "./core/answers.js";
import { ApiError, call, complain } from "./core/api.js";
import { download } from "./core/dom.js";
import { adoptProfile, settle } from "./core/profile.js";
import { isLocked, state, toast } from "./core/store.js";
import { capital } from "./core/words.js";
import { isLog, replayLog } from "./logs.js";
import { pickFiles } from "./opening.js";
import { beginImport } from "./panels/import-dialog.js";
import { routeFileStem } from "./saving.js";

export function chooseFiles() {
  pickFiles("", openFiles);
}

/** @param {File[]} files */
export async function openFiles(files) {
  if (isLocked()) return toast("Stop the robot before you open a file.", true);
  if (await isLog(files[0])) return replayLog(files[0]);
  return /\.toml$/i.test(files[0].name) ? openProfile(files) : beginImport(files);
}

/** @param {File[]} files */
export async function openProfile([file]) {
  try {
    adoptProfile(file.name, (await call("profile", { name: file.name }, { files: [file] })).toml);
  } catch (error) {
    complain(error);
  }
}

/** @param {string} format @param {boolean} [mayRetry] */
export async function downloadExport(format, mayRetry = true) {
  if (!(await settle())) return;
  await plan.settled();
  const route = currentRoute()?.route;
  if (route === undefined) return toast("There is no route to export.", true);
  try {
    const { extension, text, omission } = await ask("export", { route, format });
    download(
      `${routeFileStem(state.onward !== null)}-${extension === "py" ? format : "route"}.${extension}`,
      text,
    );
    if (omission) toast(`${capital(omission)}.`, true);
  } catch (error) {
    // Another tab has used the server, and `ask` has begun to plan this tab's route again.
    const isStale = error instanceof ApiError && error.status === "stale";
    if (isStale && mayRetry) await downloadExport(format, false);
    else complain(error);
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

// Starts the page: restores the work, and redraws whenever the state changes.

import { allQueries, resend, syncAnswers } from "./core/answers.js";
import { call, problemOf, recall, takeToken } from "./core/api.js";
import { byId } from "./core/dom.js";
import { keepDraft, keepsDrafts, loadDraft } from "./core/draft.js";
import { offerRest, stop, watch } from "./core/robot.js";
import { shownDoc, state, subscribe, update } from "./core/store.js";
import { holdsWork } from "./core/unsaved.js";
import { listenToDrops } from "./files.js";
import { listenToKeys } from "./keys.js";
import { listenToPointer } from "./map/pointer.js";
import { paintScene } from "./map/scene.js";
import { fitView } from "./map/view.js";
import { followCalibration } from "./panels/calibration.js";
import { renderChrome, renderOutage } from "./panels/chrome.js";
import { listenToBench } from "./panels/robot-picture.js";
import { catchUp, restore, watchFiles } from "./restore.js";

const RETRY_MS = 1000;

/** Waits for a server that knows this page's token. @returns {Promise<Session>} */
async function connect() {
  for (;;) {
    try {
      return await call("session");
    } catch (error) {
      state.outage = problemOf(error);
      renderOutage();
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

function applyLook() {
  Object.assign(document.documentElement.dataset, { theme: state.theme, large: state.large });
}

let fittedRoom = "";

/** Undo can bring back another room, which may lie anywhere. */
function fitOtherRoom() {
  const { id, units, shapes } = shownDoc();
  if (`${id} ${units}` !== fittedRoom && shapes.length) fitView();
  fittedRoom = `${id} ${units}`;
}

let frameDue = false;

function redraw() {
  if (frameDue) return;
  frameDue = true;
  requestAnimationFrame(() => {
    frameDue = false;
    applyLook();
    paintScene();
    renderChrome();
  });
}

takeToken();
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () =>
  update({
    theme:
      (recall("theme") ?? (prefersDark.matches ? "dark" : "light")) === "dark" ? "dark" : "light",
  });
prefersDark.addEventListener("change", followTheme);
followTheme();
state.large = recall("large") === "true";
applyLook();
byId("stop").addEventListener("click", () => stop());

update({ session: await connect(), outage: null });
restore(await loadDraft());
[offerRest, syncAnswers, followCalibration, keepDraft, fitOtherRoom, redraw].forEach(subscribe);
listenToKeys();
listenToPointer();
listenToDrops();
listenToBench();
new ResizeObserver(redraw).observe(byId("stage"));
addEventListener("focus", () => {
  if (allQueries().some(({ error }) => error?.status === "stale")) resend();
  catchUp();
});
addEventListener("beforeunload", (event) => {
  const isMoving = state.run?.active && state.run.task !== "sense";
  const hasWork = holdsWork(state) || state.shelf.length > 0 || state.sketch.length > 1;
  if (isMoving || (hasWork && !keepsDrafts())) event.preventDefault();
});
fitView();
watch();
watchFiles();

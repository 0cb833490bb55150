// Starts the page: restores the work, and redraws whenever the state changes.

import { allQueries, resend, syncAnswers } from "./core/answers.js";
import { call, problemOf, recall, takeToken } from "./core/api.js";
import { byId } from "./core/dom.js";
import { keepDraft, keepsDrafts, loadDraft } from "./core/draft.js";
import { emptyFloor, readMap } from "./core/model.js";
import { stop, watch } from "./core/robot.js";
import { state, subscribe, toast, update } from "./core/store.js";
import { sentence } from "./core/words.js";
import { listenToDrops } from "./files.js";
import { isUnsaved } from "./opening.js";
import { listenToKeys } from "./keys.js";
import { listenToPointer } from "./map/pointer.js";
import { paintScene } from "./map/scene.js";
import { firstTool } from "./map/tools.js";
import { fitView } from "./map/view.js";
import { renderChrome, renderOutage } from "./panels/chrome.js";
import { startDialog } from "./panels/start-dialog.js";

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

/** The given map, unless the browser holds later work. @param {Draft | undefined} draft */
function restore(draft) {
  const { file, robots } = state.session;
  const blank = emptyFloor("mm", 4000, 3000);
  const given = file && {
    ...(file.map ? readMap(file.map, file.name) : blank),
    name: file.name,
    linked: true,
  };
  const revision = file?.revision ?? null;
  const unsaved = draft && isUnsaved(draft.doc, draft.saved);
  if (draft && (!given || unsaved || (draft.doc.linked && draft.revision === revision))) {
    update(draft);
    if (given && unsaved) {
      update({ past: [given, ...draft.past] });
      toast(`Your unsaved changes are back. New has ${given.name} as it is saved.`);
    }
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
  // A profile is taken as the server has it now, since it may have been calibrated meanwhile.
  const { settings } = draft ?? state;
  const last = robots.find(([name]) => name === settings.robot[0]) ?? draft?.settings.robot;
  const robot = state.session.robot_given || !last ? robots[0] : last;
  update({ settings: { ...settings, robot }, tool: firstTool(state.mode) });
  if (file?.error) toast(sentence(file.error), true);
}

function applyLook() {
  Object.assign(document.documentElement.dataset, { theme: state.theme, large: state.large });
}

let fittedName = "";

/** Undo can bring back another room, which may lie anywhere. */
function fitOtherRoom() {
  const { name, shapes } = state.doc;
  if (name !== fittedName && shapes.length) fitView();
  fittedName = name;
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
[syncAnswers, keepDraft, fitOtherRoom, redraw].forEach(subscribe);
listenToKeys();
listenToPointer();
listenToDrops();
new ResizeObserver(redraw).observe(byId("stage"));
addEventListener(
  "focus",
  () => allQueries().some(({ error }) => error?.status === "stale") && resend(),
);
addEventListener(
  "beforeunload",
  (event) => isUnsaved() && !keepsDrafts() && event.preventDefault(),
);
fitView();
watch();

// The bar along the top, the side panel, dialogs and messages.

import { remember } from "../core/api.js";
import { byId, h, render } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { canUndo, isLocked, redo, setMode, state, undo, update } from "../core/store.js";
import { isUnsaved, unsavedProfiles } from "../core/unsaved.js";
import { title } from "../core/words.js";
import { chooseFiles } from "../files.js";
import { firstTool, keepSketch } from "../map/tools.js";
import { mapFileName, save, savesInPlace } from "../saving.js";
import { button, iconButton } from "./controls.js";
import { drawPanel } from "./draw-panel.js";
import { drivePanel } from "./drive-panel.js";
import { helpDialog } from "./help-dialog.js";
import { learnPanel } from "./learn-panel.js";
import { renderOverlays } from "./overlays.js";
import { planPanel } from "./plan-panel.js";
import { robotPanel } from "./robot-panel.js";
import { renderBench } from "./robot-picture.js";
import { startDialog } from "./start-dialog.js";
import { paintThumbnails } from "./thumbnails.js";

/** @type {Mode[]} */
export const MODES = ["robot", "draw", "plan", "learn", "drive"];

/** @param {Mode} mode */
export function openMode(mode) {
  keepSketch();
  setMode(mode);
  update({ tool: firstTool(mode), dialog: null });
}

function switchTheme() {
  update({ theme: state.theme === "dark" ? "light" : "dark" });
  remember("theme", state.theme);
}

function switchSize() {
  update({ large: !state.large });
  remember("large", String(state.large));
}

function renderBar() {
  const [{ doc, future, theme }, locked, unsaved] = [state, isLocked(), isUnsaved(state)];
  const name = savesInPlace() ? mapFileName() : doc.name;
  const saving = [
    savesInPlace() ? `Write ${name}` : "Download the map",
    ...unsavedProfiles(state).map((profile) => `write ${profile}`),
  ].join(", and ");
  /** @param {string} symbol @param {string} label @param {string} title @param {() => unknown} act @param {boolean} disabled */
  const action = (symbol, label, title, act, disabled) =>
    h(
      "button.quiet",
      { type: "button", title, "aria-label": label, disabled, onclick: () => act() },
      icon(symbol),
      h("span.roomy", {}, label),
    );
  render(
    "file",
    h("span.name", { title: name }, name, unsaved && h("small", {}, "unsaved")),
    action("new", "New", "Start another room", () => update({ dialog: startDialog }), locked),
    action("open", "Open", "Open a map (Ctrl+O)", chooseFiles, locked),
    action("save", "Save", `${saving} (Ctrl+S)`, save, false),
    iconButton("undo", "Undo", undo, {
      keys: "Ctrl+Z",
      disabled: !canUndo(),
    }),
    iconButton("redo", "Redo", redo, {
      keys: "Ctrl+Y",
      disabled: locked || !future.length,
    }),
  );
  render(
    "modes",
    MODES.map((mode, index) =>
      h(
        "button",
        {
          type: "button",
          title: `Key ${index}`,
          "aria-current": mode === state.mode && "page",
          onclick: () => openMode(mode),
        },
        icon(mode),
        title(mode),
      ),
    ),
  );
  const other = theme === "dark" ? "light" : "dark";
  render(
    "look",
    iconButton(other, `Switch to the ${other} theme`, switchTheme),
    iconButton("large", "Larger, for a projector", switchSize, { pressed: state.large }),
    iconButton("help", "Keys", () => update({ dialog: helpDialog }), { keys: "?" }),
  );
  document.title = `${unsaved ? "• " : ""}${name} – nxtpath studio`;
}

export function renderOutage() {
  const { outage } = state;
  const text =
    outage?.status === "token"
      ? "Open the address that nxtpath studio printed in its terminal: it holds the key to this launch."
      : "The studio is not running. Your work is kept in this browser: start nxtpath studio again, or Save to download it.";
  render("outage", outage && [icon("warn"), text]);
  byId("outage").hidden = !outage;
}

/** It stays, in every view, until the brick is reached or the user has seen it rest. */
function renderAlarm() {
  const { run, lostWhileDriving, seenStill } = state;
  const isShown = lostWhileDriving || (run?.may_be_moving && run.number !== seenStill);
  const dismiss = () => update({ lostWhileDriving: false, seenStill: run?.number ?? null });
  const retry = lostWhileDriving ? "" : " Stop tries to reach it again.";
  render(
    "alarm",
    isShown && [
      icon("warn"),
      h("span", {}, `The robot may still be moving. Its orange button stops it.${retry}`),
      button("It stands still", dismiss),
    ],
  );
  byId("alarm").hidden = !isShown;
}

/** @type {Element | null} */
let opener = null;

/** A dialog covers the work but never the bar, so that Stop stays in reach. */
function renderDialog() {
  const [cover, { dialog }] = [byId("cover"), state];
  const opens = dialog && cover.hidden;
  const closes = !dialog && !cover.hidden;
  if (opens) opener = document.activeElement;
  cover.hidden = !dialog;
  byId("work").inert = Boolean(dialog);
  render("cover", dialog?.());
  paintThumbnails();
  const focus = opens ? cover.firstElementChild : closes ? opener : null;
  if (focus instanceof HTMLElement) focus.focus();
}

export function renderChrome() {
  const { mode, toast, topic } = state;
  const panel = {
    robot: robotPanel,
    draw: drawPanel,
    plan: planPanel,
    learn: learnPanel,
    drive: drivePanel,
  }[mode];
  const hadFocus = byId("panel").contains(document.activeElement);
  renderBar();
  renderOutage();
  renderAlarm();
  render(
    "panel",
    h("div.scroll", { "data-key": `${mode} ${topic} ${Boolean(state.replay)}` }, panel()),
  );
  // The control that was used has gone, and the keys go on to work on the map.
  if (hadFocus && document.activeElement === document.body) byId("map").focus();
  renderBench();
  renderOverlays();
  renderDialog();
  render(
    "toast",
    toast && h(toast.bad ? "div.bad" : "div", {}, icon(toast.bad ? "warn" : "info"), toast.text),
  );
}

// What floats over the map: tools, zoom, hints, the player and the reason for no route.

import { allQueries, refusal } from "../core/answers.js";
import { byId, h, render } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { end, seek, shownLesson, shownTimeline, skip, step, togglePlay } from "../core/player.js";
import { shownRun } from "../core/robot.js";
import { state, update } from "../core/store.js";
import { capital, duration, rounded } from "../core/words.js";
import { magnification } from "../map/scene.js";
import { TOOLS, chooseTool } from "../map/tools.js";
import { fitView, view, zoom } from "../map/view.js";
import { button, iconButton, select, slider } from "./controls.js";
import { remedy } from "./route-summary.js";

const SPEEDS = ["0.5", "1", "2", "5", "20"].map((speed) => [speed, `${speed}×`]);

/** @type {Record<Mode, string>} */
const HINTS = {
  draw: "Choose a tool to draw, or click a thing to change it; Shift picks several. Drag the floor to pan, and scroll to zoom.",
  plan: "Drag the robot, its knob, a stop or an obstacle. Shift-click adds a stop.",
  robot: "",
  learn: "",
  drive: "",
};

function tools() {
  return Object.entries(TOOLS)
    .filter(([, { modes }]) => modes.includes(state.mode))
    .map(([name, { title, key }]) => {
      const choose = () => {
        chooseTool(name);
        byId("map").focus();
      };
      const attributes = {
        type: "button",
        "aria-label": title,
        "aria-keyshortcuts": key,
        "aria-pressed": name === state.tool,
        onclick: choose,
      };
      return h(
        "button.quiet.square",
        attributes,
        icon(name),
        h("span.tip", {}, title, h("kbd", {}, key.toUpperCase())),
      );
    });
}

function player() {
  const [lesson, last] = [shownLesson(), end()];
  if (!lesson && !shownTimeline()) return null;
  const position = lesson ? step() : Math.min(state.position, last);
  const text = lesson ? `${position} / ${last}` : `${duration(position)} / ${duration(last)}`;
  return [
    lesson &&
      h(
        "p.narration",
        { "aria-live": state.playing ? "off" : "polite" },
        lesson.steps[position].text,
      ),
    h(
      "div.transport",
      {},
      iconButton("first", "Back to the beginning", () => seek(0)),
      lesson && iconButton("back", "Step back", () => skip(-1), { keys: "←" }),
      h(
        "button.primary.round",
        {
          type: "button",
          "aria-label": state.playing ? "Pause" : "Play",
          title: "Space",
          onclick: togglePlay,
        },
        icon(state.playing ? "pause" : "play"),
      ),
      lesson
        ? iconButton("next", "Step on", () => skip(1), { keys: "→" })
        : h("strong", {}, state.replay ? "Log" : "Simulation"),
      slider(
        lesson ? "Step" : "Time",
        position,
        { max: last, step: lesson ? 1 : "any", text },
        seek,
      ),
      h("span.clock", {}, text),
      select("Playing speed", String(state.speed), SPEEDS, (speed) =>
        update({ speed: Number(speed) }),
      ),
    ),
  ];
}

function renderCallout() {
  const showsRoute = state.mode === "plan" || (state.mode === "drive" && !state.replay);
  const why = showsRoute ? refusal() : null;
  const at = why?.at;
  const shown = at && view.shows({ min: at, max: at }) && { ...why, at };
  render(
    "callout",
    shown && [
      h("strong", {}, capital(shown.message)),
      !state.dragging && (remedy(shown) || (shown.help && h("p", {}, `${capital(shown.help)}.`))),
    ],
  );
  const element = byId("callout");
  element.hidden = !shown;
  if (!shown) return;
  const [x, y] = view.toScreen(shown.at).map((pixels) => pixels * magnification());
  const { offsetWidth: width, offsetHeight: height } = element;
  const nearestIsAbove = shown.nearest && shown.nearest[1] > shown.at[1];
  const under = y < height + 60 || (nearestIsAbove && y + height + 40 < byId("stage").clientHeight);
  element.style.left = `${Math.max(30, Math.min(x - width / 2, byId("stage").clientWidth - width - 8))}px`;
  element.style.top = `${under ? y + 26 : y - height - 26}px`;
}

/** @param {string} id @param {Child} content */
function show(id, content) {
  render(id, content);
  byId(id).hidden = !content || (Array.isArray(content) && !content.length);
}

export function renderOverlays() {
  const slow = allQueries().filter((query) => query.slow);
  const cancel = () => slow.forEach((query) => query.cancel());
  show("tools", tools());
  show("player", player());
  show(
    "busy",
    slow.length > 0 && [h("span.spinner"), `${slow[0].activity}…`, button("Cancel", cancel)],
  );
  const mayGoOn =
    typeof shownRun()?.end === "number" && "Click the map to go on from where the robot is.";
  show("hint", TOOLS[state.tool].hint || mayGoOn || HINTS[state.mode]);
  render(
    "zoom",
    h("span.where", {}, state.cursor?.map((value) => rounded(value, 5)).join(", ")),
    iconButton("minus", "Zoom out", () => zoom(0.8), { keys: "−" }),
    iconButton("plus", "Zoom in", () => zoom(1.25), { keys: "+" }),
    iconButton("fit", "Fit the map", () => fitView(), { keys: "F" }),
  );
  renderCallout();
}

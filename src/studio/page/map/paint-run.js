// A run: what the robot believes, hears and finds, and the truth of an emulated one.

import { room } from "../core/answers.js";
import { isEmulated, shownRun } from "../core/robot.js";
import { state } from "../core/store.js";
import { bodyPixels } from "./paint-route.js";
import { ahead, cornersOf, plus } from "./shapes.js";

/** @typedef {import("./pen.js").Pen} Pen */

const BOX_MM = 250;
const LATEST_ECHOES = 3;

/** Beneath the robot. @param {Pen} pen */
export function paintFindings(pen) {
  const [run, size] = [shownRun(), BOX_MM / (room()?.mm ?? 1)];
  if (state.mode !== "drive") return;
  for (const at of isEmulated() ? state.rig.boxes : []) {
    const corners = cornersOf({
      kind: "rect",
      corner: plus(at, [size, size], -0.5),
      width: size,
      height: size,
      rotate: 0,
    });
    pen.area([corners], { fill: "hue-4", fillAlpha: 0.55, stroke: "hue-4", width: 1.5 });
  }
  if (!run) return;
  pen.lines(
    run.found,
    { fill: "danger", fillAlpha: 0.15, stroke: "danger", width: 1.5, dash: [5, 4] },
    true,
  );
  if (!state.onward) pen.line(run.detour, { stroke: "accent", width: 3 });
  pen.line(run.trail, { stroke: "robot", width: 3.5, dash: [1, 7] });
  run.echoes.forEach((at) => pen.dot(at, 2.5, { fill: "hue-2", stroke: "floor", width: 0.5 }));
  const { pose, echoes, active } = run;
  if (pose && active)
    pen.lines(
      echoes.slice(-LATEST_ECHOES).map((at) => [[pose.x, pose.y], at]),
      { stroke: "hue-2", alpha: 0.5 },
    );
}

/** Above it. @param {Pen} pen */
export function paintEstimate(pen) {
  const { pose, true_pose: truth, doubt: radius95 } = (!state.position && shownRun()) || {};
  if (pose && radius95)
    pen.dot([pose.x, pose.y], Math.max(2, radius95 * pen.view.scale), {
      fill: "sight",
      fillAlpha: 0.5,
      stroke: "hue-4",
    });
  if (!truth) return;
  const [at, ink] = [
    /** @type {Point} */ ([truth.x, truth.y]),
    { stroke: "text", width: 1.5, dash: [4, 3] },
  ];
  pen.dot(at, bodyPixels(), ink);
  pen.line([at, ahead(at, truth.heading, bodyPixels() / pen.view.scale)], { ...ink, dash: [] });
}

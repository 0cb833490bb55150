// Places, the route, the robot, and why there is no route.

import { currentSimulation, refusal, room, route, visitNumber } from "../core/answers.js";
import { moment } from "../core/player.js";
import { isRunOfThisTrip, shownRun } from "../core/robot.js";
import { isLocked, shownTrip, state } from "../core/store.js";
import { ahead, bearing, middle, span } from "./shapes.js";
import { view } from "./view.js";

/** @typedef {import("./pen.js").Pen} Pen */

const MAX_PLACE_NAMES = 100;
const CROSS = "M-4-4L4 4M4-4L-4 4";
/** Drawn for a radius of 10, facing +x. */
const WHEELS = "M-3.6-7.8h7.2v2.6h-7.2zM-3.6 5.2h7.2v2.6h-7.2z";
const NOSE = "M7.5 0L-2.6-4L-0.6 0L-2.6 4z";

/** The robot's radius in pixels, and no less than can be seen and grabbed. */
export function bodyPixels() {
  const { robot, mm } = room() ?? {};
  return Math.max(10, robot && mm && !state.doc.trip.point ? (robot.radius / mm) * view.scale : 0);
}

/** Where the knob that turns the robot is. @param {Point} start */
export function headingKnob(start) {
  return ahead(start, shownTrip().heading, (bodyPixels() + 20) / view.scale);
}

/** @param {Pen} pen */
export function paintPlaces(pen) {
  const { places, trip } = state.doc;
  for (const { name, at } of places) {
    pen.figure(at, "M0-5L5 0L0 5L-5 0z", { fill: "floor", stroke: "muted", width: 1.5 });
    const below = trip.start && span(trip.start, at) * view.scale < 4 ? bodyPixels() + 11 : 21;
    if (places.length <= MAX_PLACE_NAMES)
      pen.text(at, name, { fill: "muted", halo: "floor", down: below });
  }
}

/** @param {Pen} pen @param {boolean} faint */
export function paintRoute(pen, faint) {
  const [shown, { robot, mm, radius } = { radius: 0 }] = [route(), room() ?? undefined];
  if (!shown) return;
  const { path, patrol } = shown;
  if (faint) return pen.line(path, { stroke: "accent", width: 2, dash: [2, 5], alpha: 0.8 });
  if (patrol)
    pen.lines(
      patrol.unseen,
      { fill: "danger", fillAlpha: 0.25, stroke: "danger", dash: [3, 3] },
      true,
    );
  if (radius && robot && mm)
    pen.line(path, { stroke: "accent", width: (2 * robot.radius * view.scale) / mm, alpha: 0.12 });
  for (const { points, collided } of (state.fan &&
    state.mode === "plan" &&
    currentSimulation()?.tracks) ||
    []) {
    pen.line(points, { stroke: collided ? "danger" : "accent", alpha: 0.3 });
    if (collided) pen.figure(points[points.length - 1], CROSS, { stroke: "danger", width: 1.5 });
  }
  if (shownRun()?.detour.length && isRunOfThisTrip() && !state.onward)
    return pen.line(path, { stroke: "muted", width: 2, dash: [2, 5] });
  pen.lines(shown.faces, { stroke: "good", width: 5 });
  shown.faces.forEach(([at]) => pen.dot(at, 2.5, { fill: "good" }));
  pen.line(path, { stroke: "accent", width: 3 });
  pen.lines(shown.doubts, { fill: "sight", fillAlpha: 0.35, stroke: "hue-4" }, true);
  for (const { kind, at, wall } of shown.fixes) {
    const stroke = kind === "look" ? "hue-1" : "text";
    pen.line([at, wall], { stroke, width: 1.5, dash: [4, 4] });
    pen.dot(wall, 3.5, { fill: stroke });
  }
  path.slice(1).forEach((to, index) => {
    const from = path[index];
    const pixels = span(from, to) * view.scale;
    if (pixels > 50)
      pen.figure(
        middle(from, to),
        "M-4-6L3 0L-4 6",
        { stroke: "accent", width: 2.5 },
        bearing(from, to),
      );
    if (pixels > 8) pen.dot(to, 3.5, { fill: "floor", stroke: "accent", width: 2 });
  });
}

/** @param {Pen} pen @param {Pose} pose @param {number} [alpha] @param {number} [size] its radius in pixels */
export function paintRobot(pen, { x, y, heading }, alpha = 1, size = bodyPixels()) {
  pen.dot([x, y], size, { fill: "floor", alpha });
  pen.dot([x, y], size, { fill: "robot", fillAlpha: 0.18, stroke: "robot", width: 2, alpha });
  pen.figure([x, y], WHEELS, { fill: "wall", alpha }, heading, size / 10);
  pen.figure([x, y], NOSE, { fill: "robot", stroke: "robot", alpha }, heading, size / 10);
}

/** The robot as it drives, really or in the simulation. */
function movingPose() {
  if (state.mode !== "drive") return null;
  return !isLocked() && (state.position > 0 || state.playing)
    ? moment()
    : (shownRun()?.pose ?? null);
}

/** @param {Pen} pen */
export function paintTrip(pen) {
  const { start, heading, stops, patrol } = shownTrip();
  (patrol ? [] : stops).forEach((at, index) => {
    pen.dot(at, 11, { fill: "accent", stroke: "floor", width: 2 });
    if (stops.length > 1)
      pen.text(at, visitNumber(index), { fill: "on-accent", weight: 700, down: 0.5 });
    else
      pen.figure(at, "M-3.5 5.5V-5H4.5L2.5-2L4.5 1H-3.5", {
        stroke: "on-accent",
        fill: "on-accent",
        width: 1.4,
      });
  });

  const moving = movingPose();
  if (start) {
    if (state.mode !== "drive") {
      pen.line([start, headingKnob(start)], { stroke: "robot", width: 2 });
      pen.dot(headingKnob(start), 5, { fill: "floor", stroke: "robot", width: 2 });
    }
    paintRobot(pen, { x: start[0], y: start[1], heading }, moving ? 0.35 : 1);
  }
  if (moving) paintRobot(pen, moving);
  const collision = state.mode === "drive" && currentSimulation()?.collision;
  if (collision) paintCross(pen, collision.contact);

  const why = refusal();
  if (why && "between" in why) pen.line(why.between, { stroke: "danger", width: 2, dash: [2, 6] });
  if (why?.at && why.nearest) {
    pen.line([why.at, why.nearest], { stroke: "good", width: 2, dash: [2, 5] });
    pen.dot(why.nearest, 7, { fill: "floor", stroke: "good", width: 2.5 });
  }
  if (why?.at) paintCross(pen, why.at);
}

/** @param {Pen} pen @param {Point} at */
function paintCross(pen, at) {
  pen.dot(at, 11, { fill: "danger", stroke: "floor", width: 2 });
  pen.figure(at, CROSS, { stroke: "floor", width: 2.5 });
}

// The map on two canvases: the room below, redrawn only when it changes, and all that moves above.

import { room } from "../core/answers.js";
import { byId } from "../core/dom.js";
import { sameItems, shownDoc, state } from "../core/store.js";
import { paintPicked, paintSketch } from "./paint-edit.js";
import { paintLayers, paintLesson, paintSight, shownLayers } from "./paint-learn.js";
import {
  bitmapOf,
  paintFloor,
  paintGrid,
  paintNames,
  paintObstacles,
  paintRulers,
} from "./paint-room.js";
import { paintReplay } from "./paint-replay.js";
import { paintPlaces, paintRoute, paintTrip } from "./paint-route.js";
import { paintEstimate, paintFindings } from "./paint-run.js";
import { Pen } from "./pen.js";
import { View, gridStep, resizeView, view } from "./view.js";

const LARGE = 1.3;
const MIN_REACH_PIXELS = 2;

const below = new Pen(/** @type {HTMLCanvasElement} */ (byId("room")), view);
export const above = new Pen(/** @type {HTMLCanvasElement} */ (byId("map")), view);

/** @type {unknown[] | null} */
let painted = null;

/** How many of the page's pixels one of the view's is. */
export function magnification() {
  return state.large ? LARGE : 1;
}

export function paintScene() {
  const { clientWidth, clientHeight } = byId("stage");
  const [width, height] = [clientWidth / magnification(), clientHeight / magnification()];
  if (width !== view.width || height !== view.height) resizeView(width, height);
  const density = devicePixelRatio * magnification();
  paintBelow(density);

  above.clear(density);
  if (state.replay) paintReplay(above, state.replay);
  else paintWork();
  paintRulers(above, shownDoc().units ?? "", state.cursor);
}

function paintWork() {
  const { doc, mode, topic } = state;
  const teaching = mode === "learn" && topic;
  if (mode === "learn") paintSight(above);
  if (!teaching) {
    paintRoute(above, mode === "draw" || (mode === "learn" && !doc.trip.patrol));
    paintPlaces(above);
  }
  // A fix is often made at the goal, whose marker would hide it.
  if (teaching === "fix") paintTrip(above);
  if (teaching) paintLesson(above);
  paintFindings(above);
  if (!teaching || teaching === "search") paintTrip(above);
  paintEstimate(above);
  paintPicked(above);
  paintSketch(above);
}

/** @param {number} density */
function paintBelow(density) {
  const [doc, { mode, topic, theme, grown }] = [shownDoc(), state];
  const showsReach = mode === "plan" || (mode === "learn" && (topic ? topic === "search" : grown));
  const standsOut = (room()?.radius ?? 0) * view.scale > MIN_REACH_PIXELS;
  const reach = showsReach && standsOut ? room()?.reach : null;
  const key = [
    ...[
      doc.shapes,
      doc.backdrop,
      bitmapOf(doc.backdrop),
      reach,
      mode,
      topic,
      theme,
      density,
      gridStep(),
    ],
    ...[view.x, view.y, view.scale, view.width, view.height, state.layers, ...shownLayers()],
  ];
  if (sameItems(key, painted)) return;
  painted = key;
  below.clear(density);
  paintFloor(below, mode === "draw" ? doc : { ...doc, backdrop: null });
  if (mode === "draw") paintGrid(below, gridStep(), 0.05);
  paintGrid(below, view.step(70), mode === "draw" ? 0.14 : 0.08);
  if (reach)
    below.lines(
      reach,
      { stroke: "muted", dash: reach.flat().length < 4000 ? [3, 4] : [], alpha: 0.45 },
      true,
    );
  paintObstacles(below, doc);
  paintLayers(below);
  paintNames(below, doc);
}

/** A small picture of a whole room. @param {HTMLCanvasElement} canvas @param {Doc} doc @param {Shape | null} picked @param {Point[]} [marks] */
export function paintThumbnail(canvas, doc, picked, marks = []) {
  const small = Object.assign(new View(), {
    width: canvas.clientWidth,
    height: canvas.clientHeight,
  });
  small.fit(doc, { left: 12, right: 12, top: 12, bottom: 12 });
  const pen = new Pen(canvas, small);
  pen.clear(devicePixelRatio);
  paintFloor(pen, doc);
  paintObstacles(pen, doc);
  if (picked) pen.paint(pen.shapePath(picked), { stroke: "accent", width: 3 });
  for (const mark of marks) pen.dot(mark, 5, { fill: "accent" });
  return pen;
}

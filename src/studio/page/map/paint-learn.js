// Layers, sight, guards and the marks of a lesson.

import { guards, layers, sight } from "../core/answers.js";
import { shownLesson, step } from "../core/player.js";
import { state } from "../core/store.js";
import { middle } from "./shapes.js";

/** @typedef {import("./pen.js").Pen} Pen */

const HUES = 6;
const DASHES = [[], [7, 4], [1, 4], [10, 4, 1, 4], [3, 4]];
/** Dashes on more lines than this take seconds to draw, and cannot be told apart. */
const MAX_DASHED = 4000;

/** By role, from the lowest to the uppermost. @type {Record<string, Ink & {radius?: number}>} */
const MARKS = {
  found: { fill: "sight", fillAlpha: 0.3 },
  "new-cell": { fill: "hue-1", fillAlpha: 0.22, stroke: "hue-1", width: 1.5 },
  cell: { stroke: "hue-1", width: 1, alpha: 0.6 },
  edge: { stroke: "text", width: 2 },
  guide: { stroke: "text", width: 1.5, dash: [6, 6], alpha: 0.75 },
  active: { stroke: "accent", width: 4 },
  focus: { stroke: "robot", width: 5 },
  node: { fill: "text", radius: 3 },
  vertex: { fill: "floor", stroke: "robot", width: 3, radius: 6 },
};

/** Each layer has a hue and a dash, and no two have both the same. @param {number} index */
export function layerInk(index) {
  return { stroke: `hue-${index % HUES}`, dash: DASHES[index % DASHES.length] };
}

export function shownLayers() {
  return state.session.menus.layers.map(({ name }) =>
    state.topic ? null : (layers.get(name)?.value?.layer ?? null),
  );
}

/** @param {Pen} pen */
export function paintLayers(pen) {
  shownLayers().forEach((layer, index) => {
    if (!layer) return;
    const { polygons, holes, segments, points } = layer;
    const count = polygons.length + segments.length;
    const { stroke, dash } = layerInk(index);
    const ink = {
      stroke,
      dash: count > MAX_DASHED || state.layers.length < 2 ? [] : dash,
      width: count > 300 ? 1 : 1.5,
      alpha: count > 1000 ? 0.55 : 0.9,
    };
    if (holes.length) pen.area([...polygons, ...holes], { ...ink, fill: stroke, fillAlpha: 0.1 });
    else pen.lines(polygons, { ...ink, fill: stroke, fillAlpha: 0.08 }, true);
    pen.lines(segments, ink);
    if (points.length <= MAX_DASHED) points.forEach((at) => pen.dot(at, 2.2, { fill: stroke }));
  });
}

/** @param {Pen} pen */
export function paintSight(pen) {
  if (state.topic) return;
  guards.value?.views.forEach((polygon, index) => {
    const { stroke, dash } = layerInk(index);
    pen.area([polygon], { fill: stroke, fillAlpha: 0.13, stroke, dash, alpha: 0.8 });
  });
  guards.value?.guards.forEach((at, index) => {
    const numbered = guards.value?.views.length;
    pen.dot(at, numbered ? 11 : 3.5, {
      fill: layerInk(index).stroke,
      stroke: "floor",
      width: numbered ? 2 : 1,
    });
    if (numbered) pen.text(at, String(index + 1), { fill: "floor", weight: 700, down: 0.5 });
  });
  if (sight.value?.polygon.length) {
    pen.area([sight.value.polygon], { fill: "sight", fillAlpha: 0.3, stroke: "sight", width: 1.5 });
    paintEye(pen, sight.value.eye);
  }
}

/** @param {Pen} pen @param {Point} at */
function paintEye(pen, at) {
  pen.figure(at, "M-12 0Q0-13 12 0Q0 13-12 0z", { fill: "floor", stroke: "text", width: 2 });
  pen.dot(at, 3.5, { fill: "text" });
}

export function shownProbe() {
  return state.mode === "learn" && (state.topic === "sweep" || state.topic === "locate")
    ? state.probe
    : null;
}

/** @param {Pen} pen */
export function paintLesson(pen) {
  const now = step();
  const marks =
    shownLesson()?.marks.filter(({ from, until }) => from <= now && now < (until ?? Infinity)) ??
    [];
  for (const [role, ink] of Object.entries(MARKS)) {
    const chains = marks.filter((mark) => mark.role === role).map(({ points }) => points);
    if (ink.radius) chains.forEach(([at]) => pen.dot(at, ink.radius ?? 0, ink));
    // Areas that overlap in one path would cancel each other.
    else if (role === "found" && state.topic === "guards")
      chains.forEach((ring) => pen.area([ring], { ...ink, fillAlpha: 0.2 }));
    else pen.lines(chains, ink, Boolean(ink.fill) || role === "cell");
  }
  for (const { label, points } of marks.filter((mark) => mark.label).slice(0, 40)) {
    pen.text(middle(points[0], points[1] ?? points[0]), label ?? "", {
      fill: "on-accent",
      plate: "accent",
      size: 11,
      weight: 700,
    });
  }
  const probe = shownProbe();
  if (probe && state.topic === "sweep") paintEye(pen, probe);
  else if (probe) {
    pen.dot(probe, 9, { fill: "floor", stroke: "text", width: 2 });
    pen.dot(probe, 3.5, { fill: "text" });
  }
}

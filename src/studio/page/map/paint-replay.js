// A run log, as far as it has been played.

import { moment } from "../core/player.js";
import { state } from "../core/store.js";
import { paintRobot } from "./paint-route.js";

/** The colour of an echo by how it fits the map, from the lowest to the uppermost. @type {[string, Ink][]} */
const ECHOES = [
  ["unexpected", { fill: "muted", alpha: 0.6 }],
  ["silent", { stroke: "hue-4" }],
  ["long", { fill: "hue-1" }],
  ["short", { fill: "danger" }],
  ["agrees", { fill: "good" }],
];

/** @param {import("./pen.js").Pen} pen @param {Replayed} replay */
export function paintReplay(pen, { playback, summary }) {
  /** @template {{seconds: number}} T @param {T[]} items */
  const soFar = (items) => items.filter(({ seconds }) => seconds <= state.position);
  const [routes, now] = [soFar(playback.routes), moment()];
  routes.forEach(({ points }, index) =>
    pen.line(
      points,
      index + 1 < routes.length
        ? { stroke: "muted", width: 2, dash: [2, 5] }
        : { stroke: "accent", width: 3 },
    ),
  );
  // The log does not say when each thing was found, only that it was before a new route or the end.
  if (routes.length > 1 || soFar(playback.timeline).length === playback.timeline.length)
    pen.lines(
      summary.found,
      { fill: "danger", fillAlpha: 0.15, stroke: "danger", width: 1.5, dash: [5, 4] },
      true,
    );
  pen.line(
    soFar(playback.timeline).map(({ x, y }) => [x, y]),
    { stroke: "robot", width: 2 },
  );
  const echoes = soFar(playback.echoes);
  for (const [kind, ink] of ECHOES)
    echoes.filter(({ fit }) => fit === kind).forEach(({ at }) => pen.dot(at, 2.5, ink));
  if (now) paintRobot(pen, now, 1, Math.max(10, playback.radius * pen.view.scale));
  const ellipse = soFar(playback.ellipses).at(-1);
  if (ellipse) pen.area([ellipse.points], { fill: "sight", fillAlpha: 0.5, stroke: "hue-4" });
}

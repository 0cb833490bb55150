// The position fix lesson from close by: on the map, its ellipse is a few pixels wide.

import { svg } from "../core/dom.js";
import { distance } from "../core/words.js";
import { boxOf, middle, span } from "../map/shapes.js";

const [WIDTH, HEIGHT, EDGE] = [340, 210, 14];

/** The true position and the 95% ellipse at one step. @param {Lesson} lesson @param {number} step */
function frameAt({ marks }, step) {
  /** @param {Role} role */
  const shown = (role) =>
    marks.find((mark) => mark.role === role && mark.from === step)?.points ?? [];
  return { truth: shown("node")[0], ellipse: shown("new-cell") };
}

/** The truth is in the middle, and the scale suits this step and the last. @param {Lesson} lesson @param {number} step */
export function closeUp(lesson, step) {
  const frames = [Math.max(0, step - 1), step].map((index) => frameAt(lesson, index));
  const reach = Math.max(
    ...frames.flatMap(({ truth, ellipse }) => ellipse.map((at) => span(at, truth))),
  );
  const ruler = Number((reach / 2).toPrecision(1));
  const scale = (HEIGHT / 2 - EDGE) / reach;
  /** @param {(typeof frames)[number]} frame @param {string} style */
  const estimate = ({ truth, ellipse }, style) => {
    /** @param {Point} at @returns {Point} */
    const place = ([x, y]) => [
      WIDTH / 2 + (x - truth[0]) * scale,
      HEIGHT / 2 - (y - truth[1]) * scale,
    ];
    const { min, max } = boxOf(ellipse);
    const [x, y] = place(middle(min, max));
    return [
      svg("polygon", { points: ellipse.map(place).join(" "), class: style }),
      svg("path", { d: `M${x - 5} ${y}h10M${x} ${y - 5}v10`, class: style }),
    ];
  };
  return svg(
    "svg",
    {
      class: "close-up",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": "The estimate and its uncertainty, from close by",
    },
    ...(step > 0 ? estimate(frames[0], "earlier") : []),
    ...estimate(frames[1], "estimate"),
    svg("circle", { cx: WIDTH / 2, cy: HEIGHT / 2, r: 3.5 }),
    svg("path", { d: `M${EDGE} ${HEIGHT - EDGE}h${ruler * scale}`, class: "ruler" }),
    svg("text", { x: EDGE, y: HEIGHT - EDGE - 6 }, distance(ruler)),
  );
}

// A photo or scan to trace over, scaled by two clicks and a length.

import { h } from "../core/dom.js";
import { MILLIMETRES } from "../core/lengths.js";
import { emptyDoc } from "../core/model.js";
import { edit, setMode, state, toast, update } from "../core/store.js";
import { rounded } from "../core/words.js";
import { openDoc, pickFiles } from "../opening.js";
import { pictureCorners } from "../map/paint-room.js";
import { scaleDrawing, scaleTo, scalingUnits } from "../map/scaling.js";
import { bearing, middle, tidy, turned } from "../map/shapes.js";
import { chooseTool, keepSketch } from "../map/tools.js";
import { fitView } from "../map/view.js";
import { button, hint, notice, numberField, row, scaleField, section, slider } from "./controls.js";

/** Until it is scaled, a picture is taken to be this wide. */
const FIRST_WIDTH_MM = 5000;

/** @param {Backdrop} backdrop @param {number} degrees @param {Point} [about] its middle, unless given */
function turn(backdrop, degrees, about) {
  const [first = backdrop.corner, , last = first] = pictureCorners(backdrop);
  const corner = turned(backdrop.corner, about ?? middle(first, last), degrees);
  edit({ backdrop: { ...backdrop, corner, rotate: tidy((backdrop.rotate + degrees) % 360) } });
}

/** Turns the picture so that the two clicked points are level or upright. @param {Backdrop} backdrop */
function straighten(backdrop) {
  const [from, to] = state.sketch;
  const degrees = 90 * Math.round(bearing(from, to) / 90) - bearing(from, to);
  turn(backdrop, degrees, from);
  update({ sketch: [from, turned(to, from, degrees)] });
}

/** @param {Blob} file @param {boolean} afresh whether to begin a new room with it */
export async function traceOver(file, afresh) {
  // A copy, since the browser forgets a file that is moved or changed.
  const picture = new Blob([await file.arrayBuffer()], { type: file.type });
  const bitmap = await createImageBitmap(picture).catch(() => null);
  if (!bitmap) return toast("The browser cannot show this picture. Save it as PNG or JPEG.", true);
  const room = afresh ? emptyDoc() : state.doc;
  const pixel = FIRST_WIDTH_MM / MILLIMETRES[room.units ?? "mm"] / bitmap.width;
  /** @type {Backdrop} */
  const backdrop = { picture, pixel, corner: [0, bitmap.height * pixel], rotate: 0, opacity: 0.6 };
  keepSketch();
  if (!(afresh ? openDoc({ ...room, backdrop, untouched: false }, "draw") : edit({ backdrop })))
    return;
  setMode("draw");
  update({ dialog: null, tool: "scale" });
  fitView(pictureCorners(backdrop, bitmap));
}

export function scaleSection() {
  const { doc, tool, sketch } = state;
  const { backdrop } = doc;
  if (tool !== "rescale" && !(tool === "scale" && backdrop)) return null;
  return section(
    tool === "scale" ? "Scale the picture" : "Scale the drawing",
    sketch.length < 2
      ? notice(
          "info",
          `Click the ${sketch.length ? "second" : "first"} of two points`,
          h("p", {}, "Take two whose distance you know, such as the ends of a long wall."),
        )
      : numberField("Their real distance", null, scaleTo, {
          unit: scalingUnits(),
          min: 1e-6,
          placeholder: "Type it and press Enter",
        }),
    tool === "rescale" &&
      scaleField(
        "Or the scale that it is drawn at",
        null,
        (factor) => factor && scaleDrawing(factor),
      ),
    tool === "scale" &&
      backdrop &&
      sketch.length === 2 &&
      button("Turn it so that they are in line with the grid", () => straighten(backdrop)),
  );
}

export function backdropSection() {
  const { backdrop, units } = state.doc;
  if (!backdrop) {
    const add = () => pickFiles("image/*", ([picture]) => traceOver(picture, false));
    return section("Picture to trace", button("Add a photo or scan", add, { icon: "picture" }));
  }
  /** @param {Partial<Backdrop>} changes @param {Doc} [since] */
  const change = (changes, since) => edit({ backdrop: { ...backdrop, ...changes } }, since);
  const [x, y] = backdrop.corner;
  const before = state.past.at(-1);
  const fading =
    before?.backdrop && before.backdrop.opacity !== backdrop.opacity ? before : undefined;
  return section(
    "Picture to trace",
    row(
      numberField("Left", Number(rounded(x)), (x) => change({ corner: [x, y] }), { unit: units }),
      numberField("Top", Number(rounded(y)), (y) => change({ corner: [x, y] }), { unit: units }),
    ),
    row(
      numberField(
        "Picture turned",
        Number(rounded(backdrop.rotate)),
        (rotate) => turn(backdrop, rotate - backdrop.rotate),
        { unit: "°" },
      ),
      button("A quarter turn", () => turn(backdrop, 90), { icon: "left" }),
    ),
    h(
      "label.field",
      {},
      h("span", {}, "Opacity"),
      slider("Opacity", backdrop.opacity, { max: 1, step: 0.05 }, (opacity) =>
        change({ opacity }, fading),
      ),
    ),
    row(
      button("Set its scale", () => chooseTool("scale"), { icon: "ruler" }),
      button("Remove", () => edit({ backdrop: null }), { icon: "trash" }),
    ),
    hint("The picture stays in this browser, and is no part of the map."),
  );
}

// A photo or scan to trace over, scaled by two clicks and a length.

import { h } from "../core/dom.js";
import { MILLIMETRES } from "../core/lengths.js";
import { emptyDoc } from "../core/model.js";
import { edit, setMode, state, toast, update } from "../core/store.js";
import { rounded } from "../core/words.js";
import { openDoc, pickFiles } from "../opening.js";
import { bitmapOf } from "../map/paint-room.js";
import { bearing, middle, plus, span, tidy, turned } from "../map/shapes.js";
import { chooseTool } from "../map/tools.js";
import { fitView } from "../map/view.js";
import { button, hint, notice, numberField, row, section, slider } from "./controls.js";

/** Until it is scaled, a picture is taken to be this wide. */
const FIRST_WIDTH_MM = 5000;

/** @param {Backdrop} backdrop @param {{width: number, height: number}} size */
function cornersOfPicture({ corner, pixel, rotate }, { width, height }) {
  /** @type {Point[]} */
  const offsets = [
    [0, 0],
    [width, 0],
    [width, -height],
    [0, -height],
  ];
  return offsets.map((offset) => turned(plus(corner, offset, pixel), corner, rotate));
}

/** @param {Backdrop} backdrop @param {{width: number, height: number}} size */
function fitTo(backdrop, size) {
  fitView(cornersOfPicture(backdrop, size));
}

/** @param {Backdrop} backdrop @param {number} degrees @param {Point} [about] its middle, unless given */
function turn(backdrop, degrees, about) {
  const [first, , last] = cornersOfPicture(backdrop, bitmapOf(backdrop) ?? { width: 0, height: 0 });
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
  if (afresh) openDoc(emptyDoc(), "draw");
  const pixel = FIRST_WIDTH_MM / MILLIMETRES[state.doc.units ?? "mm"] / bitmap.width;
  /** @type {Backdrop} */
  const backdrop = { picture, pixel, corner: [0, bitmap.height * pixel], rotate: 0, opacity: 0.6 };
  edit({ backdrop });
  setMode("draw");
  update({ dialog: null, tool: "scale" });
  fitTo(backdrop, bitmap);
}

/** The first click stays where it is. @param {Backdrop} backdrop @param {number} length */
function rescale(backdrop, length) {
  const [from, to] = state.sketch;
  const factor = length / span(from, to);
  const scaled = {
    ...backdrop,
    pixel: backdrop.pixel * factor,
    corner: plus(from, plus(backdrop.corner, from, -1), factor),
  };
  edit({ backdrop: scaled });
  chooseTool(state.doc.shapes.length ? "select" : "floor");
  fitTo(scaled, bitmapOf(backdrop) ?? { width: 0, height: 0 });
}

export function scaleSection() {
  const { doc, tool, sketch } = state;
  const { backdrop, units } = doc;
  if (!backdrop || tool !== "scale") return null;
  return section(
    "Scale the picture",
    sketch.length < 2
      ? notice(
          "info",
          `Click the ${sketch.length ? "second" : "first"} of two points`,
          h("p", {}, "Take two whose distance you know, such as the ends of a long wall."),
        )
      : numberField("Their real distance", null, (length) => rescale(backdrop, length), {
          unit: units,
          min: 1e-6,
          placeholder: "Type it and press Enter",
        }),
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

// Opening a file: a preview in which each shape can be made floor, wall or nothing.

import { h } from "../core/dom.js";
import { carried, frameOf, recast } from "../core/mends.js";
import { kindTitle } from "../core/model.js";
import { isPicture, opening, read, reading, setRole } from "../core/reading.js";
import { state, update } from "../core/store.js";
import { capital, counted, rounded } from "../core/words.js";
import { openDoc, openWork } from "../opening.js";
import { traceOver } from "./backdrop.js";
import { button, dialog, hint, notice, problemNotice, row, section } from "./controls.js";
import { guessList, layerList, optionFields } from "./import-options.js";
import { thumbnail } from "./thumbnails.js";

/** Those whose meaning is guessed. */
const DRAWN_FORMATS = ["svg", "pdf", "dxf", "image"];

/** @type {import("../core/mends.js").Mend[]} */
let mends = [];
/** The shape that was read, for each that stands for one. @type {WeakMap<Shape, Shape>} */
const origins = new WeakMap();
/** @type {Shape | null} */
let picked = null;
/** Whether a click on the preview marks a point of the floor. */
let isMarking = false;
/** @type {{from: Doc, mends: typeof mends, doc: Doc} | null} */
let last = null;

/** @param {File[]} chosen a map, with the image that it names if it is a ROS map */
export function beginImport(chosen) {
  const files = chosen.toSorted((a, b) => Number(isPicture(a)) - Number(isPicture(b)));
  Object.assign(opening, { files, options: {}, roles: new Map(), known: null });
  [mends, picked, reading.value, reading.error] = [[], null, null, null];
  isMarking = false;
  update({ dialog: importDialog });
  // Our own format needs no questions.
  read(
    {},
    ({ format }, doc) =>
      format === "json" && doc.units && state.dialog === importDialog && openDoc(doc, "plan"),
  );
}

/** A reading with the user's mends. @param {Doc} from */
function chosen(from) {
  if (last?.from === from && last.mends === mends) return last.doc;
  if (last?.from !== from) [mends, picked] = [carried(mends, from.shapes), null];
  const isOpenPlane = !from.shapes.some(({ floor }) => floor);
  const mended = (/** @type {Shape} */ shape) => {
    const mend = mends.findLast((mend) => mend.shape === shape);
    const others = mend ? recast(mend, isOpenPlane) : [shape];
    others.forEach((other) => origins.set(other, shape));
    return others;
  };
  const doc = mends.length ? { ...from, shapes: from.shapes.flatMap(mended) } : from;
  last = { from, mends, doc };
  return doc;
}

/** @param {Shape | null} shape */
function pick(shape) {
  picked = shape && (origins.get(shape) ?? shape);
  update();
}

/** @param {Shape} shape @param {import("../core/mends.js").Meaning} meaning */
function mend(shape, meaning) {
  const others = mends.filter((mend) => mend.shape !== shape);
  mends = [...others, { shape, meaning, frame: frameOf(last?.from.shapes ?? []) }];
  pick(meaning === "nothing" ? null : shape);
}

function shapeChoices() {
  const shape = picked;
  const takeBack = () => {
    mends = [];
    pick(null);
  };
  const undo = mends.length > 0 && button("Take my changes back", takeBack, { icon: "undo" });
  if (!shape) return row(hint("Click a shape to make it floor, wall or nothing."), undo);
  const { name = "" } = shape;
  const isLayer = opening.known?.layers.some((layer) => layer.name === name && layer.count > 1);
  const encloses =
    shape.kind !== "wall" ||
    (shape.points.length > 3 && `${shape.points[0]}` === `${shape.points.at(-1)}`);
  return h(
    "div.choices",
    {},
    h("strong", {}, name || kindTitle(shape)),
    button("Floor", () => mend(shape, "floor"), { disabled: !encloses }),
    button("Wall", () => mend(shape, "wall")),
    button("Nothing", () => mend(shape, "nothing")),
    isLayer && button("Leave out all of that name", () => setRole(name, "ignore")),
  );
}

/** Points that the robot drives between, which choose how the file is read. @param {Imported} imported */
function pointChoices({ joined }) {
  const count = opening.options.through?.length ?? 0;
  const toggleMarking = () => {
    isMarking = !isMarking;
    pick(null);
  };
  return [
    row(
      button(isMarking ? "Done marking" : "Mark the floor", toggleMarking),
      count > 0 && button("Clear the marks", () => read({ through: undefined })),
    ),
    isMarking && hint("Click places that the robot can drive between, such as two rooms."),
    joined === false && notice("warn", "No reading lets the robot drive between the marks"),
    joined && count > 1 && hint("The robot can drive between the marks."),
  ];
}

/** @param {Imported & {doc: Doc}} imported */
function preview(imported) {
  const [{ vertices, notes }, doc] = [imported, chosen(imported.doc)];
  const { min, max } = frameOf(doc.shapes);
  const lost = mends.filter(({ shape }) => !imported.doc.shapes.includes(shape)).length;
  const size = doc.shapes.length
    ? `${rounded(max[0] - min[0])} × ${rounded(max[1] - min[1])} ${doc.units ?? ""}`
    : "Empty";
  return [
    thumbnail("import", doc, {
      picked: picked && (doc.shapes.find((shape) => origins.get(shape) === picked) ?? picked),
      marks: opening.options.through,
      pick: (shape, at) =>
        isMarking ? read({ through: [...(opening.options.through ?? []), at] }) : pick(shape),
    }),
    !isMarking && shapeChoices(),
    DRAWN_FORMATS.includes(imported.format) && pointChoices(imported),
    lost > 0 && notice("warn", `This reading lacks ${counted(lost, "shape")} that you changed`),
    h(
      "p",
      { "data-figure": "Size" },
      h("strong", {}, size),
      `, ${vertices.toLocaleString("en")} vertices`,
    ),
    !doc.units &&
      notice(
        "warn",
        "The file does not state its units",
        h("p", {}, "Choose them, or routes are for a point and cannot be driven."),
      ),
    notes
      .filter(({ guess }) => !guess)
      .map(({ warning, text }) => (warning ? notice("warn", text) : hint(`${capital(text)}.`))),
  ];
}

function importDialog() {
  const { value, error, fresh } = reading;
  const [{ files }, canTrace] = [opening, isPicture(opening.files[0])];
  const content = h(
    "div.import",
    {},
    h(
      "div.stack",
      { "aria-busy": !fresh },
      canTrace &&
        notice(
          "info",
          "Trace over it, or read it as it is",
          h(
            "p",
            {},
            "A clean plan with dark walls can be read, given its resolution. A photo is better traced.",
          ),
        ),
      error && problemNotice(error),
      value ? preview(value) : !error && hint("Reading…"),
    ),
    h("div.stack", {}, section("How to read it", optionFields()), guessList(), layerList()),
  );
  const actions = [
    button("Cancel", () => {
      reading.cancel();
      update({ dialog: null });
    }),
    canTrace &&
      button("Trace over it", () => traceOver(files[0], true), {
        icon: "picture",
        primary: !value,
      }),
    button("Open", () => value && openWork(chosen(value.doc)), {
      primary: true,
      disabled: !value || !fresh,
    }),
  ];
  return dialog(`Open ${files[0].name}`, content, actions, true);
}

// Opening a file: a preview in which each shape can be made floor, wall or nothing.

import { h } from "../core/dom.js";
import { kindTitle } from "../core/model.js";
import { isPicture, opening, read, reading, setRole } from "../core/reading.js";
import { state, update } from "../core/store.js";
import { capital, rounded } from "../core/words.js";
import { openDoc } from "../opening.js";
import { ahead, boxOf, cornersOf, shapeBox } from "../map/shapes.js";
import { traceOver } from "./backdrop.js";
import { button, dialog, hint, notice, problemNotice, row, section } from "./controls.js";
import { guessList, layerList, optionFields } from "./import-options.js";
import { thumbnail } from "./thumbnails.js";

const CIRCLE_SIDES = 48;

/** What stands for each shape that was given another meaning, by its key. @type {Map<string, Shape[]>} */
let recast = new Map();
/** The shape that was read, for each that stands for one. @type {WeakMap<Shape, Shape>} */
const origins = new WeakMap();
/** @type {Shape | null} */
let picked = null;
/** @type {{from: Doc, recast: typeof recast, doc: Doc} | null} */
let last = null;

/** @param {File[]} chosen a map, with the image that it names if it is a ROS map */
export function beginImport(chosen) {
  const files = chosen.toSorted((a, b) => Number(isPicture(a)) - Number(isPicture(b)));
  Object.assign(opening, { files, options: {}, roles: new Map(), known: null });
  [recast, picked, reading.value, reading.error] = [new Map(), null, null, null];
  update({ dialog: importDialog });
  // Our own format needs no questions.
  read(
    {},
    ({ format }, doc) =>
      format === "json" && doc.units && state.dialog === importDialog && openDoc(doc, "plan"),
  );
}

/** The same in every reading that gives the same shape. @param {Shape} shape */
function keyOf(shape) {
  return `${shape.kind} ${shape.floor} ${shapeBox(shape).min} ${shapeBox(shape).max}`;
}

/** @param {Doc} from */
function chosen(from) {
  if (!recast.size) return from;
  if (last?.from !== from || last.recast !== recast)
    last = {
      from,
      recast,
      doc: { ...from, shapes: from.shapes.flatMap((shape) => recast.get(keyOf(shape)) ?? [shape]) },
    };
  return last.doc;
}

/** @param {Shape | null} shape */
function pick(shape) {
  picked = shape && (origins.get(shape) ?? shape);
  update();
}

/** What a line encloses is floor, and the line is still a wall. @param {Shape} shape @returns {Shape[]} */
function asFloor(shape) {
  if (shape.kind === "polygon") return [{ ...shape, floor: true }];
  const round = (/** @type {CircleShape} */ { centre, radius }) =>
    Array.from({ length: CIRCLE_SIDES }, (_, side) =>
      ahead(centre, (360 * side) / CIRCLE_SIDES, radius),
    );
  /** @type {Shape} */
  const floor = {
    kind: "polygon",
    points: shape.kind === "circle" ? round(shape) : cornersOf(shape),
    holes: [],
    floor: true,
  };
  return shape.kind === "wall" ? [floor, { ...shape }] : [floor];
}

/** @param {Shape} shape @param {Shape[]} others */
function replace(shape, others) {
  others.forEach((other) => origins.set(other, shape));
  recast = new Map(recast).set(keyOf(shape), others);
  pick(others.length ? shape : null);
}

/** @param {Doc} doc */
function shapeChoices(doc) {
  const shape = picked;
  const takeBack = () => {
    recast = new Map();
    pick(null);
  };
  const undo = recast.size > 0 && button("Take my changes back", takeBack, { icon: "undo" });
  if (!shape) return row(hint("Click a shape to make it floor, wall or nothing."), undo);
  const { name = "" } = shape;
  const isLayer = opening.known?.layers.some((layer) => layer.name === name && layer.count > 1);
  const encloses =
    shape.kind !== "wall" ||
    (shape.points.length > 3 && `${shape.points[0]}` === `${shape.points.at(-1)}`);
  // In an open plane all is floor already, and one floor would shut out the rest.
  const isOpen = !doc.shapes.some(({ floor }) => floor) && shape.kind !== "wall";
  return h(
    "div.choices",
    {},
    h("strong", {}, name || kindTitle(shape)),
    button("Floor", () => replace(shape, isOpen ? [] : asFloor(shape)), { disabled: !encloses }),
    button("Wall", () => replace(shape, [{ ...shape, floor: false }])),
    button("Nothing", () => replace(shape, [])),
    isLayer && button("Leave out all of that name", () => setRole(name, "ignore")),
  );
}

/** @param {Imported & {doc: Doc}} imported */
function preview(imported) {
  const [{ vertices, notes }, doc] = [imported, chosen(imported.doc)];
  const { min, max } = boxOf(
    doc.shapes.flatMap((shape) => [shapeBox(shape).min, shapeBox(shape).max]),
  );
  const size = doc.shapes.length
    ? `${rounded(max[0] - min[0])} × ${rounded(max[1] - min[1])} ${doc.units ?? ""}`
    : "Empty";
  return [
    thumbnail("import", doc, {
      picked: picked && (recast.get(keyOf(picked))?.[0] ?? picked),
      pick,
    }),
    shapeChoices(doc),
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
    button("Open", () => value && openDoc(chosen(value.doc), "plan"), {
      primary: true,
      disabled: !value || !fresh,
    }),
  ];
  return dialog(`Open ${files[0].name}`, content, actions, true);
}

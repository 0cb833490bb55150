// The exact numbers of whatever is picked.

import { h } from "../core/dom.js";
import { kindTitle } from "../core/model.js";
import { edit, state, toast, update } from "../core/store.js";
import {
  changePicked,
  deletePicked,
  duplicatePicked,
  movePoint,
  pickedIndices,
  pickedShape,
  replacePicked,
} from "../map/editing.js";
import {
  mapPoints,
  middle,
  plus,
  replaceVertex,
  shapeBox,
  stretch,
  turnShape,
  verticesOf,
} from "../map/shapes.js";
import {
  button,
  hint,
  iconButton,
  numberField,
  numberInput,
  row,
  section,
  textField,
  toggle,
} from "./controls.js";

const LISTED_VERTICES = 24;
const MIN_SIZE = 1e-9;

/** @param {Point} at @param {(to: Point) => unknown} set @param {string[]} [labels] */
export function pointFields([x, y], set, labels = ["X", "Y"]) {
  const unit = state.doc.units;
  return row(
    numberField(labels[0], x, (x) => set([x, y]), { unit }),
    numberField(labels[1], y, (y) => set([x, y]), { unit }),
  );
}

/** @param {string} label @param {number} value @param {(value: number) => Shape} reshape */
function sizeField(label, value, reshape) {
  return numberField(label, value, (value) => replacePicked(reshape(value)), {
    unit: state.doc.units,
    min: MIN_SIZE,
  });
}

/** @param {Shape} shape @returns {Child} */
function shapeFields(shape) {
  if (shape.kind === "circle") {
    return [
      pointFields(shape.centre, (centre) => replacePicked({ ...shape, centre }), [
        "Centre X",
        "Centre Y",
      ]),
      sizeField("Radius", shape.radius, (radius) => ({ ...shape, radius })),
    ];
  }
  if (shape.kind === "rect") {
    return [
      pointFields(shape.corner, (corner) => replacePicked({ ...shape, corner })),
      row(
        sizeField("Width", shape.width, (width) => ({ ...shape, width })),
        sizeField("Depth", shape.height, (height) => ({ ...shape, height })),
      ),
      numberField("Turned", shape.rotate, (rotate) => replacePicked({ ...shape, rotate }), {
        unit: "°",
      }),
    ];
  }
  const { min, max } = shapeBox(shape);
  const [width, depth] = plus(max, min, -1);
  return [
    pointFields(min, (to) => replacePicked(mapPoints(shape, (at) => plus(at, plus(to, min, -1))))),
    row(
      width > 0 && sizeField("Width", width, (size) => stretch(shape, 0, size)),
      depth > 0 && sizeField("Depth", depth, (size) => stretch(shape, 1, size)),
    ),
    row(
      shape.kind === "wall" &&
        numberField(
          "Thickness",
          shape.thickness,
          (thickness) => replacePicked({ ...shape, thickness }),
          { unit: state.doc.units, min: 0 },
        ),
      numberField("Turn by", null, (degrees) => replacePicked(turnShape(shape, degrees)), {
        unit: "°",
        clear: update,
      }),
    ),
    vertexTable(shape),
  ];
}

/** A long outline is listed round the vertex that is picked. @param {PolygonShape | WallShape} shape */
function vertexTable(shape) {
  const vertices = verticesOf(shape);
  const first = Math.max(
    0,
    Math.min((state.picked?.vertex ?? 0) - LISTED_VERTICES / 2, vertices.length - LISTED_VERTICES),
  );
  const lines = vertices.slice(first, first + LISTED_VERTICES).map(([x, y], offset) => {
    const index = first + offset;
    /** @param {Point[]} points */
    const put = (...points) => {
      replacePicked(replaceVertex(shape, index, points));
      update({
        picked: state.picked && { ...state.picked, vertex: points.length ? index : undefined },
      });
    };
    const name = `vertex ${index + 1}`;
    return h(
      "li",
      { "aria-current": index === state.picked?.vertex },
      h("span.number", {}, String(index + 1)),
      numberInput(`X of ${name}`, x, (x) => put([x, y]), { unit: state.doc.units }),
      numberInput(`Y of ${name}`, y, (y) => put([x, y]), { unit: state.doc.units }),
      iconButton("plus", `Add a vertex after ${name}`, () =>
        put([x, y], middle([x, y], vertices[index + 1] ?? vertices[0])),
      ),
      iconButton("minus", `Remove ${name}`, () => put()),
    );
  });
  return [
    h("ol.vertices", { "aria-label": "Vertices" }, lines),
    vertices.length > LISTED_VERTICES &&
      hint(
        `${LISTED_VERTICES} of ${vertices.length} vertices. Click one on the map to list its neighbours.`,
      ),
  ];
}

/** @param {number} index @param {string} name */
function renamePlace(index, name) {
  const { places } = state.doc;
  const taken = places.some(
    (place, other) => other !== index && place.name.toLowerCase() === name.toLowerCase(),
  );
  if (!name || taken) toast("Each place needs a name of its own.", true);
  else edit({ places: places.with(index, { ...places[index], name }) });
}

/** What a robot with sensors must know of furniture. */
function materials() {
  const shapes = pickedIndices()
    .map((index) => state.doc.shapes[index])
    .filter((shape) => !shape.floor);
  /** @param {string} label @param {"soft" | "movable"} key @param {string} note */
  const choice = (label, key, note) =>
    toggle(
      label,
      shapes.every((shape) => shape[key]),
      (set) =>
        changePicked((shape) => (shape.floor ? shape : { ...shape, [key]: set || undefined })),
      { note },
    );
  return (
    shapes.length > 0 &&
    row(
      choice("Soft", "soft", "Gives no echo"),
      choice("Movable", "movable", "Not to be relied on"),
    )
  );
}

export function inspector() {
  const [{ picked, doc }, shape] = [state, pickedShape()];
  const remove = () => {
    update({ picked: picked && { ...picked, vertex: undefined } });
    deletePicked();
  };
  const removeButton = button("Delete", remove, { icon: "trash" });
  const actions = row(button("Duplicate", duplicatePicked, { icon: "copy" }), removeButton);
  if (pickedIndices().length > 1)
    return section(
      `${pickedIndices().length} shapes`,
      hint("Drag one to move them all. Q and E turn them."),
      materials(),
      actions,
    );
  if (shape) {
    return section(
      kindTitle(shape),
      !shape.floor &&
        textField(
          "Name",
          shape.name ?? "",
          (name) => replacePicked({ ...shape, name }),
          "Such as sofa",
        ),
      shapeFields(shape),
      materials(),
      actions,
    );
  }
  const place = picked?.type === "place" && doc.places[picked.index];
  return (
    place &&
    section(
      "Place",
      textField("Name", place.name, (name) => renamePlace(picked.index, name)),
      pointFields(place.at, (to) => movePoint(picked, to)),
      removeButton,
    )
  );
}

// Opening a file: a preview, the reader's options and the layers to take.

import { call } from "../core/api.js";
import { h } from "../core/dom.js";
import { MILLIMETRES, readMap } from "../core/model.js";
import { Query } from "../core/query.js";
import { state, update } from "../core/store.js";
import { capital, counted, rounded } from "../core/words.js";
import { openDoc } from "../opening.js";
import { boxOf, shapeBox } from "../map/shapes.js";
import { traceOver } from "./backdrop.js";
import {
  button,
  dialog,
  hint,
  notice,
  numberField,
  problemNotice,
  row,
  section,
  select,
  selectField,
  textField,
} from "./controls.js";
import { thumbnail } from "./thumbnails.js";

/**
 * @typedef {{units?: string, scale?: number, resolution?: string, level?: string,
 *   wall_thickness?: string, specks?: number, threshold?: number, invert?: boolean,
 *   no_guess?: string[], open?: string[]}} Options
 */

const PICTURE = /\.(png|jpe?g|pgm|pnm|bmp|gif|webp|avif)$/i;
const MOST_LAYERS = 200;
const ROLES = [
  ["", "Obstacle"],
  ["floor", "Floor"],
  ["ignore", "Leave out"],
  ["only", "Only this"],
];

/** @type {Query<Imported & {doc: Doc}>} */
const reading = new Query("Reading");
let files = /** @type {File[]} */ ([]);
let options = /** @type {Options} */ ({});
let roles = /** @type {Map<string, string>} */ (new Map());
/** From the last reading that worked, so that a choice which fails can be taken back. */
let known = /** @type {Imported | null} */ (null);

/** @param {File[]} chosen a map, with the image that it names if it is a ROS map */
export function beginImport(chosen) {
  files = chosen.toSorted((a, b) => Number(PICTURE.test(a.name)) - Number(PICTURE.test(b.name)));
  [options, roles, known] = [{}, new Map(), null];
  reading.value = reading.error = null;
  update({ dialog: importDialog });
  read({}, true);
}

/** @param {Options} changes @param {boolean} [first] */
function read(changes, first = false) {
  options = { ...options, ...changes };
  /** @param {string} wanted */
  const named = (wanted) => [...roles].filter(([, role]) => role === wanted).map(([name]) => name);
  const request = {
    ...options,
    floor: named("floor"),
    ignore: named("ignore"),
    only: named("only"),
    files: files.map(({ name, size }) => [name, size]),
  };
  reading.want([request], async (signal) => {
    const imported = /** @type {Imported} */ (await call("import", request, { files, signal }));
    const doc = readMap(imported.map, files[0].name);
    known = imported;
    // Our own format needs no questions.
    if (first && imported.format === "json" && doc.units && state.dialog === importDialog)
      openDoc(doc, "plan");
    return { ...imported, doc };
  });
  update();
}

/** The library names its options as the command line does. @param {string} text */
function inWords(text) {
  return text.replace(/--([a-z-]+)/g, (_, flag) => `“${capital(flag.replace("-", " "))}”`);
}

function optionFields() {
  const format = known?.format ?? (PICTURE.test(files[0].name) ? "image" : "");
  /** @param {string[]} formats */
  const isFor = (...formats) => formats.includes(format) || !format;
  const units = [["", "As the file says"], ...Object.keys(MILLIMETRES).map((name) => [name])];
  return h(
    "div.grid",
    {},
    selectField("Units", options.units ?? "", units, (units) =>
      read({ units: units || undefined }),
    ),
    isFor("svg", "dxf") &&
      numberField("Scale", options.scale ?? null, (scale) => read({ scale }), {
        min: 1e-9,
        placeholder: "50 for 1:50",
        clear: () => read({ scale: undefined }),
      }),
    isFor("svg", "dxf", "geojson") &&
      textField(
        "Wall thickness",
        options.wall_thickness ?? "",
        (text) => read({ wall_thickness: text || undefined }),
        "1mm",
      ),
    isFor("geojson", "sh3d") &&
      textField("Level", options.level ?? "", (text) => read({ level: text || undefined })),
    format === "image" &&
      textField(
        "Resolution",
        options.resolution ?? "",
        (text) => read({ resolution: text || undefined }),
        "5mm a pixel",
      ),
    format === "image" && [
      numberField(
        "Threshold",
        options.threshold ?? null,
        (value) => read({ threshold: Math.min(255, Math.round(value)) }),
        {
          min: 0,
          placeholder: "by its colours",
          clear: () => read({ threshold: undefined }),
        },
      ),
      selectField(
        "Invert",
        options.invert ? "yes" : "",
        [
          ["", "No"],
          ["yes", "Light walls"],
        ],
        (choice) => read({ invert: choice !== "" }),
      ),
    ],
    isFor("svg", "dxf", "geojson") &&
      textField(
        "No guess",
        options.no_guess?.join(" ") ?? "",
        (text) => read({ no_guess: text.toLowerCase().split(/[ ,]+/).filter(Boolean) }),
        "swings tints paint",
      ),
    textField(
      "Open at",
      options.open?.join(" ") ?? "",
      (text) => read({ open: text.split(" ").filter(Boolean) }),
      "a door at X,Y",
    ),
    isFor("image", "ros") &&
      numberField("Specks", options.specks ?? 0, (specks) => read({ specks: Math.round(specks) }), {
        min: 0,
        unit: "px",
      }),
  );
}

function layerList() {
  const layers = known?.layers ?? [];
  /** @param {Imported["layers"][number]} layer */
  const item = ({ name, kind, count }) =>
    h(
      "li",
      {},
      h("span.grow", {}, name, h("small", {}, `${kind}, ${counted(count, "shape")}`)),
      select(name, roles.get(name) ?? "", ROLES, (role) => {
        roles.set(name, role);
        read({});
      }),
    );
  return (
    layers.length > 0 &&
    section(
      "Layers",
      h("ul.layers", {}, layers.slice(0, MOST_LAYERS).map(item)),
      layers.length > MOST_LAYERS &&
        hint(`The first ${MOST_LAYERS} of ${layers.length} are listed.`),
    )
  );
}

/** @param {Imported & {doc: Doc}} imported */
function preview({ doc, vertices, notes }) {
  const { min, max } = boxOf(
    doc.shapes.flatMap((shape) => [shapeBox(shape).min, shapeBox(shape).max]),
  );
  const size = doc.shapes.length
    ? `${rounded(max[0] - min[0])} × ${rounded(max[1] - min[1])} ${doc.units ?? ""}`
    : "Empty";
  return [
    thumbnail("import", doc),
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
    notes.map(({ warning, text }) =>
      warning ? notice("warn", inWords(text)) : hint(`${capital(inWords(text))}.`),
    ),
  ];
}

function importDialog() {
  const { value, error, fresh } = reading;
  const isPicture = PICTURE.test(files[0].name);
  const content = h(
    "div.import",
    {},
    h(
      "div.stack",
      { "aria-busy": !fresh },
      isPicture &&
        notice(
          "info",
          "Trace over it, or read it as it is",
          h(
            "p",
            {},
            "A clean plan with dark walls can be read, given its resolution. A photo is better traced.",
          ),
        ),
      error &&
        problemNotice({ ...error, message: inWords(error.message), help: inWords(error.help) }),
      value ? preview(value) : !error && hint("Reading…"),
    ),
    h("div.stack", {}, section("How to read it", optionFields()), layerList()),
  );
  const actions = row(
    button("Cancel", () => {
      reading.cancel();
      update({ dialog: null });
    }),
    isPicture &&
      button("Trace over it", () => traceOver(files[0], true), {
        icon: "picture",
        primary: !value,
      }),
    button("Open", () => value && openDoc(value.doc, "plan"), {
      primary: true,
      disabled: !value || !fresh,
    }),
  );
  return dialog(`Open ${files[0].name}`, content, actions, true);
}

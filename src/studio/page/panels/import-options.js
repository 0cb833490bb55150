// How a file is read: the reader's options, its guesses, and its layers and colours.

import { h, svg } from "../core/dom.js";
import { MILLIMETRES } from "../core/lengths.js";
import { rescaledDoors } from "../core/mends.js";
import { isPicture, opening, read, setRole } from "../core/reading.js";
import { update } from "../core/store.js";
import { capital, counted } from "../core/words.js";
import {
  hint,
  numberField,
  scaleField,
  section,
  select,
  selectField,
  textField,
  toggle,
} from "./controls.js";

const MAX_LAYERS = 200;
/** Those that pick the most at once come first, since a drawing may have thousands of ids. */
const KINDS = ["layer", "colour", "type", "block", "class", "label", "name", "value", "id"];
const ROLES = [
  ["", "As read"],
  ["floor", "Floor"],
  ["wall", "Wall"],
  ["ignore", "Leave out"],
  ["only", "Only this"],
];

let filter = "";

/** Reads in another frame, in which the marks on the floor no longer hold. @param {import("../core/reading.js").Options} changes */
function reframe(changes) {
  read({ ...changes, through: undefined });
}

export function optionFields() {
  const { known, files, options } = opening;
  const format = known?.format ?? (isPicture(files[0]) ? "image" : "");
  /** @param {string[]} formats */
  const isFor = (...formats) => formats.includes(format) || !format;
  const units = [["", "As the file says"], ...Object.keys(MILLIMETRES).map((name) => [name])];
  return h(
    "div.grid",
    {},
    selectField("Units", options.units ?? "", units, (units) =>
      reframe({ units: units || undefined }),
    ),
    isFor("pdf") &&
      numberField("Page", options.page ?? 1, (page) => reframe({ page: Math.round(page) }), {
        min: 1,
      }),
    isFor("svg", "pdf", "dxf", "geojson") &&
      scaleField("Scale", options.scale ?? null, (scale) => {
        const open = rescaledDoors(options.open, (scale ?? 1) / (options.scale ?? 1));
        reframe({ scale: scale ?? undefined, open });
      }),
    isFor("svg", "pdf", "dxf", "geojson") &&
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
        (text) => reframe({ resolution: text || undefined }),
        "5mm a pixel",
      ),
    (format === "image" || format === "pdf") && [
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
    textField(
      "Open at",
      options.open?.join(" ") ?? "",
      (text) => read({ open: text.split(" ").filter(Boolean) }),
      "a door at X,Y",
    ),
    isFor("image", "pdf", "ros", "valetudo") &&
      numberField("Specks", options.specks ?? 0, (specks) => read({ specks: Math.round(specks) }), {
        min: 0,
        unit: "px",
      }),
  );
}

export function guessList() {
  const [made, refused] = [
    opening.known?.notes.filter(({ guess }) => guess) ?? [],
    opening.options.no_guess ?? [],
  ];
  const kinds = [...new Set([...made.map(({ guess }) => guess ?? ""), ...refused])].sort();
  /** @param {string} kind */
  const item = (kind) =>
    toggle(
      capital(kind),
      !refused.includes(kind),
      (wanted) =>
        read({ no_guess: wanted ? refused.filter((other) => other !== kind) : [...refused, kind] }),
      {
        note:
          made
            .filter(({ guess }) => guess === kind)
            .map(({ text }) => capital(text))
            .join(". ") || "Not guessed",
      },
    );
  return kinds.length > 0 && section("Guesses", kinds.map(item));
}

/** @param {Imported["layers"][number]} layer */
function layerItem({ name, kind, count }) {
  const isImage = opening.known?.format === "image";
  const roles = ROLES.filter(([role]) => !isImage || role !== "only");
  return h(
    "li",
    { "data-key": name },
    /^#[\da-f]{6}$/i.test(name) &&
      svg(
        "svg",
        { class: "swatch", viewBox: "0 0 1 1" },
        svg("rect", { width: 1, height: 1, fill: name }),
      ),
    h(
      "span.grow",
      {},
      name,
      h("small", {}, `${kind}, ${counted(count, isImage ? "pixel" : "shape")}`),
    ),
    select(name, opening.roles.get(name) ?? "", roles, (role) => setRole(name, role)),
  );
}

export function layerList() {
  const all = opening.known?.layers ?? [];
  const wanted = all.length > 12 ? filter.toLowerCase() : "";
  const layers = all
    .filter(({ name }) => name.toLowerCase().includes(wanted))
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  /** @param {string} text */
  const search = (text) => {
    filter = text;
    update();
  };
  return (
    all.length > 0 &&
    section(
      "Layers and colours",
      all.length > 12 && textField("Find", filter, search, "Part of a name"),
      h("ul.layers", {}, layers.slice(0, MAX_LAYERS).map(layerItem)),
      layers.length > MAX_LAYERS &&
        hint(`The first ${MAX_LAYERS} of ${layers.length} are listed. Find shows the others.`),
    )
  );
}

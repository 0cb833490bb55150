// A file that is being opened: the reader's options, and the user's own choices on top of them.

import { call } from "./api.js";
import { readMap } from "./model.js";
import { Query } from "./query.js";
import { update } from "./store.js";

/**
 * @typedef {{units?: string, scale?: number, resolution?: string, level?: string,
 *   wall_thickness?: string, specks?: number, threshold?: number, invert?: boolean,
 *   no_guess?: string[], open?: string[], page?: number, through?: Point[]}} Options
 */

const PICTURE = /\.(png|jpe?g|pgm|pnm|bmp|gif|webp|avif)$/i;
const DRAWING_GUESSES = ["tints", "paint", "swings"];

/** @type {Query<Imported & {doc: Doc}>} */
export const reading = new Query("Reading");

/** What shapes were read from, while they stay as they were read. With no request, it is the given map.
 * @type {WeakMap<Shape[], {files: File[], request?: object}>} */
export const sources = new WeakMap();

export const opening = {
  files: /** @type {File[]} */ ([]),
  options: /** @type {Options} */ ({}),
  /** By the name of a layer or a colour: `floor`, `wall`, `ignore` or `only`. */
  roles: /** @type {Map<string, string>} */ (new Map()),
  /** From the last reading that worked, so that a choice which fails can be taken back. */
  known: /** @type {Imported | null} */ (null),
};

/** @param {File} file */
export function isPicture({ name }) {
  return PICTURE.test(name);
}

/** @param {string} wanted */
function named(wanted) {
  return [...opening.roles].filter(([, role]) => role === wanted).map(([name]) => name);
}

/** What has these names, read alone and with no guess that could open it. @param {string[]} names @param {(request: object) => Promise<Imported>} ask */
async function asWalls(names, ask) {
  const isImage = opening.known?.format === "image";
  const request = isImage
    ? { floor: names }
    : { only: names, floor: ["none"], no_guess: DRAWING_GUESSES };
  const { shapes } = readMap((await ask({ ...request, through: [] })).map, "");
  return shapes
    .filter((shape) => isImage || !shape.floor)
    .map((shape) => ({ ...shape, floor: false }));
}

/** @param {Options} changes @param {(imported: Imported, doc: Doc) => void} [done] */
export function read(changes, done) {
  const options = (opening.options = { ...opening.options, ...changes });
  const [{ files }, walls] = [opening, named("wall")];
  const picks = { floor: named("floor"), ignore: named("ignore"), only: named("only") };
  reading.want([picks], async (signal) => {
    const sizes = files.map(({ name, size }) => [name, size]);
    /** @param {object} request @returns {Promise<Imported>} */
    const ask = (request) =>
      call("import", { ...options, ...request, files: sizes }, { files, signal });
    const imported = (opening.known = await ask(picks));
    const doc = readMap(imported.map, files[0].name, imported.unread);
    sources.set(doc.shapes, { files, request: { ...options, ...picks, files: sizes } });
    if (walls.length) doc.shapes = [...doc.shapes, ...(await asWalls(walls, ask))];
    done?.(imported, doc);
    return { ...imported, doc };
  });
  update();
}

/** @param {string} name @param {string} role */
export function setRole(name, role) {
  opening.roles.set(name, role);
  read({});
}

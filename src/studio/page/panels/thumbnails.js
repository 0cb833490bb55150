// Small pictures of rooms in dialogs. A canvas is painted once it is on the page and has a size.

import { h } from "../core/dom.js";
import { sameItems, state } from "../core/store.js";
import { covers } from "../map/hits.js";
import { paintThumbnail } from "../map/scene.js";

/** @type {Map<string, [Doc, Shape | null, Point[] | undefined]>} */
const wanted = new Map();
/** @type {WeakMap<HTMLCanvasElement, {key: unknown[], pen: import("../map/pen.js").Pen}>} */
const painted = new WeakMap();

/** @param {string} name @param {Doc} doc @param {{picked: Shape | null, marks?: Point[], pick: (shape: Shape | null, at: Point) => unknown}} [picking] */
export function thumbnail(name, doc, picking) {
  wanted.set(name, [doc, picking?.picked ?? null, picking?.marks]);
  /** @param {Event} event */
  const onclick = (event) => {
    const pen = event.target instanceof HTMLCanvasElement && painted.get(event.target)?.pen;
    if (!pen || !(event instanceof MouseEvent)) return;
    const at = pen.view.toMap([event.offsetX, event.offsetY]);
    const hits = doc.shapes.filter((shape) => covers(pen, shape, at, true));
    picking?.pick(hits.findLast((shape) => !shape.floor) ?? hits.at(-1) ?? null, at);
  };
  return h(
    "div.thumbnail",
    { onclick },
    h("canvas", { "data-room": name, "data-key": `${name} ${state.theme} ${state.large}` }),
  );
}

export function paintThumbnails() {
  for (const canvas of document.querySelectorAll("canvas")) {
    const room = wanted.get(canvas.dataset.room ?? "");
    const key = [...(room ?? []), canvas.clientWidth];
    if (room && !sameItems(painted.get(canvas)?.key ?? null, key))
      painted.set(canvas, { key, pen: paintThumbnail(canvas, ...room) });
  }
  wanted.clear();
}

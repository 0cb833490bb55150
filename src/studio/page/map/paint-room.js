// The floor, the grid, the picture to trace, the obstacles and the rulers.

import { update } from "../core/store.js";
import { colour } from "./pen.js";
import { centreOf, plus, shapeBox, tidy, turned, verticesOf } from "./shapes.js";

/** @typedef {import("./pen.js").Pen} Pen */

const RULER = 22;
const MAX_NAMES = 300;
/** A floor with more gets a thin outline, which leaves its detail visible. */
const MAX_BOLD_VERTICES = 300;

/** @type {WeakMap<Blob, ImageBitmap | null>} */
const bitmaps = new WeakMap();

/** Null until it has been decoded. @param {Backdrop | null} backdrop */
export function bitmapOf(backdrop) {
  if (!backdrop) return null;
  const { picture } = backdrop;
  if (!bitmaps.has(picture)) {
    bitmaps.set(picture, null);
    createImageBitmap(picture).then((bitmap) => {
      bitmaps.set(picture, bitmap);
      update();
    });
  }
  return bitmaps.get(picture) ?? null;
}

/** None until it has been decoded, unless its size is given. @param {Backdrop | null} backdrop @param {ImageBitmap | null} [size] */
export function pictureCorners(backdrop, size = bitmapOf(backdrop)) {
  if (!backdrop || !size) return [];
  const [{ corner, pixel, rotate }, { width, height }] = [backdrop, size];
  /** @type {Point[]} */
  const offsets = [
    [0, 0],
    [width, 0],
    [width, -height],
    [0, -height],
  ];
  return offsets.map((offset) => turned(plus(corner, offset, pixel), corner, rotate));
}

/** @param {Pen} pen @param {Doc} doc */
export function paintFloor(pen, doc) {
  const floors = doc.shapes.filter((shape) => shape.floor).map((floor) => pen.shapePath(floor));
  const all = new Path2D(`M0 0H${pen.view.width}V${pen.view.height}H0z`);
  pen.paint(all, { fill: floors.length ? "outside" : "floor" });
  // Every outline goes under every floor, so that floors which overlap show as one.
  const vertices = doc.shapes.reduce(
    (sum, shape) => sum + (shape.floor ? verticesOf(shape).length : 0),
    0,
  );
  const width = vertices > MAX_BOLD_VERTICES ? 2 : 7;
  floors.forEach((floor) => pen.paint(floor, { stroke: "wall", width }, true));
  floors.forEach((floor) => pen.paint(floor, { fill: "floor" }));

  const bitmap = bitmapOf(doc.backdrop);
  if (bitmap && doc.backdrop) {
    const [{ corner, pixel, rotate, opacity }, { context }] = [doc.backdrop, pen];
    const size = pixel * pen.view.scale;
    context.save();
    context.globalAlpha = opacity;
    context.translate(...pen.view.toScreen(corner));
    context.rotate((-rotate * Math.PI) / 180);
    context.drawImage(bitmap, 0, 0, bitmap.width * size, bitmap.height * size);
    context.restore();
  }
}

/** The multiples of `step` that are on the screen, along x and along y. @param {Pen} pen @param {number} step */
function multiples({ view }, step) {
  const [low, high] = [view.toMap([0, view.height]), view.toMap([view.width, 0])];
  return [0, 1].map((axis) => {
    const first = Math.ceil(low[axis] / step);
    const length = Math.max(0, Math.floor(high[axis] / step) - first + 1);
    return Array.from({ length }, (_, index) => tidy((first + index) * step));
  });
}

/** @param {Pen} pen @param {number} step @param {number} alpha */
export function paintGrid(pen, step, alpha) {
  const { context, view } = pen;
  if (step * view.scale < 4) return;
  const [xs, ys] = multiples(pen, step);
  [context.fillStyle, context.globalAlpha] = [colour("grid"), alpha];
  xs.forEach((x) => context.fillRect(Math.round(view.toScreen([x, 0])[0]), 0, 1, view.height));
  ys.forEach((y) => context.fillRect(0, Math.round(view.toScreen([0, y])[1]), view.width, 1));
  context.globalAlpha = 1;
}

/** @param {Pen} pen @param {Shape} shape @param {number} [alpha] */
export function paintObstacle(pen, shape, alpha = 1) {
  const path = pen.shapePath(shape);
  if (shape.kind === "wall") {
    pen.paint(
      path,
      {
        stroke: "wall",
        width: Math.max(shape.partition ? 3 : 1.25, shape.thickness * pen.view.scale),
        alpha,
      },
      true,
    );
  } else {
    const { soft, movable } = shape;
    pen.paint(path, {
      fill: soft ? "soft" : "solid",
      stroke: "solid-edge",
      width: 1.25,
      dash: movable ? [5, 4] : [],
      alpha,
    });
  }
}

/** @param {Pen} pen @param {Doc} doc */
export function paintObstacles(pen, doc) {
  for (const shape of doc.shapes) {
    if (
      !shape.floor &&
      pen.view.shows(shapeBox(shape), shape.kind === "wall" ? shape.thickness : 0)
    ) {
      paintObstacle(pen, shape, doc.backdrop ? 0.8 : 1);
    }
  }
}

/** Names each obstacle that has room for it. @param {Pen} pen @param {Doc} doc */
export function paintNames(pen, doc) {
  const named = doc.shapes.filter(
    (shape) => shape.name && shape.kind !== "wall" && pen.view.shows(shapeBox(shape)),
  );
  for (const shape of named.length > MAX_NAMES ? [] : named) {
    const [name, path, { context, view }] = [shape.name ?? "", pen.shapePath(shape), pen];
    const [half, { min, max }, [x, y]] = [
      pen.textWidth(name, 11.5) / 2 + 2,
      shapeBox(shape),
      centreOf(shape),
    ];
    const density = context.getTransform().a;
    /** @param {Point} at @param {number} room pixels above and below */
    const fits = (at, room) => {
      const [across, down] = view.toScreen(at);
      return [-half, 0, half].every((dx) =>
        [-room, room].every((dy) =>
          context.isPointInPath(path, (across + dx) * density, (down + dy) * density, "evenodd"),
        ),
      );
    };
    const [dx, dy] = [(max[0] - min[0]) / 4, (max[1] - min[1]) / 4];
    /** @type {Point[]} */
    const spots = [
      [x, y],
      [x, y + dy],
      [x, y - dy],
      [x - dx, y],
      [x + dx, y],
    ];
    const spot = spots.find((at) => fits(at, 20)) ?? spots.find((at) => fits(at, 7));
    if (spot) pen.text(spot, name, { fill: "solid-text", size: 11.5 });
  }
}

/** @param {Pen} pen @param {string} units @param {Point | null} cursor */
export function paintRulers(pen, units, cursor) {
  const { context, view } = pen;
  const [xs, ys] = multiples(pen, view.step(70));
  pen.paint(
    new Path2D(`M-1 -1H${view.width + 1}V${RULER + 0.5}H${RULER + 0.5}V${view.height + 1}H-1z`),
    { fill: "surface", stroke: "line" },
  );
  pen.textWidth("", 10, 400);
  [context.fillStyle, context.textAlign, context.textBaseline] = [
    colour("muted"),
    "left",
    "middle",
  ];
  for (const x of xs) {
    const across = Math.round(view.toScreen([x, 0])[0]);
    if (across < RULER) continue;
    context.fillRect(across, RULER - 8, 1, 8);
    context.fillText(String(x), across + 4, RULER / 2);
  }
  for (const y of ys) {
    const down = Math.round(view.toScreen([0, y])[1]);
    if (down < RULER + 30) continue;
    context.fillRect(RULER - 8, down, 8, 1);
    context.save();
    context.translate(RULER / 2, down - 4);
    context.rotate(-Math.PI / 2);
    context.fillText(String(y), 0, 0);
    context.restore();
  }
  context.textAlign = "center";
  context.fillText(units, RULER / 2, RULER / 2);
  if (cursor) {
    const [across, down] = view.toScreen(cursor);
    pen.paint(
      new Path2D(`M${across} 12V${RULER}M12 ${down}H${RULER}`),
      { stroke: "accent", width: 2 },
      true,
    );
  }
}

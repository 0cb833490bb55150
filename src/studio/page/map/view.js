// Which part of the map is on the screen.

import { shownDoc, state, update } from "../core/store.js";
import { boxOf, middle, shapeBox } from "./shapes.js";

/** Pixels that the tools, the rulers and the player keep clear of a fitted map. */
const MARGINS = { left: 96, right: 44, top: 72, bottom: 100 };

/** The least distance between the lines of a grid that suits the zoom. */
const GRID_PIXELS = 8;
/** The steps of the grid in a map that is in feet. */
const INCH_STEPS = [1 / 16, 1 / 4, 1 / 2, 1, 2, 3, 6, 12];

export class View {
  /** The point of the map at the middle of the screen, and pixels to its unit. */
  x = 0;
  y = 0;
  scale = 1;
  width = 1;
  height = 1;

  /** @param {Point} point @returns {Point} */
  toScreen([x, y]) {
    return [
      this.width / 2 + (x - this.x) * this.scale,
      this.height / 2 - (y - this.y) * this.scale,
    ];
  }

  /** @param {Point} pixel @returns {Point} */
  toMap([x, y]) {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y - (y - this.height / 2) / this.scale,
    ];
  }

  /** @param {Box} box @param {number} [spare] in the map's units */
  shows({ min, max }, spare = 0) {
    const [across, up] = [
      this.width / 2 / this.scale + spare,
      this.height / 2 / this.scale + spare,
    ];
    return (
      max[0] >= this.x - across &&
      min[0] <= this.x + across &&
      max[1] >= this.y - up &&
      min[1] <= this.y + up
    );
  }

  /** @param {Doc} doc @param {typeof MARGINS} margins @param {Point[]} [also] */
  fit(doc, { left, right, top, bottom }, also = []) {
    const { shapes, places, trip } = doc;
    const corners = shapes.flatMap((shape) => [shapeBox(shape).min, shapeBox(shape).max]);
    const points = [
      ...corners,
      ...places.map(({ at }) => at),
      ...trip.stops,
      ...(trip.start ? [trip.start] : []),
      ...also,
    ];
    const { min, max } = boxOf(
      points.length > 1
        ? points
        : [
            [0, 0],
            [4000, 3000],
          ],
    );
    const scale = Math.min(
      Math.max(this.width - left - right, 40) / (max[0] - min[0]),
      Math.max(this.height - top - bottom, 40) / (max[1] - min[1]),
    );
    const [x, y] = middle(min, max);
    this.scale = Number.isFinite(scale) ? scale : 1;
    [this.x, this.y] = [x - (left - right) / 2 / this.scale, y + (top - bottom) / 2 / this.scale];
  }

  /** The least of 1, 2 or 5 times a power of ten that takes up `pixels`. @param {number} pixels */
  step(pixels) {
    const least = pixels / this.scale;
    const power = 10 ** Math.floor(Math.log10(least));
    return Number(
      (([1, 2, 5].find((digit) => digit * power >= least) ?? 10) * power).toPrecision(1),
    );
  }
}

export const view = new View();

/** A lesson's words take the bottom, and on a phone the tools lie along the top. */
function margins() {
  const isLesson = state.mode === "learn" && state.topic;
  if (view.width >= 520) return isLesson ? { ...MARGINS, bottom: 125 } : MARGINS;
  return { left: 34, right: 12, top: isLesson ? 30 : 66, bottom: isLesson ? 140 : 76 };
}

/** What is on the map, but in no document. @returns {Point[]} */
function loosePoints() {
  const track = state.replay?.playback.timeline ?? [];
  return [...state.sketch, ...track.map(({ x, y }) => /** @type {Point} */ ([x, y]))];
}

/** A view that was fitted stays so when the window changes, until it is moved. */
let fitted = true;

/** @param {Point[]} [also] */
export function fitView(also = []) {
  view.fit(shownDoc(), margins(), [...also, ...loosePoints()]);
  fitted = true;
  update();
}

/** @param {number} width @param {number} height */
export function resizeView(width, height) {
  [view.width, view.height] = [width, height];
  if (fitted) view.fit(shownDoc(), margins(), loosePoints());
}

/** Brings a corner that was typed into view, clear of the tools and the hint. @param {Point} at */
export function follow(at) {
  const [[x, y], { left, right, top, bottom }] = [view.toScreen(at), margins()];
  const isClear =
    x > left - 1 && x < view.width - right + 1 && y > top - 1 && y < view.height - bottom + 1;
  if (!isClear) fitView();
}

export function refit() {
  resizeView(view.width, view.height);
}

/** @param {number} right @param {number} down in pixels */
export function pan(right, down) {
  [view.x, view.y, fitted] = [view.x - right / view.scale, view.y + down / view.scale, false];
  update();
}

/** @param {number} factor @param {Point} [about] the pixel that stays put */
export function zoom(factor, about = [view.width / 2, view.height / 2]) {
  const fixed = view.toMap(about);
  const finest = 1e9 / Math.max(1, Math.abs(view.x), Math.abs(view.y));
  view.scale = Math.min(finest, Math.max(1e-10, view.scale * factor));
  const [x, y] = view.toScreen(fixed);
  pan(about[0] - x, about[1] - y);
}

export function gridStep() {
  const inches = INCH_STEPS.find((step) => (step / 12) * view.scale >= GRID_PIXELS);
  const isInInches = state.doc.units === "ft" && inches;
  return state.settings.grid ?? (isInInches ? inches / 12 : view.step(GRID_PIXELS));
}

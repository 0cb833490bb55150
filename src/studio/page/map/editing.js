// Changes to whatever is picked, for the pointer, the keys and the panels alike.

import { edit, editTrip, state, update } from "../core/store.js";
import { allTrips, inOrder, samePoint, showing } from "../core/trips.js";
import {
  boxOf,
  centreOf,
  mapPoints,
  middle,
  shapeBox,
  turned,
  plus,
  replaceVertex,
  tidy,
  turnShape,
  verticesOf,
} from "./shapes.js";
import { gridStep } from "./view.js";

export function pickedIndices() {
  const { picked, doc } = state;
  return picked?.type === "shape"
    ? [picked.index, ...(picked.also ?? [])].filter((index) => doc.shapes[index])
    : [];
}

/** The shape that is picked, if only one is. */
export function pickedShape() {
  const indices = pickedIndices();
  return indices.length === 1 ? state.doc.shapes[indices[0]] : null;
}

/** @param {number[]} indices */
export function pickShapes([index, ...also]) {
  update({ picked: index === undefined ? null : { type: "shape", index, also } });
}

/** Changes each picked shape from what it was in `since`, or is. @param {(shape: Shape) => Shape} change @param {Doc} [since] */
export function changePicked(change, since) {
  const picked = new Set(pickedIndices());
  if (picked.size)
    edit(
      {
        shapes: (since ?? state.doc).shapes.map((shape, index) =>
          picked.has(index) ? change(shape) : shape,
        ),
      },
      since,
    );
}

/** @param {number} index */
export function removeStop(index) {
  const { trip } = state.doc;
  editTrip(inOrder(trip, [...trip.stops.keys()].toSpliced(index, 1)));
}

/** Where the picked place, stop, start or probe is. @returns {Point | null} */
export function pickedPoint() {
  const { picked, doc, probe } = state;
  if (!picked) return null;
  const { places, trip } = doc;
  const points = {
    shape: null,
    probe,
    start: trip.start,
    stop: trip.stops[picked.index],
    place: places[picked.index]?.at,
  };
  return points[picked.type] ?? null;
}

/** @param {Shape} shape @param {Doc} [since] */
export function replacePicked(shape, since) {
  if (state.picked && shape !== pickedShape())
    edit({ shapes: state.doc.shapes.with(state.picked.index, shape) }, since);
}

/** @param {Shape} shape */
export function addShape(shape) {
  edit({ shapes: [...state.doc.shapes, shape] });
  update({ picked: { type: "shape", index: state.doc.shapes.length - 1 } });
}

/** @param {Point} at */
export function addPlace(at) {
  const { places } = state.doc;
  let number = places.length + 1;
  while (places.some(({ name }) => name.toLowerCase() === `place ${number}`)) number += 1;
  edit({ places: [...places, { name: `place ${number}`, at }] });
  update({ picked: { type: "place", index: places.length } });
}

/** @param {Picked} picked @param {Point} to @param {Doc} [since] */
export function movePoint({ type, index }, to, since) {
  const { places, trip } = state.doc;
  if (type === "probe") update({ probe: to });
  else if (type === "start") editTrip({ start: to }, since);
  else if (type === "stop") editTrip({ stops: trip.stops.toSpliced(index, 1, to) }, since);
  else if (type === "place") {
    // A start or a stop that is on the place goes with it.
    const before = since ?? state.doc;
    /** @param {Point} at */
    const follow = (at) => (samePoint(at, before.places[index].at) ? to : at);
    const trips = allTrips(before).map((trip) => ({
      ...trip,
      start: trip.start && follow(trip.start),
      stops: trip.stops.map(follow),
    }));
    edit(
      {
        places: places.with(index, { ...places[index], at: to }),
        ...showing(trips, before.tripIndex),
      },
      since,
    );
  }
}

/** @param {Point} by */
export function nudgePicked(by) {
  const [{ picked }, shape, point] = [state, pickedShape(), pickedPoint()];
  if (picked && point) movePoint(picked, plus(point, by));
  else if (shape && picked?.vertex !== undefined) {
    replacePicked(
      replaceVertex(shape, picked.vertex, [plus(verticesOf(shape)[picked.vertex], by)]),
    );
  } else changePicked((shape) => mapPoints(shape, (at) => plus(at, by)));
}

/** @param {number} degrees */
export function turnPicked(degrees) {
  if (state.picked?.type === "start")
    return editTrip({ heading: tidy((state.doc.trip.heading + degrees) % 360) });
  const boxes = pickedIndices().map((index) => shapeBox(state.doc.shapes[index]));
  const { min, max } = boxOf(boxes.flatMap(({ min, max }) => [min, max]));
  changePicked((shape) => {
    const centre = centreOf(shape);
    const by = plus(
      turned(centre, boxes.length > 1 ? middle(min, max) : centre, degrees),
      centre,
      -1,
    );
    return mapPoints(turnShape(shape, degrees), (at) => plus(at, by));
  });
}

export function duplicatePicked() {
  const { shapes } = state.doc;
  const copies = pickedIndices().map((index) =>
    mapPoints(shapes[index], (at) => plus(at, [gridStep(), -gridStep()], 2)),
  );
  if (!copies.length) return;
  edit({ shapes: [...shapes, ...copies] });
  pickShapes(copies.map((_, index) => shapes.length + index));
}

export function deletePicked() {
  const [{ picked, doc }, shape] = [state, pickedShape()];
  if (!picked) return;
  const { type, index, vertex } = picked;
  if (shape && vertex !== undefined) {
    replacePicked(replaceVertex(shape, vertex, []));
    return update({ picked: { type, index } });
  }
  const gone = new Set(pickedIndices());
  if (type === "shape") edit({ shapes: doc.shapes.filter((_, index) => !gone.has(index)) });
  else if (type === "place") edit({ places: doc.places.toSpliced(index, 1) });
  else if (type === "stop") removeStop(index);
  else if (type === "start") editTrip({ start: null });
  update({ picked: null });
}

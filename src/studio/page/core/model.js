// The document, to and from the JSON map. What is read here was written by the library.

import { emptyTrip, mapTrips, readTrips, showing, writeTrips } from "./trips.js";

/**
 * @typedef {{name?: string, polygon?: Point[], holes?: Point[][], rect?: number[], rotate?: number,
 *   circle?: number[], wall?: Point[], thickness?: number, soft?: boolean,
 *   movable?: boolean} | Point[]} ShapeJson
 * @typedef {{units?: string, geo_origin?: Point, boundary?: Point[], floor?: ShapeJson[],
 *   obstacles?: ShapeJson[], places?: Record<string, Point>} & TripsJson} MapJson
 */

/** @returns {Doc} */
export function emptyDoc() {
  return {
    id: crypto.randomUUID(),
    name: "room.json",
    linked: false,
    untouched: true,
    profiles: {},
    units: "mm",
    geoOrigin: null,
    shapes: [],
    places: [],
    backdrop: null,
    brokenTrips: {},
    ...showing([emptyTrip()], 0),
  };
}

/** @param {string} units @param {number} width @param {number} height @returns {Doc} */
export function emptyFloor(units, width, height) {
  /** @type {Point[]} */
  const points = [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
  return {
    ...emptyDoc(),
    units,
    shapes: [{ kind: "polygon", points, holes: [], floor: true, starter: true }],
  };
}

/** @param {ShapeJson} json @returns {Shape} */
function readShape(json) {
  if (Array.isArray(json)) return { kind: "polygon", points: json, holes: [] };
  const { name, rect, circle, wall } = json;
  if (rect) {
    const [x, y, width, height] = rect;
    const rotate = json.rotate ?? 0;
    return { kind: "rect", name, corner: [x, y], width, height, rotate };
  }
  if (circle) return { kind: "circle", name, centre: [circle[0], circle[1]], radius: circle[2] };
  if (wall) return { kind: "wall", name, points: wall, thickness: json.thickness ?? 0 };
  return { kind: "polygon", name, points: json.polygon ?? [], holes: json.holes ?? [] };
}

/** @param {Shape} shape @returns {ShapeJson} */
function writeShape(shape) {
  const name = shape.floor ? undefined : shape.name || undefined;
  switch (shape.kind) {
    case "rect":
      return { name, rect: [...shape.corner, shape.width, shape.height], rotate: shape.rotate };
    case "circle":
      return { name, circle: [...shape.centre, shape.radius] };
    case "wall":
      return { name, wall: shape.points, thickness: shape.thickness };
    case "polygon":
      return name || shape.holes.length
        ? { name, polygon: shape.points, holes: shape.holes }
        : shape.points;
  }
}

/** @param {ShapeJson} json @returns {Shape} */
function readObstacle(json) {
  const shape = readShape(json);
  return Array.isArray(json) ? shape : { ...shape, soft: json.soft, movable: json.movable };
}

/** @param {Shape} shape @returns {ShapeJson} */
function writeObstacle(shape) {
  const [json, { soft, movable }] = [writeShape(shape), shape];
  if (!soft && !movable) return json;
  return { ...(Array.isArray(json) ? { polygon: json } : json), soft, movable };
}

/** @param {string} text @param {string} name @param {Unread | null} [unread] @returns {Doc} */
export function readMap(text, name, unread) {
  /** @type {MapJson} */
  const json = JSON.parse(text);
  const floors = [...(json.boundary ? [json.boundary] : []), ...(json.floor ?? [])];
  const places = Object.entries(json.places ?? {}).map(([name, at]) => ({ name, at }));
  return {
    ...emptyDoc(),
    name,
    units: json.units ?? null,
    geoOrigin: json.geo_origin ?? null,
    unread: unread ?? [],
    shapes: [
      ...floors.map((floor) => ({ ...readShape(floor), floor: true })),
      ...(json.obstacles ?? []).map(readObstacle),
    ],
    places,
    ...readTrips(json, places),
  };
}

/** @param {Doc} doc */
export function writeMap(doc) {
  const { units, geoOrigin, shapes, places } = doc;
  const floor = shapes.filter((shape) => shape.floor).map(writeShape);
  return JSON.stringify({
    version: 1,
    units: units ?? undefined,
    geo_origin: geoOrigin ?? undefined,
    floor: floor.length ? floor : undefined,
    obstacles: shapes.filter((shape) => !shape.floor).map(writeObstacle),
    places: Object.fromEntries(places.map(({ name, at }) => [name, at])),
    ...writeTrips(doc),
  });
}

/** The parts of a document that its map's file holds. @param {Doc} doc */
function savedParts(doc) {
  const named = mapTrips(doc, (trip) => ({ ...trip, robotAssumed: false }));
  return [
    doc.id,
    doc.units,
    doc.shapes,
    doc.places,
    JSON.stringify(writeTrips({ ...doc, ...named })),
  ];
}

/** @param {Doc} doc @param {Doc} saved */
export function differs(doc, saved) {
  const theirs = savedParts(saved);
  return savedParts(doc).some((part, index) => part !== theirs[index]);
}

/** @param {Shape} shape */
export function kindTitle(shape) {
  const kinds = { polygon: "Polygon", rect: "Rectangle", circle: "Circle", wall: "Wall" };
  return shape.floor ? "Floor" : kinds[shape.kind];
}

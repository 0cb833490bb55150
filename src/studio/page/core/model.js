// The document, to and from the JSON map. What is read here was written by the library.

/** @type {Record<string, number>} */
export const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 };

/**
 * @typedef {{name?: string, polygon?: Point[], holes?: Point[][], rect?: number[], rotate?: number,
 *   circle?: number[], wall?: Point[], thickness?: number, soft?: boolean,
 *   movable?: boolean} | Point[]} ShapeJson
 * @typedef {{units?: string, geo_origin?: Point, boundary?: Point[], floor?: ShapeJson[],
 *   obstacles?: ShapeJson[], places?: Record<string, Point>, start?: Point | string,
 *   heading?: number, goal?: Point | string, trips?: Doc["trips"]}} MapJson
 */

/** @returns {Doc} */
export function emptyDoc() {
  return {
    name: "room.json",
    linked: false,
    units: "mm",
    geoOrigin: null,
    shapes: [],
    places: [],
    backdrop: null,
    trip: {
      start: null,
      heading: 0,
      stops: [],
      objective: "shortest",
      best_order: false,
      come_home: false,
      end_heading: null,
      pause: 0,
      patrol: false,
      range: null,
    },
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
  return { ...emptyDoc(), units, shapes: [{ kind: "polygon", points, holes: [], floor: true }] };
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

/** @param {string} text @param {string} name @returns {Doc} */
export function readMap(text, name) {
  /** @type {MapJson} */
  const json = JSON.parse(text);
  const floors = [...(json.boundary ? [json.boundary] : []), ...(json.floor ?? [])];
  const places = Object.entries(json.places ?? {}).map(([name, at]) => ({ name, at }));
  /** @param {Point | string | undefined} where */
  const locate = (where) => {
    if (typeof where !== "string") return where ?? null;
    const anyCase = places.filter((place) => place.name.toLowerCase() === where.toLowerCase());
    return (anyCase.find((place) => place.name === where) ?? anyCase[0])?.at ?? null;
  };
  const [doc, goal] = [emptyDoc(), locate(json.goal)];
  return {
    ...doc,
    name,
    units: json.units ?? null,
    geoOrigin: json.geo_origin ?? null,
    trips: json.trips,
    shapes: [
      ...floors.map((floor) => ({ ...readShape(floor), floor: true })),
      ...(json.obstacles ?? []).map(readObstacle),
    ],
    places,
    trip: {
      ...doc.trip,
      start: locate(json.start),
      heading: json.heading ?? 0,
      stops: goal ? [goal] : [],
    },
  };
}

/** @param {Doc} doc */
export function writeMap({ units, geoOrigin, shapes, places, trip, trips }) {
  /** @param {Point | null | undefined} at */
  const named = (at) => (at ? (placeAt(places, at)?.name ?? at) : undefined);
  const floor = shapes.filter((shape) => shape.floor).map(writeShape);
  return JSON.stringify({
    version: 1,
    units: units ?? undefined,
    geo_origin: geoOrigin ?? undefined,
    floor: floor.length ? floor : undefined,
    obstacles: shapes.filter((shape) => !shape.floor).map(writeObstacle),
    places: Object.fromEntries(places.map(({ name, at }) => [name, at])),
    start: named(trip.start),
    heading: trip.start || trip.heading ? trip.heading : undefined,
    goal: named(trip.stops.at(-1)),
    trips,
  });
}

/** The parts of a document that its file holds. @param {Doc} doc */
export function savedParts({ units, shapes, places, trip }) {
  return [units, shapes, places, trip.start, trip.heading, trip.stops.at(-1)];
}

/** @param {Point} a @param {Point} b */
export function samePoint(a, b) {
  return a[0] === b[0] && a[1] === b[1];
}

/** @param {Place[]} places @param {Point} at */
export function placeAt(places, at) {
  return places.find((place) => samePoint(place.at, at));
}

/** @param {Shape} shape */
export function kindTitle(shape) {
  const kinds = { polygon: "Polygon", rect: "Rectangle", circle: "Circle", wall: "Wall" };
  return shape.floor ? "Floor" : kinds[shape.kind];
}

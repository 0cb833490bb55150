// Measuring outlines against each other, for the tools that place floors and doors.
// These only decide what a gesture means. What the shapes then cover is the library's to say, exactly.

import { cornersOf, plus, span } from "./shapes.js";

/** @typedef {[from: Point, to: Point]} Edge */

/** @param {Point} a @param {Point} b */
export function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1];
}

/** @param {Point} a @param {Point} b */
export function cross(a, b) {
  return a[0] * b[1] - a[1] * b[0];
}

/** @param {Point} from @param {Point} to @returns {Point} */
export function offset(from, to) {
  return [to[0] - from[0], to[1] - from[1]];
}

/** The unit vectors along an edge and to its left. @param {Edge} edge @returns {[along: Point, left: Point]} */
export function axesOf([from, to]) {
  const [x, y] = offset(from, to).map((part) => part / span(from, to));
  return [
    [x, y],
    [-y, x],
  ];
}

/** @param {Point[]} chain @returns {Edge[]} */
export function legsOf(chain) {
  /** @type {Edge[]} */
  const legs = chain.slice(1).map((to, index) => [chain[index], to]);
  return legs.filter(([from, to]) => span(from, to) > 0);
}

/** @param {Shape} shape */
function ringsOf(shape) {
  return shape.kind === "polygon" ? [shape.points, ...shape.holes] : [cornersOf(shape)];
}

/** @param {Shape} shape */
export function edgesOf(shape) {
  return ringsOf(shape).flatMap((ring) => legsOf([...ring, ring[0]]));
}

/** @param {Edge} edge @param {Point} at */
export function distanceTo(edge, at) {
  const [along] = axesOf(edge);
  const reach = Math.max(0, Math.min(span(...edge), dot(offset(edge[0], at), along)));
  return span(plus(edge[0], along, reach), at);
}

/** How far from `from`, in multiples of `way`, its line crosses each edge. @param {Edge[]} edges @param {Point} from @param {Point} way */
export function crossings(edges, from, way) {
  return edges.flatMap(([a, b]) => {
    const [first, second] = [cross(way, offset(from, a)), cross(way, offset(from, b))];
    if (first > 0 === second > 0) return [];
    return [cross(offset(from, a), offset(a, b)) / cross(way, offset(a, b))];
  });
}

/** @param {Shape} shape @param {Point} at */
export function encloses(shape, at) {
  return crossings(edgesOf(shape), at, [1, 0]).filter((far) => far > 0).length % 2 === 1;
}

/** Positive if it runs counter-clockwise. @param {Point[]} ring */
export function signedArea(ring) {
  const twice = (/** @type {Edge} */ [a, b]) => cross(offset(ring[0], a), offset(ring[0], b));
  return legsOf(ring).reduce((sum, leg) => sum + twice(leg), 0) / 2;
}

/** What is left of a ring to the left of a line (Sutherland and Hodgman). @param {Point[]} ring @param {Edge} line */
function clipped(ring, [from, to]) {
  const side = (/** @type {Point} */ at) => cross(offset(from, to), offset(from, at));
  return ring.flatMap((at, index) => {
    const next = ring[(index + 1) % ring.length];
    const kept = side(at) >= 0 ? [at] : [];
    if (side(at) >= 0 === side(next) >= 0) return kept;
    return [...kept, plus(at, offset(at, next), side(at) / (side(at) - side(next)))];
  });
}

/** Summed over a fan of signed triangles, which covers any ring. @param {Point[]} ring @param {Point[]} other */
function sharedByRings(ring, other) {
  let sum = 0;
  for (const [a, b] of legsOf(other.slice(1))) {
    const sign = Math.sign(signedArea([other[0], a, b]));
    const triangle = sign > 0 ? [other[0], a, b] : [other[0], b, a];
    sum += sign * signedArea(legsOf([...triangle, other[0]]).reduce(clipped, ring));
  }
  return Math.abs(sum);
}

/** @param {Shape} shape @param {(ring: Point[]) => number} areaOf */
function withoutHoles(shape, areaOf) {
  const [outline, ...holes] = ringsOf(shape).map(areaOf);
  return holes.reduce((left, hole) => left - hole, outline);
}

/** @param {Shape} shape */
export function areaOf(shape) {
  return withoutHoles(shape, (ring) => Math.abs(signedArea(ring)));
}

/** The area that a shape has in common with what a ring encloses. @param {Shape} shape @param {Point[]} ring */
export function sharedArea(shape, ring) {
  return withoutHoles(shape, (own) => sharedByRings(own, ring));
}

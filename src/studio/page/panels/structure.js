// The trapezoidal map's search structure, as it is at one step of a lesson.

import { svg } from "../core/dom.js";

const [WIDTH, HEIGHT, EDGE] = [340, 260, 12];

/** Each node's row is its longest way from the root, and leaves stand in the order of a walk. @param {(node: number) => number[]} childrenOf */
function layOut(childrenOf) {
  /** @type {Map<number, Point>} */
  const places = new Map();
  let leaves = 0;
  /** @param {number} node @returns {number} */
  const across = (node) => {
    const known = places.get(node);
    if (known) return known[0];
    const [left, right] = childrenOf(node).map(across);
    const x = left === undefined ? leaves++ : (left + right) / 2;
    places.set(node, [x, 0]);
    return x;
  };
  across(0);
  // Parents were placed after their children, so this meets them first.
  for (const [node, [, row]] of [...places].reverse()) {
    for (const below of childrenOf(node).map((child) => places.get(child) ?? [0, 0]))
      below[1] = Math.max(below[1], row + 1);
  }
  return { places, leaves, rows: Math.max(...[...places.values()].map(([, row]) => row)) };
}

/** @param {Lesson} lesson @param {number} step */
export function structure({ nodes, trail }, step) {
  /** @param {number} node */
  const forkOf = (node) => ((nodes[node].fork?.from ?? Infinity) <= step ? nodes[node].fork : null);
  const { places, leaves, rows } = layOut((node) => forkOf(node)?.children ?? []);
  const size = Math.max(2, Math.min(9, WIDTH / leaves / 2.4, HEIGHT / (rows + 1) / 2.6));
  /** @param {number} node */
  const at = (node) => {
    const [x, row] = places.get(node) ?? [0, 0];
    return [
      EDGE + ((x + 0.5) * (WIDTH - 2 * EDGE)) / leaves,
      EDGE + row * Math.min(40, (HEIGHT - 2 * EDGE) / (rows || 1)),
    ];
  };
  const way = trail.slice(1, step + 1);
  const links = [...places.keys()].flatMap(
    (node) => forkOf(node)?.children.map((child) => `M${at(node)}L${at(child)}`) ?? [],
  );
  const marks = [...places.keys()].map((node) => {
    const [[x, y], fork] = [at(node), forkOf(node)];
    const isNew = !trail.length && (nodes[node].born === step || fork?.from === step);
    const style = isNew || node === trail[step] ? "now" : "";
    if (!fork)
      return svg("rect", {
        x: x - size,
        y: y - size,
        width: 2 * size,
        height: 2 * size,
        class: `leaf ${style}`,
      });
    return svg("circle", {
      cx: x,
      cy: y,
      r: size,
      class: `${fork.asks_x ? "x-node" : "y-node"} ${style}`,
    });
  });
  return svg(
    "svg",
    {
      class: "structure",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `The search structure, of ${places.size} nodes`,
    },
    svg("path", { d: links.join(""), class: "links" }),
    svg("path", {
      d: way.map((node, index) => `${index ? "L" : "M"}${at(node)}`).join(""),
      class: "way",
    }),
    ...marks,
  );
}

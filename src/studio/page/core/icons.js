// Line icons on a grid of 24.

import { svg } from "./dom.js";

/** @param {number} x @param {number} y @param {number} r */
const ring = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** @type {Record<string, string>} */
const PATHS = {
  select: "M6 3.5l12.5 8.2-5.6 1.4-2.7 5.4z",
  floor: "M4 4h16v10h-6v6H4z",
  wall: "M4 20V4h16v4H8v12z",
  rect: "M4 6.5h16v11H4z",
  circle: ring(12, 12, 8),
  polygon: "M11 3.5l9 5.5-2.5 11-11.5-2L4 9z",
  door: "M3 20h5V6a14 14 0 0 1 12 14h1",
  box: "M4 8l8-4 8 4v9l-8 4-8-4zM4 8l8 4 8-4M12 12v9",
  robot: `${ring(12, 12, 8.5)}M8 9v6M16 9v6M12 7v4`,
  place: `M12 21c-4-4.5-6.5-7.5-6.5-11a6.5 6.5 0 0 1 13 0c0 3.5-2.5 6.5-6.5 11z${ring(12, 10, 2)}`,
  ruler: "M3 16L16 3l5 5L8 21zM7 12l2 2M10 9l2 2M13 6l2 2",
  start: `${ring(12, 12, 8.5)}M10 8l5 4-5 4z`,
  goal: "M6 21V4h12l-3 4 3 4H6",
  stop: `${ring(12, 12, 8.5)}M12 8v8M8 12h8`,
  draw: "M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4",
  plan: `${ring(5.5, 18.5, 2.2)}${ring(18.5, 5.5, 2.2)}M6.5 16.5L9 10l6 4 2.5-6.5`,
  learn: "M12 4l9 5-9 5-9-5zM3 14l9 5 9-5",
  drive: `M7 4h10v16H7zM9.5 7h5v4h-5zM3.5 12v6M20.5 12v6M11.5 15.5h1`,
  new: "M6 3h8l5 5v13H6zM12.5 11v6M9.5 14h6",
  open: "M3 19V5h6l2 2.5h8V11M3 19l3-8h16l-3 8z",
  save: "M4 4h13l3 3v13H4zM8 4v5h7V4M8 20v-6h8v6",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
  undo: "M8 5L4 9l4 4M4 9h10a5.5 5.5 0 0 1 0 11h-3",
  redo: "M16 5l4 4-4 4M20 9H10a5.5 5.5 0 0 0 0 11h3",
  light: `${ring(12, 12, 4)}M12 2.5v2M12 19.5v2M2.5 12h2M19.5 12h2M5 5l1.5 1.5M17.5 17.5L19 19M5 19l1.5-1.5M17.5 6.5L19 5`,
  dark: "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5z",
  large: "M3 4h18v12H3zM12 16v4M8 20h8",
  help: `${ring(12, 12, 9)}M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.8v.1`,
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  close: "M6 6l12 12M18 6L6 18",
  trash: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  picture: `M3 5h18v14H3zM3 16l5-5 5 5 3-3 5 5${ring(16, 9, 1)}`,
  play: "M8 5l11 7-11 7z",
  pause: "M8 5v14M16 5v14",
  first: "M6 5v14M18 6l-8 6 8 6z",
  back: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
  up: "M6 14l6-6 6 6",
  left: "M9 5L5 9l4 4M5 9h7a5 5 0 0 1 5 5v6",
  right: "M15 5l4 4-4 4M19 9h-7a5 5 0 0 0-5 5v6",
  ahead: "M12 20V4M6.5 9.5L12 4l5.5 5.5",
  wait: `${ring(12, 12, 8.5)}M12 7v5l3 2`,
  again: "M20 5v5h-5M19.5 10A8 8 0 1 0 19 16",
  good: `${ring(12, 12, 9)}M8 12.5l3 3 5-6`,
  warn: "M12 3.5l9.5 16.5h-19zM12 10v4M12 17v.1",
  bad: `${ring(12, 12, 9)}M9 9l6 6M15 9l-6 6`,
  info: `${ring(12, 12, 9)}M12 11v6M12 7.5v.1`,
};

/** @param {string} name */
export function icon(name) {
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: PATHS[name] }),
  );
}

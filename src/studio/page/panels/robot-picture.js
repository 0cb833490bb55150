// The robot from above, with handles to drag its sizes and sensors.

import { byId, h, render, svg } from "../core/dom.js";
import { build, rebuild } from "../core/profile.js";
import { isLocked, state, update } from "../core/store.js";

const BEAM_DEG = 15;
const TYRE_MM = 24;
/** In radii: how far the picture and a beam reach. */
const VIEW = 2.3;
const BEAM = 0.9;

/** The robot as a drag has it so far. @type {{part: string, index: number, robot: Build, reach: number} | null} */
let drag = null;

/** In the picture, ahead is up. @param {number} ahead @param {number} left */
function place(ahead, left) {
  return { x: -left, y: -ahead };
}

/** @param {Sonar} sonar @param {number} far @param {number} [aside] degrees */
function along({ x, y, facing }, far, aside = 0) {
  const radians = ((facing + aside) * Math.PI) / 180;
  return place(x + far * Math.cos(radians), y + far * Math.sin(radians));
}

/** @param {Build} robot @param {number} reach */
function picture(robot, reach) {
  const { radius, track, bar, bumper, sonars } = robot;
  const [unit, live] = [reach / 100, state.run?.active ? state.run : null];
  /** @param {{x: number, y: number}} at @param {string} text @param {string} [style] */
  const label = (at, text, style = "label") =>
    svg("text", { ...at, class: style, "font-size": 4.2 * unit }, text);
  /** @param {{x: number, y: number}} at @param {string} part @param {number} [index] */
  const handle = ({ x, y }, part, index = 0) =>
    svg("circle", {
      cx: x,
      cy: y,
      r: 2.4 * unit,
      class: "handle",
      "data-part": part,
      "data-index": index,
    });
  /** @param {number} side @param {number} size @param {string} motor */
  const wheel = (side, size, motor) => [
    svg("rect", {
      ...place(size / 2, (side * track + TYRE_MM) / 2),
      width: TYRE_MM,
      height: size,
      rx: 5,
      class: "tyre",
    }),
    label(place(-size / 2 - 4 * unit, (side * track) / 2), motor),
  ];
  /** @param {Sonar} sonar @param {number} index */
  const ear = (sonar, index) => {
    const [at, range] = [along(sonar, 0), live?.ranges[index]];
    const beam = [
      at,
      along(sonar, BEAM * radius, BEAM_DEG),
      along(sonar, BEAM * radius, -BEAM_DEG),
    ];
    const reading =
      range === undefined
        ? `sonar, port ${sonar.port}`
        : range === null
          ? "no echo"
          : `${Math.round(range)} mm`;
    const turn = `translate(${at.x} ${at.y}) rotate(${-sonar.facing})`;
    const tip = along(sonar, BEAM * radius);
    return [
      svg("polygon", { points: beam.map(({ x, y }) => `${x},${y}`).join(" "), class: "beam" }),
      svg("rect", {
        x: -22,
        y: 0,
        width: 44,
        height: 22,
        rx: 6,
        transform: turn,
        class: "sonar",
        "data-part": "sonar",
        "data-index": index,
      }),
      handle(at, "sonar", index),
      handle(tip, "aim", index),
      label(
        { x: tip.x, y: tip.y - 7 * unit },
        reading,
        range === undefined ? "label" : "label live",
      ),
    ];
  };
  const rim = place(-radius * Math.SQRT1_2, radius * Math.SQRT1_2);
  return svg(
    "svg",
    {
      viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`,
      role: "img",
      "aria-label": "The robot from above",
    },
    svg("circle", { r: radius, class: "body" }),
    svg("rect", { x: -36, y: -40, width: 72, height: 110, rx: 8, class: "brick" }),
    svg("path", { d: `M${-track / 2} 0H${track / 2}M0 0V-28M-8 -18L0 -28L8 -18`, class: "axle" }),
    ...wheel(1, robot.left_wheel_diameter, robot.left_motor),
    ...wheel(-1, robot.right_wheel_diameter, robot.right_motor),
    label(place(-5 * unit, 0), `${Math.round(track)} mm`),
    label({ x: rim.x - 14 * unit, y: rim.y + 6 * unit }, `radius ${Math.round(radius)} mm`),
    handle(place(0, track / 2), "track"),
    handle(rim, "radius"),
    ...(bar
      ? [
          svg("rect", {
            ...place(Math.max(bar.ahead, bar.ahead - 8 * Math.sign(bar.ahead)), bar.width / 2),
            width: bar.width,
            height: 8,
            class: live?.pressed ? "bar pressed" : "bar",
          }),
          handle(place(bar.ahead, bar.width / 2), "bar"),
        ]
      : []),
    ...(bumper
      ? [
          label(
            place(radius + 5 * unit, 0.9 * radius),
            typeof live?.pressed === "boolean"
              ? `bumper ${live.pressed ? "pressed" : "free"}`
              : `bumper, port ${bumper}`,
            live ? "label live" : "label",
          ),
        ]
      : []),
    ...sonars.flatMap(ear),
  );
}

/** @param {Build} robot @param {string} part @param {number} index @param {Point} to ahead and to the left @returns {Build} */
function dragged(robot, part, index, [x, y]) {
  const sonar = robot.sonars[index];
  if (part === "track") return { ...robot, track: Math.max(40, 2 * Math.abs(y)) };
  if (part === "radius") return { ...robot, radius: Math.max(40, Math.round(Math.hypot(x, y))) };
  if (part === "bar") return { ...robot, bar: { ahead: x, width: Math.max(10, 2 * Math.abs(y)) } };
  const facing = 15 * Math.round((Math.atan2(y - sonar.y, x - sonar.x) * 180) / Math.PI / 15);
  return {
    ...robot,
    sonars: robot.sonars.with(index, part === "aim" ? { ...sonar, facing } : { ...sonar, x, y }),
  };
}

export function renderBench() {
  const robot = state.mode === "robot" && (drag?.robot ?? build());
  byId("bench").hidden = state.mode !== "robot";
  render(
    "bench",
    robot && [
      picture(robot, drag?.reach ?? VIEW * robot.radius),
      h("p.hint", {}, "Seen from above; ahead is up. Drag a handle, or type the numbers."),
    ],
  );
}

export function listenToBench() {
  const bench = byId("bench");
  bench.addEventListener("pointerdown", ({ target, pointerId }) => {
    const [robot, { part, index }] = [
      build(),
      target instanceof SVGElement ? target.dataset : { part: "", index: "" },
    ];
    if (!robot || !part || isLocked()) return;
    bench.setPointerCapture(pointerId);
    drag = { part, index: Number(index), robot, reach: VIEW * robot.radius };
  });
  bench.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!drag) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      bench.querySelector("svg")?.getScreenCTM()?.inverse(),
    );
    drag.robot = dragged(drag.robot, drag.part, drag.index, [Math.round(-y), Math.round(-x)]);
    update();
  });
  bench.addEventListener("lostpointercapture", async () => {
    const robot = drag?.robot;
    drag = null;
    if (robot && JSON.stringify(robot) !== JSON.stringify(build())) await rebuild(() => robot);
  });
}

// Numbers and messages as people read them.

import { MILLIMETRES } from "./lengths.js";
import { feetAndInches } from "./notation.js";
import { shownDoc } from "./store.js";

/** To `digits` significant digits, but with all those before the point. @param {number} value */
export function rounded(value, digits = 4) {
  return String(
    Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)),
  );
}

/** A length in the map's units. @param {number} value */
export function measure(value, digits = 4) {
  if (shownDoc().units === "ft") return feetAndInches(value);
  return `${rounded(value, digits)} ${shownDoc().units ?? ""}`.trim();
}

/** The same, in metres once millimetres or centimetres are many. @param {number} value */
export function distance(value) {
  const { units } = shownDoc();
  const mm = units === "mm" || units === "cm" ? value * MILLIMETRES[units] : 0;
  return mm >= 1000 ? `${(mm / 1000).toFixed(2)} m` : measure(value, 3);
}

/** @param {number} value in the map's units squared */
export function area(value) {
  const { units } = shownDoc();
  if (units === "mm" || units === "cm")
    return `${rounded(value * (MILLIMETRES[units] / 1000) ** 2, 3)} m²`;
  return units ? `${rounded(value, 3)} ${units}²` : rounded(value, 3);
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(seconds);
  return seconds < 100
    ? `${seconds.toFixed(1)} s`
    : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A name from the library, such as `visibility-graph`, as a title. @param {string} name */
export function title(name) {
  return capital(name.replaceAll("-", " "));
}

/** @param {Problem} problem */
export function sentence({ message, help }) {
  return [message, help]
    .filter(Boolean)
    .map((part) => `${capital(part)}.`)
    .join(" ");
}

/** A command's icon, verb and amount. @param {Command} command */
export function commandParts({ turn, drive, wait, look, square, arrive, motor, beep, button }) {
  if (turn !== undefined) {
    const side = turn > 0 ? "left" : "right";
    return [side, `Turn ${side}`, `${Math.abs(turn).toFixed(1)}°`];
  }
  if (drive !== undefined) return ["ahead", "Drive", `${drive.toFixed(0)} mm`];
  if (look) return ["ruler", "Look", ""];
  if (square !== undefined) return ["wall", "Square up", `${square.toFixed(0)} mm off`];
  if (arrive !== undefined) return ["goal", "Close in", `to ${arrive} mm`];
  if (motor) return ["again", `Motor ${motor.port}`, `${motor.degrees}°`];
  if (beep) return ["wait", "Beep", ""];
  if (button) return ["wait", "Wait", "for the button"];
  return ["wait", "Wait", `${wait} s`];
}

/** How a run can end. @type {Record<string, ["good" | "warn" | "bad" | "info", string]>} */
export const ENDINGS = {
  ok: ["good", "Arrived"],
  uploaded: ["info", "The route is on the brick"],
  stopped: ["warn", "Stopped"],
  bumped: ["bad", "The robot ran into something"],
  stalled: ["bad", "A motor was blocked"],
  lost: ["bad", "The robot is lost"],
  obstructed: ["bad", "The way is closed"],
  "link-lost": ["bad", "The link was lost"],
  unfinished: ["warn", "The log stops before the run does"],
};

// A run log: how the run ended, and how well the map and the models fit it.

import { h } from "../core/dom.js";
import { setMode } from "../core/store.js";
import { ENDINGS, counted, distance, duration, rounded, title } from "../core/words.js";
import { downloadPicture } from "../logs.js";
import { button, figure, hint, legend, notice, row, section, table } from "./controls.js";

/** @param {number} share */
function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/** @param {RunSummary} summary */
function ending({ status, cause, gave_up: gaveUp, end, end_doubt: radius95, touched }) {
  const known = Object.hasOwn(ENDINGS, status) && ENDINGS[status];
  const [kind, headline] = known || ["warn", title(status)];
  const sure = radius95 === null ? "" : `, give or take ${distance(radius95)}`;
  const why = status !== "ok" && (gaveUp ?? cause);
  return notice(
    kind,
    headline,
    why && h("p", {}, `The cause: ${why.replaceAll("-", " ")}.`),
    end && h("p", {}, `Its last estimate was ${rounded(end.x)}, ${rounded(end.y)}${sure}.`),
    touched && h("p", {}, "It felt something that it was not meant to touch."),
  );
}

/** @param {SonarFit} sonar */
function sonarFit({ expected, agreeing, short, long, silent, offsets }) {
  return table(
    [`Of ${counted(expected, "reading")} of mapped walls`, ""],
    [
      ["Within 3 cm", percent(agreeing)],
      ["Short", percent(short)],
      ["Long", percent(long)],
      ["No echo", percent(silent)],
      ...offsets.map(({ port, mm }) => [`Mean error on port ${port}`, `${Math.round(mm)} mm`]),
    ],
  );
}

/** @param {MotionFit} motion */
function motionFit({
  corrections,
  within_radius: within,
  largest_mm: largest,
  drift_deg_per_m: drift,
}) {
  return table(
    [`Of ${counted(corrections, "correction")} by the filter`, ""],
    [
      ["Within its 95% radius", percent(within)],
      ["The largest", `${Math.round(largest)} mm`],
      ...(drift === null ? [] : [["Veering to the left", `${drift.toFixed(1)}° a metre`]]),
    ],
  );
}

/** @param {NonNullable<State["replay"]>} replay */
export function replayPanel({ name, summary, playback }) {
  const { sonar, motion, verdicts } = summary;
  /** @param {string} fit @param {string} meaning */
  const echo = (fit, meaning) =>
    playback.echoes.some((echo) => echo.fit === fit) ? [[`echo.${fit}`, meaning]] : [];
  return [
    section(
      "Run log",
      hint(name),
      ending(summary),
      h(
        "dl.figures",
        {},
        figure("Time", duration(summary.seconds)),
        figure("Sonar readings", summary.readings.toLocaleString("en")),
      ),
      row(
        button("Close the log", () => setMode("drive"), { icon: "back" }),
        button("Its picture", downloadPicture, { icon: "download" }),
      ),
    ),
    section(
      "How well the models fit",
      verdicts.map((verdict) => h("p", {}, verdict)),
      sonar && sonarFit(sonar),
      motion && motionFit(motion),
    ),
    section(
      "On the map",
      legend([
        [
          "active",
          summary.replans
            ? `The route, planned again ${counted(summary.replans, "time")}`
            : "The route",
        ],
        ["track", "The way as it estimated it"],
        ...(playback.ellipses.length ? [["uncertainty", "Where it was, 95% sure"]] : []),
        ...echo("agrees", "Echoes within 3 cm of a wall"),
        ...echo("short", "Short echoes"),
        ...echo("long", "Long echoes"),
        ...echo("silent", "Walls that gave no echo"),
        ...echo("unexpected", "Echoes of no mapped wall"),
        ...(summary.found.length ? [["finding", "What it found"]] : []),
      ]),
    ),
  ];
}

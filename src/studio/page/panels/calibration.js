// Calibrating, a step at a time: the robot drives a test, and a person says what it did.

import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { changeProfile, settle } from "../core/profile.js";
import { launch } from "../core/robot.js";
import { profileText } from "../core/robots.js";
import { state, toast, update } from "../core/store.js";
import { capital } from "../core/words.js";
import { button, hint, notice, numberField, row, section, selectField, table } from "./controls.js";

/** @type {Record<CalibrationStep, {title: string, about: string, needs: (keyof Tape)[]}>} */
const STEPS = {
  wiring: {
    title: "Wiring",
    about: "The robot should drive 10 cm and then make a quarter turn. Watch what it does.",
    needs: ["went", "turned"],
  },
  line: {
    title: "Line",
    about:
      "Fix a long beam along the robot’s centre line, with its tip near the floor. Mark the floor under the tip now, when the robot pauses halfway, and at the end. Then stretch a tape from the first mark to the last.",
    needs: ["line", "bow"],
  },
  spin: {
    title: "Spin",
    about:
      "The robot makes about four turns to the left. Mark the floor under the tip now, when it pauses after the first turn, and at the end. A mark to the right of the first, as the robot sees it, counts as negative.",
    needs: ["pointer", "first_gap", "gap"],
  },
  auto: {
    title: "Along a wall",
    about:
      "Put the robot half a metre from the middle of a bare wall 2 m long, with its sonar towards it, and clear 1.5 m of floor before that wall. It shuttles for about five minutes, over Bluetooth.",
    needs: [],
  },
};
const MOVEMENTS = [
  ["", "Choose…"],
  ["forwards", "Went forwards"],
  ["backwards", "Went backwards"],
  ["left", "Turned left"],
  ["right", "Turned right"],
];

const USUAL_LINE_MM = 2000;

/** @param {Partial<Calibration>} changes */
function change(changes) {
  if (state.calibration) update({ calibration: { ...state.calibration, ...changes } });
}

/** All of a profile that decides how far the wheels turn in a test. @param {Robot} robot */
function drivetrain(robot) {
  return JSON.stringify([
    [robot.left_wheel_diameter, robot.right_wheel_diameter, robot.track, robot.gear_ratio],
    [robot.left_motor, robot.right_motor],
    [robot.left_reversed ?? robot.reversed, robot.right_reversed ?? robot.reversed],
  ]);
}

/** Keeps the end of this step's test, so that it outlasts the next run and the studio. */
export function followCalibration() {
  const { calibration, run } = state;
  if (!calibration || !run || run.active || run.id === null || run.id !== calibration.run) return;
  const { status, message, help, tape, calibrated } = run;
  const result = { status, message, help, tape, calibrated };
  if (JSON.stringify(result) !== JSON.stringify(calibration.result)) change({ result });
}

/** What was typed, or else what the emulated floor shows. @param {Calibration} calibration @returns {Measured} */
function measurements({ result, measured }) {
  const shown = Object.entries(result?.tape ?? {}).filter(([, value]) => value !== null);
  return { ...Object.fromEntries(shown), ...measured };
}

/** The robot as the document has it, once all that was typed is in; null if that was refused. */
async function settledRobot() {
  const robot = (await settle()) ? profileText() : null;
  return robot === null ? null : (await call("describe", { robot })).robot;
}

/** The calibration, if its tests are for the wheels that the profile has now. */
async function settledCalibration() {
  const [robot, { calibration }] = [await settledRobot(), state];
  const holds = robot && calibration && drivetrain(robot) === drivetrain(calibration.current);
  return holds ? state.calibration : null;
}

/** @param {CalibrationStep[]} steps */
async function begin(steps) {
  const robot = await settledRobot();
  if (!robot) return;
  const fresh = { step: 0, length: USUAL_LINE_MM, measured: {}, run: null, result: null };
  update({ calibration: { ...fresh, steps, before: robot, current: robot } });
  document.querySelector("#panel .scroll")?.scrollTo(0, 0);
}

async function driveTest() {
  const calibration = await settledCalibration();
  if (!calibration) return;
  const [step, { length }] = [calibration.steps[calibration.step], calibration];
  const test = step === "auto" ? null : step;
  const run = await launch("test", { robot: profileText(), test, length });
  // What was measured after an earlier try says nothing of this one.
  const measured = { ...calibration.measured };
  STEPS[step].needs.forEach((key) => delete measured[key]);
  if (run) change({ run: run.id, result: null, measured });
}

/** The line and the spin are applied together, since the one profile drove both. */
async function next() {
  const calibration = await settledCalibration();
  if (!calibration?.result) return;
  const { steps, step, length, result } = calibration;
  const measured = measurements(calibration);
  let [isSettled, current] = [true, calibration.current];
  const isApplied = await changeProfile(async (robot) => {
    // A second press has nothing left to apply.
    if (state.calibration !== calibration) return robot;
    const request = { robot, length, found: result.calibrated, ...measured };
    const { toml, settled } = await call("calibrate", request);
    if (steps[step] === "line") return robot;
    [isSettled, current] = [settled, (await call("describe", { robot: toml })).robot];
    return drivetrain(current) === drivetrain(calibration.current) ? robot : toml;
  });
  if (!isApplied || state.calibration !== calibration) return;
  const repeats = steps[step] === "spin" && !isSettled;
  change({
    steps: repeats ? [...steps, "line", "spin"] : steps,
    step: step + 1,
    current,
    measured: steps[step] === "line" ? measured : {},
    run: null,
    result: null,
  });
  if (repeats) toast("The track was far off, so the line and the spin are repeated to make sure.");
}

/** @param {string} choice */
function movement(choice) {
  return /** @type {Movement | null} */ (choice || null);
}

/** @param {CalibrationStep} step @param {Measured} known */
function questions(step, known) {
  /** @param {Measured} answer */
  const note = (answer) => change({ measured: { ...state.calibration?.measured, ...answer } });
  /** @param {string} label @param {"line" | "bow" | "pointer" | "first_gap" | "gap"} key */
  const length = (label, key) =>
    numberField(label, known[key] ?? null, (mm) => note({ [key]: mm }), { unit: "mm" });
  if (step === "wiring")
    return row(
      selectField("First it", known.went ?? "", MOVEMENTS, (went) =>
        note({ went: movement(went) }),
      ),
      selectField("Then it", known.turned ?? "", MOVEMENTS, (turned) =>
        note({ turned: movement(turned) }),
      ),
    );
  if (step === "line")
    return [
      length("From the first mark to the last", "line"),
      length("The middle mark is left of the tape by (minus: right)", "bow"),
    ];
  return (
    step === "spin" && [
      length("From the middle of the axle to the tip", "pointer"),
      row(length("First mark to second", "first_gap"), length("First mark to last", "gap")),
    ]
  );
}

/** @param {TestResult} result */
function outcome({ status, message, help, tape }) {
  if (status === "uploaded")
    return notice(
      "info",
      "The test is on the brick",
      h("p", {}, "Unplug the cable and press the orange button. Plug it in again afterwards."),
    );
  if (status === "ok") return tape && hint("The answers are read off the emulated floor.");
  return notice(
    "bad",
    message || "The test was cut short",
    help && h("p", {}, `${capital(help)}.`),
  );
}

/** The heading of the step in hand, if there is one. */
export function calibrationTitle() {
  const { steps = [], step = 0 } = state.calibration ?? {};
  return steps[step] && `Calibrating: ${STEPS[steps[step]].title} (${step + 1} of ${steps.length})`;
}

function close() {
  update({ calibration: null });
}

/** @param {Calibration} calibration */
function stepFields(calibration) {
  const { steps, result, length } = calibration;
  const [step, known] = [steps[calibration.step], measurements(calibration)];
  const wasDriven = result?.status === "ok" || result?.status === "uploaded";
  const isAnswered =
    step === "auto"
      ? Boolean(result?.calibrated)
      : STEPS[step].needs.every((key) => (known[key] ?? null) !== null);
  return [
    h("progress", { value: calibration.step, max: steps.length, "aria-label": "Steps done" }),
    h("p", {}, STEPS[step].about),
    step === "line" &&
      !wasDriven &&
      numberField("Length of the line", length, (length) => change({ length }), {
        unit: "mm",
        min: 300,
        max: 20_000,
      }),
    button(result ? "Drive the test again" : "Drive the test", () => driveTest().catch(complain), {
      icon: "play",
      primary: !wasDriven,
      disabled: !state.rig.port,
    }),
    result && outcome(result),
    wasDriven && questions(step, known),
    row(
      button("Cancel", close),
      button(
        calibration.step + 1 < steps.length ? "Next" : "Finish",
        () => next().catch(complain),
        {
          primary: true,
          disabled: !wasDriven || !isAnswered,
        },
      ),
    ),
  ];
}

/** @param {Calibration} calibration */
function comparison({ before, current }) {
  const mm = (/** @type {number} */ size) => `${size.toFixed(2)} mm`;
  /** @param {string} port @param {boolean} isReversed */
  const motor = (port, isReversed) => `${port}${isReversed ? ", reversed" : ""}`;
  /** @type {[string, (robot: Robot) => string][]} */
  const facts = [
    ["Left wheel", (robot) => mm(robot.left_wheel_diameter)],
    ["Right wheel", (robot) => mm(robot.right_wheel_diameter)],
    ["Track", (robot) => mm(robot.track)],
    ["Left motor", (robot) => motor(robot.left_motor, robot.left_reversed ?? robot.reversed)],
    ["Right motor", (robot) => motor(robot.right_motor, robot.right_reversed ?? robot.reversed)],
  ];
  return table(
    ["", "Before", "After"],
    facts.map(([name, of]) => [name, of(before), of(current)]),
  );
}

/** A calibration that is under way or just done. @param {Build} robot */
export function calibrationSection(robot) {
  const [{ calibration }, title] = [state, calibrationTitle()];
  if (!calibration) return null;
  const holds = drivetrain(robot) === drivetrain(calibration.current);
  if (!title)
    return (
      holds &&
      section(
        "Calibration",
        notice("good", "The robot is calibrated", h("p", {}, "Save the profile to keep that.")),
        comparison(calibration),
        button("Close", close),
      )
    );
  const why =
    "The tests were driven with other wheels or motors than this profile has. Undo that change, or choose that robot again, to go on.";
  return section(
    title,
    holds
      ? stepFields(calibration)
      : [
          notice("warn", "The calibration is on hold", h("p", {}, why)),
          button("Give it up", close),
        ],
  );
}

/** @param {Build} robot */
export function calibrationOffer(robot) {
  /** @param {CalibrationStep[]} steps */
  const start = (steps) => begin(steps).catch(complain);
  return (
    !calibrationTitle() &&
    section(
      "Calibrate",
      hint(
        "Half a percent between the wheels turns the robot 10° in 4 m. Calibrate on the floor that it will drive on.",
      ),
      button("With a tape measure", () => start(["wiring", "line", "spin"]), { icon: "ruler" }),
      button("With its sonar, before a wall", () => start(["wiring", "auto"]), {
        icon: "wall",
        disabled: !robot.sonars.length,
      }),
    )
  );
}

// Calibrating, a step at a time: the robot drives a test, and a person says what it did.

import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { adopt } from "../core/profile.js";
import { launch } from "../core/robot.js";
import { state, toast, update } from "../core/store.js";
import { capital } from "../core/words.js";
import { button, hint, notice, numberField, row, section, selectField } from "./controls.js";

/** @typedef {"wiring" | "line" | "spin" | "auto"} Step */

/** @type {Record<Step, {title: string, about: string, needs: (keyof Tape)[]}>} */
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

/** The steps that are left, what was measured, the profile that drives them, and the last run before this step. */
const job = {
  steps: /** @type {Step[]} */ ([]),
  tape: /** @type {Measured} */ ({}),
  robot: "",
  length: 2000,
  after: 0,
};

/** @param {Partial<typeof job>} changes */
function change(changes) {
  Object.assign(job, changes);
  update();
}

/** @param {Step[]} steps @param {Measured} [tape] */
function begin(steps, tape = {}) {
  change({ steps, tape, robot: state.settings.robot[1], after: state.run?.number ?? 0 });
}

/** This step's test, once it has been driven. */
function result() {
  const { run } = state;
  return run && run.task === "test" && run.number > job.after ? run : null;
}

/** What was typed, or else what the emulated floor shows. @returns {Measured} */
function tape() {
  const shown = Object.entries(result()?.tape ?? {}).filter(([, value]) => value !== null);
  return { ...Object.fromEntries(shown), ...job.tape };
}

/** @param {string} toml */
function finish(toml) {
  adopt(toml);
  change({ steps: [] });
  toast("The robot is calibrated. Save the profile to keep that.");
}

/** The line and the spin are applied together, since the one profile drove both. */
async function next() {
  const [[step, ...rest], measured] = [job.steps, tape()];
  try {
    const { toml, settled } = await call("calibrate", {
      robot: job.robot,
      length: job.length,
      ...measured,
    });
    if (step === "line") return begin(rest, measured);
    if (step === "spin" && settled) return finish(toml);
    if (step === "spin" || toml !== job.robot) adopt(toml);
    if (step === "spin")
      toast("The track was far off, so the line and the spin are repeated to make sure.");
    begin(step === "spin" ? ["line", "spin"] : rest);
  } catch (error) {
    complain(error);
  }
}

/** @param {string} choice */
function movement(choice) {
  return /** @type {Movement | null} */ (choice || null);
}

/** @param {Step} step */
function questions(step) {
  const known = tape();
  /** @param {Measured} answer */
  const note = (answer) => change({ tape: { ...job.tape, ...answer } });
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

/** @param {RunState} run */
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
    help && !help.includes("--") && h("p", {}, `${capital(help)}.`),
  );
}

/** @param {Step} step */
function stepSection(step) {
  const [{ title, about, needs }, run, known] = [STEPS[step], result(), tape()];
  const drive = () =>
    launch("test", { robot: job.robot, test: step === "auto" ? null : step, length: job.length });
  const wasDriven = run?.status === "ok" || run?.status === "uploaded";
  const isAnswered =
    step === "auto"
      ? Boolean(run?.calibrated)
      : needs.every((key) => (known[key] ?? null) !== null);
  return section(
    `Calibrating: ${title}`,
    h("p", {}, about),
    step === "line" &&
      !wasDriven &&
      numberField("Length of the line", job.length, (length) => change({ length }), {
        unit: "mm",
        min: 300,
        max: 20_000,
      }),
    button(run ? "Drive the test again" : "Drive the test", drive, {
      icon: "play",
      primary: !wasDriven,
      disabled: !state.rig.port,
    }),
    run && outcome(run),
    wasDriven && questions(step),
    row(
      button("Cancel", () => change({ steps: [] })),
      button(
        job.steps.length > 1 ? "Next" : "Finish",
        () => (run?.calibrated ? finish(run.calibrated) : next()),
        { primary: true, disabled: !wasDriven || !isAnswered },
      ),
    ),
  );
}

/** A calibration under way stands at the panel's top, and the offer of one at its end. @param {Build} robot @param {boolean} atTop */
export function calibrationSection(robot, atTop) {
  // Measurements hold only for the profile that drove them.
  if (job.robot !== state.settings.robot[1]) job.steps = [];
  if (job.steps.length) return atTop && stepSection(job.steps[0]);
  /** @param {Step[]} steps */
  const start = (steps) => {
    begin(steps);
    document.querySelector("#panel .scroll")?.scrollTo(0, 0);
  };
  return (
    !atTop &&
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

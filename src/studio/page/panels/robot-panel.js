// The Robot panel: what the robot is made of, its sensors' readings, and its profile.

import { description } from "../core/answers.js";
import { h } from "../core/dom.js";
import { build, rebuild, settle } from "../core/profile.js";
import { launch } from "../core/robot.js";
import { missingProfile, profileText } from "../core/robots.js";
import { state } from "../core/store.js";
import { allTrips } from "../core/trips.js";
import { unsavedProfiles } from "../core/unsaved.js";
import { downloadProfile, saveProfile } from "../saving.js";
import { brickFields, progress } from "./brick.js";
import { calibrationOffer, calibrationSection, calibrationTitle } from "./calibration.js";
import {
  button,
  figure,
  hint,
  iconButton,
  notice,
  numberField,
  problemNotice,
  row,
  section,
  selectField,
  toggle,
} from "./controls.js";
import { profileField, unusedProfileNotice } from "./profile-field.js";

const MOTORS = [["A"], ["B"], ["C"]];
const PORTS = [["1"], ["2"], ["3"], ["4"]];
const MAX_SONARS = 2;
const MM = { unit: "mm", min: -1000, max: 1000 };

/** @param {Partial<Build>} changes */
function set(changes) {
  rebuild(() => changes);
}

/** @param {Build} robot */
function bodySection(robot) {
  const { left_wheel_diameter: left, right_wheel_diameter: right, left_motor, right_motor } = robot;
  /** @param {string} choice @param {boolean} isLeft */
  const plug = (choice, isLeft) => {
    const motor = /** @type {MotorPort} */ (choice);
    const other = isLeft
      ? motor === right_motor
        ? left_motor
        : right_motor
      : motor === left_motor
        ? right_motor
        : left_motor;
    set(
      isLeft
        ? { left_motor: motor, right_motor: other }
        : { left_motor: other, right_motor: motor },
    );
  };
  return section(
    "Body",
    h(
      "div.grid",
      {},
      numberField(
        "Tyres’ diameter",
        Number(((left + right) / 2).toFixed(2)),
        (mm) => set({ left_wheel_diameter: mm, right_wheel_diameter: mm }),
        { ...MM, min: 14 },
      ),
      numberField("Between their middles", robot.track, (track) => set({ track }), {
        ...MM,
        min: 40,
      }),
      numberField("Axle to farthest part", robot.radius, (radius) => set({ radius }), {
        ...MM,
        min: 40,
      }),
      numberField("Gear ratio", robot.gear_ratio, (gear_ratio) => set({ gear_ratio }), {
        min: 0.1,
        max: 10,
      }),
      selectField("Left motor", left_motor, MOTORS, (motor) => plug(motor, true)),
      selectField("Right motor", right_motor, MOTORS, (motor) => plug(motor, false)),
      selectField(
        "It drives on",
        robot.floor,
        [
          ["hard", "A hard floor"],
          ["carpet", "Carpet"],
        ],
        (floor) => set({ floor }),
      ),
    ),
    toggle(
      "The room is bare",
      robot.errors.clutter === 0,
      (isBare) => set({ clutter: isBare ? 0 : 1 }),
      {
        note: "Nothing stands along its walls that the map lacks, as on a competition table.",
      },
    ),
    left !== right &&
      hint(
        `Calibrated: the left wheel rolls as ${left.toFixed(2)} mm, and the right as ${right.toFixed(2)} mm.`,
      ),
  );
}

/** @param {Sonar} sonar @param {number} index */
function sonarFields({ port, x, y, facing }, index) {
  const name = index ? "Second sonar" : "Sonar";
  /** @param {Partial<Sonar>} changes */
  const change = (changes) =>
    rebuild(({ sonars }) => ({ sonars: sonars.with(index, { ...sonars[index], ...changes }) }));
  const remove = () => rebuild(({ sonars }) => ({ sonars: sonars.toSpliced(index, 1) }));
  return h(
    "div.stack.picked",
    {},
    row(
      selectField(`${name}’s port`, String(port), PORTS, (port) => change({ port: Number(port) })),
      iconButton("trash", `Remove the ${name.toLowerCase()}`, remove),
    ),
    row(
      numberField("Ahead", x, (x) => change({ x }), MM),
      numberField("To the left", y, (y) => change({ y }), MM),
      numberField("Turned left", facing, (facing) => change({ facing }), {
        unit: "°",
        min: -360,
        max: 360,
      }),
    ),
  );
}

/** @param {Build} robot */
function sensorSection({ sonars, bumper, bar, radius }) {
  const free =
    [4, 3, 2, 1].find((port) => port !== bumper && sonars.every((sonar) => sonar.port !== port)) ??
    4;
  const added = sonars.length
    ? { x: Math.round(radius / 3), y: 0, facing: 0 }
    : { x: 0, y: -Math.round(0.45 * radius), facing: -90 };
  const usualBar = { ahead: Math.round(0.8 * radius), width: Math.round(1.1 * radius) };
  /** @param {Partial<NonNullable<Build["bar"]>>} changes */
  const changeBar = (changes) => rebuild(({ bar }) => ({ bar: bar && { ...bar, ...changes } }));
  return section(
    "Sensors",
    sonars.map(sonarFields),
    sonars.length < MAX_SONARS &&
      button(
        "Add an ultrasonic sensor",
        () => set({ sonars: [...sonars, { port: free, ...added }] }),
        { icon: "plus" },
      ),
    selectField("Touch sensor’s port", String(bumper ?? ""), [["", "None"], ...PORTS], (port) =>
      set({ bumper: Number(port) || null }),
    ),
    toggle("A flat bar to push on walls", bar !== null, (has) =>
      set({ bar: has ? usualBar : null }),
    ),
    bar &&
      row(
        numberField("Bar ahead", bar.ahead, (ahead) => changeBar({ ahead }), MM),
        numberField("Bar’s width", bar.width, (width) => changeBar({ width }), { ...MM, min: 10 }),
      ),
    !sonars.length &&
      !bar &&
      hint("With neither a sonar nor a bar, it drifts after a metre or two."),
  );
}

/** @param {Build} robot @param {RunState} run */
function readings({ sonars }, { ranges, pressed }) {
  const echoes = ranges.map((mm, index) =>
    figure(
      `Sonar on port ${sonars[index]?.port}`,
      mm === null ? "no echo" : `${Math.round(mm)} mm`,
    ),
  );
  return h(
    "dl.figures",
    {},
    echoes,
    pressed !== null && figure("Bumper", pressed ? "pressed" : "free"),
  );
}

async function readSensors() {
  if (!(await settle())) return;
  // The readings, or a failure that comes at once, stand at the top.
  document.querySelector("#panel .scroll")?.scrollTo(0, 0);
  launch("sense", { robot: profileText() });
}

/** @param {Build} robot */
function brickSection(robot) {
  return section(
    "Brick",
    brickFields(),
    button("Read the sensors", readSensors, {
      disabled: !state.rig.port || !(robot.sonars.length || robot.bumper),
    }),
  );
}

/** At the top, where the readings were. */
function sensingFailure() {
  const { run } = state;
  const hasFailed = run?.task === "sense" && run.status === "error";
  return hasFailed && section("Reading the sensors", problemNotice({ ...run, status: "error" }));
}

function profileSection() {
  const [{ doc, session }, warning] = [state, description.value?.doubt];
  const [{ robot }, isMissing] = [doc.trip, profileText() === null];
  const trips = allTrips(doc).filter((trip) => trip.robot === robot);
  const names = trips.map(({ name }) => (name ? `“${name}”` : "the map’s own"));
  const download = async () => (await settle()) && downloadProfile(state.doc.trip.robot);
  return section(
    "Profile",
    profileField(false),
    doc.trips.length > 1 && hint(`The trips that are for it: ${names.join(", ")}.`),
    unusedProfileNotice(),
    isMissing && problemNotice(missingProfile()),
    description.error && !state.outage && problemNotice(description.error),
    warning && notice("warn", warning),
    row(
      button("Save the profile", saveProfile, {
        primary: unsavedProfiles(state).includes(robot),
        disabled: isMissing,
        title: `Write it in ${session.folder}`,
      }),
      button("Download", download, { icon: "download", disabled: isMissing }),
    ),
  );
}

export function robotPanel() {
  const [{ run }, robot] = [state, build()];
  if (run?.active)
    return section(
      (run.task === "test" && calibrationTitle()) || "Brick",
      robot && readings(robot, run),
      progress(run, run.task === "sense" ? "Stop reading" : undefined),
    );
  return [
    sensingFailure(),
    robot && calibrationSection(robot),
    profileSection(),
    robot && [
      bodySection(robot),
      sensorSection(robot),
      brickSection(robot),
      calibrationOffer(robot),
    ],
  ];
}

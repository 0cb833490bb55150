// The Plan panel: the trip, the objective and the robot.

import { objective, room, route } from "../core/answers.js";
import { h } from "../core/dom.js";
import { editTrip, state, update } from "../core/store.js";
import { rounded, title } from "../core/words.js";
import { hint, legend, numberField, row, section, toggle } from "./controls.js";
import { unitsField } from "./draw-panel.js";
import { profileField, unusedProfileNotice } from "./profile-field.js";
import { commandList, routeSummary } from "./route-summary.js";
import { arrivalSection, tripSection } from "./trip-sections.js";

const PATROL = { name: "patrol", help: "A closed route from which the whole floor is seen" };

function reliability() {
  const [{ risk }, { fixes = [], faces = [] }] = [state.doc.trip, route() ?? {}];
  /** @param {string} kind @param {string} noun */
  const fixed = (kind, noun) => {
    const count = fixes.filter((fix) => fix.kind === kind).length;
    return count ? [[kind, `${noun}: ${count}`]] : [];
  };
  return [
    legend([
      ["uncertainty", "Where it is, 95% sure"],
      ...(faces.length ? [["face", "Listened to on the way"]] : []),
      ...fixed("look", "Stops to look"),
      ...fixed("square", "Squares on a wall"),
    ]),
    numberField(
      "Chance of touching, at most",
      risk && 100 * risk,
      (percent) => editTrip({ risk: percent / 100 }),
      {
        unit: "%",
        min: 0.1,
        max: 50,
        placeholder: "1",
        clear: () => editTrip({ risk: null }),
      },
    ),
  ];
}

function objectives() {
  const { patrol } = state.doc.trip;
  const choices = [...state.session.menus.objectives, PATROL];
  const chosen = patrol ? PATROL.name : objective();
  /** @param {Choice} choice */
  const option = ({ name, help }) => {
    const onchange = () =>
      editTrip(name === PATROL.name ? { patrol: true } : { objective: name, patrol: false });
    return h(
      "label",
      { title: help },
      h("input", { type: "radio", name: "objective", checked: name === chosen, onchange }),
      title(name),
    );
  };
  return section(
    "Objective",
    h("div.segments", { role: "radiogroup", "aria-label": "Objective" }, choices.map(option)),
    hint(`${choices.find(({ name }) => name === chosen)?.help}.`),
    typeof route()?.risk === "number" && reliability(),
  );
}

function robotSection() {
  const [{ doc }, robot] = [state, room()?.robot];
  const { margin, point } = doc.trip;
  if (!doc.units)
    return section("Robot", unitsField(), hint("Until the map has units, routes are for a point."));
  return section(
    "Robot",
    row(
      profileField(true),
      !point &&
        numberField("Margin", margin ?? robot?.margin ?? null, (margin) => editTrip({ margin }), {
          unit: "mm",
          min: 0,
          max: 5000,
          clear: () => editTrip({ margin: null }),
        }),
    ),
    unusedProfileNotice(),
    robot &&
      !point &&
      hint(
        `Its radius is ${rounded(robot.radius)} mm, and its centre stays inside the thin outline.`,
      ),
    toggle("Show how real runs drift", state.fan, (fan) => update({ fan })),
  );
}

export function planPanel() {
  return [
    routeSummary(),
    objectives(),
    tripSection(),
    robotSection(),
    commandList(),
    arrivalSection(),
  ];
}

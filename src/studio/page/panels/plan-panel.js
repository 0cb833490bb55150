// The Plan panel: the trip, the objective and the robot.

import { room, visitNumber } from "../core/answers.js";
import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { placeAt } from "../core/model.js";
import { configure, editTrip, state, update } from "../core/store.js";
import { rounded, title } from "../core/words.js";
import { openProfile } from "../files.js";
import { pickFiles } from "../opening.js";
import { movePoint, pickedPoint } from "../map/editing.js";
import { chooseTool } from "../map/tools.js";
import {
  button,
  hint,
  iconButton,
  numberField,
  row,
  section,
  select,
  selectField,
  toggle,
} from "./controls.js";
import { unitsField } from "./draw-panel.js";
import { pointFields } from "./inspector.js";
import { commandList, routeSummary } from "./route-summary.js";

const PATROL = { name: "patrol", help: "A closed route from which the whole floor is seen" };

function objectives() {
  const { objective, patrol } = state.doc.trip;
  const choices = [...state.session.menus.objectives, PATROL];
  const chosen = patrol ? PATROL.name : objective;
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
  );
}

/** @param {Picked} picked @param {string} label @param {Point | null} at @param {Child} badge @param {Child} [actions] */
function waypoint(picked, label, at, badge, actions) {
  const { places } = state.doc;
  const place = at && placeAt(places, at);
  const own = place ? [] : [["", at ? at.map((value) => rounded(value)).join(", ") : "Not set"]];
  const options = [...own, ...places.slice(0, 500).map(({ name }, index) => [String(index), name])];
  const pressed = state.picked?.type === picked.type && state.picked.index === picked.index;
  const pick = () =>
    at
      ? update({ picked: pressed ? null : picked, tool: "select" })
      : chooseTool(picked.type === "start" ? "start" : "goal");
  return h(
    "li",
    {},
    h(
      picked.type === "start" ? "button.badge.from" : "button.badge",
      {
        type: "button",
        title: `Type the ${label.toLowerCase()}’s coordinates`,
        "aria-label": `Pick the ${label.toLowerCase()}`,
        "aria-pressed": pressed,
        onclick: pick,
      },
      badge,
    ),
    select(
      label,
      place ? String(places.indexOf(place)) : "",
      options,
      (index) => index && movePoint(picked, places[Number(index)].at),
    ),
    actions,
  );
}

export function rangeField() {
  const { trip, units } = state.doc;
  return numberField("Range of sight", trip.range, (range) => editTrip({ range }), {
    unit: units,
    min: 1e-9,
    placeholder: "any distance",
    clear: () => editTrip({ range: null }),
  });
}

function tripSection() {
  const [{ doc, picked }, point] = [state, pickedPoint()];
  const { start, heading, stops, patrol } = doc.trip;
  const several = stops.length > 1;
  /** @param {Point | null} at @param {number} index */
  const stop = (at, index) =>
    waypoint(
      { type: "stop", index },
      several ? `Stop ${index + 1}` : "Goal",
      at,
      several ? visitNumber(index) : icon("goal"),
      several && [
        iconButton(
          "up",
          `Visit stop ${index + 1} earlier`,
          () => editTrip({ stops: stops.toSpliced(index - 1, 2, stops[index], stops[index - 1]) }),
          { disabled: !index },
        ),
        iconButton("close", `Remove stop ${index + 1}`, () =>
          editTrip({ stops: stops.toSpliced(index, 1) }),
        ),
      ],
    );
  return section(
    "Trip",
    h(
      "ol.waypoints",
      {},
      waypoint({ type: "start", index: 0 }, "Start", start, icon("play")),
      !patrol && (stops.length ? stops : [null]).map(stop),
    ),
    picked && point && pointFields(point, (to) => movePoint(picked, to)),
    row(
      numberField("Heading", heading, (heading) => editTrip({ heading }), {
        unit: "°",
        min: -360,
        max: 360,
      }),
      patrol ? rangeField() : button("Add a stop", () => chooseTool("stop"), { icon: "plus" }),
    ),
    !patrol &&
      row(
        toggle("Come home", doc.trip.come_home, (come_home) => editTrip({ come_home })),
        several &&
          toggle("Best order", doc.trip.best_order, (best_order) => editTrip({ best_order })),
      ),
  );
}

function robotSection() {
  const [{ settings, session, doc }, robot] = [state, room()?.robot];
  const own = session.robots.some(([name]) => name === settings.robot[0]) ? [] : [settings.robot];
  const robots = [...own, ...session.robots];
  const options = [
    ...robots.map(([name], index) => [String(index), name]),
    ["point", "a point"],
    ["open", "Open a profile…"],
  ];
  /** @param {string} choice */
  const choose = (choice) => {
    if (choice === "open") pickFiles(".toml", openProfile);
    else
      configure(
        choice === "point"
          ? { point: true }
          : { robot: robots[Number(choice)], point: false, margin: null },
      );
    update();
  };
  if (!doc.units)
    return section("Robot", unitsField(), hint("Until the map has units, routes are for a point."));
  const chosen = settings.point
    ? "point"
    : String(robots.findIndex(([name]) => name === settings.robot[0]));
  return section(
    "Robot",
    row(
      selectField("Profile", chosen, options, choose),
      !settings.point &&
        numberField(
          "Margin",
          settings.margin ?? robot?.margin ?? null,
          (margin) => configure({ margin }),
          { unit: "mm", min: 0, max: 5000, clear: () => configure({ margin: null }) },
        ),
    ),
    robot &&
      !settings.point &&
      hint(
        `Its radius is ${rounded(robot.radius)} mm, and its centre stays inside the thin outline.`,
      ),
    toggle("Show how real runs drift", state.fan, (fan) => update({ fan })),
  );
}

function arrivalSection() {
  const { end_heading: parked, pause, patrol } = state.doc.trip;
  return (
    !patrol &&
    section(
      "On arrival",
      row(
        numberField("Wait at each stop", pause, (pause) => editTrip({ pause }), {
          unit: "s",
          min: 0,
          max: 3600,
        }),
        numberField("End facing", parked, (end_heading) => editTrip({ end_heading }), {
          unit: "°",
          min: -360,
          max: 360,
          placeholder: "any way",
          clear: () => editTrip({ end_heading: null }),
        }),
      ),
    )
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

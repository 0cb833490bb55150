// The map's trips, the stops of the one in hand, and what the robot does there.

import { visitNumber } from "../core/answers.js";
import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { edit, editTrip, state, toast, update } from "../core/store.js";
import {
  allTrips,
  emptyTrip,
  freeName,
  inOrder,
  isNameTaken,
  placeAt,
  showing,
  visitAt,
} from "../core/trips.js";
import { counted, rounded } from "../core/words.js";
import { movePoint, pickedPoint, removeStop } from "../map/editing.js";
import { chooseTool, firstTool } from "../map/tools.js";
import {
  button,
  hint,
  iconButton,
  linesField,
  numberField,
  row,
  section,
  select,
  selectField,
  textField,
  toggle,
} from "./controls.js";
import { pointFields } from "./inspector.js";

const ANGLE = { unit: "°", min: -360, max: 360 };

/** @param {Trip[]} trips @param {number} index */
function take(trips, index) {
  edit(showing(trips, index));
  update({ picked: null, tool: firstTool("plan") });
}

/** @param {Trip} trip */
function add(trip) {
  const trips = allTrips(state.doc);
  const named = { ...trip, name: freeName(state.doc, "trip"), robotAssumed: false };
  take([...trips, named], trips.length);
}

/** @param {string} name */
function rename(name) {
  const isOwn = name.toLowerCase() === state.doc.trip.name.toLowerCase();
  if (name && (isOwn || !isNameTaken(state.doc, name))) editTrip({ name });
  else toast("Each trip needs a name of its own.", true);
}

function tripChooser() {
  const [{ trip, tripIndex }, trips] = [state.doc, allTrips(state.doc)];
  const { start, heading, robot, margin } = trip;
  const options = trips.map(({ name }, index) => [String(index), name || "The map’s own"]);
  return [
    row(
      selectField("Which trip", String(tripIndex), options, (index) => take(trips, Number(index))),
      iconButton("plus", "New trip", () => add({ ...emptyTrip(), start, heading, robot, margin })),
      iconButton("copy", "Copy this trip", () => add(trip)),
      iconButton("trash", "Delete this trip", () => take(trips.toSpliced(tripIndex, 1), 0), {
        disabled: !tripIndex,
      }),
    ),
    tripIndex > 0 && textField("Name of the trip", trip.name, rename),
  ];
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
        title: picked.type === "start" ? "Its coordinates" : "Its coordinates, heading and steps",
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

/** @param {number} index */
function visitFields(index) {
  const { heading, steps } = visitAt(state.doc.trip, index);
  const { tripIndex } = state.doc;
  /** @param {Partial<Visit>} changes */
  const change = (changes) => {
    const { trip } = state.doc;
    const { visits } = inOrder(trip, [...trip.stops.keys()]);
    if (state.doc.tripIndex === tripIndex && index < visits.length)
      editTrip({ visits: visits.with(index, { ...visits[index], ...changes }) });
  };
  /** A slip is kept, so that it can be mended; the route then says what is wrong. @param {string[]} steps */
  const setSteps = (steps) => {
    change({ steps });
    call("steps", { steps }).catch(complain);
  };
  return [
    numberField("Face there", heading, (heading) => change({ heading }), {
      ...ANGLE,
      placeholder: "any way",
      clear: () => change({ heading: null }),
    }),
    linesField("Then do", steps, setSteps, "drive 60\nmotor A 90\ndrive -60"),
    hint("One a line: drive, turn, motor, wait, beep or button."),
  ];
}

/** @param {Point | null} at @param {number} index */
function stopRow(at, index) {
  const { trip } = state.doc;
  const [several, { heading, steps }] = [trip.stops.length > 1, visitAt(trip, index)];
  const earlier = () =>
    editTrip(inOrder(trip, [...trip.stops.keys()].toSpliced(index - 1, 2, index, index - 1)));
  const doings = [
    heading !== null && `${heading}°`,
    steps.length && counted(steps.length, "step"),
  ].filter(Boolean);
  return waypoint(
    { type: "stop", index },
    several ? `Stop ${index + 1}` : "Goal",
    at,
    several ? visitNumber(index) : icon("goal"),
    [
      doings.length > 0 && h("small.doings", {}, doings.join(", ")),
      several && iconButton("up", `Visit stop ${index + 1} earlier`, earlier, { disabled: !index }),
      several && iconButton("close", `Remove stop ${index + 1}`, () => removeStop(index)),
    ],
  );
}

export function tripSection() {
  const [{ doc, picked }, point] = [state, pickedPoint()];
  const { trip } = doc;
  const { start, heading, stops, patrol } = trip;
  return section(
    "Trip",
    tripChooser(),
    h(
      "ol.waypoints",
      {},
      waypoint({ type: "start", index: 0 }, "Start", start, icon("play")),
      !patrol && (stops.length ? stops : [null]).map(stopRow),
    ),
    picked && point
      ? h(
          "div.stack.picked",
          { "data-key": `${picked.type} ${picked.index}` },
          pointFields(point, (to) => movePoint(picked, to)),
          picked.type === "stop" && visitFields(picked.index),
        )
      : !patrol && stops.length > 0 && hint("Pick a stop to say what the robot does there."),
    row(
      numberField("Heading", heading, (heading) => editTrip({ heading }), ANGLE),
      patrol ? rangeField() : button("Add a stop", () => chooseTool("stop"), { icon: "plus" }),
    ),
    h(
      "div.grid",
      {},
      !patrol && toggle("Come home", trip.come_home, (come_home) => editTrip({ come_home })),
      toggle("May reverse", trip.reverse, (reverse) => editTrip({ reverse })),
      !patrol &&
        stops.length > 1 &&
        toggle("Best order", trip.best_order, (best_order) => editTrip({ best_order })),
      !patrol &&
        stops.length > 1 &&
        trip.best_order &&
        toggle("Last stays last", trip.keep_last, (keep_last) => editTrip({ keep_last })),
    ),
  );
}

export function arrivalSection() {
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

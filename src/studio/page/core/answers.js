// Everything that the library works out for the page, kept up with the state.

import { ApiError, call } from "./api.js";
import { writeMap } from "./model.js";
import { Query } from "./query.js";
import { DEFAULT_ROBOT, missingProfile, preset, profileText } from "./robots.js";
import { sameItems, shownTrip, state, update } from "./store.js";

/** The map that the server holds, and what it was made from. */
const opened = {
  room: /** @type {OpenedRoom | null} */ (null),
  key: /** @type {unknown[] | null} */ (null),
};

/** @type {Query<PlanAnswer | null>} */
export const plan = new Query("Planning");
/** @type {Query<Refusal>} */
const explanation = new Query("Trying smaller robots", 200);
/** @type {Query<Simulation & {route: number}>} */
export const simulation = new Query("Simulating", 120);
/** @type {Query<Sight>} */
export const sight = new Query("Looking round");
/** @type {Query<Guards>} */
export const guards = new Query("Placing guards", 100);
/** @type {Query<Lesson>} */
export const lesson = new Query("Recording the steps");
/** @type {Map<string, Query<CaptionedLayer>>} */
export const layers = new Map();

/** @type {Query<Described>} */
export const description = new Query("Reading the profile");

/** @type {Query<Remedies & {refused: unknown}>} */
export const readings = new Query("Trying other readings of the file");

export function allQueries() {
  return [
    description,
    plan,
    explanation,
    readings,
    simulation,
    sight,
    guards,
    lesson,
    ...layers.values(),
  ];
}

export function room() {
  return opened.room;
}

/** @param {Trip} [trip] */
export function objective(trip = shownTrip()) {
  return trip.objective ?? (trip.point ? null : opened.room?.objective) ?? "shortest";
}

/** The route to show. During a drag it may be a moment behind. */
export function route() {
  return plan.value && "route" in plan.value ? plan.value : null;
}

/** The route, if it is for the map and the trip exactly as they are. */
export function currentRoute() {
  return plan.fresh ? route() : null;
}

/** Which visit a stop is, counted from 1: the best order may differ from the list's. @param {number} index */
export function visitNumber(index) {
  const order = route()?.order;
  return String(1 + (order?.length === shownTrip().stops.length ? order.indexOf(index) : index));
}

export function refusal() {
  if (!plan.value || "route" in plan.value) return null;
  return (explanation.fresh && explanation.value) || plan.value;
}

export function currentSimulation() {
  return simulation.value?.route === route()?.route ? simulation.value : null;
}

/** Sends the map again: the server was restarted, or another tab has used it. */
export function resend() {
  opened.key = null;
  plan.retry();
}

function roomKey() {
  const { shapes, places, units, geoOrigin, unread, trip } = state.doc;
  return [shapes, places, units, geoOrigin, unread, profileText(), trip.margin, trip.point];
}

/** @param {AbortSignal} signal @returns {Promise<PlanAnswer | null>} */
async function openAndPlan(signal) {
  const [{ doc }, key, trip, robot] = [state, roomKey(), shownTrip(), profileText()];
  const missing = robot === null && !trip.point && missingProfile();
  if (!sameItems(key, opened.key)) {
    opened.key = null;
    // With no profile the room can still be measured and drawn, but gets no route.
    const request = {
      robot: robot ?? preset(DEFAULT_ROBOT),
      margin: doc.trip.margin,
      point: doc.trip.point || robot === null,
      unread: doc.unread,
    };
    try {
      opened.room = await call("room", request, { files: [writeMap(doc)], signal });
    } catch (error) {
      opened.room = null;
      throw error;
    }
    opened.key = key;
    update();
  }
  if (missing) throw new ApiError(missing);
  if (!trip.start || !(trip.patrol || trip.stops.length)) return null;
  return ask("plan", { ...trip, objective: objective(trip) }, signal);
}

/**
 * A call about the map that the server holds.
 * @template {keyof Answers} Name
 * @param {Name} name @param {object} request @param {AbortSignal} [signal]
 */
export async function ask(name, request, signal) {
  const [key, asked] = [opened.key, plan.value];
  try {
    return await call(name, { room: opened.room?.room, ...request }, { signal });
  } catch (error) {
    const ours =
      key && key === opened.key && (name === "plan" || (plan.fresh && plan.value === asked));
    // Only the tab in use takes the server back, or two would take turns for ever.
    if (ours && error instanceof ApiError && error.status === "stale" && document.hasFocus())
      resend();
    throw error;
  }
}

export function syncAnswers() {
  const [{ mode }, robot] = [state, profileText()];
  description.want(robot === null ? null : [robot], (signal) =>
    call("describe", { robot }, { signal }),
  );
  plan.want([...roomKey(), shownTrip()], openAndPlan);

  const answer = plan.fresh ? plan.value : null;
  const between = answer && "between" in answer ? answer.between : null;
  explanation.want(between ? [between] : null, (signal) => ask("explain", { between }, signal));
  const id = answer && "route" in answer && answer.commands ? answer.route : null;
  simulation.want(id === null ? null : [id], async (signal) => ({
    ...(await ask("simulate", { route: id }, signal)),
    route: id ?? 0,
  }));

  // What was worked out for the last map stays up until the server has the next.
  if (mode !== "learn" || sameItems(roomKey(), opened.key) || plan.error) syncLearning();
}

/** Whether the lesson is about the trip's start and its first stop. */
export function followsTrip() {
  return state.topic === "search" || state.topic === "fix";
}

function syncLearning() {
  const { doc, cursor, grown, topic, probe, seed } = state;
  const id = state.mode === "learn" ? opened.room?.room : undefined;
  /** @param {unknown} wanted @param {unknown[]} rest */
  const key = (wanted, ...rest) => (wanted && id !== undefined ? [id, ...rest] : null);

  for (const { name } of state.session.menus.layers) {
    if (!layers.has(name)) layers.set(name, new Query(`Building the ${name} layer`));
    const wanted = key(state.layers.includes(name), grown);
    layers.get(name)?.want(wanted, (signal) => ask("layer", { kind: name, grown }, signal));
  }
  const { range } = doc.trip;
  sight.want(key(state.sight && !topic && cursor, cursor, range), (signal) =>
    ask("see", { from: cursor, range }, signal),
  );
  guards.want(key(state.guards), (signal) => ask("guards", {}, signal));

  const from = (followsTrip() ? doc.trip.start : probe) ?? probe;
  const to = followsTrip() ? doc.trip.stops[0] : undefined;
  lesson.want(key(topic, topic, from, to, seed), (signal) =>
    ask("lesson", { topic, from, to, seed }, signal),
  );
}

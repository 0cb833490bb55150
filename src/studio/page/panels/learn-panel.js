// The Learn panel: lessons, sight, guards, patrols and layers.

import { followsTrip, guards, layers, lesson, plan, room, route, sight } from "../core/answers.js";
import { h, svg } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { shownLesson, step } from "../core/player.js";
import { editTrip, state, update } from "../core/store.js";
import { area, capital, counted, distance, title } from "../core/words.js";
import { layerInk, shownProbe } from "../map/paint-learn.js";
import { middle } from "../map/shapes.js";
import { toGrid } from "../map/tools.js";
import { refit, view } from "../map/view.js";
import { closeUp } from "./close-up.js";
import { button, hint, legend, problemNotice, section, toggle } from "./controls.js";
import { pointFields } from "./inspector.js";
import { patrolWords } from "./route-summary.js";
import { structure } from "./structure.js";
import { rangeField } from "./trip-sections.js";

/** @type {Record<string, {name: string, cost: string, about: string, key: string[][]}>} */
const TOPICS = {
  trapezoids: {
    name: "Trapezoidal map",
    cost: "O(n log n)",
    about:
      "Edges go in at random. Each end sends a wall up and down, and the trapezoids that the edge crosses are split and merged.",
    key: [
      ["focus", "The edge going in"],
      ["edge", "Edges already in"],
      ["new-cell", "Trapezoids that it made"],
    ],
  },
  locate: {
    name: "Point location",
    cost: "O(log n)",
    about:
      "The splits that built the trapezoidal map are its search structure. Drag the point, and follow it down.",
    key: [
      ["focus", "This question"],
      ["guide", "Earlier questions"],
      ["new-cell", "The answer"],
    ],
  },
  sweep: {
    name: "Rotational sweep",
    cost: "O(n log n)",
    about:
      "A ray turns once round the eye, and keeps the edges that it crosses in a balanced tree. Drag the eye.",
    key: [
      ["guide", "The ray"],
      ["active", "Active edges"],
      ["focus", "The nearest of them"],
      ["found", "Seen so far"],
    ],
  },
  search: {
    name: "Shortest path search",
    cost: "A*",
    about:
      "A shortest path bends only at corners of the obstacles, grown by the robot’s radius. Drag the robot or the goal.",
    key: [
      ["focus", "The way just proved"],
      ["edge", "Ways proved earlier"],
      ["guide", "The straight line on"],
    ],
  },
  monotone: {
    name: "Monotone triangulation",
    cost: "O(n log n)",
    about:
      "A sweep cuts the floor into pieces without cusps, and a stack cuts each piece into triangles.",
    key: [
      ["guide", "The sweep line"],
      ["edge", "Diagonals"],
      ["new-cell", "The piece in hand"],
      ["found", "Triangles"],
    ],
  },
  guards: {
    name: "The fewest guards",
    cost: "NP-hard",
    about:
      "Guards stand on vertices. The fewest that see a few witnesses are a lower bound, and what they miss gives more witnesses, until the bounds meet.",
    key: [
      ["new-cell", "Still unseen"],
      ["found", "Seen by the guards"],
    ],
  },
  fix: {
    name: "A position fix",
    cost: "EKF",
    about:
      "The robot carries an estimate of its pose, and the uncertainty of that. Odometry makes the uncertainty grow, and an echo from a known wall shrinks it. Drag the robot or the goal.",
    key: [
      ["active", "The way as it estimates it"],
      ["edge", "The true way"],
      ["new-cell", "Where it is, 95% sure"],
      ["focus", "The wall that it hears"],
    ],
  },
};

const STRUCTURE_KEY = [
  ["x-node", "Left or right of a vertex?"],
  ["y-node", "Below or above an edge?"],
  ["leaf", "A trapezoid"],
];
const CLOSE_UP_KEY = [
  ["y-node", "Where it truly is"],
  ["guide", "Its estimate one step ago"],
];

/** @param {string | null} topic */
function choose(topic) {
  const path = route()?.path;
  const leg = Math.floor(((path?.length ?? 0) - 1) / 2);
  const free = path && path.length > 1 ? middle(path[leg], path[leg + 1]) : state.doc.trip.start;
  const probe = state.probe ?? toGrid(free ?? [view.x, view.y], view.step(0.5));
  lesson.value = lesson.error = null;
  update({ topic, probe, position: 0, playing: false, picked: null });
  refit();
}

/** @param {string} topic */
function lessonPanel(topic) {
  const [{ name, about, key }, shown, probe] = [TOPICS[topic], shownLesson(), shownProbe()];
  const list = shown?.steps[step()].list ?? [];
  // A figure comes before the words, so that a projector shows all of it.
  const figure =
    shown &&
    (topic === "fix"
      ? [closeUp(shown, step()), legend(CLOSE_UP_KEY)]
      : shown.nodes.length > 0 && [structure(shown, step()), legend(STRUCTURE_KEY)]);
  return [
    section(
      name,
      button("All lessons and layers", () => choose(null), { icon: "back" }),
      figure,
      h("p", {}, about),
      lesson.error && problemNotice(lesson.error),
      !followsTrip() &&
        topic !== "guards" &&
        state.doc.shapes.some(({ kind }) => kind === "circle") &&
        hint("Circles count as octagons here, to keep the steps few."),
      shown?.cut_short && hint("Only the first steps on this large map are recorded."),
      legend(key),
      probe && pointFields(probe, (probe) => update({ probe })),
      (topic === "trapezoids" || topic === "locate") &&
        button("Another random order", () => update({ seed: state.seed + 1 }), { icon: "again" }),
    ),
    shown?.list_title &&
      section(
        shown.list_title,
        list.length
          ? h(
              "ol.held",
              {},
              list.map((item) => h("li", {}, item)),
            )
          : hint("Nothing at this step."),
      ),
  ];
}

/** @param {{error: Problem | null, value: unknown}} query @param {string | false | null | undefined} answer */
function noteOf({ error, value }, answer) {
  return error ? capital(error.message) : value ? answer : "Working…";
}

function seeing() {
  const [{ trip }, patrol, cover] = [state.doc, route(), guards.value];
  const whole = room()?.area;
  const seen = sight.value?.area
    ? `${area(sight.value.area)}${whole ? `, ${Math.round((100 * sight.value.area) / whole)}% of the floor` : ""}`
    : "Point at the floor";
  const proof =
    cover &&
    `${counted(cover.guards.length, "guard")}; ${cover.optimal ? "no fewer vertices see it all" : `at least ${cover.lower_bound} are needed`}`;
  const round = patrol?.patrol
    ? `${distance(patrol.length)}. ${patrolWords(patrol.patrol)}`
    : "Needs a free start, under Plan";
  return section(
    "Seeing the room",
    toggle("What the pointer sees", state.sight, (sight) => update({ sight }), {
      note: state.sight && (sight.error ? capital(sight.error.message) : seen),
    }),
    toggle("Guards", state.guards, (guards) => update({ guards }), {
      note: state.guards && noteOf(guards, proof),
    }),
    toggle("Patrol", trip.patrol, (patrol) => editTrip({ patrol }), {
      note: trip.patrol && noteOf({ error: plan.error, value: plan.fresh }, round),
    }),
    (state.sight || trip.patrol) && rangeField(),
  );
}

/** @param {Choice} choice @param {number} index */
function layerToggle({ name, help }, index) {
  const [on, query, { stroke, dash }] = [
    state.layers.includes(name),
    layers.get(name),
    layerInk(index),
  ];
  const line = svg("path", {
    d: "M1 4H35",
    class: stroke,
    "stroke-dasharray": state.layers.length < 2 ? "" : dash.join(" "),
  });
  /** @param {boolean} wanted */
  const set = (wanted) =>
    update({
      layers: wanted ? [...state.layers, name] : state.layers.filter((other) => other !== name),
    });
  return toggle(title(name), on, set, {
    title: help,
    note: on && query && noteOf(query, query.value?.caption),
    sample: svg("svg", { class: "sample", viewBox: "0 0 36 8", "aria-hidden": "true" }, line),
  });
}

export function learnPanel() {
  if (state.topic) return lessonPanel(state.topic);
  const topics = Object.entries(TOPICS).map(([topic, { name, cost }]) =>
    h(
      "li",
      {},
      h(
        "button.quiet",
        { type: "button", onclick: () => choose(topic) },
        icon("play"),
        h("span.grow", {}, name),
        h("small", {}, cost),
      ),
    ),
  );
  return [
    section("Step through an algorithm", h("ul.topics", {}, topics)),
    seeing(),
    section(
      "Layers",
      h("div.list", {}, state.session.menus.layers.map(layerToggle)),
      toggle("Grow obstacles by the robot’s radius", state.grown, (grown) => update({ grown })),
    ),
  ];
}

// The Draw panel: what is picked, the room's things, the grid and the picture to trace.

import { plan, room } from "../core/answers.js";
import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { MILLIMETRES } from "../core/lengths.js";
import { kindTitle } from "../core/model.js";
import { configure, edit, state, update } from "../core/store.js";
import { area, rounded } from "../core/words.js";
import { pickedIndices } from "../map/editing.js";
import { keepSketch } from "../map/tools.js";
import { gridStep } from "../map/view.js";
import { backdropSection, scaleSection } from "./backdrop.js";
import {
  figure,
  hint,
  numberField,
  problemNotice,
  row,
  section,
  selectField,
  toggle,
} from "./controls.js";
import { inspector } from "./inspector.js";

const MAX_LISTED = 100;

export function unitsField() {
  const { units } = state.doc;
  const options = [
    ...(units ? [] : [["", "Not stated"]]),
    ...Object.keys(MILLIMETRES).map((name) => [name]),
  ];
  return selectField("The numbers are in", units ?? "", options, (units) =>
    edit({ units: units || null }),
  );
}

function things() {
  const { doc, picked } = state;
  /** @param {Picked["type"]} type @param {number} index @param {string} symbol @param {string} name */
  const item = (type, index, symbol, name) => {
    const pick = () => {
      keepSketch();
      update({ picked: { type, index }, tool: "select" });
    };
    const pressed =
      picked?.type === type && (picked.index === index || pickedIndices().includes(index));
    return h(
      "li",
      {},
      h(
        "button.quiet",
        { type: "button", "aria-pressed": pressed, onclick: pick },
        icon(symbol),
        h("span", {}, name),
      ),
    );
  };
  const unlisted =
    Math.max(0, doc.shapes.length - MAX_LISTED) + Math.max(0, doc.places.length - MAX_LISTED);
  return section(
    "In the room",
    h(
      "ul.things",
      {},
      doc.shapes
        .slice(0, MAX_LISTED)
        .map((shape, index) =>
          item("shape", index, shape.floor ? "floor" : shape.kind, shape.name || kindTitle(shape)),
        ),
      doc.places.slice(0, MAX_LISTED).map(({ name }, index) => item("place", index, "place", name)),
    ),
    unlisted > 0 && hint(`And ${unlisted} more: pick them on the map.`),
    !doc.shapes.some((shape) => shape.floor) && hint("With no floor outline, the plane is open."),
    doc.shapes.length < 2 &&
      hint("Add furniture and walls with the tools on the left, then go to Plan."),
  );
}

export function drawPanel() {
  const [{ doc, settings }, facts] = [state, room()];
  return [
    scaleSection(),
    state.tool === "door" &&
      section(
        "Door",
        numberField("Width of the door", settings.door, (door) => configure({ door }), {
          unit: "mm",
          min: 10,
          max: 10_000,
        }),
      ),
    inspector(),
    !facts && plan.error && !state.outage && section("Check the map", problemNotice(plan.error)),
    section(
      "Room",
      h(
        "dl.figures",
        {},
        figure("Free floor", facts ? (facts.area === null ? "open" : area(facts.area)) : "–"),
        figure("Vertices", facts?.vertices.toLocaleString("en") ?? "–"),
      ),
      row(
        unitsField(),
        numberField("Grid", settings.grid, (grid) => configure({ grid }), {
          unit: doc.units,
          min: 1e-9,
          placeholder: doc.backdrop ? "none over a picture" : `auto: ${rounded(gridStep())}`,
          clear: () => configure({ grid: null }),
        }),
      ),
      toggle("Snap to the grid and to corners", settings.snap, (snap) => configure({ snap })),
    ),
    things(),
    backdropSection(),
  ];
}

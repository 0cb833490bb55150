// The Draw panel: what is picked, the room's things, the grid and the picture to trace.

import { plan, room } from "../core/answers.js";
import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { MILLIMETRES } from "../core/lengths.js";
import { kindTitle } from "../core/model.js";
import { configure, edit, state, update } from "../core/store.js";
import { area, measure, rounded } from "../core/words.js";
import { changeDoor, lastDoor } from "../map/doors.js";
import { pickedIndices } from "../map/editing.js";
import { convertUnits } from "../map/scaling.js";
import { chooseTool, keepSketch } from "../map/tools.js";
import { gridStep } from "../map/view.js";
import { backdropSection, scaleSection } from "./backdrop.js";
import {
  button,
  dialog,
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

/** Other units may mean that the numbers were misread, or that the user thinks in those. @param {string} units */
function changeUnits(units) {
  const before = state.doc.units;
  keepSketch();
  if (!before) return edit({ units });
  /** @param {() => unknown} act */
  const closing = (act) => () => {
    update({ dialog: null });
    act();
  };
  const text = `Converting keeps the room’s size. Keeping the numbers makes 1 ${before} of it 1 ${units}, and so ${rounded(MILLIMETRES[units] / MILLIMETRES[before], 3)} times as large.`;
  const choices = [
    button(
      "Keep the numbers",
      closing(() => edit({ units })),
    ),
    button(
      "Convert",
      closing(() => convertUnits(units)),
      { primary: true },
    ),
  ];
  update({ dialog: () => dialog(`From ${before} to ${units}`, h("p", {}, text), choices) });
}

export function unitsField() {
  const { units } = state.doc;
  const options = [
    ...(units ? [] : [["", "Not stated"]]),
    ...Object.keys(MILLIMETRES).map((name) => [name]),
  ];
  return selectField("The numbers are in", units ?? "", options, changeUnits);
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

function doorSections() {
  const [{ settings, doc }, door] = [state, lastDoor()];
  const unit = doc.units;
  return [
    section(
      "Door",
      numberField("Width of the door", settings.door, (door) => configure({ door }), {
        unit: "mm",
        min: 10,
        max: 10_000,
      }),
    ),
    door &&
      section(
        "The door just cut",
        row(
          numberField("From the marked corner", door.offset, (offset) => changeDoor({ offset }), {
            unit,
            min: 0,
          }),
          numberField("Its width", door.width, (width) => changeDoor({ width }), {
            unit,
            min: 1e-6,
          }),
        ),
      ),
  ];
}

export function drawPanel() {
  const [{ doc, settings }, facts] = [state, room()];
  return [
    scaleSection(),
    state.tool === "door" && doorSections(),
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
          placeholder: doc.backdrop
            ? "none over a picture"
            : `auto: ${doc.units === "ft" ? measure(gridStep()) : rounded(gridStep())}`,
          clear: () => configure({ grid: null }),
        }),
      ),
      toggle("Snap to the grid and to corners", settings.snap, (snap) => configure({ snap })),
      button("Scale the drawing", () => chooseTool("rescale"), { icon: "ruler" }),
    ),
    things(),
    backdropSection(),
  ];
}

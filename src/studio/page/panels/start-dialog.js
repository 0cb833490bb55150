// The ways to begin: an empty floor, a bundled or random room, or a file.

import { call, complain } from "../core/api.js";
import { h } from "../core/dom.js";
import { MILLIMETRES } from "../core/lengths.js";
import { emptyFloor, readMap } from "../core/model.js";
import { state, update } from "../core/store.js";
import { title } from "../core/words.js";
import { chooseFiles } from "../files.js";
import { givenDoc, openDoc, openWork, pickFiles } from "../opening.js";
import { traceOver } from "./backdrop.js";
import { button, dialog, hint, numberField, row, section, selectField } from "./controls.js";
import { thumbnail } from "./thumbnails.js";

const form = { units: "mm", width: 4000, height: 3000, kind: "", vertices: 120 };
/** @type {Doc[] | undefined} */
let examples;

/** @param {Partial<typeof form>} changes */
function fill(changes) {
  Object.assign(form, changes);
  update();
}

/** @param {string} units */
function changeUnits(units) {
  /** @param {number} length */
  const converted = (length) =>
    Number(((length * MILLIMETRES[form.units]) / MILLIMETRES[units]).toPrecision(3));
  fill({ units, width: converted(form.width), height: converted(form.height) });
}

async function openRandom() {
  const [{ kind, vertices }, seed] = [form, Math.floor(Math.random() * 10_000)];
  try {
    const { map } = await call("generate", { kind, vertices: Math.round(vertices), seed });
    openWork(readMap(map, `${kind}-${seed}.json`));
  } catch (error) {
    complain(error);
  }
}

async function reopenGiven() {
  try {
    const session = await call("session");
    const { file } = session;
    update({ session });
    if (!file?.map) return complain(file?.error?.message ?? "the file is not there");
    if (openDoc(givenDoc(file), "plan")) update({ saved: state.doc, revision: file.revision });
  } catch (error) {
    complain(error);
  }
}

/** @param {Doc} doc */
function askToDiscard(doc) {
  const discard = () =>
    update({ shelf: state.shelf.filter((other) => other !== doc), dialog: startDialog });
  const choices = [
    button("Keep it", () => update({ dialog: startDialog })),
    button("Discard it", discard, { primary: true }),
  ];
  const text = h("p", {}, "No file holds this room as it is here.");
  update({ dialog: () => dialog(`Discard ${doc.name}?`, text, choices) });
}

/** @param {Doc} doc */
function shelfCard(doc) {
  const open = () => openDoc(doc, "draw");
  return h(
    "div.stack",
    {},
    h("button.card", { type: "button", onclick: open }, thumbnail(doc.id, doc), doc.name),
    button("Discard", () => askToDiscard(doc), { icon: "trash" }),
  );
}

export function startDialog() {
  const { menus, file } = state.session;
  const { units, width, height } = form;
  examples ??= state.session.examples.map(([name, text]) => readMap(text, name));
  form.kind ||= menus.generators[0].name;
  /** @param {Doc} doc */
  const card = (doc) =>
    h(
      "button.card",
      { type: "button", onclick: () => openDoc(doc, "plan") },
      thumbnail(doc.name, doc),
      title(doc.name),
    );
  const content = [
    state.shelf.length > 0 &&
      section("Unsaved rooms", h("div.cards.shelf", {}, state.shelf.toReversed().map(shelfCard))),
    h(
      "div.columns",
      {},
      section(
        "An empty floor",
        row(
          numberField("Width", width, (width) => fill({ width }), { unit: units, min: 1e-6 }),
          numberField("Depth", height, (height) => fill({ height }), { unit: units, min: 1e-6 }),
          selectField(
            "Units",
            units,
            Object.keys(MILLIMETRES).map((name) => [name]),
            changeUnits,
          ),
        ),
        button(
          "Start drawing",
          () => openDoc(emptyFloor(form.units, form.width, form.height), "draw"),
          { icon: "draw", primary: true },
        ),
      ),
      section(
        "Your own plan",
        hint(
          "JSON, SVG, PDF, DXF, GeoJSON, Sweet Home 3D, WKT, a ROS or Valetudo map, or a picture. You can also drop a file on the page.",
        ),
        row(
          button("Open a file", chooseFiles, { icon: "open" }),
          button(
            "Trace a photo",
            () => pickFiles("image/*", ([picture]) => traceOver(picture, true)),
            { icon: "picture" },
          ),
        ),
        file?.map && button(`Reopen ${file.name}`, reopenGiven, { icon: "again" }),
      ),
      section(
        "A random room",
        row(
          selectField(
            "Kind",
            form.kind,
            menus.generators.map(({ name }) => [name, title(name)]),
            (kind) => fill({ kind }),
          ),
          numberField("Vertices", form.vertices, (vertices) => fill({ vertices }), {
            min: 3,
            max: 100_000,
          }),
        ),
        button("Generate", openRandom, { icon: "again" }),
      ),
    ),
    section("Or a ready room", h("div.cards", {}, examples.map(card))),
  ];
  return dialog("Where will the robot drive?", content, null, true);
}

// Random sequences of what a user does. After each step: nothing that was made is lost without a
// question, the files hold what is shown unless the bar says otherwise, and the page's export is
// the command line's. NXTPATH_SEEDS says how many sequences are tried.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ROOM, readJson, saved, scriptOf, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();
const SEEDS = Number(process.env.NXTPATH_SEEDS ?? 1);
const TYRES = "Tyres’ diameter";

/** Whole numbers below a bound, from a linear congruential generator. */
function generator(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** What the page holds, as text that is the same for the same work. */
function look({ page }) {
  return page.evaluate(async () => {
    await (await import("/core/profile.js")).settle();
    const { state } = await import("/core/store.js");
    const { allTrips } = await import("/core/trips.js");
    const text = (doc) =>
      JSON.stringify([
        doc.units,
        doc.shapes,
        doc.places,
        allTrips(doc),
        doc.tripIndex,
        doc.profiles,
      ]);
    const { doc } = state;
    return {
      shown: text(doc),
      past: state.past.map(text),
      future: state.future.map(text),
      shelf: state.shelf.map(text),
      trip: doc.trip,
      trips: allTrips(doc),
      obstacles: doc.shapes.filter(({ floor }) => !floor).length,
      profiles: doc.profiles,
    };
  });
}

async function says(tab, text) {
  await tab.nextFrame();
  return (await tab.page.getByText(text).count()) > 0;
}

function filesBeside(file) {
  const read = (name) => [name, readFileSync(join(dirname(file), name), "utf8")];
  return Object.fromEntries(readdirSync(dirname(file)).map(read));
}

/** Returns whether it had to give leave to overwrite something. */
async function save(tab) {
  const { page, press } = tab;
  await page.evaluate(async () => (await import("/core/store.js")).update({ toast: null }));
  await page.locator("#toast div").waitFor({ state: "detached" });
  await press("Save");
  const [done, question] = [
    page.getByText(/^Saved room.json/),
    page.getByRole("button", { name: "Overwrite" }),
  ];
  for (let wasAsked = false; ; wasAsked = true) {
    await done.or(question).first().waitFor();
    if (await done.count()) return wasAsked;
    await question.click();
    await page.evaluate(async () => {
      const { isSaving } = await import("/saving.js");
      while (isSaving()) await new Promise(requestAnimationFrame);
    });
    await tab.nextFrame();
  }
}

/** Each makes one step of Undo. Furniture goes above y = 2000 and stops below it, so there is always a route. */
const EDITS = {
  async furniture(tab, random) {
    const x = 200 * (1 + random(15));
    await tab.press("Draw");
    await tab.press("Rectangle");
    await tab.drag([x, 2200], [x + 400, 2600]);
  },
  async heading(tab, random) {
    await tab.press("Plan");
    await tab.type("Heading", random(360) + 0.5);
  },
  async stop(tab, random) {
    await tab.press("Plan");
    await tab.press("Add a stop");
    await tab.click([800 + random(2600), 600 + random(1000)]);
  },
  async margin(tab, random) {
    await tab.press("Plan");
    await tab.type("Margin", 10.5 + random(80));
  },
  async copyTrip(tab) {
    await tab.press("Plan");
    await tab.press("Copy this trip");
  },
  async chooseTrip(tab, random) {
    await tab.press("Plan");
    await tab.nextFrame();
    const list = tab.page.getByLabel("Which trip");
    await list.selectOption({ index: random(await list.locator("option").count()) });
  },
  async preset(tab, random) {
    await tab.press("Plan");
    await tab.choose("Profile", ["tribot", "nxt2", "education"][random(3)]);
  },
  async tyres(tab, random) {
    await tab.press("Robot");
    await tab.type(TYRES, 40.1 + random(40));
  },
  async profile(tab, random) {
    const name = `ours ${random(1e6)}.toml`;
    await tab.drop(name, `wheel_diameter = ${40 + random(40)}`);
    await tab.sees(`The robot is now ${name}`);
  },
};

/** Each puts another room of the same size in the place of this one. */
const OPENINGS = {
  async map(tab, random) {
    const name = `chair ${random(1e6)}`;
    await tab.drop(
      "other.json",
      JSON.stringify({ ...ROOM, obstacles: [{ name, circle: [300, 2700, 90] }] }),
    );
    await tab.page.evaluate(async (name) => {
      const { state } = await import("/core/store.js");
      while (!state.doc.shapes.some((shape) => shape.name === name))
        await new Promise(requestAnimationFrame);
    }, name);
  },
  async drawing(tab, random) {
    await tab.drop(
      "plan.svg",
      `<svg xmlns="http://www.w3.org/2000/svg" width="4000mm" height="3000mm" viewBox="0 0 4000 3000">
        <rect width="4000" height="3000" fill="#eee"/><rect x="${random(3000)}" width="300" height="300"/></svg>`,
    );
    await tab.figure("Size", "4000 × 3000");
    await tab.openImport();
  },
  async blank(tab) {
    await tab.press("New");
    await tab.press("Start drawing");
  },
};

async function checkUndo(tab, before) {
  const after = await look(tab);
  if (after.shown === before.shown) return;
  await tab.press("Undo");
  assert.equal((await look(tab)).shown, before.shown, "Undo brings back what was there");
  await tab.press("Redo");
  assert.equal((await look(tab)).shown, after.shown, "Redo brings back the step");
}

/** A reload may put a newer file on top of the history, but takes nothing out of it. */
function checkKept(before, after, haveFilesChanged) {
  if (!haveFilesChanged) return assert.deepEqual(after, before);
  const reachable = [after.shown, ...after.past, ...after.shelf];
  for (const work of [before.shown, ...before.past, ...before.shelf])
    assert.ok(reachable.includes(work));
}

async function checkFiles(tab, file) {
  const [{ trip, trips, obstacles, profiles }, map] = [await look(tab), readJson(file)];
  assert.equal(map.obstacles?.length ?? 0, obstacles);
  for (const [name, text] of Object.entries(profiles)) assert.equal(filesBeside(file)[name], text);
  for (const { name, stops } of trips.slice(1))
    assert.equal(map.trips[name].stops.length, stops.length);
  const name = trip.name || (map.trips?.main && "main");
  assert.equal(await tab.script(), scriptOf(file, name));
  // Of the exports, this one has the wheels.
  const { robot } = JSON.parse(await tab.exported("JSON"));
  assert.deepEqual(robot, JSON.parse(scriptOf(file, name, "json")).robot);
}

async function runSequence(t, seed) {
  const [random, file] = [generator(seed), saved(t, { ...ROOM, obstacles: [] })];
  const tab = await visit(t, browser, [file]);
  // The files as this tab last read or wrote them, and whether it has unsaved work of its own.
  let [known, hasWork] = [filesBeside(file), false];
  const haveFilesChanged = () => JSON.stringify(filesBeside(file)) !== JSON.stringify(known);

  const steps = {};
  for (const [name, edit] of Object.entries(EDITS))
    steps[name] = async (before) => {
      await edit(tab, random);
      await checkUndo(tab, before);
      hasWork ||= name !== "chooseTrip" && name !== "preset";
    };
  for (const [name, open] of Object.entries(OPENINGS))
    steps[name] = async (before) => {
      const wasUnsaved = hasWork && (await says(tab, /^unsaved$/));
      await open(tab, random);
      if (wasUnsaved) assert.ok((await look(tab)).shelf.includes(before.shown), "it is under New");
      await checkUndo(tab, before);
      if (name === "map") return (hasWork = false);
      await tab.press("Plan");
      await tab.click([500, 500]);
      await tab.click([3000, 1000]);
      hasWork = true;
    };
  const comeBack = (how) => async (before) => {
    await how();
    const after = await look(tab);
    checkKept(before, after, haveFilesChanged());
    if (
      after.past.length > before.past.length &&
      (await says(tab, "room.json has changed, and is shown"))
    )
      [known, hasWork] = [filesBeside(file), false];
  };
  Object.assign(steps, {
    reload: comeBack(tab.reload),
    restart: comeBack(tab.restart),
    async undo({ past }) {
      // A room with no trip yet would leave nothing to export.
      if (!past.length || JSON.parse(past.at(-1))[3].some(({ stops }) => !stops.length)) return;
      await tab.press("Undo");
      hasWork = false;
    },
    async save() {
      const isOthers = filesBeside(file)["room.json"] !== known["room.json"];
      assert.ok((await save(tab)) || !isOthers, "another tab's save is not overwritten unasked");
      await tab.isSaved(true);
      [known, hasWork] = [filesBeside(file), false];
    },
    async otherTab() {
      const other = await tab.openTab();
      await EDITS.furniture(other, random);
      await save(other);
      await checkFiles(other, file);
      await other.page.close();
      await tab.page.bringToFront();
      await tab.isSaved(false);
    },
  });

  // Every kind of step comes once in a random order, and those that read or write come more often.
  const deck = [
    ...Object.keys(steps),
    ...Array(5).fill("save"),
    "reload",
    "undo",
    "tyres",
    "copyTrip",
  ];
  const done = [];
  while (deck.length) {
    const [name] = deck.splice(random(deck.length), 1);
    done.push(name);
    try {
      await steps[name](await look(tab));
      if (!(await says(tab, /^unsaved$/))) await checkFiles(tab, file);
    } catch (error) {
      throw new Error(`after ${done.join(", ")}: ${error.message}`, { cause: error });
    }
  }
}

for (let seed = 1; seed <= SEEDS; seed++) test(`sequence ${seed}`, (t) => runSequence(t, seed));

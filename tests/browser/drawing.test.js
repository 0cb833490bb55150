// Rooms, doors, units and scales.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { BINARY, ROOM, readJson, saved, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();

/** The length of the command line's shortest path for a point, or null if there is none. */
function distance(file, from, to) {
  const flags = ["plan", file, "--from", `${from}`, "--to", `${to}`, "--radius", "0", "--json"];
  try {
    return JSON.parse(execFileSync(BINARY, [...flags, "--quiet"])).length;
  } catch (error) {
    assert.equal(JSON.parse(error.stdout).status, "no-route");
    return null;
  }
}

async function save({ press, isSaved }) {
  await isSaved(false);
  await press("Save");
  await isSaved(true);
}

// The first rounds down and the second up.
for (const inches of [1, 2])
  test(`a room typed beside one of 17'${inches}" keeps the wall between them, until it has a door`, async (t) => {
    const file = saved(t, ROOM);
    const user = await visit(t, browser, [file]);
    const { page, press, click, type, choose, walk, holds, sees, shoot } = user;
    const width = 17 + inches / 12;
    await press("New");
    await choose("Units", "ft");
    await type("Width", `17'${inches}"`);
    await type("Depth", `12'6"`);
    await press("Start drawing");
    await press("Floor outline");
    await click([width, 0]);
    await page.keyboard.type("3 cubits\n");
    await sees("unknown unit");
    await walk(["Right", `20'4"`], ["Up", `12'6"`], ["Left", `20'4"`], ["Down", `12'6"`]);
    await sees("A wall stands between the rooms");
    await holds("Width", `20' 4"`);
    const [x] = await user.pixel([width + 20, 6]);
    assert.ok(x < 1000, "the view has followed the walls");
    await press("Save");
    await press("Overwrite");
    await user.isSaved(true);
    assert.equal(distance(file, [5, 3], [30, 3]), null);

    await press("Door");
    await click([width, 5]);
    await type("From the marked corner", `2'`);
    await holds("From the marked corner", "2'");
    await type("Its width", `2'8"`);
    await holds("Its width", `2' 8"`);
    await shoot("door");
    await save(user);
    const jambs = readJson(file).obstacles.flatMap(({ wall }) => wall.map(([, y]) => y));
    assert.deepEqual(
      jambs.map((y) => Math.round(12 * y)).sort((a, b) => a - b),
      [0, 24, 56, 150],
    );
    assert.equal(distance(file, [5, 3], [30, 3]), 25);
  });

test("a room in the notch of an L keeps the L", async (t) => {
  const boundary = [
    [0, 0],
    [4000, 0],
    [4000, 1000],
    [2000, 1000],
    [2000, 3000],
    [0, 3000],
  ];
  const file = saved(t, { ...ROOM, boundary });
  const user = await visit(t, browser, [file], { touch: true });
  await user.press("Draw");
  await user.press("Floor outline");
  for (const corner of [
    [2000, 1000],
    [4000, 1000],
    [4000, 3000],
    [2000, 3000],
    [2000, 1000],
  ])
    await user.click(corner);
  await user.figure("Free floor", "12 m²");
  await save(user);
  assert.equal(distance(file, [500, 500], [3000, 2000]), null);
  assert.equal(distance(file, [500, 500], [3500, 500]), 3000);
});

test("a doorway goes square through a polygon or a gap between floors, and spares the furniture", async (t) => {
  const box = (x, y, right, top) => [
    [x, y],
    [right, y],
    [right, top],
    [x, top],
  ];
  const shelf = { name: "shelf", polygon: box(2100, 1700, 2400, 2900) };
  const file = saved(t, {
    units: "mm",
    floor: [box(0, 0, 4000, 3000), box(4200, 0, 6000, 3000)],
    obstacles: [box(1900, 0, 2100, 3000), shelf],
  });
  const user = await visit(t, browser, [file]);
  const { press, click, sees, figure, shoot } = user;
  await press("Draw");
  await press("Door");
  await click([0, 1500]);
  await sees("No other room lies behind this wall");
  await click([1950, 1500]);
  await figure("Free floor", "16.6 m²");
  await click([4050, 1500]);
  await figure("Free floor", "16.8 m²");
  await shoot("doorways");
  await save(user);
  const { obstacles } = readJson(file);
  assert.deepEqual(obstacles.at(-1), shelf);
  const heights = obstacles.slice(0, 2).flatMap((piece) => piece.map(([, y]) => y));
  assert.deepEqual(
    [...new Set(heights)].sort((a, b) => a - b),
    [0, 1100, 1900, 3000],
  );
  assert.equal(distance(file, [500, 1500], [5500, 1500]), 5000);
});

test("a drawing is converted to other units, and scaled by a length or a ratio", async (t) => {
  const { page, press, click, type, choose, figure } = await visit(t, browser, [saved(t, ROOM)]);
  await press("Draw");
  await choose("The numbers are in", "ft");
  await press("Convert");
  await figure("Free floor", "129 ft²");
  await press("Plan");
  await figure("Length", `9' 10 1/8"`);
  await press("Undo");
  await press("Draw");
  await choose("The numbers are in", "cm");
  await press("Keep the numbers");
  await figure("Free floor", "1200 m²");
  await press("Scale the drawing");
  await click([0, 0]);
  await click([4000, 0]);
  await page.keyboard.type("2m\n");
  await figure("Free floor", /^3 m²/);
  await press("Scale the drawing");
  await type("Or the scale that it is drawn at", "1:3");
  await figure("Free floor", "27 m²");
  await press("Plan");
  await figure("Length", "4.50 m");
});

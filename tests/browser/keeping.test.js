// Nothing is lost, and nothing is misread.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { parseLength } from "../../src/studio/page/core/lengths.js";
import { ROOM, downloaded, saved, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();

test("lengths are read as the command line reads them", () => {
  for (const [text, expected] of JSON.parse(readFileSync("tests/lengths.json", "utf8"))) {
    if (typeof expected === "number") assert.equal(parseLength(text, "mm"), expected, text);
    else assert.throws(() => parseLength(text, "mm"), new RegExp(expected), text);
  }
});

test("fields take feet, commas and units, and refuse what is ambiguous", async (t) => {
  const { page, press, type, figure, sees, choose } = await visit(t, browser);
  await choose("Units", "m");
  await type("Width", `16'5"`);
  await type("Depth", "3,5");
  await type("Depth", "1,250");
  await sees("may mark decimals or thousands");
  await press("Start drawing");
  await figure("Free floor", "17.5 m²");
  const { boundary } = JSON.parse(await downloaded(page, () => press("Save")));
  assert.deepEqual(boundary[2], [5.0038, 3.5]);
});

test("two tabs keep two drafts, and one that is closed is found again", async (t) => {
  const first = await visit(t, browser, [saved(t, ROOM)]);
  const second = await first.openTab();
  const headings = [
    [second, "20"],
    [first, "10"],
  ];
  for (const [tab, heading] of headings) await tab.type("Heading", heading);
  for (const [tab, heading] of headings) {
    await tab.page.reload();
    await tab.page.locator(`[aria-label="Heading"][value="${heading}"]`).waitFor();
  }
  await second.page.close();
  await (await first.openTab()).page.locator('[aria-label="Heading"][value="20"]').waitFor();
});

test("every stop is saved, and files that change on the disk are said and taken", async (t) => {
  const file = saved(t, ROOM);
  const profile = file.replace("room.json", "mine.toml");
  writeFileSync(profile, "radius = 100");
  const { page, press, click, figure, sees } = await visit(t, browser, [file, "--robot", profile]);
  await sees("Its radius is 100 mm");
  await press("Add a stop");
  await click([3500, 2500]);
  await figure("Length", /(4\.99|5\.0\d) m/);
  await press("Save");
  await sees("Its trips: main");
  assert.equal(JSON.parse(readFileSync(file, "utf8")).trips.main.stops.length, 2);

  writeFileSync(file, JSON.stringify({ ...ROOM, obstacles: [{ circle: [2000, 2000, 100] }] }));
  writeFileSync(profile, "radius = 120");
  await page.reload();
  await sees("room.json has changed");
  await sees("Its radius is 120 mm");
  await figure("Length", /(4\.99|5\.0\d) m/);
});

test("a leg is moved and not resized, and several shapes change together", async (t) => {
  const legs = [1000, 1600].map((x) => ({ rect: [x, 1000, 40, 40] }));
  const wall = {
    wall: [
      [3000, 0],
      [3000, 3000],
    ],
    thickness: 100,
  };
  const file = saved(t, { ...ROOM, obstacles: [...legs, wall] });
  const { page, press, click, drag, type, sees } = await visit(t, browser, [file]);
  await press("Draw");
  await click([1020, 1020]);
  await drag([1020, 1020], [1020, 1520]);
  await page.keyboard.down("Shift");
  await drag([800, 800], [1900, 1800]);
  await page.keyboard.up("Shift");
  await sees("2 shapes");
  await page.getByLabel("Movable").check();
  await drag([1620, 1020], [1820, 1020]);
  await press("Door");
  await type("Width of the door", "90cm");
  await click([3000, 1500]);
  await press("Save");
  await sees("Saved room.json");
  assert.deepEqual(JSON.parse(readFileSync(file, "utf8")).obstacles, [
    { rect: [1200, 1500, 40, 40], movable: true },
    { rect: [1800, 1000, 40, 40], movable: true },
    {
      ...wall,
      wall: [
        [3000, 0],
        [3000, 1050],
      ],
    },
    {
      ...wall,
      wall: [
        [3000, 1950],
        [3000, 3000],
      ],
    },
  ]);
});

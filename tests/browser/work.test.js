// Work outlasts another room, a reload, another tab and a new release.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ROOM, freshFolder, readJson, saved, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();
const PLAN = `<svg xmlns="http://www.w3.org/2000/svg" width="60mm" height="40mm" viewBox="0 0 60 40">
  <rect id="room" width="60" height="40" fill="#eee"/>
  <rect id="rug" x="20" y="10" width="20" height="20"/>
  <rect id="desk" x="50" width="10" height="10"/>
</svg>`;

test("a room that was left comes back after a reload, by Undo or from New", async (t) => {
  const user = await visit(t, browser, [saved(t, ROOM)], { touch: true });
  const { page, press, click, figure, reload, sees, shoot } = user;
  await press("Draw");
  await press("Rectangle");
  await click([1000, 1000]);
  await click([2000, 2000]);
  await press("New");
  await press("Maze");
  await sees("room.json was not saved");
  await reload();
  await press("Undo");
  await press("Draw");
  await figure("Free floor", "11 m²");
  await press("Redo");
  await reload();
  await press("New");
  await shoot("unsaved-rooms");
  await page.getByLabel("Unsaved rooms").getByRole("button", { name: "room.json" }).tap();
  await figure("Free floor", "11 m²");
});

test("an import keeps its mends at another scale, outlasts a reload, and is saved in the given file", async (t) => {
  const file = join(freshFolder(t), "home.json");
  const user = await visit(t, browser, [file]);
  const { page, press, type, figure, reload, sees, drop } = user;
  await drop("plan.svg", PLAN);
  await figure("Size", "60 × 40 mm");
  await page.locator(".import canvas").click();
  await press("Nothing");
  await type("Scale", "1:80");
  await figure("Size", "4800 × 3200 mm");
  await user.openImport();
  await reload();
  await press("Draw");
  await figure("Free floor", "14.7 m²");
  await press("Save");
  await sees("Saved home.json");
  assert.deepEqual(
    readJson(file).obstacles.map(({ name }) => name),
    ["desk"],
  );

  await press("New");
  await press("Start drawing");
  await user.isSaved(false);
  await press("Save");
  await sees("The file holds another room");
  assert.equal(readJson(file).obstacles.length, 1);
  await press("Overwrite");
  await user.isSaved(true);
  assert.deepEqual(readJson(file).obstacles, []);
});

test("a traced photo outlasts a reload, and takes a distance typed on the map", async (t) => {
  const { page, press, click, sees, reload } = await visit(t, browser, [saved(t, ROOM)]);
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 400, height: 300 } });
  await press("New");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Trace a photo")]);
  await chooser.setFiles({ name: "plan.png", mimeType: "image/png", buffer });
  await sees("first of two points");
  await click([0, 0]);
  await click([2500, 0]);
  await page.keyboard.type("5m\n");
  await sees("Click each corner");
  await reload();
  const top = Number(await page.getByLabel("Top", { exact: true }).inputValue());
  assert.ok(Math.abs(top - 7500) < 40, `the picture is ${top} mm high`);
});

test("an outline is not lost to Save, Escape or a reload", async (t) => {
  const file = saved(t, ROOM);
  const { page, press, click, sees, reload } = await visit(t, browser, [file]);
  await press("Draw");
  await press("Wall");
  await click([1000, 1000]);
  await click([2000, 1000]);
  await page.keyboard.press("Escape");
  await press("Undo");
  await reload();
  await click([2000, 2000]);
  await press("Save");
  await press("Finish it and save");
  await sees("Saved room.json");
  assert.equal(readJson(file).obstacles[0].wall.length, 3);
});

test("a tab whose save was overwritten says so", async (t) => {
  const first = await visit(t, browser, [saved(t, ROOM)]);
  const second = await first.openTab();
  await first.type("Heading", 10);
  await first.press("Save");
  await first.sees("Saved room.json");
  await second.type("Heading", 20);
  await second.press("Save");
  await second.press("Overwrite");
  await second.isSaved(true);
  await first.isSaved(false);
  await first.holds("Heading", "10");
});

test("a new floor does not warn of the last import's pictures", async (t) => {
  const { page, press, click, figure, sees, drop, openImport } = await visit(t, browser);
  await drop(
    "plan.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="4000mm" height="3000mm" viewBox="0 0 4000 3000">
      <rect width="4000" height="3000" fill="#eee"/><rect width="100" height="100"/>
      <image x="1900" y="100" width="300" height="2800" href="data:image/png;base64,"/></svg>`,
  );
  await figure("Size", "vertices");
  await openImport();
  for (const isImport of [true, false]) {
    await click([500, 1500]);
    await click([3500, 1500]);
    await figure("Length", /(2\.99|3\.0\d) m/);
    assert.equal(await page.getByText("crosses an embedded picture").count(), Number(isImport));
    await press("New");
    await press("Start drawing");
    await sees("Free floor");
    await press("Plan");
  }
});

test("a draft of release 75dd246 opens whole", async (t) => {
  const { draft, map } = readJson("tests/released/75dd246/draft.json");
  const file = saved(t, map);
  const user = await visit(t, browser, [file]);
  const { page } = user;
  await page.evaluate(async (draft) => {
    const { state } = await import("/core/store.js");
    const opening = indexedDB.open("nxtpath", 1);
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction("drafts-1", "readwrite");
    const { key, revision } = state.session.file;
    transaction.objectStore("drafts-1").put({ ...draft, revision }, `${key}\u00000.5`);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, draft);
  await page.close();

  const tab = await user.openTab();
  await tab.sees("unsaved changes are back");
  await tab.holds("Name of the trip", "deliver");
  await tab.holds("Profile", "robot.toml (unsaved)");
  await tab.holds("Margin", "45");
  await tab.press("Save");
  await tab.sees("Saved room.json and robot.toml");
  const { obstacles, trips } = readJson(file);
  assert.equal(obstacles[0].name, "sofa");
  assert.deepEqual([trips.deliver.robot, trips.deliver.margin], ["robot.toml", 45]);
  assert.match(readFileSync(join(dirname(file), "robot.toml"), "utf8"), /diameter = 43.2/);
  await tab.press("Draw");
  for (let step = 0; step < draft.past.length; step++) await tab.press("Undo");
  await tab.figure("Free floor", "12 m²");
});

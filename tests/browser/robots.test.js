// The robot that is planned for, exported, saved and driven is the one that the page shows.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { ROOM, downloaded, readJson, saved, scriptOf, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();
const TRIPS = {
  ...ROOM,
  obstacles: [{ rect: [1800, 0, 400, 1200] }],
  trips: { small: { robot: "nxt2", stops: [[3500, 1000]] }, plain: { stops: [[3000, 500]] } },
};
const TYRES = "Tyres’ diameter";

for (const touch of [false, true])
  test(`a trip keeps its changed robot and its margin, by ${touch ? "taps" : "clicks"}`, async (t) => {
    const file = saved(t, TRIPS);
    const { page, press, click, type, sees, holds, script } = await visit(t, browser, [file], {
      touch,
    });
    await press("New trip");
    await click([3500, 2000]);
    await type("Margin", 55);
    await press("Robot");
    // Neither Enter nor a move of the focus: some browsers give a tapped button none.
    await page.getByLabel(TYRES).fill("43.2");
    if (touch) await page.getByRole("button", { name: "Save the profile" }).dispatchEvent("click");
    else await press("Save the profile");
    await sees("Saved room.json and robot.toml");
    await holds("Profile", "robot.toml");
    assert.match(readFileSync(join(dirname(file), "robot.toml"), "utf8"), /diameter = 43.2/);
    const { robot, margin } = readJson(file).trips.trip;
    assert.deepEqual([robot, margin], ["robot.toml", 55]);
    assert.equal(await script(), scriptOf(file, "trip"));

    const elsewhere = await visit(t, browser, [file], { touch });
    await elsewhere.holds("Profile", "robot.toml");
    await elsewhere.choose("Which trip", "trip");
    await elsewhere.holds("Margin", "55");
    await elsewhere.press("Drive");
    await elsewhere.figure("Planned for", "robot.toml on a hard floor: tyres of 43.2 mm");
    await elsewhere.shoot("planned-for");
    const [download] = await Promise.all([
      elsewhere.page.waitForEvent("download"),
      elsewhere.press("NXC"),
    ]);
    assert.equal(download.suggestedFilename(), "room-trip-route.nxc");
  });

test("the robot follows the trip, Undo and an opened profile", async (t) => {
  const file = saved(t, TRIPS);
  const { page, press, type, choose, holds, drop, sees } = await visit(t, browser, [file]);
  await choose("Which trip", "small");
  await holds("Profile", "nxt2");
  await choose("Which trip", "plain");
  await holds("Profile", "tribot");
  await drop("ours.toml", "wheel_diameter = 81.6");
  await holds("Profile", "ours.toml (unsaved)");
  await press("Undo");
  await holds("Profile", "tribot");
  await press("Redo");
  await press("Robot");
  await type(TYRES, 62.4);
  await holds(TYRES, "62.4");
  await press("Undo");
  await holds(TYRES, "81.6");
  await press("Save");
  await sees("Saved room.json and ours.toml");
  assert.equal(readJson(file).trips.plain.robot, "ours.toml");
  await press("Drive");
  assert.match(await downloaded(page, () => press("JSON")), /81\.6/);
});

test("a given profile is named by its path from the map, and a missing one gives no route", async (t) => {
  const file = saved(t, { ...ROOM, trips: { lost: { robot: "gone.toml", stops: [[900, 900]] } } });
  const profile = join(dirname(file), "robots", "ours.toml");
  mkdirSync(dirname(profile));
  writeFileSync(profile, "radius = 100");
  const user = await visit(t, browser, [file, "--robot", profile]);
  await user.press("Copy this trip");
  await user.press("Save");
  await user.sees("Saved room.json");
  assert.equal(readJson(file).trips.trip.robot, "robots/ours.toml");
  assert.equal(await user.script(), scriptOf(file, "trip"));

  const { page, choose, holds, sees, press } = await visit(t, browser, [file]);
  await holds("Profile", "robots/ours.toml");
  await choose("Which trip", "lost");
  await sees("is for gone.toml, which cannot be read");
  await press("Drive");
  assert.ok(await page.getByRole("button", { name: "Upload and drive" }).isDisabled());
});

test("robot.toml beside the map is used, or else mentioned", async (t) => {
  const file = saved(t, TRIPS);
  writeFileSync(join(dirname(file), "robot.toml"), "wheel_diameter = 43.2");
  const { press, choose, holds, sees } = await visit(t, browser, [file]);
  await sees("The robot is robot.toml");
  await choose("Which trip", "plain");
  await holds("Profile", "tribot");
  await press("Use robot.toml");
  await holds("Profile", "robot.toml");
});

test("wheels that stick out of the body are refused, and a stored profile with them is warned of", async (t) => {
  const file = saved(t, ROOM);
  writeFileSync(join(dirname(file), "wide.toml"), "track = 400");
  const { page, press, type, choose, holds, sees, isSaved } = await visit(t, browser, [file]);
  await press("Robot");
  await type(TYRES, 432);
  await sees("yres of 432.0 mm");
  await page.getByLabel("Between their middles").fill("300");
  await page.getByRole("button", { name: "Save the profile" }).dispatchEvent("click");
  await sees("300.0 mm apart");
  await holds(TYRES, "56");
  await isSaved(true);
  await choose("Profile", "wide.toml");
  await page.locator("#panel").getByText("400.0 mm apart").waitFor();
  await type("Between their middles", 120);
  await sees("120 mm");
});

test("a bare room is kept in the profile, whatever the floor", async (t) => {
  const file = saved(t, ROOM);
  const { page, press, choose, sees } = await visit(t, browser, [file]);
  await press("Robot");
  await page.getByLabel("The room is bare").click();
  await choose("It drives on", "Carpet");
  await press("Save");
  await sees("Saved room.json and robot.toml");
  const { clutter, drift } = JSON.parse(scriptOf(file, "main", "json")).robot.errors;
  assert.ok(clutter === 0 && drift > 0, `${clutter} ${drift}`);
});

const SLOW = { skip: !process.env.NXTPATH_SLOW && "takes minutes; .ci/slow runs it" };

test("a calibration by sonar outlasts Stop, an edit, a reload and a restart", SLOW, async (t) => {
  const user = await visit(t, browser, [saved(t, ROOM), "--port", "emulator", "--robot", "sonar"]);
  const { page, press, choose, sees, reload, holds, shoot } = user;
  await press("Robot");
  await choose("Speed", "Flat out");
  await page.getByLabel("It differs from its profile").check();
  await press("With its sonar, before a wall");
  await press("Drive the test");
  await sees("read off the emulated floor", 120_000);
  await press("Next");
  await sees("Calibrating: Along a wall (2 of 2)");
  await page.keyboard.press("Escape");
  await press("Stop");
  await sees("No robot is being driven");
  assert.ok(await page.getByRole("button", { name: "Finish" }).isDisabled());

  await press("Drive the test");
  await page.locator("progress[aria-label=Progress][value]").waitFor();
  await reload();
  await page.getByRole("button", { name: "Drive the test again" }).waitFor({ timeout: 300_000 });
  await choose("It drives on", "Carpet");
  await holds("Profile", "robot.toml (unsaved)");
  await user.restart();
  // A new start of the studio begins with the robot on its command line.
  await choose("Profile", "robot.toml (unsaved)");
  await press("Finish");
  await sees("The robot is calibrated");
  const track = await page.getByRole("row", { name: "Track" }).getByRole("cell").allTextContents();
  assert.ok(track[0] === "112.00 mm" && Math.abs(parseFloat(track[1]) - 116.5) < 1.5, `${track}`);
  await holds("It drives on", "Carpet");
  await shoot("calibrated");

  await choose("Profile", "nxt2");
  await user.type(TYRES, 40);
  await holds("Profile", "nxt2.toml (unsaved)");
  await choose("Profile", "robot.toml (unsaved)");
  await sees("Calibrated: the left wheel");
});

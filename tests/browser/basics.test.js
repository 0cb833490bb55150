// Each of the basic things that a newcomer does, in a real browser against the real binary.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BINARY, downloaded, freshFolder, serve, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();

const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" width="3000mm" height="2000mm" viewBox="0 0 3000 2000">
  <rect id="room" width="3000" height="2000" fill="#eee"/>
  <rect id="rug" x="200" y="200" width="1000" height="1000"/>
  <rect id="desk" x="2000" y="0" width="1000" height="500"/>
</svg>`;

test("draw, plan, undo, save and reopen", async (t) => {
  const file = join(freshFolder(t), "room.json");
  const name = "<img src=x onerror=alert(1)>";
  const { page, press, click, drag, type, figure, sees } = await visit(t, browser, [file]);
  await press("Rectangle");
  await drag([1500, 500], [2500, 2000]);
  await type("Name", name);
  await type("Width", 800);
  await figure("Free floor", "10.8 m²");
  await sees(name);
  assert.equal(await page.locator("#panel img").count(), 0);

  await press("Plan");
  await click([500, 1000]);
  await click([2000, 1000]);
  await sees(`is inside "${name}"`);
  await drag([2000, 1000], [3500, 1000]);
  await figure("Length", /3\.[2-4]\d m/);
  await drag([2000, 1000], [2000, 2000]);
  await figure("Length", /3\.0\d m|2\.99 m/);
  await press("Undo");
  await figure("Length", /3\.[2-4]\d m/);

  await page.reload();
  await sees("unsaved changes are back");
  await press("Save");
  await sees("Saved room.json");
  assert.deepEqual(JSON.parse(readFileSync(file, "utf8")).obstacles, [
    { name, rect: [1500, 500, 800, 1500] },
  ]);
  const { length } = JSON.parse(execFileSync(BINARY, ["plan", file, "--json", "--quiet"]));
  const reopened = await visit(t, browser, [file]);
  await reopened.figure("Length", `${(length / 1000).toFixed(2)} m`);
});

test("draw a wall from the keyboard, and keep it through a restart", async (t) => {
  const { page, server, press, figure, sees } = await visit(t, browser);
  await press("Start drawing");
  await figure("Free floor", "12 m²");
  const keys = ["w", "Enter", "ArrowRight", "9", "0", "0", "Enter", "Enter"];
  for (const key of keys) await page.keyboard.press(key);
  await figure("Vertices", "8");

  await server.end();
  await sees("The studio is not running");
  const saved = JSON.parse(await downloaded(page, () => press("Save")));
  const [from, to] = saved.obstacles[0].wall;
  assert.deepEqual(to, [from[0] + 900, from[1]]);
  const again = await serve([], new URL(server.address).port);
  t.after(again.end);
  await page.goto(again.address);
  await figure("Vertices", "8");
});

test("reshape things by their handles, and wall the goal off", async (t) => {
  const { page, press, click, drag, type, figure, sees } = await visit(t, browser);
  await press("Start drawing");
  await page.keyboard.press("p");
  for (const corner of [
    [500, 500],
    [1500, 500],
    [500, 1500],
    [500, 500],
  ])
    await click(corner);
  await figure("Free floor", "11.5 m²");
  await drag([1000, 1000], [1500, 1500]);
  await figure("Free floor", "11 m²");
  await page.keyboard.press("r");
  await drag([2000, 1000], [3000, 1500]);
  await drag([3000, 1500], [3000, 2000]);
  await figure("Free floor", "10 m²");
  await page.keyboard.press("q");
  await page.locator('[aria-label="Turned"][value="15"]').waitFor();
  await type("Turned", 0);
  await type("Y", 200);
  await type("Depth", 2800);
  await press("Named place");
  await click([3500, 1500]);
  await type("Name", "desk");

  await press("Plan");
  await click([1000, 2500]);
  await click([3500, 1500]);
  await page
    .locator("#callout")
    .getByText(/no way from .* to "desk"/)
    .waitFor();
  await sees("smaller robot would get through");
});

test("drop a drawing and choose its layers", async (t) => {
  const { page, press, figure, drop } = await visit(t, browser, ["maze"]);
  await drop("office.svg", DRAWING);
  await figure("Size", "3000 × 2000 mm, 12 vertices");
  await page.getByLabel("rug").selectOption("Leave out");
  await figure("Size", "8 vertices");
  await page.getByRole("dialog").getByRole("button", { name: "Open", exact: true }).click();
  await press("Draw");
  await figure("Free floor", "5.5 m²");
});

test("marks on the preview choose the reading in which the robot drives between them", async (t) => {
  const { page, press, sees, drop, shoot } = await visit(t, browser, ["maze"]);
  await drop("flat.svg", readFileSync("tests/maps/cases/svg-grey-doorway.svg", "utf8"));
  await press("Mark the floor");
  const preview = page.getByRole("dialog").locator("canvas");
  const { width, height } = await preview.boundingBox();
  await preview.click({ position: { x: 0.4 * width, y: 0.7 * height } });
  await sees("Clear the marks");
  await preview.click({ position: { x: 0.6 * width, y: 0.7 * height } });
  await sees("The robot can drive between the marks");
  await sees("read as doorways");
  await shoot("marks");
});

test("trace over a picture scaled by two clicks", async (t) => {
  const { page, press, click, type, figure } = await visit(t, browser);
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 400, height: 300 } });
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Trace a photo")]);
  await chooser.setFiles({ name: "plan.png", mimeType: "image/png", buffer });
  await page.getByText("first of two points").waitFor();
  await click([0, 1000]);
  await click([2500, 1000]);
  await type("Their real distance", 5000);
  await page.getByText("Click each corner").waitFor();
  for (const corner of [
    [1000, 1000],
    [9000, 1000],
    [9000, 5000],
    [1000, 1000],
  ])
    await click(corner);
  await figure("Free floor", "16 m²");
});

test("step through a sweep, and switch on layers and guards", async (t) => {
  const { page, press, sees } = await visit(t, browser, ["living-room"]);
  await press("Learn");
  await page.getByLabel("Trapezoids").check();
  await sees(/\d+ trapezoids/);
  await page.getByLabel("Guards").check();
  await sees(/\d+ guards;/);
  await page.getByRole("button", { name: "Rotational sweep" }).click();
  await sees("The ray starts due east");
  await press("Step on");
  await sees(/At [\d.]+° the ray meets/);
  await page.locator(".held li").first().waitFor();
  await press("Play");
  await sees(/^2 \/ \d+$/);
  await press("Pause");
  await page.getByRole("slider", { name: "Step" }).press("End");
  await sees("Once round");
});

test("export, drive the emulated brick, stop it, and let it arrive", async (t) => {
  const { page, press, figure, sees } = await visit(t, browser, [
    "living-room",
    "--port",
    "emulator",
  ]);
  await figure("Collision risk", "%");
  await press("Drive");
  assert.match(await downloaded(page, () => press("NXC")), /task main/);
  for (const stop of [() => page.keyboard.press("Escape"), () => press("Stop")]) {
    await press("Upload and drive");
    await sees(/2 of \d+: drive/);
    await stop();
    await page.getByText("Stopped", { exact: true }).waitFor();
    await press("Start the trip again");
  }
  await page.getByLabel("Speed", { exact: true }).selectOption("5");
  await press("Upload and drive");
  await page.getByText("Arrived").waitFor({ timeout: 120_000 });
  const [, x, y] = (await page.getByText("by its own count").textContent()).match(
    /at (\d+), (\d+)/,
  );
  assert.ok(Math.hypot(x - 3900, y - 2600) < 25, `it ended at ${x}, ${y}`);
});

test("follow the search structure, the guards' bounds and a position fix", async (t) => {
  const { page, press, sees, shoot } = await visit(t, browser, ["living-room"]);
  await press("Learn");
  const toTheEnd = () => page.getByRole("slider", { name: "Step" }).press("End");
  await page.getByRole("button", { name: "Trapezoidal map" }).click();
  await page.getByRole("img", { name: "of 1 nodes" }).waitFor();
  for (let step = 0; step < 4; step++) await press("Step on");
  await page.getByRole("img", { name: /of [12]\d nodes/ }).waitFor();
  await shoot("trapezoids");
  const lessons = [
    ["Point location", "A leaf", "locate"],
    ["The fewest guards", "these are the fewest", "guards"],
    ["A position fix", "fix its position", "fix"],
  ];
  for (const [name, ending, picture] of lessons) {
    await press("All lessons and layers");
    await page.getByRole("button", { name }).click();
    await toTheEnd();
    await sees(ending);
    await shoot(picture);
  }
  await page.setViewportSize({ width: 360, height: 700 });
  assert.ok((await page.getByRole("slider", { name: "Step" }).boundingBox()).width > 200);
});

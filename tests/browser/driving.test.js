// Stop, what is known of a run, and what a class sees on a projector.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "node:test";
import { BINARY, ROOM, downloaded, freshFolder, saved, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();
const PATIENCE_MS = 180_000;

async function assertOnScreen(page, locator) {
  const [{ x, y, width, height }, screen] = [await locator.boundingBox(), page.viewportSize()];
  const isWhole = x >= 0 && y >= 0 && x + width <= screen.width && y + height <= screen.height;
  assert.ok(isWhole, `${[x, y, width, height]} on ${JSON.stringify(screen)}`);
}

test("Stop and the lessons' figures are on a projector's screen", async (t) => {
  const { page, press, sees, nextFrame, shoot } = await visit(t, browser, ["fll"]);
  await press("Larger, for a projector");
  for (const width of [360, 800, 1024, 1180, 1366, 1440, 1536, 1920, 1280]) {
    await page.setViewportSize({ width, height: 720 });
    await nextFrame();
    await assertOnScreen(page, page.locator("#stop"));
  }
  await press("Learn");
  const lessons = [
    ["Point location", "A leaf", ".structure"],
    ["A position fix", "fix its position", ".close-up"],
    ["Shortest path search", "The goal is in sight", "#player"],
  ];
  for (const [name, ending, figure] of lessons) {
    await page.getByRole("button", { name }).click();
    await page.getByRole("slider", { name: "Step" }).press("End");
    await sees(ending);
    await assertOnScreen(page, page.locator(figure));
    await press("Step back");
    await shoot(`projector ${name}`, [["light", "projector"]]);
    await press("All lessons and layers");
  }
});

test("the warning of a moving robot outlasts a Stop that cannot reach it", async (t) => {
  const port = join(freshFolder(t), "nxt0");
  const brick = spawn(BINARY, ["emulate", "--link", port, "--quiet"], { stdio: "ignore" });
  t.after(() => brick.kill("SIGKILL"));
  for (let tries = 0; !existsSync(port) && tries < 600; tries++) await sleep(100);
  const user = await visit(t, browser, [saved(t, ROOM), "--port", port, "--robot", "bumper"]);
  const { page, press, sees, reload, shoot } = user;
  await page.getByRole("radio", { name: "Shortest" }).check();
  await press("Drive");
  await press("Upload and drive");
  await sees(/\d of \d+: drive/, PATIENCE_MS);
  brick.kill("SIGKILL");
  await once(brick, "exit");
  await sees("The robot may still be moving", PATIENCE_MS);
  await Promise.all([page.waitForResponse("**/api/stop"), press("Stop")]);
  await page.getByRole("button", { name: "Upload and drive" }).waitFor();
  await shoot("out-of-reach");
  await reload();
  await press("Robot");
  await press("Read the sensors");
  const failure = page.getByLabel("Reading the sensors");
  await failure.waitFor();
  await assertOnScreen(page, failure);
  await assertOnScreen(page, page.locator("#alarm"));
  await press("It stands still");
  await page.locator("#alarm").waitFor({ state: "hidden" });
});

test("after Stop the rest of the trip is offered, and its log is saved and replayed", async (t) => {
  const stops = [{ at: [900, 500], do: ["beep"] }, [2200, 500]];
  const file = saved(t, { ...ROOM, goal: undefined, trips: { go: { robot: "sonar", stops } } });
  const user = await visit(t, browser, [file, "--port", "emulator"], { touch: true });
  const { page, press, choose, sees, reload, drop, figure, shoot } = user;
  const run = () => page.evaluate(async () => (await import("/core/store.js")).state.run);
  await press("Drive");
  await choose("Speed", "Twice as fast");
  await press("Upload and drive");
  for (let now = await run(); !(now?.true_pose?.x > 1100); now = await run()) {
    assert.ok(!now?.status, `it ended too soon: ${now?.message}`);
    await sleep(50);
  }
  await press("Stop");
  await sees("with 1 stop to go", PATIENCE_MS);
  await reload();
  await sees("with 1 stop to go");
  await figure("Length", /mm|^1\.[01]\d m/);
  assert.equal(await page.locator(".commands").getByText("Beep").count(), 0);
  await sees("Stops done:");
  await shoot("rest");
  await choose("Speed", "Flat out");
  await press("Go on with the trip");
  await sees("Arrived", PATIENCE_MS);
  const end = (await run()).true_pose;
  assert.ok(Math.hypot(end.x - 2200, end.y - 500) < 100, JSON.stringify(end));
  await page.getByRole("button", { name: "Upload and drive" }).waitFor();

  const [log, logFile] = [await downloaded(page, () => press("Save the log")), `${file}l`];
  writeFileSync(logFile, log);
  const { readings } = JSON.parse(execFileSync(BINARY, ["replay", logFile, "--json", "--quiet"]));
  await press("Replay the run");
  await figure("Sonar readings", readings.toLocaleString("en"));
  await page.getByRole("row", { name: /Within 3 cm \d+%/ }).waitFor();
  await shoot("replay");

  // In another room, a log that was cut short shows its own, and leaves the document alone.
  await press("New");
  await press("Maze");
  await drop("killed.txt", log.slice(0, log.length / 2));
  await sees("The log stops before the run does");
  await press("Play");
  await press("Close the log");
  await drop("damaged.jsonl", log.replace("\n", "\nnonsense\n"));
  await sees(/amaged.jsonl.*2/);
  await press("Undo");
  await sees("“go” is planned for");
});

// Stop, what is known of a run, and what a class sees on a projector.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "node:test";
import { BINARY, ROOM, freshFolder, saved, sharedBrowser, visit } from "./studio.js";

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

// Three whole jobs, with no terminal.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BINARY, downloaded, freshFolder, sharedBrowser, visit } from "./studio.js";

const browser = await sharedBrowser();
const PATIENCE_MS = 180_000;

async function truePose(page) {
  return page.evaluate(async () => (await import("/core/store.js")).state.run.true_pose);
}

test("from a tape-measured L to a calibrated robot at its goal", async (t) => {
  const folder = freshFolder(t);
  const user = await visit(t, browser, [join(folder, "home.json"), "--port", "emulator"]);
  const { page, press, click, pixel, type, figure, sees, choose, shoot } = user;

  await press("Floor outline");
  await click([0, 0]);
  const measure = async (text, towards) => {
    await page.mouse.move(...(await pixel(towards)));
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await measure("3,6m", [900, 130]);
  await measure("90cm", [3500, 700]);
  await page.keyboard.press("Control+z");
  await measure("140cm", [3500, 700]);
  await measure(`6'6"`, [2500, 1500]);
  await measure("1m 40cm", [1700, 2400]);
  await measure("1618.8", [600, 2700]);
  await shoot("outline");
  await click([0, 0]);
  await figure("Free floor", "7.31 m²");

  await press("Robot");
  await press("Add an ultrasonic sensor");
  await type("Axle to farthest part", "11,5 cm");
  await sees("radius 115 mm");
  await choose("Speed", "Flat out");
  await press("Read the sensors");
  await figure("Sonar on port 4", /4[5-9]\d mm|5[0-2]\d mm/);
  await shoot("robot");
  await press("Stop reading");
  await page.getByLabel("It differs from its profile").check();
  await press("With a tape measure");
  for (const [step, onward] of [
    ["Wiring", "Next"],
    ["Line", "Next"],
    ["Spin", "Finish"],
  ]) {
    await sees(`Calibrating: ${step}`);
    // A Stop between two steps drives nothing.
    await Promise.all([page.waitForResponse("**/api/stop"), page.keyboard.press("Escape")]);
    await user.nextFrame();
    await press("Drive the test");
    await sees("read off the emulated floor", PATIENCE_MS);
    if (step === "Spin") {
      await shoot("calibrating");
      await choose("It drives on", "Carpet");
      await choose("It drives on", "A hard floor");
      await page.evaluate(async () => (await import("/core/profile.js")).settle());
      await user.reload();
    }
    await press(onward);
  }
  await sees("The robot is calibrated");
  await page.getByRole("row", { name: /Track 112.00 mm 11[56]/ }).waitFor();
  await shoot("calibrated");
  await press("Save the profile");
  await sees(/Saved .*robot.toml/);
  const profile = readFileSync(join(folder, "robot.toml"), "utf8");
  const [left, right, track] = ["left_wheel_diameter", "right_wheel_diameter", "track"].map((key) =>
    Number(profile.match(new RegExp(`${key} = ([\\d.]+)`))[1]),
  );
  assert.ok(Math.abs(right / left - 1.01) < 0.002 && Math.abs(track - 116.5) < 1, profile);

  await press("Plan");
  await click([3100, 600]);
  await click([700, 2300]);
  await sees("Where it is, 95% sure");
  await shoot("reliable");
  await press("Drive");
  await press("Upload and drive");
  await sees("Arrived", PATIENCE_MS);
  const end = await truePose(page);
  assert.ok(Math.hypot(end.x - 700, end.y - 2300) < 60, JSON.stringify(end));
  await sees("Echoes");
  await shoot("arrived");

  await click([700, 700]);
  await press("Go on from here");
  await sees("Stop the robot");
  await sees("Arrived", PATIENCE_MS);
  const onward = await truePose(page);
  assert.ok(Math.hypot(onward.x - 700, onward.y - 700) < 60, JSON.stringify(onward));
});

const PLAN = `<svg xmlns="http://www.w3.org/2000/svg" width="6200mm" height="3200mm" viewBox="-100 -100 6200 3200">
  <rect id="kitchen" width="3000" height="3000" fill="#fdf3d8"/>
  <rect id="lounge" x="3000" width="3000" height="3000" fill="#e3f0fb"/>
  <path id="walls" d="M0 0H6000V3000H0ZM3000 0V1000M3000 1850V3000" fill="none" stroke="#222" stroke-width="100"/>
  <path id="door" d="M3850 1000A850 850 0 0 1 3000 1850M3000 1000H3850" fill="none" stroke="#555" stroke-width="8"/>
  <rect id="rug" x="1400" y="200" width="1000" height="2600" fill="#933"/>
  <rect id="sofa" x="4400" y="2100" width="1400" height="800" fill="#476"/>
</svg>`;

test("from a floor plan to a route between two rooms, and round a box", async (t) => {
  const user = await visit(t, browser, ["--port", "emulator", "--robot", "scout"]);
  const { page, press, click, figure, sees, choose, drop, shoot } = user;
  await drop("flat.svg", PLAN);
  await sees("Door swings, read as open doors: 1");
  const preview = page.locator(".import canvas");
  const { width, height } = await preview.boundingBox();
  await preview.click({ position: { x: 0.33 * width, y: 0.5 * height } });
  await page.locator(".choices").getByText("rug").waitFor();
  await shoot("import");
  await press("Nothing");
  await page.getByRole("dialog").getByRole("button", { name: "Open", exact: true }).click();
  await click([600, 1750]);
  await click([5400, 1750]);
  await figure("Length", /4\.[7-9]\d m/);

  await press("Drive");
  await choose("Speed", "Twice as fast");
  await press("Upload and drive");
  await sees(/\d of \d+:/);
  await press("Drop a box");
  await click([4400, 1750]);
  const asks = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  await (await asks).dismiss();
  await sees("What it has found", PATIENCE_MS);
  await shoot("surprise");
  await sees("Arrived", PATIENCE_MS);
  const end = await truePose(page);
  assert.ok(Math.hypot(end.x - 5400, end.y - 1750) < 100, JSON.stringify(end));
  await user.reload();
  await sees("What it has found");
  await press("Add what it found to the map");
  await press("Draw");
  await page.locator(".things").getByText("found").first().waitFor();
});

const DATA = process.env.NXTPATH_DATA;

test(
  "from a public plan to a route between two rooms",
  { skip: !DATA && "needs NXTPATH_DATA" },
  async (t) => {
    const { page, click, figure, drop, shoot } = await visit(t, browser);
    await drop("house.svg", readFileSync(join(DATA, "plans/flat-sweet-home-3d.svg"), "utf8"));
    await figure("Size", "vertices");
    await page.getByRole("dialog").getByRole("button", { name: "Open", exact: true }).click();
    await click([6300, 16500]);
    await click([5000, 4000]);
    await figure("Length", /13\.[3-7]\d m/);
    await shoot("house");
  },
);

test("a mission is saved, reopened in a fresh browser and exported", async (t) => {
  const file = join(freshFolder(t), "table.json");
  const { page, press, click, type, sees, choose, shoot } = await visit(t, browser, [file]);
  await press("Plan");
  await click([500, 500]);
  await click([1000, 500]);
  await press("New trip");
  await type("Name of the trip", "deliver");
  await choose("Profile", "sonar");
  await click([3000, 800]);
  await press("Add a stop");
  await click([2000, 2300]);
  await press("Pick the stop 1");
  await type("Face there", "90");
  await page.getByLabel("Then do").fill("drive 60\nmotor A 90\ndrive -60");
  await page.getByLabel("Come home").check();
  await sees("Motor A");
  await press("Save");
  await sees("Its trips: deliver");
  await shoot("mission");

  const again = await visit(t, browser, [file]);
  await again.choose("Which trip", "deliver");
  await again.sees("90°, 3 steps");
  await again.press("Drive");
  await again.sees("Motor A");
  const script = await downloaded(again.page, () => again.press("Script"));
  const flags = ["export", file, "--trip", "deliver", "--format", "script", "--quiet"];
  assert.equal(script, execFileSync(BINARY, flags, { encoding: "utf8" }));
  assert.match(script, /drive 60\nmotor A 90/);
});

test("a drawing with no route offers another reading, and says what a route crosses", async (t) => {
  const { page, press, click, figure, sees, drop, shoot } = await visit(t, browser);
  const clutter = `<rect id="label" x="2500" y="900" width="1000" height="1050" fill="#c0c"/>
    <image x="3700" y="100" width="300" height="2800" href="data:image/png;base64,"/></svg>`;
  await drop(
    "flat.svg",
    PLAN.replace(/<(path id="door"|rect id="rug").*/g, "").replace("</svg>", clutter),
  );
  await sees("vertices");
  await page.getByRole("dialog").getByRole("button", { name: "Open", exact: true }).click();
  await click([600, 1750]);
  await click([5400, 1750]);
  await press("Try other readings of the file");
  await sees("Leave out label: a route of 4.8");
  await shoot("readings");
  await press("Read it so");
  await figure("Length", /4\.[78]\d* m/);
  await sees("crosses an embedded picture");
});

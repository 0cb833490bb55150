// A studio of the test's own, in a page of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const BINARY = process.env.NXTPATH ?? "target/debug/nxtpath";

const SIZES = { desk: { width: 1366, height: 768 }, phone: { width: 390, height: 780 } };

/** One for all the tests of a file. */
export async function sharedBrowser() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  });
  after(() => browser.close());
  return browser;
}

export function freshFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "nxtpath-"));
  test.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path(), "utf8");
}

export async function serve(args, port = 0) {
  const flags = ["studio", "--no-open", "--quiet", "--listen", `127.0.0.1:${port}`, ...args];
  const child = spawn(BINARY, flags, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(child, "exit");
  const [address] = await once(createInterface(child.stdout), "line");
  const end = () => child.kill("SIGINT") && ended;
  return { address, end };
}

/** The test fails if the page throws, or asks for anything that is not the studio's. */
export async function visit(test, browser, args = []) {
  const server = await serve(args);
  const context = await browser.newContext({ viewport: SIZES.desk });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on(
    "request",
    (request) =>
      new URL(request.url()).origin === new URL(server.address).origin ||
      faults.push(request.url()),
  );
  test.after(async () => {
    await context.close();
    await server.end();
    assert.deepEqual(faults, []);
  });
  await page.goto(server.address);
  await page.getByRole("button", { name: "Draw", exact: true }).waitFor();
  return { page, server, context, ...gestures(page) };
}

export function gestures(page) {
  // The page shows a change in the next frame, which only a test can get ahead of.
  const nextFrame = () => page.evaluate(() => new Promise(globalThis.requestAnimationFrame));
  const pixel = async (point) => {
    await nextFrame();
    const [x, y] = await page.evaluate(
      async (at) => (await import("/map/view.js")).view.toScreen(at),
      point,
    );
    const box = await page.locator("#map").boundingBox();
    return [box.x + x, box.y + y];
  };
  return {
    pixel,
    press: (name) => page.getByRole("button", { name, exact: true }).first().click(),
    click: async (point) => page.mouse.click(...(await pixel(point))),
    async drag(from, to) {
      await page.mouse.move(...(await pixel(from)));
      await page.mouse.down();
      await page.mouse.move(...(await pixel(to)), { steps: 4 });
      await page.mouse.up();
    },
    async type(label, value) {
      const field = page.getByLabel(label, { exact: true });
      await nextFrame();
      await field.fill(String(value));
      await field.press("Enter");
    },
    /** Waits for a figure of the panel to read `text`. */
    figure: (name, text) =>
      page.locator(`[data-figure="${name}"]`).filter({ hasText: text }).waitFor(),
    sees: (text, timeout) => page.getByText(text).first().waitFor({ timeout }),
    async choose(label, option) {
      await nextFrame();
      await page.getByLabel(label, { exact: true }).selectOption({ label: option });
    },
    drop: (name, text) =>
      page.evaluate(
        ([name, text]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], name));
          dispatchEvent(new DragEvent("drop", { dataTransfer }));
        },
        [name, text],
      ),
    /** Pictures to look at, in the folder that NXTPATH_SHOTS names: in both themes, and on a phone. */
    async shoot(name) {
      const folder = process.env.NXTPATH_SHOTS;
      if (!folder) return;
      mkdirSync(folder, { recursive: true });
      for (const [colorScheme, size] of [
        ["dark", "desk"],
        ["light", "phone"],
        ["light", "desk"],
      ]) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize(SIZES[size]);
        await page.waitForTimeout(250);
        await page.screenshot({ path: join(folder, `${name}-${colorScheme}-${size}.png`) });
      }
    },
  };
}

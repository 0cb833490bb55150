// A studio of the test's own, in a page of its own.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";
// Later versions send a command that Debian's Firefox does not know yet.
import { firefox } from "playwright-firefox-esr";

export const BINARY = process.env.NXTPATH ?? "target/debug/nxtpath";

const SIZES = {
  desk: { width: 1366, height: 768 },
  phone: { width: 390, height: 780 },
  projector: { width: 1280, height: 720 },
};
const LOOKS = [
  ["dark", "desk"],
  ["light", "phone"],
  ["light", "desk"],
];

/** Where Firefox puts downloads. It does not tell Playwright of those that a page makes itself. */
let firefoxDownloads = null;

/** One for all the tests of a file: Chromium, or Firefox if NXTPATH_BROWSER says so. */
export async function sharedBrowser() {
  if (process.env.NXTPATH_BROWSER === "firefox") firefoxDownloads = freshFolder({ after });
  const browser = await (firefoxDownloads
    ? firefox.launch({
        channel: "moz-firefox",
        downloadsPath: firefoxDownloads,
        executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
      })
    : chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" }));
  after(() => browser.close());
  return browser;
}

export const ROOM = {
  units: "mm",
  boundary: [
    [0, 0],
    [4000, 0],
    [4000, 3000],
    [0, 3000],
  ],
  start: [500, 500],
  goal: [3500, 500],
};

/** A map in a folder of its own. */
export function saved(test, map) {
  const file = join(freshFolder(test), "room.json");
  writeFileSync(file, JSON.stringify(map));
  return file;
}

export function readJson(file) {
  return JSON.parse(readFileSync(file, "utf8"));
}

/** The motion script that the command line makes of a saved map. */
export function scriptOf(file, trip, format = "script") {
  const flags = ["export", file, ...(trip ? ["--trip", trip] : []), "--format", format];
  return execFileSync(BINARY, [...flags, "--quiet"], { encoding: "utf8" });
}

export function freshFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "nxtpath-"));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function downloadedByFirefox(page, act) {
  const before = readdirSync(firefoxDownloads);
  await act();
  for (let tries = 0; tries < 300; tries++) {
    await page.waitForTimeout(100);
    // The file is empty until its ".part" is renamed to it.
    const names = readdirSync(firefoxDownloads).filter((name) => !before.includes(name));
    const isWhole = names.length === 1 && !names[0].endsWith(".part");
    const text = isWhole && readFileSync(join(firefoxDownloads, names[0]), "utf8");
    if (text) return text;
  }
  assert.fail("nothing was downloaded");
}

export async function downloaded(page, act) {
  if (firefoxDownloads) return downloadedByFirefox(page, act);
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

/** With NXTPATH_PAGE=src/studio/page, a change to the page can be tried without building again. */
async function serveFromDisk(context, folder) {
  await context.route(
    ({ pathname }) => !pathname.startsWith("/api/"),
    (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({ path: join(folder, pathname === "/" ? "index.html" : pathname) });
    },
  );
}

/**
 * The test fails if a page throws, or asks for anything that is not the studio's.
 * With `touch`, buttons and the map are tapped and not clicked.
 */
export async function visit(test, browser, args = [], { touch = false } = {}) {
  let server = await serve(args);
  const { origin, port } = new URL(server.address);
  const context = await browser.newContext({ viewport: SIZES.desk, hasTouch: touch });
  if (process.env.NXTPATH_PAGE) await serveFromDisk(context, process.env.NXTPATH_PAGE);
  const faults = [];
  test.after(async () => {
    await context.close();
    await server.end();
    assert.deepEqual(faults, []);
  });
  const openTab = async () => {
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== origin) faults.push(request.url());
    });
    await page.goto(server.address);
    await loaded(page);
    return { page, ...gestures(page, touch) };
  };
  const tab = await openTab();
  /** Ends the studio, starts it again on the same port, and opens its new address. */
  const restart = async () => {
    await server.end();
    server = await serve(args, port);
    await tab.page.goto(server.address);
    await loaded(tab.page);
  };
  return { ...tab, server, context, openTab, restart };
}

function loaded(page) {
  return page.getByRole("button", { name: "Draw", exact: true }).waitFor();
}

function gestures(page, touch) {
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
  const press = (name) =>
    page.getByRole("button", { name, exact: true }).first()[touch ? "tap" : "click"]();
  const exported = async (format) => {
    await press("Drive");
    return downloaded(page, () => press(format));
  };
  return {
    pixel,
    press,
    nextFrame,
    async click(point) {
      const at = await pixel(point);
      await (touch ? page.touchscreen.tap(...at) : page.mouse.click(...at));
    },
    async reload() {
      await page.reload();
      await loaded(page);
    },
    /** Types each length of an outline, after the arrow key that points its way. */
    async walk(...legs) {
      for (const [arrow, length] of legs) {
        await page.keyboard.type(length);
        await page.keyboard.press(`Arrow${arrow}`);
        await page.keyboard.press("Enter");
      }
    },
    /** Waits for a field to hold `value`, or for a list to have chosen it. */
    holds: (label, value) =>
      page.waitForFunction(
        ([label, value]) => {
          const field = document.querySelector(`:is(input, select)[aria-label="${label}"]`);
          return (field?.selectedOptions?.[0]?.text ?? field?.value) === value;
        },
        [label, value],
      ),
    /** Waits for the bar to say that the work is saved, or that it is not. */
    isSaved: (is) => page.locator("#file small").waitFor({ state: is ? "detached" : "visible" }),
    exported,
    script: () => exported("Script"),
    openImport: () =>
      page.getByRole("dialog").getByRole("button", { name: "Open", exact: true }).click(),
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
      await page
        .getByRole("combobox", { name: label, exact: true })
        .selectOption({ label: option });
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
    async shoot(name, looks = LOOKS) {
      const folder = process.env.NXTPATH_SHOTS;
      if (!folder) return;
      mkdirSync(folder, { recursive: true });
      for (const [colorScheme, size] of looks) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize(SIZES[size]);
        await page.waitForTimeout(250);
        await page.screenshot({ path: join(folder, `${name}-${colorScheme}-${size}.png`) });
      }
    },
  };
}

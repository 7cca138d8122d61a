// Runs the programs in a scratch folder, and opens their pages from there in headless Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** @import { Page } from "playwright-core" */

/** @type {typeof import("playwright-core")} Unlike import, require() looks in NODE_PATH. */
const playwright = createRequire(import.meta.url)("playwright-core");

const folder = mkdtempSync(join(tmpdir(), "ben-jose-pages-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const browser = await playwright.chromium.launch({
  executablePath: process.env.BJ_CHROMIUM,
  args: ["--disable-gpu"],
});
// One tab serves all tests, since starting a renderer costs more than most of them.
const tab = await browser.newPage({ offline: true, viewport: { width: 1100, height: 720 } });
/** @type {string[]} */
const noise = [];
tab.on("pageerror", (error) => noise.push(error.message));
tab.on("console", (message) => noise.push(message.text()));
tab.on("request", (request) => noise.push(request.url()));

export const closeBrowser = () => browser.close();

/** @param {string} name */
export const scratch = (name) => join(folder, name);

/**
 * @param {string} program
 * @param {string[]} words
 * @param {number} status The expected exit status.
 */
export function run(program, words, status) {
  const path = join(process.env.BJ_PROGRAMS ?? "", program);
  const outcome = spawnSync(path, words, { cwd: folder, encoding: "utf8", maxBuffer: Infinity });
  assert.equal(outcome.status, status, outcome.stderr);
  return outcome.stdout;
}

/**
 * Lets `actions` use a page, which must not fail, complain or ask for any other file.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} actions
 */
export async function visit(name, actions) {
  const address = pathToFileURL(scratch(name)).href;
  noise.length = 0;
  await tab.goto(address);
  await actions(tab);
  assert.deepEqual(noise, [address]);
}

/**
 * Waits until the element shows such text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} text
 */
export function shows(page, selector, text) {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/**
 * The elements of the drawing in `host` that a cytoscape.js selector picks, with their places there.
 * @param {Page} page
 * @param {string} host
 * @param {string} selector
 */
export function drawn(page, host, selector) {
  return page.locator(`${host} > .canvas`).evaluate((canvas, wanted) => {
    /** @type {import("cytoscape").Core} */
    const graph = Reflect.get(canvas, "_cyreg").cy;
    return graph.elements(wanted).map((item) => ({
      label: String(item.data("label")),
      position: item.isNode() ? item.renderedPosition() : undefined,
    }));
  }, selector);
}

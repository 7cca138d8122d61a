// The pages of real runs, with clicks and keys.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";

import { closeBrowser, drawn, press, run, scratch, shows, visit } from "./browser.mjs";
import { dimacs, disguised, pigeonhole } from "./formulas.mjs";

const SATISFIABLE = 10;
const UNSATISFIABLE = 20;
const PHI_PAGE = "phi_hole_4/phi_hole_4_all_steps.htm";
const VIEWER = "SKELETON/CNF/Show_Proof.htm";

/**
 * @param {string} name
 * @param {number[][]} clauses
 * @param {number} status
 * @param {string[]} [words]
 */
function solve(name, clauses, status, words = []) {
  writeFileSync(scratch(name), dimacs(clauses));
  return run("ben-jose", ["--no-skeleton", "--report", "report.htm", ...words, name], status);
}

// These share one skeleton, and run in this order.

await test("a first bj-phi run steps from the formula through its choices to the answer", async () => {
  run("bj-phi", ["4", "-proof"], 0);
  await visit(PHI_PAGE, async (page) => {
    await shows(page, "#shape", "45 clauses: 5 pigeons in 4 holes");
    assert.equal((await drawn(page, "#stage", ".variable.open")).length, 20);
    assert.equal((await drawn(page, "#stage", "edge.dashed")).length, 80);
    assert.equal((await drawn(page, "#stage", "edge.solid")).length, 20);

    await page.locator(".row.choice").first().click();
    await shows(page, "#step-title", /^Choose \d+$/);
    assert.equal((await drawn(page, "#stage", ".choice")).length, 1);
    const charged = await drawn(page, "#stage", ".variable.true, .variable.false");
    const tiers = charged.map(({ label }) => label.split("\n")[1]).sort();
    // The choice, the other pigeons' places in its hole, and its pigeon's other places.
    assert.deepEqual(tiers, ["m", "m", "m", "t1", "t2", "t2", "t2", "t2"]);

    await page.locator(".row.conflict").first().click();
    assert.notEqual((await drawn(page, "#stage", ".clause.conflict")).length, 0);
    await page.keyboard.press("End");
    await shows(page, "#step-title", "Unsatisfiable");
    await press(page, "First");
    assert.deepEqual(await drawn(page, "#stage", ".core, .conflict, .choice"), []);
    await press(page, "Next ▸");
    await page.keyboard.press("ArrowRight");
    await shows(page, "#position", "Step 2 of");
    await press(page, "◂ Back");
    await shows(page, "#position", "Step 1 of");
    await press(page, "Play");
    await shows(page, "#position", /Step [3-9] of/);
  });
});

await test("a second bj-phi run opens on the match at the first lap", async () => {
  run("bj-phi", ["4", "-proof"], 0);
  await visit(PHI_PAGE, async (page) => {
    await shows(page, "#step-title", "Match at lap 1");
    assert.equal((await drawn(page, "#stage", ".clause.match")).length, 45);
    await press(page, "First");
    assert.deepEqual(await drawn(page, "#stage", ".match"), []);
    await press(page, "Next match");
    await shows(page, "[aria-current]", "match");
  });
});

await test("the viewer opens the last proof, and leads from lemma to lemma", async () => {
  await visit(VIEWER, async (page) => {
    await shows(page, "#source", "phi_hole_4.cnf");
    const lemmas = await drawn(page, "#overview", "node");
    const top = lemmas.find(({ label }) => label === `${lemmas.length - 2}`);
    await page.locator("#overview > .canvas").click({ position: top?.position });
    await shows(page, "#part-title", `Lemma ${top?.label}`);
    await shows(page, "#part-facts", "5 pigeons in 4 holes");

    await press(page, "Show the use");
    await shows(page, "#use", /1→.*12→/);
    assert.equal((await drawn(page, "#part-drawing", ".variable.match")).length, 12);
    await page.locator("#part-table .link").first().click();
    await shows(page, "#part-facts", "4 pigeons in 3 holes");
    await press(page, "Clauses (22)");
    await shows(page, "#part-table", "∨");
    await press(page, "Used by (1)");
    await shows(page, "#part-table", `Lemma ${top?.label}`);
  });
});

await test("the viewer opens a picked proof, and says what is wrong with a broken one", async () => {
  solve("other.cnf", pigeonhole(7), UNSATISFIABLE, ["--proof", "other.json"]);
  writeFileSync(scratch("cut.json"), readFileSync(scratch("other.json")).subarray(0, 500));
  await visit(VIEWER, async (page) => {
    /** @param {string} name */
    const pick = async (name) => {
      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        press(page, "Open a proof…"),
      ]);
      await chooser.setFiles(scratch(name));
    };
    await pick("cut.json");
    await shows(page, "#message", /Cannot show cut\.json.*cut short/);
    await shows(page, "#source", "phi_hole_4.cnf");
    await pick("other.json");
    await shows(page, "#source", "other.cnf");
    assert.equal(await page.locator("#message").isVisible(), false);
    await press(page, "Clauses (204)");
    await press(page, "Last");
    await shows(page, ".pager", "201–204 of 204");
  });
});

await test("a file name with markup and quotes stays text in both pages", async () => {
  mkdirSync(scratch("<"));
  const name = `script><img src=x onerror="alert('&amp;')"><!--\\.cnf`;
  solve(`</${name}`, pigeonhole(2), UNSATISFIABLE, ["--proof", "odd.json", "--viewer", "odd.htm"]);
  for (const file of ["report.htm", "odd.htm"]) {
    await visit(file, async (page) => {
      await shows(page, "#source", name);
      assert.equal(await page.locator("#source").getAttribute("title"), `</${name}`);
      assert.equal(await page.locator("img").count(), 0);
    });
  }
});

await test("the report of a satisfiable formula ends on the model", async () => {
  solve("model.cnf", [[10], [-10, -20], [20, 30, -10]], SATISFIABLE);
  await visit("report.htm", async (page) => {
    await press(page, "Last");
    const trueOnes = await drawn(page, "#stage", ".variable.true");
    assert.deepEqual(trueOnes.map(({ label }) => label).sort(), ["10", "30"]);
    await press(page, "Table");
    assert.equal(await page.locator("#stage .chip.satisfied").count(), 3);
  });
});

await test("the report of a large formula draws its core", async () => {
  const chain = Array.from({ length: 130000 }, (_, index) => [-(20000 + index), 20001 + index]);
  solve("large.cnf", [...chain, ...disguised(pigeonhole(6))], UNSATISFIABLE);
  await visit("report.htm", async (page) => {
    await shows(page, "#notice", "too large to draw. This is its core");
    await shows(page, "#shape", "7 pigeons in 6 holes");
    await page.locator(".row.answer").click();
    assert.equal((await drawn(page, "#stage", ".variable.core")).length, 42);
  });
});

await test("without cytoscape.js the pages say why, and keep their tree and tables", async () => {
  for (const file of [PHI_PAGE, VIEWER]) {
    const text = readFileSync(scratch(file), "utf8");
    const library = /(?<=<script id="drawing-library">).*?(?=<\/script>)/s;
    assert.match(library.exec(text)?.[0] ?? "", /Copyright.*Cytoscape Consortium/);
    writeFileSync(scratch(file), text.replace(library, ""));
  }
  await visit(PHI_PAGE, async (page) => {
    await shows(page, "#notice", "built without cytoscape.js");
    await page.locator(".row.match").click();
    assert.equal(await page.locator("#stage .chip.match").count(), 45);
  });
  await visit(VIEWER, async (page) => {
    await shows(page, "#overview-notice", "built without cytoscape.js");
    await press(page, "Lemma 0");
    await shows(page, "#part-table", "the empty clause");
  });
});

await closeBrowser();

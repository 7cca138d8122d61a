// The proof viewer: opens the proof that the page holds, and any other from a file picker.

import { byId, showFigures, showSource, typedById } from "../common/dom.js";
import { numberText } from "../common/wording.js";
import { Overview } from "./overview.js";
import { PartPanel } from "./part_panel.js";
import { BrokenProof, clauseCount, readProof } from "./proof_file.js";

/** @import { Part, Proof } from "./proof_file.js" */

/** Chromium's longest string is a little above this, and a longer file reads as empty. */
const LARGEST_FILE_MEGABYTES = 500;

/**
 * @param {string} text
 * @param {boolean} [failure]
 */
function say(text, failure = false) {
  byId("message").textContent = text;
  byId("message").classList.toggle("conflict", failure);
}

class Viewer {
  constructor() {
    /** @type {Overview | undefined} */
    this.overview = undefined;
    /** @type {PartPanel | undefined} */
    this.panel = undefined;
  }

  /**
   * A broken proof leaves the one before it open.
   * @param {string} name The proof file's.
   * @param {() => Promise<string>} read
   */
  async open(name, read) {
    say(`Reading ${name}…`);
    try {
      const proof = readProof(await read());
      say("");
      this.show(proof, name);
    } catch (error) {
      say(`Cannot show ${name}. ${error instanceof Error ? error.message : error}`, true);
    }
  }

  /**
   * @private
   * @param {Proof} proof
   * @param {string} name
   */
  show(proof, name) {
    const { parts } = proof;
    const formula = parts[parts.length - 1];
    /** @param {(part: Part) => number} count */
    const total = (count) => numberText(parts.reduce((sum, part) => sum + count(part), 0));
    showSource(proof.source || name, "proof");
    showFigures([
      ["Variables", numberText(formula.variables)],
      ["Clauses", numberText(clauseCount(formula))],
      ["Lemmas", numberText(parts.length - 1)],
      ["Steps", total(({ steps }) => steps.length)],
      ["Uses", total(({ uses }) => uses.length)],
    ]);
    byId("proof").hidden = false;
    /** @param {number} index */
    const select = (index) => {
      this.panel?.destroy();
      this.panel = new PartPanel(proof, index, select);
      this.overview?.show(index);
    };
    this.overview?.destroy();
    this.overview = new Overview(proof, select);
    select(parts.length - 1);
  }
}

/** @param {File} file */
async function textOf(file) {
  if (file.size > LARGEST_FILE_MEGABYTES * 1e6) {
    throw new BrokenProof(`A browser cannot hold more than ${LARGEST_FILE_MEGABYTES} MB of it.`);
  }
  return file.text();
}

export function start() {
  const viewer = new Viewer();
  const picker = typedById("picker", HTMLInputElement);
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (file) await viewer.open(file.name, () => textOf(file));
    // Otherwise picking the same file again, after it has changed, would do nothing.
    picker.value = "";
  });

  /** @type {{path: string, copy: "held" | "absent" | "too large"}} */
  const { path, copy } = JSON.parse(byId("data").textContent);
  if (copy === "held") {
    const holder = byId("proof-text");
    holder.remove();
    viewer.open(path, async () => holder.textContent);
  } else if (copy === "too large") {
    say(
      `The last proof was too large to copy into this page. Use “Open a proof…” and pick ${path}.`,
    );
  } else {
    say("Use “Open a proof…” and pick a JSON proof, as ben-jose --proof writes.");
  }
}

import { byId, typedById } from "../common/dom.js";
import { numberText } from "../common/wording.js";

/** @import { Step } from "./steps.js" */

/** Long enough to read a step's title. */
const PLAY_MILLISECONDS = 1200;

/** The buttons, keys and slider that move through the steps, and the address's #step=N. */
export class Controls {
  /**
   * @param {Step[]} steps
   * @param {(step: Step) => void} show
   */
  constructor(steps, show) {
    this.steps = steps;
    this.show = show;
    this.last = steps.length - 1;
    this.index = 0;
    /** @type {number | undefined} */
    this.timer = undefined;
    this.slider = typedById("slider", HTMLInputElement);
    this.slider.max = `${this.last}`;
    this.slider.addEventListener("input", () => this.jump(this.slider.valueAsNumber));

    /** @type {[id: string, key: string, action: () => void][]} */
    const actions = [
      ["first", "Home", () => this.jump(0)],
      ["previous", "ArrowLeft", () => this.jump(this.index - 1)],
      ["next", "ArrowRight", () => this.jump(this.index + 1)],
      ["last", "End", () => this.jump(this.last)],
      ["next-match", "m", () => this.jump(this.nextMatch() ?? this.index)],
      ["play", "p", () => (this.timer === undefined ? this.play() : this.pause())],
    ];
    for (const [id, , action] of actions) byId(id).addEventListener("click", action);
    document.addEventListener("keydown", (event) => {
      const action = actions.find(([, key]) => key.toLowerCase() === event.key.toLowerCase())?.[2];
      if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
      event.preventDefault();
      action();
    });
    window.addEventListener("hashchange", () => this.open(this.index));
  }

  /** @param {number} fallback The step to show unless the address names one. */
  open(fallback) {
    const named = /^#step=(\d+)$/.exec(location.hash);
    this.jump(named ? Number(named[1]) : fallback);
  }

  /** @param {number} index */
  jump(index) {
    this.pause();
    this.move(index);
  }

  /**
   * @private
   * @param {number} index
   */
  move(index) {
    this.index = Math.max(0, Math.min(this.last, index));
    this.slider.valueAsNumber = this.index;
    byId("position").textContent = `Step ${numberText(this.index)} of ${numberText(this.last)}`;
    const disabled = {
      first: this.index === 0,
      previous: this.index === 0,
      next: this.index === this.last,
      last: this.index === this.last,
      "next-match": this.nextMatch() === undefined,
    };
    for (const [id, off] of Object.entries(disabled))
      typedById(id, HTMLButtonElement).disabled = off;
    this.show(this.steps[this.index]);
  }

  /**
   * After the last match comes the first.
   * @private
   */
  nextMatch() {
    const matches = this.steps.filter(({ kind }) => kind === "match");
    return (matches.find(({ index }) => index > this.index) ?? matches.at(0))?.index;
  }

  /** @private */
  play() {
    this.move(this.index === this.last ? 0 : this.index + 1);
    if (this.index === this.last) return this.pause();
    byId("play").textContent = "Pause";
    this.timer = window.setTimeout(() => this.play(), PLAY_MILLISECONDS);
  }

  /** @private */
  pause() {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    byId("play").textContent = "Play";
  }
}

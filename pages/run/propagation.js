// Unit propagation in waves. The trace has only the choices, so the page works out the rest.

import { valueOf } from "../common/scene.js";

/** @import { Charge } from "../common/scene.js" */

export class Propagator {
  /** @param {number[][]} clauses */
  constructor(clauses) {
    const distinct = clauses.map((clause) => [...new Set(clause)]);
    this.units = distinct.filter((clause) => clause.length === 1).flat();
    /** @type {Map<number, number[][]>} */
    this.occurrences = new Map();
    for (const clause of distinct) {
      for (const literal of clause) {
        const list = this.occurrences.get(literal);
        if (list) list.push(clause);
        else this.occurrences.set(literal, [clause]);
      }
    }
  }

  /**
   * Tier 0 is the unit clauses. Each decision starts the next tier, and what a tier implies is the
   * one after it. Propagation stops at the first conflict.
   * @param {{literals: number[], chosen: boolean}[]} decisions
   * @returns {{charges: Map<number, Charge>, newest: number}} And the last decision's tier.
   */
  propagate(decisions) {
    /** @type {Map<number, Charge>} */
    const charges = new Map();
    let tier = 0;
    let newest = 0;
    for (const { literals, chosen } of [{ literals: this.units, chosen: false }, ...decisions]) {
      newest = tier;
      let wave = [];
      for (const literal of literals) {
        if (charges.has(Math.abs(literal))) continue;
        charges.set(Math.abs(literal), { literal, tier, chosen });
        wave.push(literal);
      }
      while (wave.length > 0) {
        const next = this.nextWave(charges, wave, ++tier);
        if (!next) return { charges, newest };
        wave = next;
      }
      tier = Math.max(tier, 1);
    }
    return { charges, newest };
  }

  /**
   * Sets and returns the literals that `wave` implies, or returns nothing at a conflict.
   * @private
   * @param {Map<number, Charge>} charges
   * @param {number[]} wave
   * @param {number} tier
   */
  nextWave(charges, wave, tier) {
    const shortened = new Set(wave.flatMap((literal) => this.occurrences.get(-literal) ?? []));
    const implied = new Set();
    for (const clause of shortened) {
      const left = clause.filter((literal) => valueOf(charges, literal) !== "false");
      if (left.length === 0) return undefined;
      if (left.length === 1 && !charges.has(Math.abs(left[0]))) implied.add(left[0]);
    }
    // Of two opposite literals the first is set, and the next wave finds the other's clause false.
    const next = [];
    for (const literal of implied) {
      if (charges.has(Math.abs(literal))) continue;
      charges.set(Math.abs(literal), { literal, tier });
      next.push(literal);
    }
    return next;
  }
}

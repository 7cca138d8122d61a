// Unit propagation in waves. Traces and proofs have only the choices, so the pages work out the rest.

import { valueOf } from "./scene.js";

/** @import { Charge } from "./scene.js" */

export class Propagator {
  /** @param {number[][]} clauses */
  constructor(clauses) {
    const distinct = clauses.map((clause) => [...new Set(clause)]);
    this.clauses = distinct;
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
   * one after it. Propagation stops at the first conflict. If there is none and the search is below
   * the root, the monos are set last.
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
    if (decisions.length > 0) this.setMonos(charges);
    return { charges, newest };
  }

  /**
   * Sets the monos (pure literals), as the training search does before it looks for a match.
   * @private
   * @param {Map<number, Charge>} charges
   */
  setMonos(charges) {
    const open = new Set(
      this.clauses.filter((clause) =>
        clause.every((literal) => valueOf(charges, literal) !== "true"),
      ),
    );
    /** @type {Map<number, number>} In how many open clauses each literal is. */
    const counts = new Map();
    for (const clause of open) {
      for (const literal of clause) counts.set(literal, (counts.get(literal) ?? 0) + 1);
    }
    const candidates = [...counts.keys()];
    for (const literal of candidates) {
      if (charges.has(Math.abs(literal)) || counts.get(-literal) || !counts.get(literal)) continue;
      charges.set(Math.abs(literal), { literal, mono: true });
      for (const clause of this.occurrences.get(literal) ?? []) {
        if (!open.delete(clause)) continue;
        for (const other of clause) {
          counts.set(other, Number(counts.get(other)) - 1);
          if (counts.get(other) === 0) candidates.push(-other);
        }
      }
    }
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

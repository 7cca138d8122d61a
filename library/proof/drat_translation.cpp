// Replaying a lemma for each use would take exponential time, so each is written once, after all
// that use it. A model of the formula would make one of the formula's uses fire, which would make
// that lemma active, so that one of its uses would fire, and so on. A lemma without uses cannot be
// active, and from there unit propagation runs back up to the empty clause.

#include "library/proof/drat_translation.h"

#include <utility>
#include <vector>

#include "library/kernel/derivation/expiry_queue.h"
#include "library/kernel/derivation/use_table.h"
#include "library/proof/drat_output.h"
#include "library/proof/drat_part.h"
#include "library/proof/sum_translation.h"

namespace bj::proofs {
namespace {

class drat_translation {
 public:
  drat_translation(drat_output& out, const proof_graph& proof, watchdog& guard)
      : out_(out), proof_(proof), parts_(proof.lemmas.size() + 1), guard_(guard) {}

  void write(const cnf& formula) {
    const graph_tables tables(proof_, formula.num_vars(), guard_);
    drat_part& top = parts_.back();
    top.names = identity(formula.num_vars());
    if (!proof_.top.uses.empty()) top.stated.emplace(formula, cnf(), guard_);
    write_steps(top, proof_.top, tables.of(proof_.lemmas.size()));
    for (std::size_t index = proof_.lemmas.size(); index-- > 0;) {
      drat_part& part = parts_[index];
      if (part.entries.empty()) continue;
      introduce_lemma(out_, *proof_.lemmas[index].proved, part, guard_);
      for (const drat_part::entry& entry : std::exchange(part.entries, {})) release(entry.host);
      --waiting_;
      write_steps(part, *proof_.lemmas[index].steps, tables.of(index));
    }
  }

 private:
  /// Each step is written under a condition: the part is active, and no use so far has fired.
  void write_steps(drat_part& part, const derivation& source, const use_table& table) {
    const cnf& steps = source.steps;
    const expiry_queue expiry(source.last_needed, steps.size());
    chain_follower follower(table, static_cast<variable>(part.names.size()), guard_);
    auto next_use = table.uses.begin();
    sum_translation adding(out_, table.counting, part.names, guard_);
    auto next_sum = table.counting.sums.begin();
    quanton condition = part.active;
    // The steps since the last use, and which of them are deleted.
    clause_index first_recent = 0;
    std::vector<bool> deleted(steps.size());
    const auto delete_recent_later = [&](clause_index end) {
      for (; first_recent < end; ++first_recent) {
        if (!deleted[first_recent]) part.written.add(named(part, steps[first_recent], condition));
      }
    };
    for (clause_index position = 0; position < steps.size(); ++position) {
      if (next_use != table.uses.end() && next_use->step == position) {
        // The use is checked at its lemma's turn, and what stands now must last until then.
        delete_recent_later(position);
        ++first_recent;
        const auto cases = split(out_, condition, named(part, steps[position], quanton::truth()));
        enter(part, *next_use++, cases.clause_false, table, follower);
        condition = cases.clause_true;
        continue;
      }
      if (next_sum != table.counting.sums.end() && next_sum->step == position) {
        adding.derive(*next_sum++);
      }
      out_.add(named(part, steps[position], condition));
      expiry.after(position, [&](clause_index step) {
        if (step < first_recent) return;
        out_.remove(named(part, steps[step], condition));
        deleted[step] = true;
      });
    }
    if (waiting_ > 0) delete_recent_later(steps.size());
    release(&part);
  }

  clause_view named(const drat_part& part, clause_view clause, quanton condition) {
    scratch_.clear();
    for (const quanton literal : clause) scratch_.push_back(image(part.names, literal));
    scratch_.push_back(~condition);
    return scratch_;
  }

  void enter(drat_part& host, const use_table::use& use, quanton fires, const use_table& table,
             chain_follower& follower) {
    if (fires == quanton::falsity()) return;
    substitution map = table.substitutions[use.base];
    map.resize(variables_of(*proof_.lemmas[use.lemma].proved), quanton::falsity());
    std::vector<drat_part::entry>& entries = parts_[use.lemma].entries;
    if (entries.empty()) ++waiting_;
    entries.push_back({&host, fires, follower.follow(std::move(map), use)});
    ++host.holders;
  }

  void release(drat_part* part) {
    while (part != nullptr && --part->holders == 0) {
      // After the last lemma, deleting would speed nothing up.
      if (waiting_ > 0) out_.remove_all(part->written);
      part->stated.reset();
      part->formula = {};
      part->names = substitution();
      part->written = cnf();
      part = part->lender;
    }
  }

  drat_output& out_;
  const proof_graph& proof_;
  /// One for each lemma, and the formula's last.
  std::vector<drat_part> parts_;
  /// The lemmas that have entries.
  std::size_t waiting_ = 0;
  std::vector<quanton> scratch_;
  watchdog& guard_;
};

}  // namespace

void translate_to_drat(const proof_graph& proof, const cnf& formula, drat_output& out,
                       watchdog& guard) {
  drat_translation(out, proof, guard).write(formula);
}

}  // namespace bj::proofs

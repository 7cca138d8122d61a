#pragma once

#include <array>
#include <optional>

#include "library/brain/engine.h"
#include "library/linear/case_tree.h"
#include "library/linear/fact_prover.h"
#include "library/linear/inquiry.h"
#include "library/linear/searching/parity_search.h"

namespace bj {

/// The engine that counts and adds. It looks at the whole formula first. Then it takes turns
/// between cases, facts for the brain, and a search in which the parities propagate.
class linear_engine final : public engine {
 public:
  /// Hears each argument that has become a lemma, in words.
  using listener = std::function<void(const std::string&)>;

  /// All that these refer to must outlive it.
  linear_engine(const cnf& formula, const linear_options& options, linear_counters& counters,
                watchdog& guard, linear::lemma_keeper keep, listener listen);

  std::optional<terms> bid() const override;
  report run(ticks slice) override;

 private:
  /// Each line of work pays for its ticks by waiting for the brain's.
  struct account {
    ticks paid = 0;
    ticks price = 0;
  };
  enum class line : std::uint8_t { inquiring, proving_facts, searching };

  std::optional<std::pair<ticks, line>> next_turn() const;
  account& account_of(line which) { return accounts_[static_cast<std::size_t>(which)]; }
  void inquire(report& result);
  void end_inquiry(linear::inquiry& ended, report& result);
  void start_facts();
  void consider_search();
  void search(ticks slice, report& result);
  void refute(proposal use, report& result);
  void tell(std::string sentence);
  use_check& checker();

  linear::workshop shop_;
  linear::inquiry root_;
  linear::case_tree cases_;
  listener listen_;
  /// The root, a case, or null.
  linear::inquiry* current_ = &root_;
  std::optional<linear::inquiry> case_;
  std::optional<linear::fact_prover> facts_;
  bool has_considered_search_ = false;
  bool may_search_ = false;
  std::optional<linear::parity_search> search_;
  std::optional<use_check> checker_;
  std::array<account, 3> accounts_;
  ticks spent_ = 0;
};

}  // namespace bj

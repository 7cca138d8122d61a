#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "library/linear/combining/row_system.h"
#include "library/linear/recovery/parts.h"
#include "library/linear/recovery/signs.h"
#include "library/linear/residue.h"
#include "library/linear/workshop.h"

namespace bj::linear {

/// Recovers the rows of a formula under some choices, and looks for a false sum of them, or for a
/// model. It goes in steps, from the cheap to the dear.
class inquiry {
 public:
  /// `shop` must outlive it.
  inquiry(std::vector<quanton> choices, workshop& shop);
  inquiry(const inquiry&) = delete;
  inquiry& operator=(const inquiry&) = delete;

  bool done() const { return agenda_.empty(); }
  /// About what the next step takes.
  ticks next_cost() const;
  /// It has a false sum, and is proving its rows, of which none has failed so far.
  bool is_proving() const { return sum_ && failures_ == 0; }
  /// Whether the formula has shown signs of what the next step is for.
  bool is_promising() const;
  void step();

  // Once it is done.
  const std::vector<quanton>& choices() const { return choices_; }
  /// It refutes the choices.
  std::optional<proposal> refutation;
  /// Why, unless unit propagation is enough.
  std::string words;
  std::optional<model> values;

  // If it has found neither.
  /// The variable that looks most like a switch between cases.
  std::optional<variable> best_switch() const;
  /// Whether much of the formula is bounds, beyond at-most-one constraints.
  bool counts() const;
  bool are_parities_tight() const { return are_parities_tight_; }
  bool has_selector() const { return signs_.selector; }
  /// At any time: elimination has found that the parities so far have solutions.
  bool has_solvable_parities() const;
  const residue& left() const { return left_; }
  row_pool& pool() { return pool_; }
  /// The systems that have solutions.
  std::deque<row_system>& systems() { return systems_; }

 private:
  enum class job : std::uint8_t {
    look,
    simplify,
    find_direct,
    survey_parts,
    cut_parts,
    examine_part,
    find_gates,
    share_out,
    plan_system,
    eliminate,
    prove,
    complete,
  };

  void next_is(std::initializer_list<job> jobs) { agenda_.insert(agenda_.begin(), jobs); }
  void simplify();
  void find_direct();
  void cut_parts();
  void examine_part();
  void take(std::vector<row> found);
  void argue_if_new();
  void share_out();
  void plan_system();
  void eliminate();
  void begin_proof(row_sum sum);
  void prove();
  void complete();

  std::vector<quanton> choices_;
  workshop& shop_;
  std::deque<job> agenda_{job::look, job::simplify, job::find_direct};
  ticks spent_ = 0;

  signs signs_;
  residue left_;
  /// Its rows have gone to the pool.
  direct_rows direct_;
  std::optional<part_finder> finder_;
  std::vector<part> parts_;
  row_pool pool_;
  /// The literals in the supports of bounds that are no at-most-one, and by variable
  /// whether one of those counts it.
  std::size_t counting_literals_ = 0;
  std::vector<bool> is_counted_;
  bool are_parities_tight_ = false;
  bool has_new_bounds_ = false;
  bool has_new_parities_ = false;

  /// The next is the last.
  std::vector<std::uint32_t> moduli_;
  std::deque<row_system> systems_;
  std::vector<quanton> suggested_;

  std::optional<row_sum> sum_;
  std::optional<sum_writer> writer_;
  std::size_t num_proved_ = 0;
  int failures_ = 0;
};

}  // namespace bj::linear

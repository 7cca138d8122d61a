// The paper unites every two disjoint sets of a round that have no opposite literals. What comes of
// that is every set with as many positive as negative literals, of twice the size, and each of them
// many times over: 900,900 sets at 16 variables, whose pairs would take hours to try. So a round
// here forms each of its unions once, in dictionary order, and keeps none. The sets, vectors and
// weights are the paper's.

#include "library/procedures/procedure_a.h"

#include <bit>
#include <string>

#include "library/procedures/cover_matrix.h"
#include "library/procedures/procedure.h"

namespace bj {
namespace {

class procedure_a {
 public:
  procedure_a(const cnf& formula, const cover_listener& listener, watchdog& guard)
      : formula_(formula),
        listener_(listener),
        guard_(guard),
        matrix_(formula, guard),
        joint_(matrix_, formula.num_vars()) {}

  std::optional<model> run() {
    try {
      begin_round(formula_.num_vars());
      form_first_type();
      end_round();
      for (std::uint32_t size = 2; round_.covers == 0 && size <= formula_.num_vars(); size *= 2) {
        begin_round(size);
        form_unions();
        end_round();
      }
    } catch (const stopped&) {
      // A cover is a model even if its round is cut short.
      if (round_.covers == 0) throw;
    }
    if (round_.covers == 0) return std::nullopt;
    model values(formula_.num_vars());
    for (const quanton literal : round_.best_set) values[literal.var()] = !literal.negative();
    return values;
  }

 private:
  void begin_round(std::uint32_t set_size) {
    const std::uint32_t number = round_.number + 1;
    round_ = {};
    round_.number = number;
    round_.set_size = set_size;
    set_.resize(set_size);
  }

  void end_round() const {
    if (listener_.on_round) listener_.on_round(round_);
  }

  void place(std::size_t position, quanton literal) {
    set_[position] = literal;
    joint_.place(position, literal);
    guard_.poll(1 + matrix_.words() / 4);
  }

  void weigh() {
    std::uint64_t weight = 0;
    for (const cover_matrix::word bits : joint_.of_first(set_.size()))
      weight += std::popcount(bits);
    if (round_.sets++ == 0 || weight > round_.best_weight) {
      round_.best_weight = weight;
      round_.best_set = set_;
    }
    if (weight == formula_.size()) ++round_.covers;
    if (listener_.on_set) listener_.on_set(round_.number, set_, weight);
  }

  /// The paper's list (3).
  void form_first_type() {
    const variable num_vars = formula_.num_vars();
    const auto form = [&](bool negative, variable exception) {
      for (variable var = 0; var < num_vars; ++var) {
        place(var, quanton(var, negative != (var == exception)));
      }
      weigh();
    };
    form(false, num_vars);
    form(true, num_vars);
    for (variable var = 0; var < num_vars; ++var) form(true, var);
    for (variable var = 0; var < num_vars; ++var) form(false, var);
  }

  /// The first half of a set is positive and the second negative, and each half ascends.
  void form_unions() {
    const std::size_t half = set_.size() / 2;
    std::uint32_t untaken = (1U << formula_.num_vars()) - 1;
    std::size_t position = 0;
    variable least = 0;
    while (true) {
      const std::uint32_t candidates = untaken >> least << least;
      if (candidates == 0) {
        if (position == 0) return;
        const variable last = set_[--position].var();
        untaken |= 1U << last;
        least = last + 1;
        continue;
      }
      const auto var = static_cast<variable>(std::countr_zero(candidates));
      place(position, quanton(var, position >= half));
      least = var + 1;
      if (position + 1 == set_.size()) {
        weigh();
      } else {
        untaken &= ~(1U << var);
        if (++position == half) least = 0;
      }
    }
  }

  const cnf& formula_;
  const cover_listener& listener_;
  watchdog& guard_;
  cover_matrix matrix_;
  joint_vectors joint_;
  std::vector<quanton> set_;
  cover_round round_;
};

}  // namespace

std::optional<model> run_procedure_a(const cnf& formula, const cover_listener& listener,
                                     watchdog& guard) {
  static_assert(cover_variable_limit < 32, "sets of variables are 32-bit masks");
  if (formula.num_vars() > cover_variable_limit) {
    throw too_large_for_procedure(
        "the cover procedure takes at most " + std::to_string(cover_variable_limit) +
            " variables, and this formula has " + std::to_string(formula.num_vars()),
        cover_variable_limit);
  }
  return procedure_a(formula, listener, guard).run();
}

}  // namespace bj

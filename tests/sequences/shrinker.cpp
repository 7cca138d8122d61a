#include "tests/sequences/shrinker.h"

#include <algorithm>
#include <cctype>
#include <functional>

#include "tests/sequences/judge.h"

namespace bj::sequences {
namespace {

/// Zeller and Hildebrandt's delta debugging, with complements only: it drops halves, then quarters,
/// and so on down to single items. `accept` tells whether a shorter list still fails.
template <class item, class function>
void drop_items(std::vector<item> items, const function& accept) {
  for (long run = std::ssize(items); run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
    for (long end = std::ssize(items); end > 0; end -= run) {
      std::vector<item> rest = items;
      rest.erase(rest.begin() + std::max(end - run, 0L), rest.begin() + end);
      if (accept(rest)) items = std::move(rest);
    }
  }
}

bool is_count(const std::string& text) {
  constexpr std::size_t most_digits = 18;
  return !text.empty() && text.size() <= most_digits &&
         std::ranges::all_of(text, [](unsigned char letter) { return std::isdigit(letter) != 0; });
}

class shrinker {
 public:
  shrinker(failing_run found, const shrink_options& options)
      : best_(std::move(found)), options_(options), runs_left_(options.most_runs) {
    options_.run.quiet = true;
  }

  failing_run finish() {
    // A smaller formula can make a call needless, and the other way round.
    for (sequence before; before != best_.calls;) {
      before = best_.calls;
      const auto reached = std::min(best_.report.outcomes.size() + 1, best_.calls.size());
      accept({before.begin(), before.begin() + static_cast<long>(reached)});
      drop_items(best_.calls, [this](const sequence& rest) { return accept(rest); });
      merge_slots();
      for (std::size_t index = 0; index < best_.calls.size(); ++index) {
        shrink_arguments(index);
        shrink_formula(index);
      }
    }
    return std::move(best_);
  }

 private:
  bool accept(const sequence& candidate) {
    if (candidate == best_.calls) return false;
    for (long left = options_.tries; left > 0 && runs_left_ > 0; --left) {
      --runs_left_;
      run_report report = run_sequence(candidate, options_.run);
      const std::optional<failure>& wanted = best_.report.failed;
      if (report.failed && wanted && report.failed->kind == wanted->kind) {
        best_ = {candidate, std::move(report)};
        return true;
      }
    }
    return false;
  }

  bool accept_edit(std::size_t index, const std::function<void(call&)>& edit) {
    sequence candidate = best_.calls;
    edit(candidate[index]);
    return accept(candidate);
  }

  void merge_slots() {
    for (int from = 1; from < slot_count; ++from) {
      for (int to = 0; to < from; ++to) {
        sequence candidate = best_.calls;
        for (call& made : candidate) made.slot = made.slot == from ? to : made.slot;
        accept(candidate);
      }
    }
  }

  void shrink_arguments(std::size_t index) {
    const auto arguments = best_.calls[index].arguments;
    for (const auto& argument : arguments) {
      const std::string& key = argument.first;
      if (accept_edit(index, [&](call& made) { made.arguments.erase(key); })) continue;
      // The model knows only the values of options that are drawn.
      if (key == "value" || !is_count(argument.second)) continue;
      long number = std::stol(argument.second) / 2;
      while (number > 0 && accept_edit(index, [&](call& made) { made.set(key, number); })) {
        number /= 2;
      }
    }
  }

  void shrink_formula(std::size_t index) {
    const auto accept_clauses = [&](const clause_list& clauses) {
      return accept_edit(index, [&](call& made) { made.clauses = clauses; });
    };
    const auto clauses = [&]() -> const clause_list& { return best_.calls[index].clauses; };
    // Most failures need only some unsatisfiable formula, and this is the long way's usual end.
    if (clauses().size() > 1) accept_clauses({{}});
    drop_items(clauses(), accept_clauses);
    for (std::size_t position = 0; position < clauses().size(); ++position) {
      drop_items(clauses()[position], [&](const number_list& rest) {
        return accept_edit(index, [&](call& made) { made.clauses[position] = rest; });
      });
    }
    accept_clauses(renumbered(clauses(), dense_numbers(clauses())));
  }

  failing_run best_;
  shrink_options options_;
  long runs_left_;
};

}  // namespace

failing_run shrink(failing_run found, const shrink_options& options) {
  return shrinker(std::move(found), options).finish();
}

}  // namespace bj::sequences

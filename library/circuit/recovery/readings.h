#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "library/formula/cnf.h"
#include "library/formula/flat_lists.h"
#include "library/formula/watchdog.h"

namespace bj::circuits {

/// Ways to read clauses as gates. They may overlap, and several may have one output: a parity
/// defines each of its variables, and two selections that swap their inputs define those too.
class readings {
 public:
  using index = std::uint32_t;
  static constexpr index none = ~index{0};

  index add(variable output, std::span<const clause_index> clauses) {
    outputs_.push_back(output);
    clauses_.insert(clauses_.end(), clauses.begin(), clauses.end());
    ends_.push_back(static_cast<std::uint32_t>(clauses_.size()));
    return size() - 1;
  }

  index size() const { return static_cast<index>(outputs_.size()); }
  variable output(index which) const { return outputs_[which]; }
  std::span<const clause_index> clauses(index which) const {
    return {clauses_.data() + ends_[which], clauses_.data() + ends_[which + 1]};
  }

 private:
  std::vector<variable> outputs_;
  std::vector<clause_index> clauses_;
  std::vector<std::uint32_t> ends_{0};
};

/// By variable, its clauses.
flat_lists<clause_index> clauses_by_variable(const cnf& formula, watchdog& guard);

/// All full definitions that can be found at a bounded cost for each clause. No clause has a
/// variable twice.
readings find_readings(const cnf& formula, const flat_lists<clause_index>& by_variable,
                       watchdog& guard);

}  // namespace bj::circuits

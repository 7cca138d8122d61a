#include "library/models/form_memory.h"

#include <algorithm>
#include <bit>
#include <string>
#include <utility>

#include "library/formula/assertion.h"
#include "library/models/marking.h"
#include "library/models/symmetry_check.h"

namespace bj {
namespace {

/// Smaller components are counted faster than they are stabilized.
constexpr std::size_t fewest_variables = 8;
/// Forms that an account may take before any has paid: a search must reach the bottom once before
/// it can meet anything again.
constexpr ticks forms_on_credit = 64;
/// A form that shows no symmetry is charged this many times, since it will seldom be met again.
constexpr ticks asymmetry_surcharge = 16;
/// An overdrawn account still gets one tick in this many, to notice when forms begin to pay.
constexpr ticks probing_share = 64;
/// The binary logarithm of the symmetries that make a component symmetric: those of three equal
/// branches, and a little more than any two stray swaps give.
constexpr double least_symmetry = 2.5;
/// The search for the true canonical form of an outermost component may take about 20 ms.
constexpr ticks better_form_budget = 4'000'000;
/// An inner component is stored if it took longer than writing a row does, by a wide margin.
constexpr ticks least_work_stored = 200'000;
/// Finding and checking an orbit costs about as much as the forms of this many branches.
constexpr std::ptrdiff_t fewest_twins = 5;
constexpr std::size_t generation_bytes = std::size_t{16} << 20;

std::string_view bytes_of(const digest& name) {
  return {reinterpret_cast<const char*>(name.data()), name.size()};
}

}  // namespace

form_memory::form_memory(const weighting& weights, const counting_options& options, skeleton& store,
                         watchdog& guard, counting_counters& counters)
    : weights_(weights),
      options_(options),
      store_(store),
      guard_(guard),
      counters_(counters),
      table_(generation_bytes) {}

bool form_memory::worth_a_form(std::size_t num_vars, bool outermost) const {
  if (!options_.train || num_vars < fewest_variables) return false;
  const account& own = accounts_[std::bit_width(num_vars)];
  return outermost ||
         own.spent <= own.saved + forms_on_credit * own.last_cost + guard_.spent() / probing_share;
}

bool form_memory::look_up(cnf component, std::span<const variable> variables, bool outermost,
                          known_count& found) {
  stabilizer_.reset();
  component_ = std::move(component);
  num_vars_ = variables.size();
  account& own = own_account();
  const ticks start = guard_.spent();
  const std::string roles = mark_roles(component_, variables, weights_, guard_);
  take_form(outermost);
  // The tag is no encoding of clauses, so this is never the name of a plain count.
  name_ = roles.empty() ? form_.name : sha256("roles of " + to_hex(form_.name) + roles);
  own.last_cost = guard_.spent() - start;

  if (!table_.find(bytes_of(name()), found)) {
    if (!options_.find || !recall(found.count)) {
      own.spent += own.last_cost * (symmetric() ? 1 : asymmetry_surcharge);
      return false;
    }
    found.work = least_work_stored;
    table_.insert(bytes_of(name()), found.count, found.work);
  }
  own.spent += own.last_cost;
  own.saved += found.work;
  ++counters_.finds;
  return true;
}

void form_memory::keep(const digest& name, const tally& count, ticks work, bool outermost) {
  table_.insert(bytes_of(name), count, work);
  if (!options_.write || (!outermost && work < least_work_stored)) return;
  store_.remember(memo_kind::count, name, count.value.decimal(guard_), work);
  store_.flush_if_due();
  ++counters_.saved;
}

bool form_memory::symmetric() const { return stabilizer_->apparent_symmetry() >= least_symmetry; }

std::vector<bool> form_memory::twins_of_first(clause_view literals) {
  std::vector<bool> twins(literals.size());
  twins.front() = true;
  const coloring colors = stabilizer_->colors();
  const auto looks_alike = [&](quanton each) {
    return colors[each.code()] == colors[literals.front().code()];
  };
  if (std::count_if(literals.begin(), literals.end(), looks_alike) < fewest_twins) return twins;

  const ticks start = guard_.spent();
  const std::vector<bool> reached =
      checked_orbit(literals.front(), stabilizer_->orbit_of(literals.front()).symmetries(),
                    component_, form_, guard_);
  account& own = own_account();
  own.spent += guard_.spent() - start;
  for (std::size_t position = 1; position < literals.size(); ++position) {
    twins[position] = reached[literals[position].code()];
    // Each twin saves at least the form of its branch, and the finding of it.
    if (twins[position]) own.saved += 2 * own.last_cost;
  }
  return twins;
}

form_memory::account& form_memory::own_account() { return accounts_[std::bit_width(num_vars_)]; }

/// The name is the SHA-256 of the component under a renaming, so equal names mean equal counts even
/// where the form is not canonical.
void form_memory::take_form(bool outermost) {
  stabilizer_.emplace(component_, guard_);
  std::optional<canon_cnf> better;
  if (outermost) better = stabilizer_->better_form(better_form_budget);
  form_ = better ? std::move(*better) : stabilizer_->quick_form();
  BJ_REQUIRE(is_renaming(form_.to_source, component_.num_vars()));
  ++counters_.forms;
}

bool form_memory::recall(tally& count) {
  const std::optional<std::string> digits = store_.recall(memo_kind::count, name());
  std::optional<big_int> value = digits ? big_int::from_decimal(*digits, guard_) : std::nullopt;
  const bool plain = name_ == form_.name;
  if (!value || (plain && (value->negative() || value->bits() > num_vars_))) return false;
  count.set(value->is_zero() ? 0 : 1);
  if (plain && !value->is_zero()) count.double_models(value->bits() - 1);
  count.value = std::move(*value);
  return true;
}

}  // namespace bj

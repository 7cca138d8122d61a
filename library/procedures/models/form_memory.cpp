#include "library/procedures/models/form_memory.h"

#include <bit>
#include <optional>
#include <string>

#include "library/formula/assertion.h"
#include "library/stabilizer/stabilizer.h"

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
constexpr std::size_t generation_bytes = std::size_t{16} << 20;

std::string_view bytes_of(const digest& name) {
  return {reinterpret_cast<const char*>(name.data()), name.size()};
}

}  // namespace

form_memory::form_memory(const counting_options& options, skeleton& store, watchdog& guard,
                         counting_counters& counters)
    : options_(options),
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

bool form_memory::look_up(const cnf& component, bool outermost, form& named, known_count& found) {
  account& own = accounts_[std::bit_width(component.num_vars())];
  const ticks start = guard_.spent();
  named = form_of(component, outermost);
  own.last_cost = guard_.spent() - start;
  ++counters_.forms;

  if (!table_.find(bytes_of(named.name), found)) {
    if (!options_.find || !recall(named.name, component.num_vars(), found.models)) {
      own.spent += own.last_cost * (named.symmetric ? 1 : asymmetry_surcharge);
      return false;
    }
    found.work = least_work_stored;
    table_.insert(bytes_of(named.name), found.models, found.work);
  }
  own.spent += own.last_cost;
  own.saved += found.work;
  ++counters_.finds;
  return true;
}

void form_memory::keep(const form& named, const mpz_class& models, ticks work, bool outermost) {
  table_.insert(bytes_of(named.name), models, work);
  if (!options_.write || (!outermost && work < least_work_stored)) return;
  store_.remember(memo_kind::count, named.name, models.get_str(), work);
  store_.flush_if_due();
  ++counters_.saved;
}

/// The name is the SHA-256 of the component under a renaming, so whatever the stabilizer gets
/// wrong, equal names mean equal counts, provided that the renaming is one to one.
form_memory::form form_memory::form_of(const cnf& component, bool outermost) {
  stabilizer sorter(component, guard_);
  std::optional<canon_cnf> canonical;
  if (outermost) canonical = sorter.better_form(better_form_budget);
  if (!canonical) canonical = sorter.quick_form();

  BJ_REQUIRE(canonical->to_source.size() == component.num_vars());
  for (const quanton literal : inverse(canonical->to_source, component.num_vars())) {
    BJ_REQUIRE(!literal.constant());
  }
  return {canonical->name, sorter.apparent_symmetry() >= least_symmetry};
}

bool form_memory::recall(const digest& name, variable num_vars, mpz_class& models) {
  const std::optional<std::string> digits = store_.recall(memo_kind::count, name);
  return digits && models.set_str(*digits, 10) == 0 && models >= 0 &&
         mpz_sizeinbase(models.get_mpz_t(), 2) <= num_vars;
}

}  // namespace bj

#include "library/circuit/simulation/wire_classes.h"

#include <algorithm>
#include <bit>

#include "library/formula/random.h"

namespace bj::circuits {

wire_classes::wire_classes(const netlist& circuit, const simulator& first_round, watchdog& guard)
    : guard_(guard),
      zero_(circuit.num_vars()),
      signs_(zero_ + 1),
      dropped_(zero_ + 1),
      classes_(zero_ + 1, alone),
      members_(first_round.inputs().begin(), first_round.inputs().end()),
      starts_{0} {
  members_.insert(members_.end(), circuit.gates().begin(), circuit.gates().end());
  members_.push_back(zero_);
  std::ranges::sort(members_);
  for (const variable var : members_) signs_[var] = first_round[var].at(0) ? 1 : 0;
  close_class(0);
  guard_.poll(4 * members_.size());
}

void wire_classes::close_class(std::size_t start) {
  if (members_.size() == start + 1) {
    classes_[members_.back()] = alone;
    members_.pop_back();
  }
  if (members_.size() == start) return;
  for (const variable var : std::span(members_).subspan(start)) {
    classes_[var] = static_cast<std::uint32_t>(starts_.size() - 1);
  }
  starts_.push_back(static_cast<std::uint32_t>(members_.size()));
}

std::size_t wire_classes::refine(const simulator& round, std::vector<std::uint32_t>& telling) {
  old_members_.swap(members_);
  old_starts_.swap(starts_);
  members_.clear();
  starts_.assign(1, 0);
  std::size_t splits = 0;
  for (std::size_t which = 0; which + 1 < old_starts_.size(); ++which) {
    const std::span<const variable> old(old_members_.data() + old_starts_[which],
                                        old_members_.data() + old_starts_[which + 1]);
    const std::size_t start = members_.size();
    // The false wire is the last of its class, so a constant class is compared with that.
    variable leader = alone;
    strays_.clear();
    if (old.back() == zero_) leader = zero_;
    for (const variable var : old) {
      if (dropped_[var] != 0) {
        classes_[var] = alone;
        continue;
      }
      if (leader == alone) leader = var;
      const std::uint64_t flip = signs_[var] != signs_[leader] ? ~std::uint64_t{0} : 0;
      wire_values differences;
      std::uint64_t any = 0;
      for (std::uint32_t word = 0; word < wire_values::num_words; ++word) {
        any |= differences.words[word] = round[var].words[word] ^ round[leader].words[word] ^ flip;
      }
      if (any == 0) {
        members_.push_back(var);
        continue;
      }
      stray& found = strays_.emplace_back(stray{.var = var});
      for (std::uint32_t word = 0; word < wire_values::num_words; ++word) {
        const std::uint64_t bits = differences.words[word];
        found.hash = mix(found.hash ^ bits);
        if (bits != 0)
          found.pattern = 64 * word + static_cast<std::uint32_t>(std::countr_zero(bits));
      }
    }
    close_class(start);
    guard_.poll(2 * old.size() + 20 * strays_.size());

    std::ranges::sort(strays_, {},
                      [](const stray& each) { return std::pair(each.hash, each.var); });
    for (auto next = strays_.begin(); next != strays_.end(); ++splits) {
      const std::size_t first = members_.size();
      telling.push_back(next->pattern);
      for (const std::uint64_t hash = next->hash; next != strays_.end() && next->hash == hash;) {
        members_.push_back(next++->var);
      }
      close_class(first);
    }
  }
  return splits;
}

std::span<const variable> wire_classes::class_of(variable var) const {
  const std::uint32_t which = classes_[var];
  if (which == alone) return {};
  return {members_.data() + starts_[which], members_.data() + starts_[which + 1]};
}

}  // namespace bj::circuits

#include "library/solver/variable_names.h"

#include <cstdlib>

namespace bj {
namespace {

/// An array this many times too long still takes less than a hash table.
constexpr std::size_t sparseness = 8;
/// So that the first few variables may come in any order.
constexpr std::size_t least_dense_names = 1 << 12;

}  // namespace

std::optional<quanton> variable_names::find(std::int32_t literal) const {
  const std::uint32_t name = std::abs(literal);
  if (name < near_.size() && near_[name] != absent) return quanton(near_[name], literal < 0);
  const auto found = far_.find(name);
  if (found == far_.end()) return std::nullopt;
  return quanton(found->second, literal < 0);
}

quanton variable_names::find_or_add(std::int32_t literal) {
  if (const auto known = find(literal)) return *known;
  const std::uint32_t name = std::abs(literal);
  const auto var = static_cast<variable>(names_.size());
  const bool is_near = name < sparseness * (names_.size() + 1) + least_dense_names;
  if (is_near && name >= near_.size()) near_.resize(std::size_t{name} + 1, absent);
  // In this order, a lack of memory leaves no variable half made.
  if (names_.size() == names_.capacity()) names_.reserve(2 * names_.size() + 1);
  if (is_near) {
    near_[name] = var;
  } else {
    far_.emplace(name, var);
  }
  names_.push_back(std::abs(literal));
  return {var, literal < 0};
}

variable variable_names::add_unnamed() {
  names_.push_back(0);
  return static_cast<variable>(names_.size() - 1);
}

}  // namespace bj

#include "library/stabilizer/orbit.h"

#include <algorithm>

namespace bj {

orbit::orbit(quanton origin, std::vector<substitution> symmetries, variable num_vars)
    : symmetries_(std::move(symmetries)), members_{origin}, links_(2 * std::size_t{num_vars}) {
  rebuild();
}

void orbit::add(substitution symmetry) {
  symmetries_.push_back(std::move(symmetry));
  rebuild();
}

void orbit::rebuild() {
  for (const quanton member : members_) links_[member.code()] = {};
  members_.resize(1);
  links_[members_[0].code()] = {members_[0], 0};
  for (std::size_t next = 0; next < members_.size(); ++next) {
    for (std::uint32_t symmetry = 0; symmetry < symmetries_.size(); ++symmetry) {
      const quanton reached = image(symmetries_[symmetry], members_[next]);
      if (contains(reached)) continue;
      links_[reached.code()] = {members_[next], symmetry};
      members_.push_back(reached);
    }
  }
}

std::vector<std::uint32_t> orbit::way_to(quanton member) const {
  std::vector<std::uint32_t> way;
  for (; member != members_[0]; member = links_[member.code()].from) {
    way.push_back(links_[member.code()].symmetry);
  }
  std::reverse(way.begin(), way.end());
  return way;
}

}  // namespace bj

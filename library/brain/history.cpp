#include "library/brain/history.h"

#include <algorithm>
#include <new>

namespace bj {
namespace {

/// 128 MB, which lasts for some hundred thousand conflicts.
constexpr std::size_t bounded_words = std::size_t{1} << 25;
/// A formula that takes more than this leaves too little for its refutation.
constexpr std::size_t bounded_formula_words = bounded_words / 4;

}  // namespace

void history::expect(const cnf& formula) {
  const std::size_t words = header_words * formula.size() + formula.num_literals();
  if (track_ == tracking::bounded && words > bounded_formula_words) give_up();
}

clause_id history::give(clause_view clause) {
  return kept() ? append(clause, {}, given_flag | num_given_++) : no_id;
}

clause_id history::append(clause_view clause, id_view antecedents, std::uint32_t tag) {
  if (tag == 0 && clause.size() == 1 && unit(clause[0]) != no_id) return unit(clause[0]);
  const std::size_t words = header_words + clause.size() + antecedents.size();
  if (track_ == tracking::bounded && words_.size() + words > bounded_words) {
    give_up();
    return no_id;
  }
  if (words_.size() + words >= no_id) throw std::bad_alloc();

  const auto id = static_cast<clause_id>(words_.size());
  std::uint32_t* const record = words_.extend(words);
  record[0] = static_cast<std::uint32_t>(clause.size());
  record[1] = tag | static_cast<std::uint32_t>(antecedents.size());
  std::copy(clause.begin(), clause.end(), reinterpret_cast<quanton*>(record + header_words));
  std::copy(antecedents.begin(), antecedents.end(), record + header_words + clause.size());

  if (clause.size() == 1 && unit(clause[0]) == no_id) {
    if (clause[0].code() >= units_.size()) units_.resize(std::size_t{clause[0].code()} + 1, no_id);
    units_[clause[0].code()] = id;
  }
  return id;
}

void history::give_up() {
  track_ = tracking::none;
  words_ = word_buffer();
  units_ = std::vector<clause_id>();
}

}  // namespace bj

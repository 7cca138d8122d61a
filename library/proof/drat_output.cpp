#include "library/proof/drat_output.h"

#include <algorithm>

#include "library/formula/encoding.h"

namespace bj::proofs {

drat_output::drat_output(const std::string& path, const instance& formula, drat_encoding encoding,
                         watchdog& guard)
    : formula_(formula),
      encoding_(encoding),
      file_(path, guard),
      num_vars_(static_cast<variable>(formula.names.size())),
      guard_(guard) {}

quanton drat_output::fresh() {
  const quanton literal(num_vars_++, false);
  if (literal.constant()) throw write_failure("the DRAT proof needs too many variables");
  return literal;
}

void drat_output::add(clause_view clause, cnf* record) {
  if (!simplify(clause)) return;
  write(false);
  if (record != nullptr) record->add(simplified_.members());
}

void drat_output::remove(clause_view clause) {
  if (simplify(clause) && simplified_.members().size() > 1) write(true);
}

void drat_output::remove_all(const cnf& record) {
  for (const clause_view clause : record) remove(clause);
}

void drat_output::commit() {
  add(clause_view());
  file_.commit();
}

bool drat_output::simplify(clause_view clause) {
  guard_.poll(1 + clause.size());
  unfixed_.clear();
  for (const quanton literal : clause) {
    if (literal == quanton::truth()) return false;
    if (!literal.constant()) unfixed_.push_back(literal);
  }
  simplified_.assign(unfixed_);
  return !simplified_.tautology();
}

void drat_output::write(bool deletion) {
  if (finished_) return;
  finished_ = simplified_.members().empty();
  const std::vector<long>& names = formula_.names;
  const long first_fresh = 1 + std::max(formula_.declared_vars, names.empty() ? 0 : names.back());
  const auto name_of = [&](long var) {
    return var < std::ssize(names) ? names[var] : first_fresh + (var - std::ssize(names));
  };
  if (encoding_ == drat_encoding::binary) {
    std::string bytes(1, deletion ? 'd' : 'a');
    for (const quanton literal : simplified_.members()) {
      put_varint(bytes, 2 * name_of(literal.var()) + (literal.negative() ? 1 : 0));
    }
    file_.put(bytes);
    file_.put('\0');
    return;
  }
  if (deletion) file_.put("d ");
  for (const quanton literal : simplified_.members()) {
    if (literal.negative()) file_.put('-');
    file_.put_number(name_of(literal.var()));
    file_.put(' ');
  }
  file_.put("0\n");
}

}  // namespace bj::proofs

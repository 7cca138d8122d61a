#include "tests/sequences/solve_input.h"

#include <fcntl.h>
#include <unistd.h>

#include "tests/sequences/judge.h"
#include "tests/support/compress.h"
#include "tests/support/scratch_folder.h"

namespace bj::sequences {

void solve_input::draw(chooser& choose, call& made) {
  made.clauses = choose.formula(made);
  if (!choose.one_in(3)) {
    made.set("by", choose.among({"file", "file", "gzip", "descriptor", "literals", "literals"}));
  }
  if (choose.one_in(4)) made.set("spare", 1 + choose.below(3));
  if (choose.one_in(10)) {
    made.set("flaw", choose.among({"count", "beyond", "unended", "headless", "word", "absent"}));
  }
}

solve_input::solve_input(const world& state, const call& made, bool relaxed)
    : route_(made.word("by")),
      flaw_(made.word("flaw")),
      path_(state.path(flaw_ == "absent" ? "absent" : "input")),
      declared_vars_(largest_variable(made.clauses) + made.number("spare")),
      declared_clauses_(std::ssize(made.clauses)),
      text_(dimacs_clauses(made.clauses)),
      vars_(declared_vars_) {
  for (const number_list& clause : made.clauses) {
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    literals_.push_back(0);
  }
  const long largest = largest_variable(made.clauses);
  const bool is_text = route_ != "literals";
  if (flaw_ == "count") {
    ++declared_clauses_;
    error_ = bje_dimacs_bad_cls_num;
  } else if (flaw_ == "beyond" && largest > 0) {
    declared_vars_ = largest - 1;
    vars_ = largest;
    error_ = bje_dimacs_bad_literal;
  } else if (flaw_ == "unended" && !made.clauses.empty() && !made.clauses.back().empty()) {
    literals_.pop_back();
    text_.resize(text_.size() - 2);
    error_ = bje_dimacs_format_err;
  } else if (flaw_ == "headless" && is_text) {
    vars_ = largest;
    error_ = bje_dimacs_no_cnf_declaration;
  }
  if (relaxed) error_ = bje_no_error;

  if (flaw_ == "word" && is_text) {
    text_.insert(0, "1.5 ");
    error_ = bje_parse_bad_number;
  } else if (flaw_ == "absent") {
    error_ = path() ? bje_file_cannot_open : bje_bad_argument;
    if (route_ == "descriptor") route_.clear();
  }
  if (flaw_ != "headless") text_.insert(0, dimacs_header(declared_vars_, declared_clauses_));
}

std::optional<std::string> solve_input::path() const {
  return route_ == "file" || route_ == "gzip" ? std::optional(path_) : std::nullopt;
}

bj_satisf_val_t solve_input::solve(bj_solver_t handle) {
  const bool absent = flaw_ == "absent";
  if (route_ == "literals") return solve_literals(handle);
  if (route_.empty()) {
    return bj_solve_data(handle, std::ssize(text_), absent ? nullptr : text_.data());
  }
  if (route_ == "gzip") text_ = testing::compress_as(compression::gzip, text_);
  if (!absent) testing::write_file(path_, text_);
  if (path()) return bj_solve_file(handle, path_.c_str());

  const int descriptor = open(path_.c_str(), O_RDONLY);
  const bj_satisf_val_t result = bj_solve_descriptor(handle, descriptor, "input");
  expect(close(descriptor) == 0, "the descriptor stays open");
  return result;
}

bj_satisf_val_t solve_input::solve_literals(bj_solver_t handle) {
  if (flaw_ == "absent") return bj_solve_literals(handle, 1, 1, 2, nullptr);
  number_list handed = literals_;
  const bj_satisf_val_t result = bj_solve_literals(handle, declared_vars_, declared_clauses_,
                                                   std::ssize(handed), handed.data());
  expect(handed == literals_, "the literals are not changed");
  return result;
}

}  // namespace bj::sequences

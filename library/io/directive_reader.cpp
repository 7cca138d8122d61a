#include "library/io/directive_reader.h"

#include <algorithm>
#include <cstdlib>

#include "library/io/dimacs_words.h"
#include "library/io/input_limits.h"
#include "library/io/number_text.h"
#include "library/io/weight_text.h"

namespace bj {
namespace {

bool is_count_type(const std::string& word) {
  return word == "mc" || word == "pmc" || word == "wmc" || word == "pwmc";
}

bool is_letter(char byte) { return byte >= 'a' && byte <= 'z'; }

bool have_same_value(fraction one, fraction other, watchdog& guard) {
  one.numerator.multiply(other.denominator, guard);
  other.numerator.multiply(one.denominator, guard);
  return one.numerator == other.numerator;
}

input_error bad_directive(const std::string& cause, const input_place& at) {
  return {input_fault::dimacs_format_err, cause, at};
}

}  // namespace

void directive_reader::read_comment() {
  if (dimacs::read_word(text_, 2) == "c") {
    next_word();
    if (word_ == "t") {
      read_type();
    } else if (word_ == "ind") {
      read_independent_set();
    } else if (word_ == "p") {
      read_problem_line();
    } else if (word_.size() > 3 && word_.starts_with("ind") && !is_letter(word_[3])) {
      const input_place at = word_start_;
      if (wanted_ && rest_ends_in_zero()) throw bad_directive("a blank must follow 'c ind'", at);
    }
  }
  text_.skip_rest_of_line();
}

const std::string& directive_reader::next_word() {
  dimacs::skip_blanks(text_);
  word_start_ = text_.place();
  word_ = dimacs::read_word(text_, longest_weight + 1);
  return word_;
}

bool directive_reader::rest_ends_in_zero() {
  bool zero = false;
  while (!next_word().empty()) zero = word_ == "0";
  return zero;
}

void directive_reader::read_problem_line() {
  const std::string kind = next_word().substr(0, dimacs::longest_word);
  const input_place at = word_start_;
  if (kind == "show" || (kind == "weight" && wanted_)) {
    next_word();
    return kind == "show" ? read_shown() : read_weight();
  }
  if (!wanted_ || kind == "cnf" || !rest_ends_in_zero()) return;
  const std::string unknown = "'c p " + kind + "' is no directive that is known here";
  if (kind.starts_with("show") || kind.starts_with("weight")) throw bad_directive(unknown, at);
  if (!std::exchange(warned_of_unknown_, true)) warnings_.add(unknown + ", and is ignored", at);
}

/// A sentence that starts with "t" is a comment, but one word after it can only be a type.
void directive_reader::read_type() {
  const std::string type = next_word();
  const input_place at = word_start_;
  const bool alone = next_word().empty();
  if (!is_count_type(type)) {
    if (!alone || type.empty() || !wanted_) return;
    throw bad_directive("the type of a count must be mc, pmc, wmc or pwmc", at);
  }
  if (wanted_ && !alone) refuse_word("the end of the line");
  if (wanted_ && !type_.empty() && type != type_) {
    throw bad_directive("line " + std::to_string(type_place_.line) + " gave another type", at);
  }
  type_ = type;
  type_place_ = at;
}

/// Likewise, words after "ind" are a comment unless they start with a number or end in 0.
void directive_reader::read_independent_set() {
  if (next_word().empty() || dimacs::starts_number(word_.front())) return read_shown();
  const input_place at = word_start_;
  if (wanted_ && rest_ends_in_zero()) throw bad_directive("expected a variable or 0", at);
}

void directive_reader::read_shown() {
  if (!first_show_) first_show_ = word_start_;
  if (!wanted_) return;
  for (; !word_.empty() && word_ != "0"; next_word()) {
    const char* const expected = "a variable or 0";
    if (word_.starts_with('-')) refuse_word(expected);
    shown_.push_back(word_as_literal(expected));
  }
  if (word_.empty() && !open_show_) open_show_ = word_start_;
  read_line_end();
}

void directive_reader::read_weight() {
  const input_place at = word_start_;
  const long literal = word_as_literal("a literal");
  std::optional<fraction> value = parse_weight(next_word(), guard_);
  if (!value) refuse_word("a weight such as 0.25, 2.5e-1 or 1/4");
  if (next_word().empty() && !open_weight_) open_weight_ = word_start_;
  read_line_end();

  if (!first_weight_) first_weight_ = at;
  given_weights& both = weights_[std::labs(literal)];
  std::optional<given_weight>& own = literal > 0 ? both.if_true : both.if_false;
  if (own && !have_same_value(own->value, *value, guard_)) {
    throw bad_directive("line " + std::to_string(own->at.line) + " gave literal " +
                            std::to_string(literal) + " another weight",
                        at);
  }
  own = {std::move(*value), at};
}

long directive_reader::word_as_literal(const char* expected) {
  const bool plus = word_.size() > 1 && word_[0] == '+' && dimacs::is_digit(word_[1]);
  const std::optional<long> literal =
      parse_number<long>(std::string_view(word_).substr(plus ? 1 : 0));
  constexpr long largest = input_limits::largest_variable;
  if (!literal || *literal == 0 || *literal > largest || *literal < -largest) refuse_word(expected);
  if (largest_named_.empty() || std::labs(*literal) > largest_named_.back().first) {
    largest_named_.emplace_back(std::labs(*literal), word_start_);
  }
  return *literal;
}

/// Scripts that turn one kind of directive into another add a second 0.
void directive_reader::read_line_end() {
  const bool closed = word_ == "0";
  while (word_ == "0") next_word();
  if (!word_.empty()) refuse_word(closed ? "the end of the line" : "0");
}

void directive_reader::refuse_word(const std::string& expected) const {
  const std::string found =
      word_.empty() ? "the end of the line" : "'" + word_.substr(0, dimacs::longest_word) + "'";
  throw bad_directive("expected " + expected + ", not " + found, word_start_);
}

counting_question directive_reader::finish(long declared_vars, long declared_shown) {
  if (!wanted_) return {};
  for (const auto& [name, at] : largest_named_) {
    if (name <= declared_vars) continue;
    throw input_error(input_fault::dimacs_bad_literal,
                      "there is no variable " + std::to_string(name) + ": the formula has " +
                          std::to_string(declared_vars),
                      at);
  }
  std::sort(shown_.begin(), shown_.end(), [this](long one, long other) {
    guard_.poll(1);
    return one < other;
  });
  shown_.erase(std::unique(shown_.begin(), shown_.end()), shown_.end());
  // The header's count shows that nothing was cut off.
  if (declared_shown > 0 && declared_shown == std::ssize(shown_)) open_show_.reset();
  for (const std::optional<input_place>& open : {open_show_, open_weight_}) {
    if (!open) continue;
    warnings_.forgive(input_fault::dimacs_format_err, "the directive does not end in 0",
                      "it is taken as it is", *open);
  }
  if (declared_shown > 0 && declared_shown != std::ssize(shown_)) {
    const std::string mismatch = "the header declares " + std::to_string(declared_shown) +
                                 " shown variables, but the input has " +
                                 std::to_string(shown_.size());
    if (first_show_) {
      warnings_.add(mismatch, *first_show_);
    } else {
      warnings_.forgive(input_fault::dimacs_format_err, mismatch, "it may be cut short",
                        type_place_);
    }
  }
  hold_to_type(declared_vars);

  counting_question question;
  if (has_projection()) question.shown = std::move(shown_);
  question.weighted = first_weight_ || type_.ends_with("wmc");
  gather_weights(question);
  return question;
}

void directive_reader::hold_to_type(long declared_vars) {
  if (type_.empty()) return;
  const std::string but = "line " + std::to_string(type_place_.line) + " asks for " + type_;
  if (first_show_ && !type_.starts_with('p')) {
    if (std::ssize(shown_) < declared_vars) {
      warnings_.forgive(input_fault::dimacs_format_err, "this is a projection, but " + but,
                        "the projection is ignored", *first_show_);
    }
    first_show_.reset();
  } else if (!first_show_ && type_.starts_with('p')) {
    warnings_.add("no variable is shown, so all models count as one", type_place_);
  }
  if (first_weight_ && !type_.ends_with("wmc")) {
    warnings_.forgive(input_fault::dimacs_format_err, "this is a weight, but " + but,
                      "all weights are ignored", *first_weight_);
    first_weight_.reset();
    weights_.clear();
  }
}

void directive_reader::gather_weights(counting_question& question) {
  bool warned_of_hidden = false;
  bool warned_of_one_side = false;
  for (auto& [name, given] : weights_) {
    guard_.poll(20);
    const given_weight& some = given.if_true ? *given.if_true : given.if_false.value();
    if (question.shown &&
        !std::binary_search(question.shown->begin(), question.shown->end(), name)) {
      if (std::exchange(warned_of_hidden, true)) continue;
      warnings_.add("weights of variables that are not shown, such as this, are ignored", some.at);
      continue;
    }
    if (!(given.if_true && given.if_false) && !std::exchange(warned_of_one_side, true)) {
      warnings_.add("where only one literal has a weight, as here, the other gets 1 minus that",
                    some.at);
    }
    question.weights.push_back(
        {name, given.if_true ? given.if_true->value : complement_of(some, name),
         given.if_false ? given.if_false->value : complement_of(some, -name)});
  }
}

fraction directive_reader::complement_of(const given_weight& only, long missing_literal) {
  fraction rest{only.value.denominator, only.value.denominator};
  rest.numerator -= only.value.numerator;
  if (rest.numerator.negative() || !(big_int() < only.value.numerator)) {
    throw bad_directive("literal " + std::to_string(missing_literal) +
                            " needs a weight too, since this one is not above 0 and at most 1",
                        only.at);
  }
  return rest;
}

}  // namespace bj

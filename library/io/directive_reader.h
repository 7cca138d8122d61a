#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "library/formula/counting_question.h"
#include "library/io/input_warnings.h"
#include "library/io/text_cursor.h"

namespace bj {

/// Reads the comments by which the model counting competition's format, of Fichte, Hecher and Shaw,
/// gives a type, a projection and weights, and the older `c ind`. Throws input_error.
class directive_reader {
 public:
  /// Unless they are `wanted`, it only notes whether there is a projection, and refuses nothing.
  directive_reader(text_cursor& text, bool wanted, input_warnings& warnings, watchdog& guard)
      : text_(text), wanted_(wanted), warnings_(warnings), guard_(guard) {}

  /// From the comment's first byte to the end of its line.
  void read_comment();
  bool has_projection() const { return first_show_ || type_.starts_with('p'); }
  /// `declared_shown` is the header's third number, or 0.
  counting_question finish(long declared_vars, long declared_shown);

 private:
  struct given_weight {
    fraction value;
    input_place at;
  };
  struct given_weights {
    std::optional<given_weight> if_true;
    std::optional<given_weight> if_false;
  };

  /// Empty at the end of the line.
  const std::string& next_word();
  bool rest_ends_in_zero();
  void read_problem_line();
  void read_type();
  void read_independent_set();
  // These two start at the present word.
  void read_shown();
  void read_weight();
  long word_as_literal(const char* expected);
  void read_line_end();
  [[noreturn]] void refuse_word(const std::string& expected) const;

  void hold_to_type(long declared_vars);
  void gather_weights(counting_question& question);
  static fraction complement_of(const given_weight& only, long missing_literal);

  text_cursor& text_;
  bool wanted_;
  input_warnings& warnings_;
  watchdog& guard_;
  std::string word_;
  input_place word_start_;

  bool warned_of_unknown_ = false;
  std::string type_;
  input_place type_place_;
  std::vector<long> shown_;
  std::optional<input_place> first_show_;
  std::map<long, given_weights> weights_;
  std::optional<input_place> first_weight_;
  /// The first lines of each kind that do not end in 0.
  std::optional<input_place> open_show_;
  std::optional<input_place> open_weight_;
  /// Each variable that was larger than all before it. The header may come later.
  std::vector<std::pair<long, input_place>> largest_named_;
};

}  // namespace bj

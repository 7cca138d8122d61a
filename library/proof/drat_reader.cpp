#include "library/proof/drat_reader.h"

#include "library/proof/numbering.h"
#include "library/proof/proof_fault.h"

namespace bj::proofs {
namespace {

constexpr int end_of_file = text_cursor::end_of_text;
constexpr const char* cut_short = "the file ends in the middle of a step";
constexpr const char* too_large = "a variable's number is too large";

bool is_digit(int byte) { return '0' <= byte && byte <= '9'; }
bool is_blank(int byte) { return byte == ' ' || ('\t' <= byte && byte <= '\r'); }

}  // namespace

bool drat_reader::next() {
  const int first = binary_ ? bytes_.peek() : skip_filler();
  if (first == end_of_file) return false;
  ++steps_;
  deletion_ = first == 'd';
  if (binary_ && !deletion_ && first != 'a') throw proof_fault("a step must start with a or d");
  if (binary_ || deletion_) bytes_.advance();
  literals_.clear();
  while (const long literal = binary_ ? binary_literal() : text_literal()) {
    literals_.push_back(literal);
  }
  return true;
}

std::string drat_reader::where() const {
  const std::string step = "step " + std::to_string(steps_);
  return binary_ ? step : step + ", line " + std::to_string(bytes_.place().line);
}

long drat_reader::text_literal() {
  const int first = skip_filler();
  if (first == '-' || first == '+') bytes_.advance();
  if (bytes_.peek() == end_of_file) throw proof_fault(cut_short);
  const bool has_digits = is_digit(bytes_.peek());
  long name = 0;
  for (; is_digit(bytes_.peek()); bytes_.advance()) {
    name = 10 * name + (bytes_.peek() - '0');
    if (name > numbering::largest_name) throw proof_fault(too_large);
  }
  const bool ended = is_blank(bytes_.peek()) || bytes_.peek() == end_of_file;
  if (!has_digits || !ended || (first == '-' && name == 0)) {
    throw proof_fault("expected a literal or 0: this is neither DRAT nor a JSON proof");
  }
  return first == '-' ? -name : name;
}

long drat_reader::binary_literal() {
  // Groups of 7 bits, lowest first, of twice the variable plus the sign.
  constexpr int last_shift = 49;
  long code = 0;
  for (int shift = 0, byte = 128; byte >= 128; shift += 7) {
    byte = bytes_.peek();
    if (byte == end_of_file) throw proof_fault(cut_short);
    if (shift > last_shift) throw proof_fault(too_large);
    bytes_.advance();
    code |= long{byte & 127} << shift;
  }
  if (code == 1) throw proof_fault("there is no variable 0");
  if (code / 2 > numbering::largest_name) throw proof_fault(too_large);
  return code % 2 == 0 ? code / 2 : -(code / 2);
}

int drat_reader::skip_filler() {
  while (true) {
    const int byte = bytes_.peek();
    if (byte == '\n' || byte == '\r') {
      bytes_.advance_line();
    } else if (byte == 'c') {
      bytes_.skip_rest_of_line();
    } else if (is_blank(byte)) {
      bytes_.advance();
    } else {
      return byte;
    }
  }
}

}  // namespace bj::proofs

// The only file of the proofs that includes nlohmann's header, which is slow to compile.

#include "library/proof/json_syntax.h"

#include <iterator>
#include <limits>
#include <nlohmann/json.hpp>

#include "library/kernel/derivation/proof_fault.h"

namespace bj::proofs {
namespace {

using nlohmann::json;

/// Without a cursor, it is the end.
struct cursor_iterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const {
    // The parser would take a NUL for the end, and overlook what follows it.
    if (text->peek() == 0) throw proof_fault("this is not valid JSON");
    // All that is checked is ASCII. The rest need not be UTF-8, and is not once UTF-16 is narrowed.
    return text->peek() > 127 ? '?' : static_cast<char>(text->peek());
  }
  cursor_iterator& operator++() {
    if (text->peek() == '\n' || text->peek() == '\r') {
      text->advance_line();
    } else {
      text->advance();
    }
    return *this;
  }
  bool at_end() const { return text == nullptr || text->peek() == text_cursor::end_of_text; }
  bool operator==(const cursor_iterator& other) const { return at_end() == other.at_end(); }

  text_cursor* text = nullptr;
};

/// The members that nlohmann's SAX parser calls.
struct forwarder {
  bool null() const { return pass(json_token::other); }
  bool boolean(bool value) const { return pass(json_token::boolean, value ? 1 : 0); }
  bool number_integer(long value) const { return pass(json_token::integer, value); }
  bool number_unsigned(unsigned long value) const {
    constexpr unsigned long largest = std::numeric_limits<long>::max();
    return value > largest ? null() : number_integer(static_cast<long>(value));
  }
  bool number_float(double, const std::string&) const { return null(); }
  bool string(const std::string& value) const { return pass(json_token::text, 0, value); }
  bool binary(const json::binary_t&) const { return null(); }
  bool key(const std::string& name) const { return pass(json_token::key, 0, name); }
  bool start_object(std::size_t) const { return pass(json_token::object); }
  bool start_array(std::size_t) const { return pass(json_token::array); }
  bool end_object() const { return pass(json_token::close); }
  bool end_array() const { return pass(json_token::close); }
  /// The parser's own message would repeat the file's bytes.
  static bool parse_error(std::size_t, const std::string&, const json::exception&) { return false; }

  bool pass(json_token token, long number = 0, std::string_view text = {}) const {
    listener.take(token, number, text);
    return true;
  }

  json_listener& listener;
};

}  // namespace

void read_json(text_cursor& text, json_listener& listener) {
  const cursor_iterator start{&text};
  forwarder events{listener};
  if (json::sax_parse(start, cursor_iterator{}, &events)) return;
  throw proof_fault(start.at_end() ? "the JSON text is cut short or broken at its end"
                                   : "this is not valid JSON");
}

std::string json_string(std::string_view bytes) {
  return json(bytes).dump(-1, ' ', false, json::error_handler_t::replace);
}

}  // namespace bj::proofs

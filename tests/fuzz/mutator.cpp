#include "tests/fuzz/mutator.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace bj::fuzz {
namespace {

using namespace std::string_view_literals;

/// Numbers at the edges of the integer types, as text and as varints.
constexpr std::array edge_numbers{"0"sv,
                                  "-0"sv,
                                  "-1"sv,
                                  "65536"sv,
                                  "1073741824"sv,
                                  "2147483647"sv,
                                  "2147483648"sv,
                                  "-2147483648"sv,
                                  "4294967295"sv,
                                  "4294967296"sv,
                                  "9223372036854775807"sv,
                                  "-9223372036854775808"sv,
                                  "18446744073709551616"sv,
                                  "1e999"sv,
                                  "nan"sv,
                                  "0.5"sv,
                                  "\xFF\xFF\xFF\xFF\x0F"sv,
                                  "\x80\x80\x80\x80\x04"sv,
                                  "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x7F"sv};
/// The bytes that mean something in one of the formats.
constexpr std::string_view punctuation = " \t\r\n\0-+%|,:[]{}\"\\/acdp0123456789\x7F\x80\xFF"sv;
constexpr std::string_view decimal_digits = "0123456789";
constexpr std::size_t longest_piece = 32;
constexpr std::uint32_t most_edits = 8;

/// Each edit takes a position up to and including the end of `bytes`.
using edit = void (*)(std::string& bytes, std::size_t at, random_source& random);

template <class list>
auto pick(const list& items, random_source& random) {
  return items[random.below(items.size())];
}

void replace_number(std::string& bytes, std::size_t at, std::string_view number) {
  const std::size_t start = std::min(bytes.find_first_of(decimal_digits, at), bytes.size());
  bytes.replace(start, bytes.find_first_not_of(decimal_digits, start) - start, number);
}

void flip_bit(std::string& bytes, std::size_t at, random_source& random) {
  if (at < bytes.size()) bytes[at] = static_cast<char>(bytes[at] ^ 1 << random.below(8));
}

void nudge_byte(std::string& bytes, std::size_t at, random_source& random) {
  if (at < bytes.size()) bytes[at] = static_cast<char>(bytes[at] + (random.coin() ? 1 : -1));
}

void put_punctuation(std::string& bytes, std::size_t at, random_source& random) {
  const std::size_t replaced = random.below(2);
  bytes.replace(at, replaced, 1, pick(punctuation, random));
}

void put_small_number(std::string& bytes, std::size_t at, random_source& random) {
  replace_number(bytes, at, std::to_string(random.below(16)));
}

void put_edge_number(std::string& bytes, std::size_t at, random_source& random) {
  const std::string_view number = pick(edge_numbers, random);
  if (random.coin()) {
    replace_number(bytes, at, number);
  } else {
    bytes.replace(at, 1, number);
  }
}

void erase_piece(std::string& bytes, std::size_t at, random_source& random) {
  bytes.erase(at, 1 + random.below(longest_piece));
}

void repeat_piece(std::string& bytes, std::size_t at, random_source& random) {
  const std::string piece = bytes.substr(at, 1 + random.below(longest_piece));
  for (auto times = 1U << random.below(8); times > 0; --times) bytes.insert(at, piece);
}

void move_or_drop_line(std::string& bytes, std::size_t at, random_source& random) {
  // Where there is no line end, npos + 1 is the start of the text.
  const std::size_t start = bytes.rfind('\n', at) + 1;
  const std::string line = bytes.substr(start, bytes.find('\n', start) + 1 - start);
  bytes.erase(start, line.size());
  if (random.coin()) bytes.insert(bytes.rfind('\n', random.below(bytes.size())) + 1, line);
}

void cut_short(std::string& bytes, std::size_t at, random_source& /*random*/) { bytes.resize(at); }

constexpr std::array<edit, 9> edits{flip_bit,         nudge_byte,        put_punctuation,
                                    put_small_number, put_edge_number,   erase_piece,
                                    repeat_piece,     move_or_drop_line, cut_short};

}  // namespace

std::string mutant_of(const std::vector<std::string>& samples, random_source& random) {
  std::string bytes = pick(samples, random);
  if (random.below(edits.size()) == 0) {
    const std::string donor = pick(samples, random);
    bytes.resize(random.below(bytes.size()));
    bytes.append(donor, random.below(donor.size()));
  }
  // Few edits are the most likely, since an input must be nearly right to reach the later checks.
  std::uint32_t made = 0;
  do {
    const std::size_t at = random.below(bytes.size() + 1);
    pick(edits, random)(bytes, at, random);
  } while (++made < most_edits && random.coin());
  return bytes;
}

}  // namespace bj::fuzz

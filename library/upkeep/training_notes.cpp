#include "library/upkeep/training_notes.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "library/kernel/lemma_maker.h"

namespace bj {
namespace {

constexpr std::string_view heading = "ben-jose-skeleton";

std::string hex_of(std::string_view bytes) {
  std::string text(2 * bytes.size(), '0');
  char* digits = text.data();
  for (const char byte : bytes) {
    const auto value = static_cast<std::uint8_t>(byte);
    std::to_chars(value < 16 ? digits + 1 : digits, digits + 2, value, 16);
    digits += 2;
  }
  return text;
}

/// Whether all of `text` is one number.
template <class integer>
bool parse(std::string_view text, integer& value, int base = 10) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  return error == std::errc() && end == text.data() + text.size();
}

/// Empty, which no record or name is, if `text` is not pairs of hexadecimal digits.
std::string bytes_of_hex(std::string_view text) {
  if (text.size() % 2 != 0) return {};
  std::string bytes;
  for (; !text.empty(); text.remove_prefix(2)) {
    std::uint8_t value = 0;
    if (!parse(text.substr(0, 2), value, 16)) return {};
    bytes += static_cast<char>(value);
  }
  return bytes;
}

/// Takes the text up to `separator` off the front, and the separator.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

std::string_view take_word(std::string_view& line) { return take_until(line, ' '); }

/// A version control system may have changed the line ends.
std::string_view take_line(std::string_view& text) {
  std::string_view line = take_until(text, '\n');
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

std::string first_lines(std::uint64_t work) {
  return std::string(heading) + " " + std::to_string(export_format) + "\nwork " +
         std::to_string(work) + "\n";
}

std::string keyed_line(const std::string& keyword, const record_key& place,
                       std::string_view record) {
  return keyword + " " + std::to_string(place.kind) + " " + to_hex(place.key) + " " +
         hex_of(record) + "\n";
}

/// The inverse of keyed_line(), after the keyword. The record is empty if the line is bad.
std::pair<record_key, std::string> read_keyed_line(record_type type, std::string_view values) {
  record_key place{type, 0, {}};
  const bool has_kind = parse(take_word(values), place.kind);
  const std::optional<digest> key = name_from_hex(take_word(values));
  if (!has_kind || !key) return {};
  place.key = *key;
  return {place, bytes_of_hex(values)};
}

bool read_lemma_line(std::string_view line, lemma_statement& proved, std::string& version,
                     lemma_dossier& dossier) {
  const std::string_view keyword = take_word(line);
  if (keyword == "work") return parse(line, proved.work);
  if (keyword == "uses") return parse(line, dossier.uses);
  if (keyword == "tree_size") {
    if (!is_decimal(line)) return false;
    proved.tree_size = line;
  } else if (keyword == "unchecked_by") {
    if (!is_version(line)) return false;
    version = line;
  } else if (keyword == "core") {
    core_profile profile{};
    for (std::uint32_t& count : profile) {
      if (!parse(take_word(line), count)) return false;
    }
    dossier.core = profile;
  } else if (keyword == "entry") {
    const auto [place, record] = read_keyed_line(record_type::index_entry, line);
    std::optional<index_entry> entry = decode_entry(place, record);
    if (!entry || !leads_to(*entry, proved)) return false;
    dossier.entries.emplace_back(place, std::move(*entry));
  } else if (keyword == "derivation") {
    dossier.steps = decode_derivation(proved.name, proved.clauses.num_vars(), bytes_of_hex(line));
    return dossier.steps != nullptr;
  }
  return true;
}

}  // namespace

std::optional<digest> name_from_hex(std::string_view text) {
  if (text.size() != 2 * sizeof(digest)) return std::nullopt;
  const std::vector<digest> names = decode_names(bytes_of_hex(text));
  return names.empty() ? std::nullopt : std::optional(names.front());
}

std::string notes_of(const lemma_dossier& dossier) {
  std::string text = first_lines(dossier.proved->work);
  text +=
      "tree_size " + dossier.proved->tree_size + "\nuses " + std::to_string(dossier.uses) + "\n";
  if (!dossier.proved->checked()) text += "unchecked_by " + dossier.proved->unchecked_by + "\n";
  if (dossier.core) {
    text += "core";
    for (const std::uint32_t count : *dossier.core) text.append(" ").append(std::to_string(count));
    text += '\n';
  }
  for (const auto& [place, entry] : dossier.entries) {
    text += keyed_line("entry", place, encode_entry(place, entry));
  }
  if (dossier.steps) {
    for (const digest& name : cited_by(*dossier.steps)) text += "cites " + to_hex(name) + "\n";
    text += "derivation " + hex_of(encode_derivation(dossier.proved->name, *dossier.steps)) + "\n";
  }
  return text;
}

std::string notes_of(const memo_dossier& memo) {
  return first_lines(memo.work) + keyed_line("memo", memo.place, seal(memo.place, memo.value));
}

std::optional<std::uint64_t> format_of_notes(std::string_view text) {
  std::string_view line = take_line(text);
  std::uint64_t format = 0;
  if (take_word(line) != heading || !parse(line, format)) return std::nullopt;
  return format;
}

std::vector<digest> cited_in_notes(std::string_view text) {
  std::vector<digest> names;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    if (take_word(line) != "cites") continue;
    if (const std::optional<digest> name = name_from_hex(line)) names.push_back(*name);
  }
  return names;
}

lemma_dossier read_lemma_notes(lemma_statement proved, std::string_view text, bool& whole) {
  lemma_dossier dossier;
  std::string version;
  while (!text.empty()) whole &= read_lemma_line(take_line(text), proved, version, dossier);
  dossier.proved = lemma_maker::unchecked(std::move(proved), version);
  return dossier;
}

std::optional<memo_dossier> read_memo_notes(std::string_view text) {
  std::optional<memo_dossier> memo;
  std::uint64_t work = 0;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::string_view keyword = take_word(line);
    if (keyword == "work" && !parse(line, work)) return std::nullopt;
    if (keyword != "memo") continue;
    const auto [place, record] = read_keyed_line(record_type::memo, line);
    if (const auto value = unseal(place, record)) memo = {place, std::string(*value), 0};
  }
  if (memo) memo->work = work;
  return memo;
}

}  // namespace bj

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "skeleton/skeleton.h"

// The bytes of what the skeleton stores, as docs/skeleton.md lays them out. Each decoder returns
// nothing for bytes that its encoder cannot have written.

namespace bj {

/// What a record is. The values are part of the format.
enum class record_type : std::uint8_t {
  lemma = 0,
  derivation = 1,
  index_entry = 2,
  core = 3,
  memo = 4,
  setting = 5,
};

/// Where a record is filed. `kind` is an index_kind or a memo_kind, else 0.
struct record_key {
  record_type type = record_type::lemma;
  std::uint8_t kind = 0;
  digest key{};
  bool operator==(const record_key&) const = default;
  bool operator<(const record_key& other) const {
    return std::tie(type, kind, key) < std::tie(other.type, other.kind, other.key);
  }
};

struct record_key_hash {
  std::size_t operator()(const record_key& place) const { return digest_hash()(place.key); }
};

inline record_key lemma_key(const digest& name) { return {record_type::lemma, 0, name}; }
inline record_key derivation_key(const digest& name) { return {record_type::derivation, 0, name}; }
inline record_key key_of(index_kind kind, const digest& key) {
  return {record_type::index_entry, static_cast<std::uint8_t>(kind), key};
}
inline record_key key_of(memo_kind kind, const digest& key) {
  return {record_type::memo, static_cast<std::uint8_t>(kind), key};
}

/// A lemma as the search for cores sees it.
struct listed_core {
  digest name{};
  std::uint64_t work = 0;
  core_profile profile{};
};

/// Appends a checksum. It covers the key too, so a record that strays under another is refused.
std::string seal(const record_key& place, std::string payload);
/// The payload of a sealed record.
std::optional<std::string_view> unseal(const record_key& place, std::string_view record);

bool is_decimal(std::string_view text);
bool is_version(std::string_view text);

/// The release that wrote format 1.
inline constexpr std::string_view version_of_format_1 = "0.1.0";

/// What a lemma's name does not cover.
struct lemma_facts {
  std::uint64_t work = 0;
  std::string tree_size;
  std::string unchecked_by;
};

std::string encode_facts(const lemma& proved);
std::optional<lemma_facts> decode_facts(const digest& name, std::string_view record);
std::string encode_clauses(const lemma& proved);
lemma_ref decode_lemma(const digest& name, std::string_view facts, std::string_view packed);

std::string encode_derivation(const digest& name, const derivation& steps);
/// `num_vars` is the lemma's.
derivation_ref decode_derivation(const digest& name, variable num_vars, std::string_view record);
/// The lemmas that a derivation uses, ascending, each once.
std::vector<digest> cited_by(const derivation& steps);
std::string encode_names(const std::vector<digest>& names);
/// Ignores a cut last name.
std::vector<digest> decode_names(std::string_view bytes);

std::string encode_entry(const record_key& place, const index_entry& entry);
std::optional<index_entry> decode_entry(const record_key& place, std::string_view record);
/// Whether `entry` takes each variable of its lemma to a constant or a variable below `num_vars`.
bool fits(const index_entry& entry, variable lemma_vars, variable num_vars);

/// The checksum of a row of the cores table.
std::string checksum_of(const listed_core& core);

}  // namespace bj

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "library/upkeep/training_source.h"

// The text files of an exported tree that hold what DIMACS cannot: lines of a keyword and values,
// as docs/skeleton.md lays them out. Readers skip keywords that they do not know.

namespace bj {

constexpr std::uint64_t export_format = 1;

/// Nothing unless `text` is 64 hexadecimal digits.
std::optional<digest> name_from_hex(std::string_view text);

std::string notes_of(const lemma_dossier& dossier);
std::string notes_of(const memo_dossier& memo);

/// The format that the first line names. Nothing if `text` is not such a file.
std::optional<std::uint64_t> format_of_notes(std::string_view text);

/// The lemmas that the derivation in `text` is said to use.
std::vector<digest> cited_in_notes(std::string_view text);

/// The dossier of `proved`, which has its name and clauses. Damaged lines are left out, and clear
/// `whole`.
lemma_dossier read_lemma_notes(lemma_statement proved, std::string_view text, bool& whole);

/// Nothing if it is damaged.
std::optional<memo_dossier> read_memo_notes(std::string_view text);

}  // namespace bj

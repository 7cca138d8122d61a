#include "library/proof/json_reader.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>

#include "library/kernel/derivation/proof_fault.h"
#include "library/proof/json_syntax.h"

namespace bj::proofs {
namespace {

/// What a value means, which follows from where it stands.
enum class role : std::uint8_t {
  // Objects.
  proof,
  lemma,
  formula,
  use,
  // Arrays.
  lemmas,
  clauses,
  groups,
  steps,
  clause,
  substitutions,
  substitution,
  permutations,
  permutation,
  move,
  chain,
  lifetimes,
  // Single values.
  format,
  version,
  literal,
  image,
  moved,
  used_lemma,
  base,
  link,
  lifetime,
  /// Under a key that this version does not know.
  ignored,
};

struct field {
  role owner;
  std::string_view key;
  role value;
  bool required;
};

/// The formula has the fields of a lemma.
constexpr std::array<field, 14> fields{{
    {role::proof, "format", role::format, true},
    {role::proof, "version", role::version, true},
    {role::proof, "lemmas", role::lemmas, false},
    {role::proof, "formula", role::formula, true},
    {role::lemma, "clauses", role::clauses, false},
    {role::lemma, "at_most_one", role::groups, false},
    {role::lemma, "substitutions", role::substitutions, false},
    {role::lemma, "permutations", role::permutations, false},
    {role::lemma, "steps", role::steps, true},
    {role::lemma, "last_needed", role::lifetimes, false},
    {role::use, "clause", role::clause, true},
    {role::use, "lemma", role::used_lemma, true},
    {role::use, "substitution", role::base, true},
    {role::use, "permutations", role::chain, false},
}};

/// The role of an array's items. A step is a clause unless it turns out to be an object.
constexpr role item_of(role array) {
  switch (array) {
    case role::lemmas:
      return role::lemma;
    case role::clauses:
    case role::groups:
    case role::steps:
      return role::clause;
    case role::clause:
      return role::literal;
    case role::substitutions:
      return role::substitution;
    case role::substitution:
      return role::image;
    case role::permutations:
      return role::permutation;
    case role::permutation:
      return role::move;
    case role::move:
      return role::moved;
    case role::chain:
      return role::link;
    case role::lifetimes:
      return role::lifetime;
    default:
      return role::ignored;
  }
}

void require(bool condition, const char* expected) {
  if (!condition) throw proof_fault(std::string("expected ") + expected);
}

class proof_builder final : public json_listener {
 public:
  void take(json_token token, long number, std::string_view text) override {
    const bool opens = token == json_token::object || token == json_token::array;
    if (ignored_depth_ > 0) {
      ignored_depth_ += opens ? 1 : token == json_token::close ? -1 : 0;
    } else if (token == json_token::key) {
      take_key(text);
    } else if (token == json_token::close) {
      close();
    } else if (next_role() == role::ignored) {
      ignored_depth_ = opens ? 1 : 0;
    } else if (next_role() < role::format) {
      open(next_role(), token);
    } else {
      take_value(token, number, text);
    }
  }
  written_proof finish() { return std::move(proof_); }

 private:
  struct container {
    role kind;
    role next;
    /// A bit for each of `fields`.
    std::uint32_t keys_seen = 0;
  };

  role& next_role() { return open_.back().next; }

  void take_key(std::string_view key) {
    container& object = open_.back();
    object.next = role::ignored;
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (fields[index].owner != object.kind || fields[index].key != key) continue;
      if ((object.keys_seen >> index & 1) != 0)
        throw proof_fault(json_string(key) + " is repeated");
      object.keys_seen |= 1U << index;
      object.next = fields[index].value;
    }
  }

  void open(role kind, json_token token) {
    if (open_.back().kind == role::steps && token == json_token::object) kind = role::use;
    if (kind < role::lemmas) {
      require(token == json_token::object, "an object");
    } else {
      require(token == json_token::array, "an array");
    }
    if (kind == role::lemma) part_ = &proof_.lemmas.emplace_back();
    if (kind == role::formula) part_ = &proof_.formula;
    if (kind == role::clauses) list_ = &part_->clauses;
    if (kind == role::groups) list_ = &part_->groups;
    if (kind == role::steps) list_ = &part_->steps;
    if (kind == role::use) part_->table.uses.push_back({part_->steps.size(), 0, 0, {}});
    if (kind == role::substitution) part_->table.substitutions.emplace_back();
    if (kind == role::permutation) part_->table.permutations.emplace_back();
    if (kind == role::move) move_.clear();
    open_.push_back({kind == role::formula ? role::lemma : kind, item_of(kind)});
  }

  void close() {
    const container done = open_.back();
    open_.pop_back();
    if (done.kind == role::clause) {
      if (std::max<std::size_t>(list_->num_literals(), list_->size()) >= largest_index) {
        throw proof_fault("the list is too long");
      }
      list_->close();
    } else if (done.kind == role::move) {
      require(move_.size() == 2 && !move_[0].constant() && !move_[0].negative(),
              "a variable and its image");
      part_->table.permutations.back().emplace_back(move_[0].var(), move_[1]);
    } else {
      for (std::size_t index = 0; index < fields.size(); ++index) {
        const field& wanted = fields[index];
        if (wanted.owner == done.kind && wanted.required && (done.keys_seen >> index & 1) == 0) {
          throw proof_fault(json_string(wanted.key) + " is missing");
        }
      }
    }
  }

  void take_value(json_token token, long number, std::string_view text) {
    switch (next_role()) {
      case role::format:
        if (text != json_format) throw proof_fault("this JSON file is not a Ben-Jose proof");
        return;
      case role::version:
        if (as_index(token, number) == json_version) return;
        throw proof_fault("the proof has format version " + std::to_string(number) +
                          ", and this program reads version " + std::to_string(json_version));
      case role::literal:
        return list_->push(as_literal(token, number));
      case role::image:
        return part_->table.substitutions.back().push_back(as_image(token, number));
      case role::moved:
        return move_.push_back(as_image(token, number));
      case role::used_lemma:
        part_->table.uses.back().lemma = as_index(token, number);
        return;
      case role::base:
        part_->table.uses.back().base = as_index(token, number);
        return;
      case role::link:
        return part_->table.uses.back().chain.push_back(as_index(token, number));
      default:
        return part_->last_needed.push_back(as_index(token, number));
    }
  }

  quanton as_literal(json_token token, long number) {
    const bool in_range = -numbering::largest_name <= number && number <= numbering::largest_name;
    require(token == json_token::integer && number != 0 && in_range, "a literal");
    return part_->variables.literal(number);
  }
  quanton as_image(json_token token, long number) {
    if (token == json_token::boolean) return quanton::truth() ^ (number == 0);
    return as_literal(token, number);
  }
  static clause_index as_index(json_token token, long number) {
    require(token == json_token::integer && 0 <= number && number <= largest_index,
            "a whole number from 0 up");
    return static_cast<clause_index>(number);
  }

  static constexpr clause_index largest_index = std::numeric_limits<clause_index>::max() - 1;

  written_proof proof_;
  /// As deep as the format, whatever the file: ignored values are only counted.
  std::vector<container> open_{{role::ignored, role::proof}};
  long ignored_depth_ = 0;
  written_part* part_ = nullptr;
  cnf* list_ = nullptr;
  std::vector<quanton> move_;
};

}  // namespace

written_proof read_json_proof(text_cursor& text) {
  proof_builder builder;
  try {
    read_json(text, builder);
  } catch (const proof_fault& fault) {
    const input_place at = text.place();
    throw proof_fault("line " + std::to_string(at.line) + ", column " + std::to_string(at.column) +
                      ": " + fault.what());
  }
  return builder.finish();
}

}  // namespace bj::proofs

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
  step,
  definition,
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
  expressions,
  terms,
  term,
  definitions,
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
  weight,
  counted,
  modulus,
  defined,
  expression,
  at_least,
  parity,
  /// Under a key that this version does not know.
  ignored,
};

/// A step has the keys of a use or those of a sum, and a definition one of two.
enum class need : std::uint8_t { optional, always, first_form, second_form };

struct field {
  role owner;
  std::string_view key;
  role value;
  need needed = need::optional;
};

/// The formula has the fields of a lemma.
constexpr auto fields = std::to_array<field>({
    {role::proof, "format", role::format, need::always},
    {role::proof, "version", role::version, need::always},
    {role::proof, "lemmas", role::lemmas},
    {role::proof, "formula", role::formula, need::always},
    {role::lemma, "clauses", role::clauses},
    {role::lemma, "at_most_one", role::groups},
    {role::lemma, "substitutions", role::substitutions},
    {role::lemma, "permutations", role::permutations},
    {role::lemma, "expressions", role::expressions},
    {role::lemma, "definitions", role::definitions},
    {role::lemma, "steps", role::steps, need::always},
    {role::lemma, "last_needed", role::lifetimes},
    {role::step, "clause", role::clause, need::always},
    {role::step, "lemma", role::used_lemma, need::first_form},
    {role::step, "substitution", role::base, need::first_form},
    {role::step, "permutations", role::chain},
    {role::step, "sum", role::terms, need::second_form},
    {role::step, "modulus", role::modulus},
    {role::definition, "variable", role::defined, need::always},
    {role::definition, "expression", role::expression, need::always},
    {role::definition, "at_least", role::at_least, need::first_form},
    {role::definition, "parity", role::parity, need::second_form},
});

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
    case role::expressions:
      return role::terms;
    case role::terms:
      return role::term;
    case role::term:
      return role::weight;
    case role::definitions:
      return role::definition;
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
    require(open_.back().kind != role::term, "a weight and a literal");
    if (open_.back().kind == role::steps && token == json_token::object) kind = role::step;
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
    if (kind == role::step) {
      use_ = {part_->steps.size(), 0, 0, {}};
      sum_ = {part_->steps.size(), 0, {}};
    }
    if (kind == role::definition) counting().definitions.emplace_back();
    if (kind == role::terms) {
      terms_ =
          open_.back().kind == role::step ? &sum_.facts : &counting().expressions.emplace_back();
    }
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
    } else if (done.kind == role::term) {
      require(done.next == role::term, "a weight and a literal");
    } else if (done.kind < role::lemmas) {
      const need form = form_of(done);
      if (done.kind != role::step) return;
      if (form == need::first_form) part_->table.uses.push_back(std::move(use_));
      if (form == need::second_form) counting().sums.push_back(std::move(sum_));
    }
  }

  /// Throws proof_fault unless the object has just the keys of one form.
  static need form_of(const container& object) {
    const auto has = [&](const field& wanted) {
      return (object.keys_seen >> (&wanted - fields.data()) & 1) != 0;
    };
    const auto second = std::ranges::find_if(
        fields, [&](const field& each) { return each.needed == need::second_form && has(each); });
    const need form = second == fields.end() ? need::first_form : need::second_form;
    for (const field& wanted : fields) {
      if (wanted.owner != object.kind || wanted.needed == need::optional) continue;
      const bool belongs = wanted.needed == need::always || wanted.needed == form;
      if (belongs == has(wanted)) continue;
      throw proof_fault(json_string(wanted.key) +
                        (belongs ? " is missing" : " cannot go with " + json_string(second->key)));
    }
    return form;
  }

  arithmetic& counting() { return part_->table.counting; }

  void take_value(json_token token, long number, std::string_view text) {
    switch (next_role()) {
      case role::format:
        if (text != json_format) throw proof_fault("this JSON file is not a Ben-Jose proof");
        return;
      case role::version:
        if (as_index(token, number) == json_version || number == json_version_with_sums) return;
        throw proof_fault("the proof has format version " + std::to_string(number) +
                          ", and this program reads up to version " +
                          std::to_string(json_version_with_sums));
      case role::literal:
        return list_->push(as_literal(token, number));
      case role::image:
        return part_->table.substitutions.back().push_back(as_image(token, number));
      case role::moved:
        return move_.push_back(as_image(token, number));
      case role::used_lemma:
        use_.lemma = as_index(token, number);
        return;
      case role::base:
        use_.base = as_index(token, number);
        return;
      case role::link:
        return use_.chain.push_back(as_index(token, number));
      case role::lifetime:
        return part_->last_needed.push_back(as_index(token, number));
      default:
        return take_arithmetic(token, number);
    }
  }

  void take_arithmetic(json_token token, long number) {
    const role next = next_role();
    if (next == role::weight) {
      terms_->push_back({as_index(token, number), {}});
      next_role() = role::counted;
    } else if (next == role::counted) {
      terms_->back().literal = as_literal(token, number);
      // Nothing may follow, and a term that stops short is told by its role.
      next_role() = role::term;
    } else if (next == role::modulus) {
      sum_.modulus = as_index(token, number);
    } else if (next == role::defined) {
      require(number > 0, "a variable");
      counting().definitions.back().var = as_literal(token, number).var();
    } else if (next == role::expression) {
      counting().definitions.back().expression = as_index(token, number);
    } else {
      counting().definitions.back().bound = as_index(token, number);
      counting().definitions.back().is_parity = next == role::parity;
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
  use_table::use use_;
  arithmetic::sum sum_;
  std::vector<term>* terms_ = nullptr;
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

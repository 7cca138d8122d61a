#include "library/proof/json_writer.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "library/io/output_file.h"
#include "library/kernel/derivation/use_table.h"
#include "library/proof/grouping.h"
#include "library/proof/json_syntax.h"

namespace bj {
namespace {

/// Writes the fields that a lemma and the formula share, each after a comma.
class part_writer {
 public:
  /// Without `names`, variable 0 is 1.
  part_writer(output_file& out, std::span<const long> names) : out_(out), names_(names) {}

  void clauses(std::string_view key, const cnf& list) {
    field(key, list, [&](clause_view clause) { literals(clause); });
  }

  void refutation(const derivation& steps, const proofs::use_table& table) {
    field("substitutions", table.substitutions, [&](clause_view map) { literals(map); });
    field("permutations", table.permutations, [&](const proofs::permutation& moves) {
      array(moves, ",", [&](const auto& move) {
        literals(std::array{quanton(move.first, false), move.second});
      });
    });
    const arithmetic& counting = table.counting;
    field("expressions", counting.expressions, [&](const expression& each) { terms(each); });
    field("definitions", counting.definitions, [&](const auto& each) { definition(each); });
    auto next_sum = counting.sums.begin();
    clause_index position = 0;
    auto next_use = table.uses.begin();
    field("steps", steps.steps, [&](clause_view clause) {
      if (next_use != table.uses.end() && next_use->step == position) {
        use(clause, *next_use++);
      } else if (next_sum != counting.sums.end() && next_sum->step == position) {
        sum(clause, *next_sum++);
      } else {
        literals(clause);
      }
      ++position;
    });
    if (steps.last_needed.empty()) return;
    out_.put(",\n\"last_needed\":");
    numbers(steps.last_needed);
  }

 private:
  void use(clause_view clause, const proofs::use_table::use& step) {
    out_.put("{\"clause\":");
    literals(clause);
    out_.put(",\"lemma\":");
    out_.put_number(static_cast<long>(step.lemma));
    out_.put(",\"substitution\":");
    out_.put_number(static_cast<long>(step.base));
    if (!step.chain.empty()) {
      out_.put(",\"permutations\":");
      numbers(step.chain);
    }
    out_.put('}');
  }

  void sum(clause_view clause, const arithmetic::sum& step) {
    out_.put("{\"clause\":");
    literals(clause);
    out_.put(",\"sum\":");
    terms(step.facts);
    if (step.modulus != 0) {
      out_.put(",\"modulus\":");
      out_.put_number(step.modulus);
    }
    out_.put('}');
  }

  void definition(const arithmetic::definition& defined) {
    out_.put("{\"variable\":");
    literal({defined.var, false});
    out_.put(",\"expression\":");
    out_.put_number(defined.expression);
    out_.put(defined.is_parity ? ",\"parity\":" : ",\"at_least\":");
    out_.put_number(defined.bound);
    out_.put('}');
  }

  void terms(const std::vector<term>& list) {
    array(list, ",", [&](const term& each) {
      out_.put('[');
      out_.put_number(each.weight);
      out_.put(',');
      literal(each.literal);
      out_.put(']');
    });
  }

  void literals(clause_view list) {
    array(list, ",", [&](quanton each) { literal(each); });
  }

  void literal(quanton written) {
    if (written.constant()) return out_.put(written.negative() ? "false" : "true");
    // Defined variables come after the last name.
    const long last = names_.empty() ? 0 : names_.back();
    const long name = written.var() < names_.size()
                          ? names_[written.var()]
                          : last + 1 + static_cast<long>(written.var() - names_.size());
    out_.put_number(written.negative() ? -name : name);
  }

  template <class number>
  void numbers(const std::vector<number>& list) {
    array(list, ",", [&](number value) { out_.put_number(static_cast<long>(value)); });
  }

  /// One item a line, so that a line number in a message says much. An empty list is left out.
  template <class list, class item_writer>
  void field(std::string_view key, const list& items, item_writer write) {
    if (items.empty()) return;
    out_.put(",\n\"");
    out_.put(key);
    out_.put("\":\n");
    array(items, ",\n", write);
  }

  template <class list, class item_writer>
  void array(const list& items, std::string_view separator, item_writer write) {
    out_.put('[');
    bool first = true;
    for (const auto& item : items) {
      if (!first) out_.put(separator);
      first = false;
      write(item);
    }
    out_.put(']');
  }

  output_file& out_;
  std::span<const long> names_;
};

void write_lemma(output_file& out, const proof_graph::node& node, const proofs::use_table& table,
                 watchdog& guard) {
  const lemma& stated = *node.proved;
  out.put("{\"name\":\"" + to_hex(stated.name) + "\",\"tree_size\":");
  out.put(proofs::json_string(stated.tree_size));
  out.put(",\"variables\":");
  out.put_number(proofs::variables_of(stated));
  const proofs::grouped_formula compact = proofs::with_groups(stated, guard);
  part_writer part(out, {});
  part.clauses("clauses", compact.clauses);
  part.clauses("at_most_one", compact.groups);
  part.refutation(*node.steps, table);
  out.put('}');
}

}  // namespace

void write_json_proof(const std::string& path, const instance& formula, const proof_graph& proof,
                      std::string_view source, watchdog& guard, if_present rule) {
  const proofs::graph_tables tables(proof, formula.clauses.num_vars(), guard);
  output_file out(path, guard, rule);
  out.put("{\"format\":" + proofs::json_string(proofs::json_format) + ",\"version\":");
  const auto counts = [](const proof_graph::node& node) { return !node.steps->counting.empty(); };
  const bool has_sums = !proof.top.counting.empty() || std::ranges::any_of(proof.lemmas, counts);
  out.put_number(has_sums ? proofs::json_version_with_sums : proofs::json_version);
  if (!source.empty()) out.put(",\"source\":" + proofs::json_string(source));
  out.put(",\n\"lemmas\":[");
  for (std::size_t index = 0; index < proof.lemmas.size(); ++index) {
    out.put(index == 0 ? "\n" : ",\n");
    write_lemma(out, proof.lemmas[index], tables.of(index), guard);
  }
  out.put("],\n\"formula\":{\"variables\":");
  out.put_number(formula.declared_vars);
  part_writer part(out, formula.names);
  part.clauses("clauses", formula.clauses);
  part.refutation(proof.top, tables.of(proof.lemmas.size()));
  out.put("}}\n");
  out.commit();
}

}  // namespace bj

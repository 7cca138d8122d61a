// A message is the format's version, its kind, its fields and a checksum. Lemmas, derivations and
// index entries have the encodings of the skeleton.

#include <unordered_map>

#include "library/cubes/channel.h"
#include "library/cubes/messages.h"
#include "library/io/bytes.h"
#include "library/kernel/derivation/use_table.h"
#include "library/kernel/lemma_maker.h"
#include "library/kernel/model_check.h"
#include "library/training/pigeonhole_proof.h"

namespace bj::cubes {
namespace {

/// All ranks of a job must have the same. It covers the meaning of a report's counters too.
constexpr char wire_version = 2;

void require_sound(bool sound) {
  if (!sound) throw rank_failure("a message between ranks is damaged");
}

bool within(clause_view literals, variable num_vars) {
  return std::all_of(literals.begin(), literals.end(), [num_vars](quanton literal) {
    return literal.constant() || literal.var() < num_vars;
  });
}

cnf formula_from(std::string_view bytes) {
  std::optional<cnf> formula = decode_cnf(bytes);
  require_sound(formula.has_value());
  return std::move(formula).value_or(cnf());
}

void put_lemmas(byte_writer& out, const std::vector<proof_graph::node>& lemmas) {
  out.number(lemmas.size());
  for (const auto& [proved, steps] : lemmas) {
    out.name(proved->name);
    // The only lemmas with groups are those of the pigeonhole axiom, which any rank can make.
    out.number(proved->at_most_one.size());
    if (proved->at_most_one.empty()) {
      out.text(encode_facts(*proved));
      out.text(encode_clauses(*proved));
    }
    out.text(steps ? encode_derivation(proved->name, *steps) : "");
  }
}

std::vector<proof_graph::node> take_lemmas(byte_reader& in) {
  std::vector<proof_graph::node> lemmas;
  for (std::size_t left = in.length(); left > 0; --left) {
    const digest name = in.name();
    const auto holes = static_cast<std::uint32_t>(in.number(most_holes_ever));
    const std::string_view facts = holes == 0 ? in.text() : "";
    const lemma_ref proved =
        holes == 0 ? decode_lemma(name, facts, in.text()) : lemma_maker::pigeonhole(holes);
    require_sound(proved && proved->name == name);
    const std::string_view record = in.text();
    const derivation_ref steps =
        record.empty() ? nullptr
                       : decode_derivation(proved->name, proofs::variables_of(*proved), record);
    require_sound(record.empty() || steps);
    lemmas.push_back({proved, steps});
  }
  return lemmas;
}

/// Whether each use is of an earlier lemma, and has an image for every variable of it.
bool self_contained(const proof_graph& proof) {
  std::unordered_map<digest, variable, digest_hash> earlier;
  const auto grounded = [&earlier](const derivation& steps) {
    if (steps.steps.empty() || !steps.steps[steps.steps.size() - 1].empty()) return false;
    return std::all_of(steps.uses.begin(), steps.uses.end(), [&](const derivation::use& use) {
      const auto used = earlier.find(use.used);
      return used != earlier.end() && steps.maps[use.chain.front()].size() >= used->second;
    });
  };
  for (const auto& [proved, steps] : proof.lemmas) {
    if (!steps || !grounded(*steps)) return false;
    earlier[proved->name] = proofs::variables_of(*proved);
  }
  return grounded(proof.top);
}

void put(byte_writer& out, const assignment& sent) {
  out.name(sent.ticket);
  out.text(sent.terms.settings);
  out.number(sent.terms.want_proof ? 1 : 0);
  out.number(sent.terms.ranks);
  out.number(sent.terms.store_bytes);
  out.number(sent.terms.heartbeat_milliseconds);
  out.text(sent.terms.release);
  out.number(sent.budget);
  out.number(sent.want_core ? 1 : 0);
  out.number(sent.train ? 1 : 0);
  out.text(encode(sent.clauses));
}

assignment take_assignment(byte_reader& in) {
  assignment got;
  got.ticket = in.name();
  got.terms = {std::string(in.text()), in.flag(), in.small_number(), in.number(), in.small_number(),
               std::string(in.text())};
  got.budget = in.number();
  got.want_core = in.flag();
  got.train = in.flag();
  got.clauses = formula_from(in.text());
  // Every variable of a cube occurs in it.
  require_sound(got.terms.ranks > 0 && got.clauses.num_vars() <= got.clauses.num_literals());
  return got;
}

void put(byte_writer& out, const withdrawal& sent) { out.name(sent.ticket); }

void put(byte_writer& out, const cube_report& sent) {
  out.name(sent.ticket);
  out.number(static_cast<std::uint64_t>(sent.answer));
  out.number(sent.work);
  out.number(sent.microseconds);
  out.number(sent.laps);
  out.number(sent.training_helped ? 1 : 0);
  out.number(sent.counters.size());
  for (const std::uint64_t count : sent.counters) out.number(count);
  out.text(sent.skipped_tree);
  out.bits(sent.values);
  out.bits(sent.core);
  out.number(sent.proof ? 1 : 0);
  if (!sent.proof) return;
  put_lemmas(out, sent.proof->lemmas);
  out.text(encode_derivation(sent.ticket, sent.proof->top));
}

cube_report take_report(byte_reader& in) {
  cube_report got;
  got.ticket = in.name();
  got.answer = static_cast<verdict>(in.number(static_cast<std::uint64_t>(verdict::unsatisfiable)));
  got.work = in.number();
  got.microseconds = in.number();
  got.laps = in.number();
  got.training_helped = in.flag();
  got.counters.resize(in.length());
  for (std::uint64_t& count : got.counters) count = in.number();
  got.skipped_tree = in.text();
  require_sound(is_decimal(got.skipped_tree));
  got.values = in.bits();
  got.core = in.bits();
  if (!in.flag()) return got;
  proof_graph& proof = got.proof.emplace();
  proof.lemmas = take_lemmas(in);
  const derivation_ref top = decode_derivation(got.ticket, any_size, in.text());
  require_sound(top != nullptr);
  proof.top = *top;
  require_sound(self_contained(proof));
  return got;
}

void put(byte_writer& out, const lemma_batch& sent) {
  put_lemmas(out, sent.lemmas);
  out.number(sent.listings.size());
  for (const auto& [kind, key, entry] : sent.listings) {
    out.number(static_cast<std::uint64_t>(kind));
    out.name(key);
    out.text(encode_entry(key_of(kind, key), entry));
  }
}

lemma_batch take_lemma_batch(byte_reader& in) {
  lemma_batch got{take_lemmas(in), {}};
  for (std::size_t left = in.length(); left > 0; --left) {
    const auto kind =
        static_cast<index_kind>(in.number(static_cast<std::uint64_t>(index_kind::guide)));
    const digest key = in.name();
    std::optional<index_entry> entry = decode_entry(key_of(kind, key), in.text());
    require_sound(entry.has_value());
    got.listings.push_back({kind, key, std::move(entry).value_or(index_entry())});
  }
  return got;
}

void put(byte_writer& /*out*/, const heartbeat& /*sent*/) {}

void put(byte_writer& out, const breakdown& sent) {
  out.name(sent.ticket);
  out.number(static_cast<std::uint64_t>(sent.limit));
  out.text(sent.text);
}

breakdown take_breakdown(byte_reader& in) {
  return {in.name(),
          static_cast<stop_reason>(in.number(static_cast<std::uint64_t>(stop_reason::conflicts))),
          std::string(in.text())};
}

message take_message(byte_reader& in) {
  switch (in.number(std::variant_size_v<message> - 1)) {
    case 0:
      return take_assignment(in);
    case 1:
      return withdrawal{in.name()};
    case 2:
      return take_report(in);
    case 3:
      return take_lemma_batch(in);
    case 4:
      return heartbeat{};
    default:
      return take_breakdown(in);
  }
}

}  // namespace

std::string to_wire(const message& sent) {
  byte_writer out{{wire_version}};
  out.number(sent.index());
  std::visit([&out](const auto& fields) { put(out, fields); }, sent);
  return seal(wire_key, std::move(out.bytes));
}

message from_wire(std::string_view bytes) {
  const std::string_view payload = unseal(wire_key, bytes).value_or("");
  require_sound(!payload.empty());
  if (payload.front() != wire_version) {
    throw rank_failure("the ranks run different versions of Ben-Jose");
  }
  byte_reader in(payload.substr(1));
  message got = take_message(in);
  require_sound(in.done());
  return got;
}

bool fits(const cube_report& report, const cnf& clauses, bool want_proof) {
  if (report.answer == verdict::satisfiable) return satisfies(report.values, clauses);
  if (report.answer == verdict::unknown) return true;
  if (!report.core.empty() && report.core.size() != clauses.size()) return false;
  if (!report.proof) return !want_proof;
  const derivation& top = report.proof->top;
  return within(top.steps.literals(), clauses.num_vars()) &&
         std::all_of(top.uses.begin(), top.uses.end(), [&](const derivation::use& use) {
           return within(top.maps[use.chain.back()], clauses.num_vars());
         });
}

}  // namespace bj::cubes

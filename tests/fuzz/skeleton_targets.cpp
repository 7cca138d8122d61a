// The readers of stored records, of a whole skeleton file and of an exported tree. Records are
// given their right checksum and name, or no mutant would get past those.

#include "library/formula/assertion.h"
#include "library/formula/encoding.h"
#include "library/kernel/derivation/check_derivation.h"
#include "library/kernel/lemma_maker.h"
#include "library/upkeep/training_notes.h"
#include "library/upkeep/upkeep.h"
#include "programs/generate/families.h"
#include "skeleton/packing.h"
#include "skeleton/records.h"
#include "skeleton/store_error.h"
#include "skeleton/store_file.h"
#include "tests/fuzz/example.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch_folder.h"

namespace bj::fuzz {
namespace {

/// These make and sync a skeleton file for each input.
constexpr unsigned disk_run_cost = 100;

const lemma_ref& used_lemma() { return the_example().proof.lemmas.front().proved; }

std::vector<std::string> lemma_samples() {
  // The second is large enough to be stored compressed.
  return {encode_clauses(*used_lemma()),
          encode_clauses(*lemma_of(generate::make_formula("php", {14}, {.plain = true})))};
}

bool run_lemma(std::string_view bytes) {
  const lemma_ref named = lemma_maker::unchecked({sha256(unpack(bytes).value_or("")), {}, {}});
  const lemma_ref decoded = decode_lemma(named->name, encode_facts(*named), bytes);
  if (decoded) BJ_REQUIRE(decode_cnf(encode(decoded->clauses)) == decoded->clauses);
  return decoded != nullptr;
}

constexpr record_key derivation_place{record_type::derivation, 0, {}};

std::vector<std::string> derivation_samples() {
  std::vector<std::string> samples;
  for (const proof_graph* const proof : {&the_example().proof, &the_example().proof_with_sums}) {
    const std::string record = encode_derivation(derivation_place.key, proof->top);
    samples.emplace_back(unseal(derivation_place, record).value());
  }
  return samples;
}

/// No derivation refutes a formula that has a model.
bool run_derivation(std::string_view bytes) {
  const lemma_ref claim = lemma_of(the_example().near_miss.clauses);
  const derivation_ref steps = decode_derivation(derivation_place.key, claim->clauses.num_vars(),
                                                 seal(derivation_place, std::string(bytes)));
  if (!steps) return false;
  const auto find = [](const digest& name) {
    return name == used_lemma()->name ? used_lemma() : nullptr;
  };
  watchdog guard;
  BJ_REQUIRE(fault_in_derivation(*claim, *steps, find, guard).has_value());
  return true;
}

constexpr record_key entry_place{record_type::index_entry, 0, {}};

std::vector<std::string> entry_samples() {
  const index_entry entry{used_lemma()->name, the_example().proof.top.maps.back()};
  const std::string record = encode_entry(entry_place, entry);
  return {std::string(unseal(entry_place, record).value())};
}

/// An entry that fits takes the lemma's literals to those of the formula.
bool run_entry(std::string_view bytes) {
  const variable num_vars = the_example().formula.clauses.num_vars();
  const auto entry = decode_entry(entry_place, seal(entry_place, std::string(bytes)));
  const cnf& clauses = used_lemma()->clauses;
  if (!entry || entry->map.empty() || !fits(*entry, clauses.num_vars(), num_vars)) return false;
  for (const quanton literal : clauses.literals()) {
    const quanton mapped = image(entry->map, literal);
    BJ_REQUIRE(mapped.constant() || mapped.var() < num_vars);
  }
  return true;
}

skeleton_options options_for(const std::string& root) {
  skeleton_options options;
  options.root = root;
  return options;
}

/// Stores the example's lemma, and with the same derivation both its formula and its near miss.
void store_example(const std::string& root) {
  const example& given = the_example();
  skeleton store(options_for(root));
  store.save(used_lemma(), given.proof.lemmas.front().steps);
  for (const instance& formula : {given.formula, given.near_miss}) {
    const lemma_ref claim = lemma_of(formula.clauses);
    store.save(claim, std::make_shared<derivation>(given.proof.top));
    store.index(index_kind::equal, claim->name, {used_lemma()->name, given.proof.top.maps.front()});
    store.list_core(claim->name, {1, 2, 3});
    store.remember(memo_kind::fingerprint, claim->name, "seen", 1);
  }
}

/// Whatever is imported, the near miss stays out and the importing skeleton stays whole. Tells
/// whether the true formula came in.
bool import_safely(const std::string& source) {
  const testing::scratch_folder root;
  watchdog guard;
  try {
    import_skeleton(root.path(), source, {}, guard);
  } catch (const store_error&) {
    return false;
  }
  BJ_REQUIRE(verify_skeleton(root.path(), {}, guard).whole());
  skeleton store(options_for(root.path()));
  BJ_REQUIRE(store.find(lemma_of(the_example().near_miss.clauses)->name) == nullptr);
  return store.find(lemma_of(the_example().formula.clauses)->name) != nullptr;
}

std::vector<std::string> database_samples() {
  const testing::scratch_folder root;
  store_example(root.path());
  return {testing::read_file(store_path(root.path()))};
}

bool run_database(std::string_view bytes) {
  const testing::scratch_folder source;
  const std::string path = source.path() + "/other.db";
  testing::write_file(path, std::string(bytes));
  return import_safely(path);
}

void export_example(const std::string& folder) {
  const testing::scratch_folder root;
  store_example(root.path());
  watchdog guard;
  export_skeleton(root.path(), folder, guard);
}

std::string notes_path(const std::string& folder, const instance& formula) {
  const std::string name = to_hex(lemma_of(formula.clauses)->name);
  return folder + "/CNF/" + name.substr(0, 2) + "/" + name + ".notes";
}

const std::string& exported_tree() {
  static const struct exported {
    exported() { export_example(scratch.path()); }
    testing::scratch_folder scratch;
  } tree;
  return tree.scratch.path();
}

std::vector<std::string> notes_samples() {
  const testing::scratch_folder tree;
  export_example(tree.path());
  return {testing::read_file(notes_path(tree.path(), the_example().formula)),
          testing::read_file(notes_path(tree.path(), the_example().near_miss))};
}

/// The bytes are the notes of both formulas.
bool run_notes(std::string_view bytes) {
  for (const instance& formula : {the_example().formula, the_example().near_miss}) {
    testing::write_file(notes_path(exported_tree(), formula), std::string(bytes));
  }
  return import_safely(exported_tree());
}

std::vector<std::string> memo_samples() {
  memo_dossier memo;
  memo.place = key_of(memo_kind::fingerprint, used_lemma()->name);
  memo.value = "seen";
  return {notes_of(memo)};
}

bool run_memo(std::string_view bytes) { return read_memo_notes(bytes).has_value(); }

}  // namespace

std::vector<target> skeleton_targets() {
  return {{"stored-lemma", lemma_samples, run_lemma},
          {"stored-derivation", derivation_samples, run_derivation},
          {"stored-entry", entry_samples, run_entry},
          {"exported-memo", memo_samples, run_memo},
          {"import-tree", notes_samples, run_notes, disk_run_cost},
          {"import-database", database_samples, run_database, disk_run_cost}};
}

}  // namespace bj::fuzz

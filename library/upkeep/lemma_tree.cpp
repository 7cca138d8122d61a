#include "library/upkeep/lemma_tree.h"

#include <algorithm>
#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <fstream>
#include <utility>

#include "library/formula/encoding.h"
#include "library/io/dimacs.h"
#include "library/io/dimacs_writer.h"
#include "library/io/output_file.h"
#include "library/upkeep/training_notes.h"
#include "skeleton/store_error.h"

namespace bj {
namespace {

namespace fs = boost::filesystem;

constexpr const char* lemma_shelf = "CNF";
constexpr const char* memo_shelf = "MEMO";
constexpr const char* lemma_extension = ".cnf";
constexpr const char* notes_extension = ".notes";
constexpr const char* memo_extension = ".memo";

void make_folder(const fs::path& folder) {
  boost::system::error_code error;
  fs::create_directories(folder, error);
  if (error) throw write_failure("cannot make " + folder.string() + ": " + error.message());
}

/// FOLDER/SHELF/ab/abcd..., so that no folder grows huge.
std::string make_place(const std::string& folder, const char* shelf, const digest& name) {
  const std::string hex = to_hex(name);
  const fs::path parent = fs::path(folder) / shelf / hex.substr(0, 2);
  make_folder(parent);
  return (parent / hex).string();
}

void write_file(const std::string& path, const std::string& text, watchdog& guard) {
  output_file file(path, guard, if_present::replace);
  file.put(text);
  file.commit();
}

std::string notes_beside(const std::string& path) {
  return fs::path(path).replace_extension(notes_extension).string();
}

std::uint64_t size_of(const std::string& path) {
  boost::system::error_code error;
  const std::uint64_t bytes = fs::file_size(path, error);
  return error ? 0 : bytes;
}

/// By its name too, since the start of the file may be what is damaged.
bool is_database(const std::string& path) {
  constexpr std::string_view signature = "SQLite format 3";
  std::string start(signature.size(), '\0');
  // A pipe would lose what is read here.
  if (!fs::is_regular_file(path)) return false;
  std::ifstream(path, std::ios::binary).read(start.data(), signature.size());
  const fs::path file = fs::path(path).filename();
  return start == signature || file.extension() == ".db" || file.stem() == skeleton_file;
}

/// The clauses with the file's own variable numbers, which the reader closes up.
cnf as_numbered(const instance& input) {
  cnf formula(static_cast<variable>(input.declared_vars));
  formula.reserve(input.clauses.size(), input.clauses.num_literals());
  for (const clause_view clause : input.clauses) {
    for (const quanton literal : clause) {
      formula.push(quanton::from_dimacs(input.user_literal(literal)));
    }
    formula.close();
  }
  return formula;
}

}  // namespace

void start_tree(const std::string& folder) { make_folder(fs::path(folder) / lemma_shelf); }

void write_to_tree(const std::string& folder, const lemma_dossier& dossier, watchdog& guard) {
  const std::string place = make_place(folder, lemma_shelf, dossier.proved->name);
  // The notes go first: without the formula, an import does not look at them.
  write_file(place + notes_extension, notes_of(dossier), guard);
  write_file(place + lemma_extension, to_dimacs(dossier.proved->clauses), guard);
}

void write_to_tree(const std::string& folder, const memo_dossier& memo, watchdog& guard) {
  const std::string place = make_place(folder, memo_shelf, memo.place.key);
  write_file(place + "-" + std::to_string(memo.place.kind) + memo_extension, notes_of(memo), guard);
}

lemma_tree::lemma_tree(const std::string& path, fault_listener report, watchdog& guard)
    : report_(std::move(report)), guard_(guard) {
  try {
    if (!fs::is_directory(path)) {
      if (!fs::exists(path)) throw store_error(trouble::unreachable, path + " does not exist");
      if (!add_file(path)) (is_database(path) ? databases_ : formulas_).push_back(path);
      return;
    }
    // A root may be a working folder, whose other formulas are no part of the training.
    const fs::path inner = fs::path(path) / skeleton_folder;
    for (const auto& entry :
         fs::recursive_directory_iterator(fs::is_directory(inner) ? inner : path)) {
      guard_.poll(ticks_per_record);
      if (fs::is_regular_file(entry.status())) add_file(entry.path().string());
    }
    const bool nothing =
        lemmas_.empty() && memos_.empty() && databases_.empty() && formulas_.empty();
    if (nothing && !fs::is_directory(fs::path(path) / lemma_shelf)) {
      throw store_error(trouble::foreign, path + " holds no skeleton and no formula");
    }
  } catch (const fs::filesystem_error& error) {
    throw store_error(trouble::unreachable, "cannot read " + path + ": " + error.code().message());
  }
  std::vector<std::pair<std::uint64_t, std::string>> by_size;
  by_size.reserve(formulas_.size());
  for (std::string& formula : formulas_) by_size.emplace_back(size_of(formula), std::move(formula));
  std::sort(by_size.begin(), by_size.end());
  formulas_.clear();
  for (auto& [bytes, formula] : by_size) formulas_.push_back(std::move(formula));
}

bool lemma_tree::add_file(const std::string& path) {
  const fs::path file = fs::path(path).filename();
  const std::optional<digest> name = name_from_hex(file.stem().string());
  if (name && file.extension() == lemma_extension) {
    lemmas_[*name] = path;
  } else if (file.extension() == memo_extension) {
    memos_.push_back(path);
  } else if (file == skeleton_file) {
    databases_.push_back(path);
  } else if (file == "canon.skl" || file.extension() == lemma_extension ||
             file.stem().extension() == lemma_extension) {
    formulas_.push_back(path);
  } else {
    return false;
  }
  return true;
}

std::vector<lemma_summary> lemma_tree::list_lemmas() {
  std::vector<lemma_summary> listed;
  listed.reserve(lemmas_.size());
  for (const auto& [name, path] : lemmas_) {
    listed.push_back({name, size_of(path), cited_in_notes(read_text(notes_beside(path)))});
  }
  return listed;
}

std::optional<lemma_dossier> lemma_tree::read_lemma(const digest& name) {
  const std::string& path = lemmas_.at(name);
  const std::string notes_path = notes_beside(path);
  const std::string notes = read_text(notes_path);
  if (is_newer(notes_path, notes)) return std::nullopt;
  lemma_statement claim;
  claim.name = name;
  try {
    claim.clauses = as_numbered(read_dimacs_file(path, {}, guard_));
  } catch (const input_error& error) {
    report_(describe(path, error));
    return std::nullopt;
  }
  if (sha256(encode(claim.clauses)) != name) {
    report_(path + " does not match its name");
    return std::nullopt;
  }
  bool whole = notes.empty() || format_of_notes(notes);
  lemma_dossier dossier = read_lemma_notes(std::move(claim), notes, whole);
  if (!whole) report_(notes_path + " is damaged");
  return dossier;
}

void lemma_tree::for_each_memo(const std::function<void(const memo_dossier&)>& visit) {
  for (const std::string& path : memos_) {
    const std::string notes = read_text(path);
    if (is_newer(path, notes)) continue;
    if (const std::optional<memo_dossier> memo = read_memo_notes(notes)) {
      visit(*memo);
    } else {
      report_(path + " is damaged");
    }
  }
}

std::string lemma_tree::read_text(const std::string& path) const {
  std::string text(size_of(path), '\0');
  guard_.poll(ticks_per_record + text.size());
  if (text.empty()) return text;
  // What cannot be read stays zeros, and so counts as damaged.
  std::ifstream(path, std::ios::binary)
      .read(text.data(), static_cast<std::streamsize>(text.size()));
  return text;
}

bool lemma_tree::is_newer(const std::string& path, const std::string& notes) const {
  if (format_of_notes(notes).value_or(0) <= export_format) return false;
  report_(path + " has a newer format than this version reads");
  return true;
}

std::string describe(const std::string& path, const input_error& error) {
  const std::string place = std::to_string(error.line) + ":" + std::to_string(error.column) + ":";
  return path + ":" + (error.line > 0 ? place : "") + " " + error.what();
}

}  // namespace bj

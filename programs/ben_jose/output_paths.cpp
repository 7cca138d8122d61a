#include "programs/ben_jose/output_paths.h"

#include <unistd.h>

#include <ben_jose.hpp>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <set>
#include <stdexcept>
#include <system_error>

#include "programs/ben_jose/output_target.h"

namespace bj::programs {

namespace fs = boost::filesystem;

namespace {

void check_writable(const std::string& path, const fs::file_status& status) {
  const fs::path place = fs::exists(status) ? fs::path(path) : fs::absolute(path).parent_path();
  int cause = ::access(place.c_str(), W_OK) == 0 ? 0 : errno;
  if (fs::is_directory(status)) cause = EISDIR;
  if (cause != 0) throw std::system_error(cause, std::generic_category(), path + ": cannot write");
}

/// For CaDiCaL, `--lrat` is a switch, so the word after it may be meant for something else.
void check_lrat_name(const std::string& path) {
  fs::path name = fs::path(path).filename();
  const std::set<fs::path> compressed = {".gz", ".bz2", ".xz", ".lzma", ".zst"};
  if (compressed.contains(name.extension())) name = name.stem();
  const bool is_formula = name.extension() == ".cnf" && fs::exists(path);
  if (is_formula || path.starts_with("--") || path == "true" || path == "false") {
    throw std::invalid_argument("--lrat takes the name of the proof's file, and " + path +
                                " does not look like one");
  }
}

}  // namespace

void check_output_paths(const request& asked) {
  if (asked.lrat_file) check_lrat_name(*asked.lrat_file);
  boost::system::error_code ignored;
  std::set<fs::path> taken;
  for (const auto& path : {asked.stats_file, asked.core_file, asked.proof_file, asked.viewer_file,
                           asked.drat_file, asked.lrat_file, asked.report_file, asked.cnf_file}) {
    if (!path) continue;
    if (path->empty()) throw std::invalid_argument("the name of an output file is empty");
    const fs::file_status status = fs::status(*path, ignored);
    const bool inherited = is_callers_descriptor(*path) && fs::exists(status);
    if (!inherited) check_writable(*path, status);
    // A pipe or a device can take several outputs in turn.
    if (fs::is_other(status)) continue;
    if (fs::equivalent(*path, asked.file == "-" ? "/dev/stdin" : asked.file, ignored)) {
      throw std::invalid_argument(*path + ": will not write over the formula");
    }
    if (inherited) continue;
    // `ben-jose --stats formula.cnf` is a slip, not a wish to type a formula and lose that one.
    if (asked.file == "-" && ::isatty(STDIN_FILENO) != 0 && fs::exists(status)) {
      throw std::invalid_argument(*path + ": no formula was named; will not write over this file");
    }
    if (!taken.insert(fs::weakly_canonical(fs::absolute(*path), ignored)).second) {
      throw std::invalid_argument(*path + ": named for two outputs");
    }
  }
  // `ben-jose *.cnf` is a slip too.
  if (asked.drat_by_position && !is_callers_descriptor(*asked.drat_file) &&
      bj_holds_formula(ben_jose::solver().handle(), asked.drat_file->c_str()) != 0) {
    throw std::invalid_argument(*asked.drat_file +
                                ": this may hold a formula, and a second file name is for the "
                                "proof; will not write over it");
  }
}

}  // namespace bj::programs

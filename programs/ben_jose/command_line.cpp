// The only file that needs CLI11.

#include "programs/ben_jose/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <ben_jose.hpp>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "library/platform/platform.h"
#include "programs/ben_jose/commands.h"

namespace bj::programs {
namespace {

using command = exit_status (*)(const request&);

constexpr const char* standard_output = "/dev/stdout";

/// Fills in a request and chooses a command.
class command_line {
 public:
  explicit command_line(const program& self) : app_(self.summary, self.name) {
    asked_.prepare = self.prepare;
    app_.set_version_flag("--version", self.name + ' ' + bj_version());
    app_.require_subcommand(0, 1);
    app_.footer("Exit status: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error.");
    add_solve();
    add_check();
    add_models();
    add_generate();
    add_skeleton();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& help_or_version) {
      return app_.exit(help_or_version);
    } catch (const CLI::ParseError& error) {
      throw std::invalid_argument(cause_of(error) + (" (see " + app_.get_name() + " --help)"));
    }
    if (asked_.cnf_file && chosen_ == solve_command) chosen_ = write_cnf_command;
    for (const char* const name :
         {"PROOF", "--procedure", "--core", "--proof", "--drat", "--lrat", "--report"}) {
      if (app_.count(name) > 0 && chosen_ != solve_command) {
        throw std::invalid_argument(name + std::string(" goes only with a plain solve"));
      }
    }
    if (asked_.cnf_file && chosen_ != write_cnf_command) {
      throw std::invalid_argument("--write-cnf goes with no other command");
    }
    if (asked_.cnf_file && asked_.stats_file) {
      throw std::invalid_argument("--write-cnf solves nothing, and so has no --stats");
    }
    choose_proof_formats();
    return chosen_(asked_);
  }

 private:
  void choose_proof_formats() {
    if (binary_ && !asked_.drat_file && !asked_.lrat_file) {
      throw std::invalid_argument("--binary requires --drat or --lrat");
    }
    asked_.drat_by_position = app_.count("PROOF") > 0;
    // As with CaDiCaL and Kissat, but the standard output has the answer's lines too.
    const bool is_binary_anyway = asked_.drat_by_position && !no_binary_ &&
                                  app_.count("--binary") == 0 &&
                                  asked_.drat_file != standard_output;
    asked_.binary_drat = binary_ || is_binary_anyway;
    asked_.binary_lrat = binary_;
  }

  /// The value of an unknown option is taken for the next argument, and CLI11 blames that.
  std::string cause_of(const CLI::ParseError& error) const {
    for (const std::string& word : app_.remaining(true)) {
      if (word.size() > 1 && word != "--" && word.starts_with('-')) return "unknown option " + word;
    }
    return error.what();
  }

  CLI::App& add_command(CLI::App& parent, const char* name, const char* help, command action) {
    return *parent.add_subcommand(name, help)->callback([this, action] { chosen_ = action; });
  }

  static CLI::Option* add_path(CLI::App& app, const char* name, std::optional<std::string>& path,
                               const char* help) {
    const auto keep = [&path](const std::string& given) { path = given; };
    return app.add_option_function<std::string>(name, keep, help)->type_name("FILE");
  }

  static CLI::Option* add_output(CLI::App& app, const char* name, std::optional<std::string>& path,
                                 const char* help) {
    return add_path(app, name, path, help)->transform([](const std::string& given) {
      return given == "-" ? standard_output : given;
    });
  }

  CLI::Option* add_setting(CLI::App& app, const char* name, const char* option, const char* help) {
    const auto keep = [this, option](const std::string& text) {
      asked_.settings.push_back(option + ('=' + text));
    };
    return app.add_option_function<std::string>(name, keep, help);
  }

  void add_root(CLI::App& app) {
    add_path(app, "--root", asked_.root,
             "Where to train; default $BEN_JOSE_ROOT, else ~/.cache/ben-jose")
        ->type_name("DIR");
  }

  void add_limits(CLI::App& app) {
    app.add_option("-t,--time-limit,--time", asked_.time_limit, "Stop after this long")
        ->type_name("SECONDS");
    app.add_option("--memory-limit", asked_.memory_limit, "Stop on using this much memory")
        ->type_name("MB");
    app.add_option("--set", asked_.settings, "Set an option by name; see --list-options")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    app.add_flag("-q,--quiet", asked_.quiet, "Print no comments and no progress");
  }

  void add_reading(CLI::App& app) {
    app.add_flag("--relaxed", asked_.relaxed, "Read a formula that disagrees with its header");
  }

  void add_searching(CLI::App& app) {
    app.add_option("FILE", asked_.file, "DIMACS CNF, plain or compressed; default standard input")
        ->type_name("");
    add_root(app);
    app.add_flag("--no-skeleton", asked_.no_skeleton, "Train in memory only");
    app.add_flag("--only-deduc", asked_.only_deduce, "Do no training at all");
    app.add_option("--threads", asked_.threads, "Search on this many; default 1, 0 for all cores")
        ->type_name("N");
    add_reading(app);
    add_output(app, "--stats", asked_.stats_file, "Write the counters as one JSON object");
    add_limits(app);
    const auto keep_conflicts = [this](long conflicts) { asked_.conflict_limit = conflicts; };
    app.add_option_function<long>("-c,--conflicts", keep_conflicts, "Stop after so many conflicts")
        ->type_name("N");
    add_setting(app, "--seed", "seed", "Vary the search")->type_name("N");
    app.add_flag("-v,--verbose", asked_.verbose, "Print progress and all counters as comments")
        ->excludes("--quiet");
  }

  void add_solve() {
    add_searching(app_);
    add_output(app_, "PROOF", asked_.drat_file, "Where to write a refutation as binary DRAT")
        ->type_name("");
    app_.add_option("--procedure", asked_.procedure, "Solve by another published procedure")
        ->type_name("cover|triples");
    app_.add_flag("-n,--no-model", asked_.no_model, "Print no model");
    add_output(app_, "--core", asked_.core_file, "Write the clauses that the refutation used");
    app_.add_flag("--minimal-core", asked_.minimal_core, "Leave no clause in it that can go")
        ->needs("--core");
    add_output(app_, "--proof", asked_.proof_file, "Write the refutation as a JSON proof");
    add_output(app_, "--viewer", asked_.viewer_file, "Write a page that shows that proof")
        ->needs("--proof");
    add_output(app_, "--drat", asked_.drat_file, "Write the refutation as DRAT")->excludes("PROOF");
    add_output(app_, "--lrat", asked_.lrat_file, "Write the refutation as LRAT");
    app_.add_flag("--binary", binary_, "Make that DRAT or LRAT binary");
    app_.add_flag("--no-binary", no_binary_, "Write PROOF as text")->excludes("--binary");
    add_output(app_, "--report", asked_.report_file, "Write a page that steps through the run");
    add_output(app_, "--write-cnf", asked_.cnf_file,
               "Do not solve, but write plain DIMACS, with XOR lines as clauses");
    app_.add_flag_callback(
        "--list-options", [this] { chosen_ = list_options_command; },
        "List the options of --set and the counters of --stats");
  }

  void add_check() {
    CLI::App& app = add_command(app_, "check", "Check a JSON, DRAT or LRAT proof", check_command);
    app.add_option("FILE", asked_.file, "The formula")->type_name("")->required();
    app.add_option("PROOF", asked_.path, "Its refutation")->type_name("")->required();
    add_reading(app);
    add_limits(app);
    app.footer("Exit status: 0 verified, 1 not.");
  }

  void add_models() {
    CLI::App& app = add_command(app_, "models", "List or count all models", models_command);
    app.add_flag("--count", asked_.count, "Print their number or weight, alone on the last line");
    add_searching(app);
  }

  CLI::App& add_upkeep(CLI::App& parent, const char* name, const char* help, upkeep_action action) {
    CLI::App& app = *parent.add_subcommand(name, help);
    app.callback([this, action] { asked_.upkeep = action; });
    add_root(app);
    add_limits(app);
    return app;
  }

  void add_lemma_time(CLI::App& app) {
    add_setting(app, "--lemma-time", "lemma_time", "How long to try to prove a lemma")
        ->type_name("SECONDS");
  }

  void add_skeleton() {
    CLI::App& app = add_command(app_, "skeleton", "Look after the training", skeleton_command);
    app.require_subcommand(1);
    app.footer("Exit status: 0 if nothing was found wrong, else 1.");
    add_root(app);
    add_upkeep(app, "stats", "Show what the skeleton holds", upkeep_action::stats);

    CLI::App& verify = add_upkeep(app, "verify", "Check that it is whole", upkeep_action::verify);
    verify.add_flag("--prove", asked_.prove, "Also check that each lemma is unsatisfiable");
    add_lemma_time(verify);

    add_upkeep(app, "export", "Write it as a tree of DIMACS files", upkeep_action::export_tree)
        .add_option("DIR", asked_.path, "Where to write")
        ->type_name("")
        ->required();

    CLI::App& take = add_upkeep(app, "import", "Take lemmas in", upkeep_action::import_path);
    take.add_option("PATH", asked_.path, "An exported tree, another skeleton or a 2016 one")
        ->type_name("")
        ->required();
    take.add_flag("--trust", asked_.trust, "Do not check that they are unsatisfiable");
    add_lemma_time(take);

    CLI::App& prune = add_upkeep(app, "prune", "Evict and free space", upkeep_action::prune);
    const auto not_negative = [](const std::string& text) -> std::string {
      return std::strtod(text.c_str(), nullptr) >= 0 ? "" : "takes a number, 0 or more";
    };
    prune.add_option("--max-size", asked_.max_megabytes, "The size cap from now on; 0 for none")
        ->type_name("MB")
        ->check(not_negative);
    prune.add_option("--unused-days", asked_.unused_days, "Evict what was not used for this long")
        ->type_name("N")
        ->check(not_negative);
  }

  void add_generate() {
    CLI::App& app = add_command(app_, "generate", "Write a benchmark formula", generate_command);
    app.add_option("FAMILY", asked_.family, "One of those below")->type_name("")->required();
    app.add_option("SIZE", asked_.sizes, "The sizes that it takes")->type_name("");
    app.add_option("--seed", asked_.seed, "Drives the disguise and all random choices; default 1")
        ->type_name("N");
    app.add_flag("--plain", asked_.plain, "Do not rename, flip and reorder");
    app.add_option("--dirt", asked_.dirt_percent, "Add this share of stray clauses")
        ->type_name("PERCENT");
    app.footer("");
    app.footer(families_help);
  }

  CLI::App app_;
  request asked_;
  bool binary_ = false;
  bool no_binary_ = false;
  command chosen_ = solve_command;
};

}  // namespace

void tune_allocator() {
  // Training frees and takes large arrays at every node. Handing each back to the kernel, only to
  // fault it in again, costs a sixth of its time.
  platform::keep_freed_blocks(16 << 20);
}

int run_command_line(const program& self, int argc, char** argv) {
  tune_allocator();
  try {
    const int status = command_line(self).run(argc, argv);
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
    std::fprintf(stderr, "ben-jose: cannot write to standard output: %s\n", std::strerror(errno));
  } catch (const ben_jose::error& error) {
    // One about a file starts with its name, where editors look for it.
    const bool general = error.code() < bje_instance_cannot_load ||
                         error.code() == bje_bad_argument || error.code() == bje_rank_failed;
    std::fprintf(stderr, "%s%s\n", general ? "ben-jose: " : "", error.what());
  } catch (const std::bad_alloc&) {
    std::fputs("ben-jose: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ben-jose: %s\n", error.what());
  }
  return failure;
}

}  // namespace bj::programs

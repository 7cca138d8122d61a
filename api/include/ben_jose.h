/* Ben-Jose, a trainable SAT solver. This header is valid C99 and C++.
 *
 * No call prints (but bj_print_paths), exits, throws or installs a signal handler. Solvers share
 * nothing in memory, so each thread may use its own; bj_interrupt is the one call that is safe on a
 * solver in use. After fork(), both processes may use or release any solver that was idle.
 * A returned pointer belongs to the solver, and is good until its next solve,
 * restart or release. A null solver gives bjr_error, bje_bad_argument, NULL or nothing.
 *
 * Enumerators are only ever added at the end, and no struct changes.
 */
#ifndef BEN_JOSE_H
#define BEN_JOSE_H

#include <stddef.h>

#ifdef __GNUC__
#define BJ_API __attribute__((visibility("default")))
#else
#define BJ_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define RES_UNKNOWN_STR "unknown"
#define RES_YES_SATISF_STR "yes_satisf"
#define RES_NO_SATISF_STR "no_satisf"
#define RES_ERROR_STR "error"
#define RESULT_FIELD_SEP "|"
#define RESULT_FIELD_SEP_CHAR '|'

typedef void* bj_solver_t;
#define bj_solver_is_null(s) ((s) == NULL)

typedef enum { bjr_unknown_satisf, bjr_yes_satisf, bjr_no_satisf, bjr_error } bj_satisf_val_t;

typedef enum {
  bje_no_error,
  bje_internal,
  bje_internal_ex,
  bje_memout,
  bje_timeout,
  bje_instance_cannot_load,
  bje_file_cannot_open,
  bje_file_corrupted,
  bje_file_too_big,
  bje_path_too_long,
  bje_invalid_root_directory,
  bje_parse_bad_number,
  bje_dimacs_no_cnf_declaration,
  bje_dimacs_bad_cls_num,
  bje_dimacs_format_err,
  bje_dimacs_zero_vars,
  bje_dimacs_zero_clauses,
  bje_dimacs_bad_literal,
  bje_dimacs_clause_too_long,
  bje_interrupted,
  bje_bad_argument,
  bje_wrong_state,
  bje_file_cannot_write,
  bje_test_failed,
  bje_proof_rejected,
  bje_faults_found,
  bje_rank_failed,
  bje_conflict_limit
} bj_error_t;

typedef enum {
  bjp_invalid,
  bjp_as_release,   /* The debug library searches as the release one does. */
  bjp_only_deduc,   /* No training. */
  bjp_write_proofs, /* Write each refutation's JSON proof under the root. */
  bjp_test_result   /* Compare the result string with FILE.test, or write that file. */
} bj_param_t;

/* The figures of one solve. Times are in seconds. */
typedef struct {
  bj_satisf_val_t bjo_result;
  double bjo_solve_time;
  long bjo_num_vars;
  long bjo_num_ccls;
  long bjo_num_lits;
  double bjo_num_laps;    /* Backtracks. */
  double bjo_num_recoils; /* Levels undone. */
  double bjo_load_time;
  double bjo_num_cnf_saved;  /* Lemmas written. */
  double bjo_num_cnf_finds;  /* Lemmas matched. */
  double bjo_quick_discards; /* Candidates that an invariant ruled out. */

  bj_error_t bjo_error; /* Why the result is an error, or unknown. */
  char bjo_err_char;
  long bjo_err_line;
  long bjo_err_pos; /* The column. */
  long bjo_err_num_decl_cls;
  long bjo_err_num_decl_vars;
  long bjo_err_num_read_cls;
  long bjo_err_bad_lit;

  char bjo_dbg_enabled;
  char bjo_dbg_never_write;
  char bjo_dbg_never_find;
  char bjo_dbg_min_trainable;
  char bjo_dbg_as_release;
} bj_output_t;

/* ---- Solvers ---- */

/* MAJOR.MINOR.PATCH. */
BJ_API const char* bj_version(void);

/* Trains in <root>/SKELETON; "" is the current folder. NULL for a NULL root, or without memory. */
BJ_API bj_solver_t bj_solver_create(const char* root);
/* Trains in memory, and keeps its lemmas until it is released. */
BJ_API bj_solver_t bj_solver_create_in_memory(void);
BJ_API void bj_solver_release(bj_solver_t s);
/* Forgets the last solve and any waiting interrupt. Options and training stay. */
BJ_API void bj_restart(bj_solver_t s);

/* The absolute root, or NULL for a solver in memory. */
BJ_API const char* bj_get_database_path(bj_solver_t s);
/* Prints the solver's paths on standard output. */
BJ_API void bj_print_paths(bj_solver_t s);

/* ---- Solving. DIMACS may be compressed with gzip, xz, bzip2 or zstd. ---- */

BJ_API bj_satisf_val_t bj_solve_file(bj_solver_t s, const char* path);
/* `size` bytes of DIMACS. The last of them may be a NUL. */
BJ_API bj_satisf_val_t bj_solve_data(bj_solver_t s, long size, const char* text);
/* `size` numbers, which are `clauses` clauses that each end in 0. They are not changed. */
BJ_API bj_satisf_val_t bj_solve_literals(bj_solver_t s, long vars, long clauses, long size,
                                         long* lits);
/* DIMACS from an open file or pipe, which stays open. Messages call it `name`. */
BJ_API bj_satisf_val_t bj_solve_descriptor(bj_solver_t s, int descriptor, const char* name);

/* While this is set, those calls also take an incremental problem ("p inccnf"), unless a core,
 * proof, report or count is asked for. It is called after each "a" line, where the getters give
 * that line's answer. A non-zero return stops the solve. The result is that of the last line. */
typedef int (*bj_answer_callback_t)(void* data, bj_solver_t s);
BJ_API bj_error_t bj_set_answer_callback(bj_solver_t s, bj_answer_callback_t callback, void* data);

/* ---- Incremental solving. A solver has one formula of its own, which the calls above leave
 * alone. A literal is a number from 1 to 2^31 - 1, or its negation. A call that fails adds no
 * clause, and none but bj_solve_assuming forgets the last solve. ---- */

/* One clause of `size` literals, with no 0. */
BJ_API bj_error_t bj_add_clause(bj_solver_t s, long size, const long* literals);
/* `size` numbers, which are clauses that each end in 0. */
BJ_API bj_error_t bj_add_clauses(bj_solver_t s, long size, const long* literals);
/* The clauses and XOR lines of a DIMACS file. */
BJ_API bj_error_t bj_add_file(bj_solver_t s, const char* path);
/* Starts that formula anew, with no clause, variable or phase. Training stays. */
BJ_API bj_error_t bj_clear_clauses(bj_solver_t s);
/* Its largest variable, in a clause, an assumption or a phase; and its clauses. -1 on an error. */
BJ_API long bj_get_num_vars(bj_solver_t s);
BJ_API long bj_get_num_clauses(bj_solver_t s);

/* Solves it with `size` literals assumed, for this solve only. What it learns serves later ones.
 * A core, proof or count is of the clauses followed by a unit clause for each assumption. */
BJ_API bj_satisf_val_t bj_solve_assuming(bj_solver_t s, long size, const long* assumptions);
/* Writes just those as DIMACS, for a checker of such a proof. */
BJ_API bj_error_t bj_write_clauses(bj_solver_t s, const char* path, long size,
                                   const long* assumptions);
/* After an unsatisfiable answer: assumptions that are enough for it, ascending by variable, then 0.
 * There are none if the clauses were refuted without them. NULL after any other answer. */
BJ_API const long* bj_get_failed(bj_solver_t s);
/* Drops failed assumptions until each of the rest is needed. At a limit it gives that limit's
 * error, and those that are left still fail. Call bj_get_failed again afterwards. */
BJ_API bj_error_t bj_minimize_failed(bj_solver_t s);
/* Where the search has a choice, it is to make these literals true. They add to earlier ones, and
 * a `size` of 0 withdraws all. They are advice: a model need not follow them. */
BJ_API bj_error_t bj_set_phases(bj_solver_t s, long size, const long* literals);

/* ---- The last solve ---- */

BJ_API bj_satisf_val_t bj_get_result(bj_solver_t s);
BJ_API bj_output_t bj_get_output(bj_solver_t s);
/* Sets every field to zero: an unknown result, and no error. */
BJ_API void bj_init_output(bj_output_t* output);
/* NULL unless the formula came from bj_solve_file. */
BJ_API const char* bj_get_solve_file_path(bj_solver_t s);

/* The model's true literals, ascending by variable, then 0. NULL without a model. Variables that
 * occur in no clause, assumption or phase are false; over 2^20 of them are left out. */
BJ_API const long* bj_get_assig(bj_solver_t s);
/* `literal` if it is true and -`literal` if it is false. 0 without a model or such a variable. */
BJ_API long bj_get_value(bj_solver_t s, long literal);

/* The names of the result string's fields, and their values. Each ends in RESULT_FIELD_SEP. */
BJ_API const char* bj_get_result_titles_string(bj_solver_t s);
BJ_API const char* bj_get_result_string(bj_solver_t s);
/* Makes the getters return the values in `text`. The result is bjr_error if it is malformed. */
BJ_API void bj_parse_result_string(bj_solver_t s, const char* text);

/* ---- Evidence. A file is written whole or not at all, under the solver's limits. One that exists
 * stays the same file. A name that ends in .gz, .xz, .lzma, .bz2 or .zst is compressed. ---- */

/* These three need an unsatisfiable answer, with the option "core" set before the solve. The core
 * is the clauses that the refutation used, and need not be minimal. */
/* Their positions in the formula, from 1 and ascending, then 0. XOR lines count after all clauses.
 */
BJ_API const long* bj_get_core(bj_solver_t s);
/* Writes them as DIMACS. */
BJ_API bj_error_t bj_write_core(bj_solver_t s, const char* path);
/* Drops clauses from the core until each of the rest is needed. At a limit it gives that limit's
 * error, and what is left is still a core. Call bj_get_core again afterwards. */
BJ_API bj_error_t bj_minimize_core(bj_solver_t s);

typedef enum { bjf_json, bjf_drat, bjf_binary_drat, bjf_lrat, bjf_binary_lrat } bj_proof_format_t;
/* Makes the next solve write DRAT or LRAT while it searches, which needs no option.
 * It may write one of each; a NULL path, or bj_restart(), withdraws the request. A new file
 * appears only with an unsatisfiable answer, and whole. A pipe gets the steps as they come. So does
 * a file that exists, which is left empty without such an answer. If the
 * file cannot be opened, or cannot be finished after a refutation, the solve ends in
 * bje_file_cannot_write. */
BJ_API bj_error_t bj_stream_proof(bj_solver_t s, const char* path, bj_proof_format_t format);
/* Needs an unsatisfiable answer, with the option "proof" or bjp_write_proofs set before. */
BJ_API bj_error_t bj_write_proof(bj_solver_t s, const char* path, bj_proof_format_t format);
/* The JSON proof that bjp_write_proofs wrote under the root, or NULL. */
BJ_API const char* bj_get_last_proof_path(bj_solver_t s);
/* bje_no_error only if the proof, in any of the formats, refutes the formula. With
 * bje_proof_rejected, the message names the first step that fails. */
BJ_API bj_error_t bj_check_proof(bj_solver_t s, const char* formula_path, const char* proof_path);
/* 1 if the file may hold a formula, since it is neither empty nor like a DRAT proof. */
BJ_API int bj_holds_formula(bj_solver_t s, const char* path);
/* Writes a web page that shows the JSON proof at `proof_path`, or asks for one if that is NULL. */
BJ_API bj_error_t bj_write_proof_viewer(bj_solver_t s, const char* path, const char* proof_path);

/* Writes a web page that steps through the last solve, which needs the option "report". */
BJ_API bj_error_t bj_write_report(bj_solver_t s, const char* path);

/* ---- Errors: of the last solve, or of a later call that failed and replaced the texts ---- */

BJ_API bj_error_t bj_get_error(bj_solver_t s);
/* One line for the user, such as "a.cnf:3:7: ...". Like the next two, "" if there is none. */
BJ_API const char* bj_get_error_message(bj_solver_t s);
/* Where the error arose: a place in the input, or the call stack of a failed internal check. */
BJ_API const char* bj_get_error_stack_str(bj_solver_t s);
/* The internal check that failed. */
BJ_API const char* bj_get_error_assert_str(bj_solver_t s);
/* The enumerator's name. */
BJ_API const char* bj_error_str(bj_error_t error);

/* ---- Limits. At one the result is bjr_unknown_satisf, and the lemmas proved are kept. ---- */

/* Seconds by the clock for each call, reading included. 0 is no limit. */
BJ_API bj_error_t bj_set_time_limit(bj_solver_t s, double seconds);
/* MB by which the process's resident memory may grow during each call. 0 is no limit. */
BJ_API bj_error_t bj_set_memory_limit(bj_solver_t s, double megabytes);
/* Laps, which are mostly conflicts, for each solve or minimizing call. 0 is no limit. */
BJ_API bj_error_t bj_set_conflict_limit(bj_solver_t s, long conflicts);
/* Threads that each solve searches on, up to 1024; 0 is one for each core. With the default, 1, a
 * run repeats exactly. Callbacks always come on the calling thread. */
BJ_API bj_error_t bj_set_threads(bj_solver_t s, long threads);
/* What 0 stands for there: the cores that this thread may run on, within a container's quota. */
BJ_API long bj_usable_cores(void);
/* Stops the running call, or else the next. Safe from another thread, and in a signal handler. */
BJ_API void bj_interrupt(bj_solver_t s);

/* ---- Callbacks. They may call the getters and bj_interrupt on `s`. NULL removes one. ---- */

/* Called every "progress_interval" seconds of a long call. A non-zero return stops that call. */
typedef int (*bj_progress_callback_t)(void* data, bj_solver_t s);
BJ_API bj_error_t bj_set_progress_callback(bj_solver_t s, bj_progress_callback_t callback,
                                           void* data);

typedef enum {
  bjm_warning, /* Such as a skeleton that cannot be written. The answer is not affected. */
  bjm_note,    /* A line on what a call did, such as the steps that a check went through. */
  bjm_trace,   /* Detail that an option or dbg_ben_jose.conf asked for. */
  bjm_fault    /* Something that a bj_skeleton_ call found damaged, or refused. */
} bj_message_kind_t;
/* `text` has no line end, and is good until the callback returns. */
typedef void (*bj_message_callback_t)(void* data, bj_message_kind_t kind, const char* text);
BJ_API bj_error_t bj_set_message_callback(bj_solver_t s, bj_message_callback_t callback,
                                          void* data);

/* ---- All models. Here the DIMACS comments "c p show", "c ind", "c p weight" and "c t" count. ----
 */

/* While this is set, a solve hands it each model: the true literal of every variable, or with a
 * projection of every shown one, then 0. They are good until it returns. A non-zero return ends the
 * solve, as satisfiable. */
typedef int (*bj_model_callback_t)(void* data, const long* literals);
BJ_API bj_error_t bj_set_model_callback(bj_solver_t s, bj_model_callback_t callback, void* data);

/* Listing and counting are to show these `size` variables, whatever the formula's comments say.
 * NULL withdraws that. */
BJ_API bj_error_t bj_set_projection(bj_solver_t s, long size, const long* variables);

/* These need a solve that had the option "count", or listed all models, which ignores weights.
 * Otherwise they give NULL or NaN. */
/* The count in decimal, such as "7" or "0.625". If its digits do not end, it is rounded to at least
 * 40. With over 2^24 variables in no clause it has the form "3*2^2000000000". */
BJ_API const char* bj_get_model_count(bj_solver_t s);
/* The same, but in place of a rounded number a fraction in lowest terms, such as "1/3". */
BJ_API const char* bj_get_exact_model_count(bj_solver_t s);
/* The decimal logarithm of its magnitude, which is minus infinity for 0. */
BJ_API double bj_get_model_count_log10(bj_solver_t s);
/* "mc", "pmc" with a projection, "wmc" with weights, or "pwmc" with both. */
BJ_API const char* bj_get_model_count_type(bj_solver_t s);

/* ---- Several ranks: solvers in any processes or threads, joined by the caller's transport ---- */

/* The transport carries messages of any size between rank 0 and each other rank, whole and in
 * order. Its callbacks run only on the thread that is in a solve or in bj_serve. */

/* Copies a message for `rank`, and returns 0 without waiting for that rank. Non-zero if it fails.
 */
typedef int (*bj_send_callback_t)(void* data, int rank, const void* bytes, size_t size);
typedef enum {
  bja_nothing,
  bja_message,
  bja_closed, /* Rank 0 has no more use for this rank. */
  bja_failed
} bj_arrival_t;
/* Waits for a message for up to `seconds`, which is mostly 0. With bja_message it sets the sender's
 * rank, and bytes that are good until its next call. It is called often, so it can drive sends. */
typedef bj_arrival_t (*bj_receive_callback_t)(void* data, double seconds, int* rank,
                                              const void** bytes, size_t* size);

/* Makes the solver number `rank` of `ranks`, counting from 0. The solves of rank 0 then split hard
 * formulas into cubes for all ranks, and resume from the cubes in its skeleton. A single rank needs
 * no callbacks. With `ranks` 0 the solver is on its own again. */
BJ_API bj_error_t bj_set_transport(bj_solver_t s, int rank, int ranks, bj_send_callback_t send,
                                   bj_receive_callback_t receive, void* data);
/* For the other ranks: solves cubes under the options of rank 0, for any number of its solves,
 * until the transport gives bja_closed. It touches no file. Its own limits end it too. */
BJ_API bj_error_t bj_serve(bj_solver_t s);

/* ---- The skeleton on disk. These give bje_faults_found if they ran and found some. ---- */

BJ_API bj_error_t bj_skeleton_stats(bj_solver_t s);
/* Checks every name, checksum and reference, and with `prove` that each lemma is unsatisfiable. */
BJ_API bj_error_t bj_skeleton_verify(bj_solver_t s, int prove);
/* Writes a tree of DIMACS files named by SHA-256. */
BJ_API bj_error_t bj_skeleton_export(bj_solver_t s, const char* folder);
/* Takes in such a tree, another skeleton or a 2016 one. Without `trust`, each lemma is checked. */
BJ_API bj_error_t bj_skeleton_import(bj_solver_t s, const char* path, int trust);
/* Sets the size cap, where 0 is none, and evicts down to it; also evicts what has not been used for
 * `unused_days`. A negative number leaves that part out. */
BJ_API bj_error_t bj_skeleton_prune(bj_solver_t s, double max_megabytes, double unused_days);

/* What the last of those calls counted. Figures count from 0, with NULL past the last. */
BJ_API const char* bj_get_figure_name(bj_solver_t s, long index);
/* -1 if there is no such figure. */
BJ_API long bj_get_figure(bj_solver_t s, const char* name);

/* ---- Options. They last until they are set again. ---- */

/* Any non-zero value sets the parameter, and reads back as 1. */
BJ_API void bj_set_param_char(bj_solver_t s, bj_param_t param, char value);
BJ_API char bj_get_param_char(bj_solver_t s, bj_param_t param);

BJ_API bj_error_t bj_set_option(bj_solver_t s, const char* name, const char* value);
/* NULL if there is no such option. Good until the option is set again. */
BJ_API const char* bj_get_option(bj_solver_t s, const char* name);
/* Options count from 0. NULL past the last. */
BJ_API const char* bj_option_name(long index);
BJ_API const char* bj_option_help(long index);

/* ---- Counters, of the last solve or the running one ---- */

/* -1 if there is no such counter. */
BJ_API double bj_get_counter(bj_solver_t s, const char* name);
/* The exact value in decimal, or NULL. Like the next, it is good until the counters move. */
BJ_API const char* bj_get_counter_string(bj_solver_t s, const char* name);
/* The result and all counters as one JSON object. */
BJ_API const char* bj_get_counters_json(bj_solver_t s);
/* Writes that object to a file. */
BJ_API bj_error_t bj_write_counters(bj_solver_t s, const char* path);
/* Counters count from 0. NULL past the last. */
BJ_API const char* bj_counter_name(long index);
BJ_API const char* bj_counter_help(long index);

#ifdef __cplusplus
}
#endif

#endif

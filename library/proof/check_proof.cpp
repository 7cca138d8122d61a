#include "library/proof/check_proof.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <memory>
#include <utility>

#include "library/io/byte_source.h"
#include "library/io/decompression.h"
#include "library/io/input_error.h"
#include "library/io/text_cursor.h"
#include "library/io/text_decoding.h"
#include "library/kernel/derivation/proof_fault.h"
#include "library/proof/drat_checker.h"
#include "library/proof/json_checker.h"
#include "library/proof/lrat_checker.h"

namespace bj {
namespace {

/// Enough to hold the end of any likely first step, and the blanks before a JSON proof.
constexpr std::size_t preview_length = 1U << 12;
/// A proof's tokens are not reported to the cursor, so its limit on filler cannot apply.
constexpr std::uint64_t any_filler = std::numeric_limits<std::uint64_t>::max();
/// How far beyond its first steps a proof may still turn out to be of the other format.
constexpr std::size_t doubtful_length = 1U << 20;

/// Keeps the start of a source, so that even a pipe can be read in one format and then in another.
class proof_tape {
 public:
  /// Thrown by the source of a glance().
  struct exhausted : std::exception {};

  proof_tape(source_ptr rest, watchdog& guard) : rest_(std::move(rest)), guard_(guard) {}

  /// Reads from the start, and throws `exhausted` rather than keep much more than `limit` bytes.
  source_ptr glance(std::size_t limit) { return std::make_unique<player>(*this, limit, false); }
  /// Reads from the start to the end. Beyond `limit` bytes, there is no way back.
  source_ptr play(std::size_t limit) { return std::make_unique<player>(*this, limit, true); }

  bool can_rewind() const { return can_rewind_; }
  std::size_t size() const { return kept_.size(); }

 private:
  class player final : public byte_source {
   public:
    player(proof_tape& tape, std::size_t limit, bool to_the_end)
        : tape_(tape), limit_(limit), to_the_end_(to_the_end) {}

    std::size_t read(std::span<char> out) override {
      std::string& kept = tape_.kept_;
      if (tape_.can_rewind_ && taken_ == kept.size() && taken_ >= limit_) {
        if (!to_the_end_) throw exhausted();
        tape_.can_rewind_ = false;
        std::string().swap(kept);
      }
      if (!tape_.can_rewind_) return tape_.rest_->read(out);
      if (taken_ == kept.size()) kept.append(out.data(), tape_.rest_->read(out));
      const std::size_t count = kept.copy(out.data(), out.size(), taken_);
      tape_.guard_.poll(count);
      taken_ += count;
      return count;
    }

   private:
    proof_tape& tape_;
    std::size_t limit_;
    bool to_the_end_;
    std::size_t taken_ = 0;
  };

  source_ptr rest_;
  std::string kept_;
  bool can_rewind_ = true;
  watchdog& guard_;
};

/// What becomes of bytes that are read as DRAT, without checking any step.
enum class drat_outlook : std::uint8_t { broken, no_empty_clause, empty_clause, goes_on };

drat_outlook outlook_of(source_ptr bytes, bool binary) {
  text_cursor cursor(std::move(bytes), any_filler);
  proofs::drat_reader steps(cursor, binary);
  try {
    while (steps.next()) {
      if (!steps.deletion() && steps.literals().empty()) return drat_outlook::empty_clause;
    }
    return drat_outlook::no_empty_clause;
  } catch (const proofs::proof_fault&) {
    return drat_outlook::broken;
  } catch (const proof_tape::exhausted&) {
    return drat_outlook::goes_on;
  }
}

/// What the first few steps show when they are read as LRAT, without checking any.
struct lrat_opening {
  /// The first addition has an id beyond the formula's, and only the formula's clauses for hints.
  bool fits_formula = false;
  /// If the proof is wrong in both formats, it is LRAT that its writer meant.
  bool meant = false;
};

lrat_opening opening_of(const instance& formula, proof_tape& tape, bool binary) {
  constexpr int enough_additions = 8;
  const long last_id = formula.clauses.size();
  // A first step may well name every clause, as drat-trim's deletion of the unused ones does.
  text_cursor cursor(tape.glance(16 * doubtful_length + 32 * last_id), any_filler);
  proofs::lrat_reader steps(cursor, binary);
  bool new_id = false;
  bool fits = false;
  bool readable = true;
  int additions = 0;
  int unlike_drat = 0;
  try {
    while (additions < enough_additions && steps.next()) {
      if (steps.deletion()) {
        if (steps.unlike_drat() && additions == 0) return {.meant = true};
        continue;
      }
      if (++additions == 1) {
        new_id = steps.id() > last_id;
        fits = new_id &&
               std::ranges::all_of(steps.ids(), [&](long id) { return std::labs(id) <= last_id; });
      }
      if (steps.unlike_drat()) ++unlike_drat;
    }
  } catch (const proofs::proof_fault&) {
    readable = false;
  } catch (const proof_tape::exhausted&) {
    readable = false;
  }
  // The proof of another formula does not fit, and then its layout has to speak for it.
  const bool well_formed = readable && (new_id || additions > 1);
  return {.fits_formula = fits, .meant = 2 * unlike_drat > additions && (fits || well_formed)};
}

bool has_empty_clause(const cnf& clauses) {
  for (const clause_view clause : clauses) {
    if (clause.empty()) return true;
  }
  return false;
}

/// No look at the first bytes tells DRAT from LRAT for certain: `5 1 0 1 2 0` is a step of LRAT, or
/// two of DRAT. So where both are possible, the second is tried if the first fails. A wrong guess
/// can cost a good message, but never soundness.
std::string check_steps(const instance& formula, source_ptr bytes, bool binary, watchdog& guard) {
  proof_tape tape(std::move(bytes), guard);
  const auto check_as = [&](bool lrat, std::size_t kept) {
    text_cursor cursor(tape.play(kept), any_filler);
    if (lrat) {
      proofs::lrat_reader steps(cursor, binary);
      return proofs::check_lrat_proof(formula, steps, guard);
    }
    proofs::drat_reader steps(cursor, binary);
    return proofs::check_drat_proof(formula, steps, guard);
  };
  const lrat_opening opening = opening_of(formula, tape, binary);
  if (!opening.meant && !opening.fits_formula) return check_as(false, 0);

  const std::size_t kept = tape.size() + doubtful_length;
  const drat_outlook outlook = outlook_of(tape.glance(kept), binary);
  // What holds in both formats is DRAT.
  const bool lrat_first =
      outlook != drat_outlook::empty_clause &&
      !(outlook == drat_outlook::no_empty_clause && has_empty_clause(formula.clauses));
  if (lrat_first && opening.meant && outlook != drat_outlook::goes_on) return check_as(true, 0);
  try {
    return check_as(lrat_first, kept);
  } catch (const proofs::proof_fault& first_fault) {
    if (!tape.can_rewind()) throw;
    try {
      return check_as(!lrat_first, 0);
    } catch (const proofs::proof_fault&) {
      if (lrat_first != opening.meant) throw;
      throw first_fault;
    }
  }
}

/// A binary proof starts with a or d. Text may start with d too, but has no NUL to end the step.
/// Where a deletion outlasts the preview, about half of its bytes are beyond ASCII, which text has
/// only in comments and after its end.
bool is_binary(std::string_view head, watchdog& guard) {
  if (!head.starts_with('d')) return head.starts_with('a');
  if (head.find('\0') != head.npos) return true;
  const auto beyond_ascii = [](char byte) { return static_cast<std::uint8_t>(byte) > 127; };
  const std::string_view ascii(head.begin(), std::ranges::find_if(head, beyond_ascii));
  return std::ranges::count_if(head, beyond_ascii) > long{preview_length / 4} &&
         ascii.find('c') == ascii.npos &&
         outlook_of(open_memory(head, guard), false) == drat_outlook::broken;
}

bool is_json(std::string_view head) {
  const std::size_t start = head.find_first_not_of(" \t\r\n");
  return start != head.npos && head[start] == '{';
}

std::string check_source(const instance& formula, source_ptr file, watchdog& guard) {
  const input_limits limits;
  auto source = std::make_unique<previewed_source>(decompressed(std::move(file), limits, guard),
                                                   preview_length);
  const bool binary = is_binary(source->head(), guard);
  if (!binary) {
    source = std::make_unique<previewed_source>(decoded_text(std::move(source)), preview_length);
  }
  if (!is_json(source->head())) return check_steps(formula, std::move(source), binary, guard);
  text_cursor cursor(std::move(source), any_filler);
  return proofs::check_json_proof(formula, proofs::read_json_proof(cursor), guard);
}

template <class opener>
check_result check(const instance& formula, watchdog& guard, opener open) {
  try {
    return {true, check_source(formula, open(), guard)};
  } catch (const proofs::proof_fault& fault) {
    return {false, fault.what()};
  } catch (const input_error& error) {
    return {false, error.what()};
  }
}

}  // namespace

check_result check_proof_file(const instance& formula, const std::string& path, watchdog& guard) {
  return check(formula, guard, [&] { return open_file(path, guard); });
}

check_result check_proof_bytes(const instance& formula, std::string_view bytes, watchdog& guard) {
  return check(formula, guard, [&] { return open_memory(bytes, guard); });
}

}  // namespace bj

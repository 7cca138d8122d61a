#include "library/proof/check_proof.h"

#include <limits>
#include <memory>
#include <utility>

#include "library/io/byte_source.h"
#include "library/io/decompression.h"
#include "library/io/input_error.h"
#include "library/io/text_cursor.h"
#include "library/io/text_decoding.h"
#include "library/proof/drat_checker.h"
#include "library/proof/json_checker.h"
#include "library/proof/proof_fault.h"

namespace bj {
namespace {

/// Enough to hold the end of any likely first step, and the blanks before a JSON proof.
constexpr std::size_t preview_length = 1U << 12;
/// A proof's tokens are not reported to the cursor, so its limit on filler cannot apply.
constexpr std::uint64_t any_filler = std::numeric_limits<std::uint64_t>::max();

/// Binary DRAT starts with a or d. Text may start with d too, but has no NUL to end the step.
bool is_binary(std::string_view head) {
  return head.starts_with('a') || (head.starts_with('d') && head.find('\0') != head.npos);
}

bool is_json(std::string_view head) {
  const std::size_t start = head.find_first_not_of(" \t\r\n");
  return start != head.npos && head[start] == '{';
}

std::string check_source(const instance& formula, source_ptr file, watchdog& guard) {
  const input_limits limits;
  auto source = std::make_unique<previewed_source>(decompressed(std::move(file), limits, guard),
                                                   preview_length);
  const bool binary = is_binary(source->head());
  if (!binary) {
    source = std::make_unique<previewed_source>(decoded_text(std::move(source)), preview_length);
  }
  const bool json = is_json(source->head());
  text_cursor cursor(std::move(source), any_filler);
  if (json) return proofs::check_json_proof(formula, proofs::read_json_proof(cursor), guard);
  proofs::drat_reader steps(cursor, binary);
  return proofs::check_drat_proof(formula, steps, guard);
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

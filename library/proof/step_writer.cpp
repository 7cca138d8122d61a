// DRAT is as Wetzler, Heule and Hunt define it (SAT 2014), and LRAT as Cruz-Filipe, Heule, Hunt,
// Kaufmann and Schneider-Kamp do (CADE 2017). In their binary forms a step starts with a or d, and
// each number, ids too, is a varint of twice its size plus its sign.

#include "library/proof/step_writer.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

#include "library/formula/encoding.h"

namespace bj::proofs {
namespace {

/// With its sign and the blank after it.
constexpr std::size_t longest_number = 22;
/// A formula has at most 2^31 - 1 variables, and so may a proof.
constexpr long latest_first_fresh_name = 1L << 30;

/// Most of LRAT's time would go into std::to_chars, whose branches on the length cannot be
/// predicted. This splits the number in one register instead: into two halves of four digits, then
/// pairs, then digits, each time dividing all parts at once by a multiplication.
char* put_decimal(char* out, std::uint64_t number) {
  if (std::endian::native != std::endian::little || number == 0 || number >= 100'000'000) {
    return std::to_chars(out, out + longest_number, number).ptr;
  }
  const std::uint64_t halves = number / 10'000 | number % 10'000 << 32;
  const std::uint64_t hundreds = halves * 5243 >> 19 & 0x0000007F0000007F;
  const std::uint64_t pairs = hundreds | (halves - 100 * hundreds) << 16;
  const std::uint64_t tens = pairs * 103 >> 10 & 0x000F000F000F000F;
  const std::uint64_t digits = tens | (pairs - 10 * tens) << 8;
  const int leading_zeros = std::countr_zero(digits) / 8;
  const std::uint64_t text = (digits | 0x3030303030303030) >> 8 * leading_zeros;
  std::memcpy(out, &text, sizeof text);
  return out + sizeof text - leading_zeros;
}

}  // namespace

step_writer::step_writer(const std::string& path, const instance& formula, clausal_format format,
                         if_present rule, watchdog& guard)
    : names_(formula.names),
      first_fresh_name_(1 + std::max(formula.declared_vars, names_.empty() ? 0 : names_.back())),
      num_given_(formula.clauses.size()),
      format_(format),
      file_(path, guard, rule) {}

char* step_writer::room_for(std::size_t numbers) {
  // Besides those a step has a letter, an id and two zeros at most.
  const std::size_t needed = used_ + longest_number * (numbers + 4);
  if (buffer_.size() < needed) buffer_.resize(needed + needed / 4);
  return buffer_.data() + used_;
}

inline char* step_writer::put(char* out, std::uint64_t number, bool negative) const {
  if (format_.binary) return write_varint(out, 2 * number + (negative ? 1 : 0));
  *out = '-';
  out = put_decimal(out + (negative ? 1 : 0), number);
  *out = ' ';
  return out + 1;
}

long step_writer::fresh_name(variable position) const {
  if (first_fresh_name_ <= latest_first_fresh_name) return first_fresh_name_ + position;
  // The numbers that no clause has, from 1 up. A name has as many below it as it exceeds its rank.
  const auto beyond = std::partition_point(names_.begin(), names_.end(), [&](const long& name) {
    return name - 1 - (&name - names_.data()) <= position;
  });
  return position + 1 + (beyond - names_.begin());
}

char* step_writer::put_literals(char* out, clause_view clause) const {
  const auto num_names = static_cast<variable>(names_.size());
  for (const quanton literal : clause) {
    const variable var = literal.var();
    out = put(out, var < num_names ? names_[var] : fresh_name(var - num_names), literal.negative());
  }
  return put(out, 0);
}

void step_writer::end_step(char* out) {
  if (!format_.binary) out[-1] = '\n';
  used_ = out - buffer_.data();
}

void step_writer::add(clause_id id, clause_view clause, id_view hints,
                      std::span<const std::size_t> partners) {
  if (finished_) return;
  if (!deleted_.empty()) put_deletions();
  char* out = room_for(clause.size() + hints.size());
  if (format_.binary) *out++ = 'a';
  if (format_.hints) out = put(out, number_of(id));
  out = put_literals(out, clause);
  if (format_.hints) {
    std::size_t at = 0;
    for (const std::size_t partner : partners) {
      for (; at < partner; ++at) out = put(out, number_of(hints[at]));
      out = put(out, number_of(hints[at++]), true);
    }
    for (const clause_id hint : hints.subspan(at)) out = put(out, number_of(hint));
    out = put(out, 0);
  }
  end_step(out);
  next_id_ = id + 1;
  finished_ = clause.empty();
}

void step_writer::remove(clause_id id, clause_view clause) {
  // Units stay, since checkers disagree on deleting them.
  if (finished_ || clause.size() < 2) return;
  if (format_.hints) return deleted_.push_back(id);
  char* out = room_for(clause.size());
  *out++ = 'd';
  if (!format_.binary) *out++ = ' ';
  end_step(put_literals(out, clause));
}

void step_writer::put_deletions() {
  char* out = room_for(deleted_.size());
  // In text the line starts with the id of the last clause.
  if (!format_.binary) out = put(out, number_of(next_id_) - 1);
  *out++ = 'd';
  if (!format_.binary) *out++ = ' ';
  for (const clause_id id : deleted_) out = put(out, number_of(id));
  end_step(put(out, 0));
  deleted_.clear();
}

void step_writer::write_buffer(watchdog& guard) {
  const std::size_t written = file_.write_through({buffer_.data(), used_}, guard);
  used_ -= written;
  if (used_ > 0) std::memmove(buffer_.data(), buffer_.data() + written, used_);
}

void step_writer::commit(watchdog& guard) {
  write_buffer(guard);
  if (used_ > 0) throw stopped(guard.reason());
  file_.commit();
}

}  // namespace bj::proofs

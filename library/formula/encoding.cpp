#include "library/formula/encoding.h"

namespace bj {
namespace {

constexpr std::uint64_t most_variables = 1U << 30;
constexpr std::size_t longest_varint = 5;

std::uint64_t zigzag(std::int64_t difference) {
  return (static_cast<std::uint64_t>(difference) << 1) ^
         static_cast<std::uint64_t>(difference >> 63);
}

std::int64_t unzigzag(std::uint64_t value) {
  return static_cast<std::int64_t>(value >> 1) ^ -static_cast<std::int64_t>(value & 1);
}

}  // namespace

std::string encode(const cnf& formula) {
  std::string bytes(longest_varint * (3 + formula.size() + formula.num_literals()), '\0');
  char* out = write_varint(bytes.data(), formula.num_vars());
  out = write_varint(out, formula.size());
  out = write_varint(out, formula.num_literals());
  std::int64_t first = 0;
  for (const clause_view clause : formula) {
    out = write_varint(out, clause.size());
    std::int64_t previous = first;
    for (const quanton literal : clause) {
      out = write_varint(out, zigzag(literal.code() - previous));
      previous = literal.code();
    }
    if (!clause.empty()) first = clause[0].code();
  }
  return {bytes.data(), out};
}

std::optional<cnf> decode_cnf(std::string_view bytes) {
  const auto vars = take_varint(bytes);
  const auto clauses = take_varint(bytes);
  const auto literals = take_varint(bytes);
  if (!vars || !clauses || !literals || *vars > most_variables) return std::nullopt;
  if (*clauses > bytes.size() || *literals > bytes.size()) return std::nullopt;
  cnf formula(static_cast<variable>(*vars));
  formula.reserve(*clauses, *literals);
  const auto codes = static_cast<std::int64_t>(formula.num_codes());
  std::int64_t first = 0;
  for (std::uint64_t clause = 0; clause < *clauses; ++clause) {
    const auto length = take_varint(bytes);
    if (!length) return std::nullopt;
    std::int64_t code = first;
    for (std::uint64_t position = 0; position < *length; ++position) {
      const auto difference = take_varint(bytes);
      if (!difference) return std::nullopt;
      code += unzigzag(*difference);
      if (code < 0 || code >= codes) return std::nullopt;
      if (position == 0) first = code;
      formula.push(quanton::from_code(static_cast<std::uint32_t>(code)));
    }
    formula.close();
  }
  if (!bytes.empty() || formula.num_literals() != *literals) return std::nullopt;
  return formula;
}

}  // namespace bj

#include "library/io/foreign_formats.h"

namespace bj {
namespace {

constexpr std::string_view maxsat_format = "weighted MaxSAT (WCNF)";
constexpr std::string_view cardinality_format = "a formula with cardinality constraints (KNF)";

}  // namespace

std::optional<std::string_view> format_with_header(std::string_view word) {
  if (word == "wcnf") return maxsat_format;
  if (word == "edge" || word == "edges" || word == "col") return "a DIMACS graph ('p edge')";
  if (word == "knf" || word == "cnf+") return cardinality_format;
  if (word == "xnf" || word == "xcnf") return "an XOR format with its own header (XNF)";
  if (word == "gcnf") return "a formula with clause groups (GCNF)";
  if (word.starts_with("sat")) return "a DIMACS expression ('p sat')";
  return std::nullopt;
}

std::optional<std::string_view> format_with_line(std::string_view word) {
  if (word == "h") return maxsat_format;
  if (word == "a" || word == "e") return "a quantified formula (QDIMACS)";
  if (word == "k") return cardinality_format;
  if (word == "d") return "a DRAT proof";
  if (word == "s" || word == "v") return "a solver's output";
  if (word == "aag" || word == "aig") return "an AIGER circuit";
  if (word == "*" || word == "min:") return "a pseudo-Boolean problem (OPB)";
  if (word.starts_with("(set-") || word.starts_with("(declare-")) return "an SMT-LIB script";
  return std::nullopt;
}

}  // namespace bj

#include "skeleton/records.h"

#include <algorithm>
#include <utility>

#include "library/formula/encoding.h"
#include "library/io/bytes.h"
#include "skeleton/packing.h"

namespace bj {
namespace {

/// Checksums guard against accidents only, for which 64 bits are plenty.
constexpr std::size_t checksum_length = 8;

/// In a lemma's facts, the mark follows this. Format 1 had no marks, and its release checked
/// nothing.
constexpr char mark_separator = ' ';

void put_name(std::string& bytes, const digest& name) { bytes.append(name.begin(), name.end()); }

std::string checksum(const record_key& place, std::string_view payload) {
  std::string covered{static_cast<char>(place.type), static_cast<char>(place.kind)};
  put_name(covered, place.key);
  put_name(covered, sha256(payload));
  const digest sum = sha256(covered);
  return {sum.begin(), sum.begin() + checksum_length};
}

/// Each code as the zigzag-coded 32-bit difference from the one before: most maps run in order.
void put_map(std::string& bytes, const substitution& map) {
  put_varint(bytes, map.size());
  std::uint32_t previous = 0;
  for (const quanton literal : map) {
    const std::uint32_t difference = literal.code() - previous;
    put_varint(bytes, (difference << 1) ^ (0U - (difference >> 31)));
    previous = literal.code();
  }
}

substitution take_map(byte_reader& reader) {
  substitution literals(reader.length());
  std::uint32_t code = 0;
  for (quanton& literal : literals) {
    const std::uint32_t coded = reader.small_number();
    code += (coded >> 1) ^ (0U - (coded & 1));
    literal = quanton::from_code(code);
  }
  return literals;
}

/// One more than the largest variable among `literals`.
variable reach(clause_view literals) {
  variable end = 0;
  for (const quanton literal : literals) {
    if (!literal.constant()) end = std::max(end, literal.var() + 1);
  }
  return end;
}

void put_terms(byte_writer& writer, const std::vector<term>& terms) {
  writer.number(terms.size());
  for (const term& each : terms) {
    writer.number(each.weight);
    writer.number(each.literal.code());
  }
}

std::vector<term> take_terms(byte_reader& reader) {
  std::vector<term> terms(reader.length());
  for (term& each : terms)
    each = {reader.small_number(), quanton::from_code(reader.small_number())};
  return terms;
}

std::string encode_arithmetic(const arithmetic& counting) {
  byte_writer writer;
  writer.number(counting.expressions.size());
  for (const expression& terms : counting.expressions) put_terms(writer, terms);
  writer.number(counting.definitions.size());
  for (const arithmetic::definition& each : counting.definitions) {
    writer.number(each.var);
    writer.number(each.expression);
    writer.number(each.bound);
    writer.number(each.is_parity ? 1 : 0);
  }
  writer.number(counting.sums.size());
  for (const arithmetic::sum& each : counting.sums) {
    writer.number(each.step);
    writer.number(each.modulus);
    put_terms(writer, each.facts);
  }
  return std::move(writer.bytes);
}

arithmetic take_arithmetic(byte_reader& reader) {
  arithmetic counting;
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    counting.expressions.push_back(take_terms(reader));
  }
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    counting.definitions.push_back(
        {reader.small_number(), reader.small_number(), reader.small_number(), reader.flag()});
  }
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    counting.sums.push_back({reader.small_number(), reader.small_number(), take_terms(reader)});
  }
  return counting;
}

/// In front of the steps, it says that arithmetic comes first. No list of clauses starts so, since
/// that is more variables than one can have.
constexpr std::string_view arithmetic_mark = "\x80\x80\x80\x80\x10";

bool in_range(const derivation& steps, variable num_vars) {
  if (!is_numbered_for(steps, num_vars)) return false;
  if (!steps.last_needed.empty() &&
      (steps.last_needed.size() != steps.steps.size() ||
       *std::max_element(steps.last_needed.begin(), steps.last_needed.end()) >=
           steps.steps.size())) {
    return false;
  }
  std::vector<variable> reaches;
  reaches.reserve(steps.maps.size());
  for (const substitution& map : steps.maps) reaches.push_back(reach(map));
  clause_index first_free_step = 0;
  for (const derivation::use& use : steps.uses) {
    if (use.step < first_free_step || use.step >= steps.steps.size() || use.chain.empty()) {
      return false;
    }
    first_free_step = use.step + 1;
    variable reached = 0;
    for (const std::uint32_t link : use.chain) {
      if (link >= steps.maps.size() || reached > steps.maps[link].size()) return false;
      reached = reaches[link];
    }
    if (reached > num_vars) return false;
  }
  return true;
}

}  // namespace

std::string seal(const record_key& place, std::string payload) {
  payload += checksum(place, payload);
  return payload;
}

std::optional<std::string_view> unseal(const record_key& place, std::string_view record) {
  if (record.size() < checksum_length) return std::nullopt;
  const std::string_view payload = record.substr(0, record.size() - checksum_length);
  if (!record.ends_with(checksum(place, payload))) return std::nullopt;
  return payload;
}

bool is_decimal(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

bool is_version(std::string_view text) {
  constexpr std::size_t longest = 32;
  return !text.empty() && text.size() <= longest &&
         text.find_first_not_of("0123456789.") == std::string_view::npos;
}

std::string encode_facts(const lemma& proved) {
  std::string payload;
  put_varint(payload, proved.work >> 32);
  put_varint(payload, proved.work & 0xFFFFFFFF);
  payload += proved.tree_size + mark_separator + proved.unchecked_by;
  return seal(lemma_key(proved.name), std::move(payload));
}

std::optional<lemma_facts> decode_facts(const digest& name, std::string_view record) {
  byte_reader reader(unseal(lemma_key(name), record));
  lemma_facts facts;
  facts.work = std::uint64_t{reader.small_number()} << 32;
  facts.work |= reader.small_number();
  const std::string_view text = reader.tail();
  const std::size_t mark = text.find(mark_separator);
  facts.tree_size = text.substr(0, mark);
  facts.unchecked_by = mark == text.npos ? version_of_format_1 : text.substr(mark + 1);
  const bool marked_well = facts.unchecked_by.empty() || is_version(facts.unchecked_by);
  if (!is_decimal(facts.tree_size) || !marked_well) return std::nullopt;
  return facts;
}

std::string encode_clauses(const lemma& proved) { return pack(encode(proved.clauses)); }

lemma_ref decode_lemma(const digest& name, std::string_view facts, std::string_view packed) {
  const std::optional<std::string> clauses = unpack(packed);
  std::optional<lemma_facts> known = decode_facts(name, facts);
  if (!known || !clauses || sha256(*clauses) != name) return nullptr;
  std::optional<cnf> formula = decode_cnf(*clauses);
  if (!formula) return nullptr;
  return lemma_ref(
      new lemma({name, std::move(*formula), {}, known->work, std::move(known->tree_size)},
                std::move(known->unchecked_by)));
}

std::string encode_derivation(const digest& name, const derivation& steps) {
  std::string payload;
  const std::vector<digest> cited = cited_by(steps);
  put_varint(payload, cited.size());
  payload += encode_names(cited);
  put_varint(payload, steps.maps.size());
  for (const substitution& map : steps.maps) put_map(payload, map);
  put_varint(payload, steps.uses.size());
  for (const derivation::use& use : steps.uses) {
    put_varint(payload, use.step);
    put_varint(payload, std::lower_bound(cited.begin(), cited.end(), use.used) - cited.begin());
    put_varint(payload, use.chain.size());
    for (const std::uint32_t link : use.chain) put_varint(payload, link);
  }
  put_varint(payload, steps.last_needed.size());
  for (const clause_index last : steps.last_needed) {
    put_varint(payload, std::min(last, steps.steps.size() - 1));
  }
  if (!steps.counting.empty()) {
    payload.append(arithmetic_mark).append(encode_arithmetic(steps.counting));
  }
  payload += encode(steps.steps);
  return seal(derivation_key(name), pack(std::move(payload)));
}

derivation_ref decode_derivation(const digest& name, variable num_vars, std::string_view record) {
  auto steps = std::make_shared<derivation>();
  const std::optional<std::string> payload =
      unpack(unseal(derivation_key(name), record).value_or(""));
  byte_reader reader(payload);
  std::vector<digest> cited;
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    cited.push_back(reader.name());
  }
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    steps->maps.push_back(take_map(reader));
  }
  for (auto left = reader.length(); left > 0 && reader.good(); --left) {
    derivation::use& use = steps->uses.emplace_back();
    use.step = reader.small_number();
    const std::uint32_t position = reader.small_number();
    if (position >= cited.size()) return nullptr;
    use.used = cited[position];
    use.chain.resize(reader.length());
    for (std::uint32_t& link : use.chain) link = reader.small_number();
  }
  steps->last_needed.resize(reader.length());
  for (clause_index& last : steps->last_needed) last = reader.small_number();
  if (reader.skips(arithmetic_mark)) steps->counting = take_arithmetic(reader);
  std::optional<cnf> clauses = decode_cnf(reader.tail());
  if (!clauses) return nullptr;
  steps->steps = std::move(*clauses);
  return in_range(*steps, num_vars) ? steps : nullptr;
}

std::vector<digest> cited_by(const derivation& steps) {
  std::vector<digest> names;
  names.reserve(steps.uses.size());
  for (const derivation::use& use : steps.uses) names.push_back(use.used);
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

std::string encode_names(const std::vector<digest>& names) {
  std::string bytes;
  for (const digest& name : names) put_name(bytes, name);
  return bytes;
}

std::vector<digest> decode_names(std::string_view bytes) {
  std::vector<digest> names(bytes.size() / sizeof(digest));
  byte_reader reader(bytes);
  for (digest& name : names) name = reader.name();
  return names;
}

std::string encode_entry(const record_key& place, const index_entry& entry) {
  std::string payload;
  put_name(payload, entry.lemma_name);
  put_map(payload, entry.map);
  return seal(place, std::move(payload));
}

std::optional<index_entry> decode_entry(const record_key& place, std::string_view record) {
  byte_reader reader(unseal(place, record));
  index_entry entry{reader.name(), take_map(reader)};
  if (!reader.done()) return std::nullopt;
  return entry;
}

bool fits(const index_entry& entry, variable lemma_vars, variable num_vars) {
  if (entry.map.empty()) return lemma_vars <= num_vars;
  return entry.map.size() >= lemma_vars && reach(entry.map) <= num_vars;
}

std::string checksum_of(const listed_core& core) {
  std::string payload;
  put_varint(payload, core.work);
  for (const std::uint32_t count : core.profile) put_varint(payload, count);
  return checksum({record_type::core, 0, core.name}, payload);
}

}  // namespace bj

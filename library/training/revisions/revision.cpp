#include "library/training/revisions/revision.h"

#include "library/io/bytes.h"
#include "skeleton/packing.h"

namespace bj {
namespace {

void write_literals(byte_writer& writer, clause_view literals) {
  cnf one_clause;
  one_clause.add(literals);
  writer.text(encode(one_clause));
}

std::vector<quanton> read_literals(byte_reader& reader) {
  const cnf read = decode_cnf(reader.text()).value_or(cnf());
  return {read.literals().begin(), read.literals().end()};
}

}  // namespace

std::string encode(const revision& stored) {
  byte_writer writer;
  writer.number(stored.work);
  writer.number(stored.work_before_sweeping);
  writer.number(stored.circuit_lemmas.size());
  for (const digest& name : stored.circuit_lemmas) writer.name(name);
  writer.text(stored.formula);
  writer.bits(stored.values);
  writer.number(stored.core ? 1 : 0);
  if (stored.core) {
    writer.name(stored.core->lemma_name);
    write_literals(writer, stored.core->map);
  }
  writer.number(stored.unfinished ? 1 : 0);
  if (const std::optional<revision::progress>& state = stored.unfinished) {
    writer.name(state->lemma_name);
    writer.number(state->glues.size());
    for (const std::uint16_t glue : state->glues) writer.number(glue);
    writer.text(encode(state->repairs));
    write_literals(writer, state->goals);
    write_literals(writer, state->choices);
    writer.number(state->reductions);
    writer.number(state->was_sweeping ? 1 : 0);
  }
  return pack(std::move(writer.bytes));
}

std::optional<revision> decode_revision(std::string_view bytes) {
  const std::optional<std::string> plain = unpack(bytes);
  byte_reader reader(plain);
  revision read;
  read.work = reader.number(most_lemma_work);
  read.work_before_sweeping = reader.number(read.work);
  for (std::size_t left = reader.length(); left > 0 && reader.good(); --left) {
    read.circuit_lemmas.push_back(reader.name());
  }
  read.formula = reader.text();
  read.values = reader.bits();
  if (reader.flag()) read.core = index_entry{reader.name(), read_literals(reader)};
  if (reader.flag()) {
    revision::progress& state = read.unfinished.emplace(revision::progress());
    state.lemma_name = reader.name();
    state.glues.resize(reader.length());
    for (std::uint16_t& glue : state.glues)
      glue = static_cast<std::uint16_t>(reader.number(0xFFFF));
    state.repairs = decode_cnf(reader.text()).value_or(cnf());
    state.goals = read_literals(reader);
    state.choices = read_literals(reader);
    state.reductions = reader.small_number();
    state.was_sweeping = reader.flag();
  }
  // A later version may add fields.
  if (!reader.good()) return std::nullopt;
  return read;
}

}  // namespace bj

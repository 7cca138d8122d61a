#include "tests/sequences/trace.h"

#include <charconv>
#include <sstream>
#include <stdexcept>

namespace bj::sequences {
namespace {

long whole_number(const std::string& word) {
  long number = 0;
  const char* const end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  if (error != std::errc() || stop != end) {
    throw std::invalid_argument("'" + word + "' is not a whole number");
  }
  return number;
}

call parse_call(const std::string& name, std::istream& words) {
  std::string word;
  words >> word;
  const long slot = whole_number(word);
  if (slot < 0 || slot >= slot_count) throw std::invalid_argument("there is no slot " + word);
  call parsed{name, static_cast<int>(slot)};
  while (words >> word && word != ":") {
    const std::size_t sign = word.find('=');
    if (sign == std::string::npos) throw std::invalid_argument("'" + word + "' is not KEY=VALUE");
    parsed.set(word.substr(0, sign), word.substr(sign + 1));
  }
  number_list clause;
  while (words >> word) {
    if (const long literal = whole_number(word)) {
      clause.push_back(literal);
    } else {
      parsed.clauses.push_back(clause);
      clause.clear();
    }
  }
  if (!clause.empty()) throw std::invalid_argument("the last clause does not end in 0");
  return parsed;
}

}  // namespace

const char* call::text(const std::string& key) const {
  const auto found = arguments.find(key);
  return found == arguments.end() ? nullptr : found->second.c_str();
}

std::string call::word(const std::string& key) const {
  const char* const value = text(key);
  return value == nullptr ? "" : value;
}

long call::number(const std::string& key) const {
  return arguments.contains(key) ? whole_number(word(key)) : 0;
}

void call::set(const std::string& key, long value) {
  arguments.erase(key);
  if (value != 0) set(key, std::to_string(value));
}

std::string to_line(const call& made) {
  std::ostringstream line;
  line << made.name << ' ' << made.slot;
  for (const auto& [key, value] : made.arguments) line << ' ' << key << '=' << value;
  if (!made.clauses.empty()) line << " :";
  for (const number_list& clause : made.clauses) {
    for (const long literal : clause) line << ' ' << literal;
    line << " 0";
  }
  return line.str();
}

std::string to_trace(const sequence& calls) {
  std::string trace;
  for (const call& made : calls) trace += to_line(made) + '\n';
  return trace;
}

sequence parse_trace(std::string_view trace) {
  sequence calls;
  std::istringstream lines{std::string(trace)};
  std::string line;
  for (long number = 1; std::getline(lines, line); ++number) {
    std::istringstream words(line);
    std::string name;
    if (!(words >> name) || name.starts_with('#')) continue;
    try {
      calls.push_back(parse_call(name, words));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("line " + std::to_string(number) + ": " + error.what());
    }
  }
  return calls;
}

}  // namespace bj::sequences

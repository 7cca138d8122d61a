#include "tests/fuzz/targets.h"

#include <stdexcept>

namespace bj::fuzz {

const std::vector<target>& targets() {
  static const std::vector<target> all = [] {
    std::vector<target> joined = text_targets();
    for (const target& reader : proof_targets()) joined.push_back(reader);
    for (const target& reader : skeleton_targets()) joined.push_back(reader);
    for (const target& reader : revision_targets()) joined.push_back(reader);
    for (const target& reader : message_targets()) joined.push_back(reader);
    return joined;
  }();
  return all;
}

const target& target_named(std::string_view name) {
  std::string message = "the fuzz targets are:";
  for (const target& reader : targets()) {
    if (reader.name == name) return reader;
    message.append(" ").append(reader.name);
  }
  throw std::invalid_argument(message);
}

}  // namespace bj::fuzz

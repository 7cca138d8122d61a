#include "library/formula/assertion.h"

#include <string>

namespace bj {

void fail_assertion(const char* condition, const char* file, int line) {
  throw assertion_failure(std::string(file) + ":" + std::to_string(line) + ": " + condition);
}

}  // namespace bj

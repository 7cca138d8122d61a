#include "library/formula/assertion.h"

#include <execinfo.h>

#include <boost/stacktrace/frame.hpp>

namespace bj {

assertion_failure::assertion_failure(const std::string& check)
    : logic_error(check), depth_(::backtrace(frames_.data(), static_cast<int>(frames_.size()))) {}

std::string assertion_failure::stack() const {
  std::string text;
  // The first frame is the constructor's.
  for (int index = 1; index < depth_; ++index) {
    // A frame holds a return address. The byte before it belongs to the call.
    const boost::stacktrace::frame call(static_cast<const char*>(frames_[index]) - 1);
    text += '#' + std::to_string(index) + ' ' + boost::stacktrace::to_string(call) + '\n';
  }
  return text;
}

void fail_assertion(const char* condition, const char* file, int line) {
  throw assertion_failure(std::string(file) + ":" + std::to_string(line) + ": " + condition);
}

}  // namespace bj

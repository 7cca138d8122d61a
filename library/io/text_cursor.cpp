#include "library/io/text_cursor.h"

#include <algorithm>
#include <utility>

namespace bj {

text_cursor::text_cursor(source_ptr text, std::uint64_t filler_limit)
    : text_(std::move(text)), filler_limit_(filler_limit) {}

void text_cursor::skip_rest_of_line() {
  do {
    next_ = std::find_if(next_, end_, [](char byte) { return byte == '\n' || byte == '\r'; });
  } while (next_ == end_ && refill());
}

bool text_cursor::refill() {
  if (offset() - token_start_ > filler_limit_) {
    throw input_error(
        input_fault::file_too_big,
        "more than " + std::to_string(filler_limit_) + " bytes pass without a literal", place());
  }
  try {
    const std::size_t count = text_->read({buffer_.get(), byte_source::block_size});
    next_ = buffer_.get();
    end_ = next_ + count;
    end_offset_ += count;
    return count != 0;
  } catch (const input_error& error) {
    throw input_error(error.code, error.what(), place());
  }
}

}  // namespace bj

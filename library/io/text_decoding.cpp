#include "library/io/text_decoding.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "library/io/input_error.h"

namespace bj {
namespace {

using namespace std::string_view_literals;

struct text_encoding {
  std::string_view mark;
  std::size_t width;
  bool big_endian;
};

/// UTF-32 comes first, since its little-endian mark starts with UTF-16's.
constexpr std::array<text_encoding, 5> text_encodings{{
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
    {"\xEF\xBB\xBF"sv, 1, false},
}};

struct archive_signature {
  std::size_t offset;
  std::string_view magic;
  const char* name;
};

constexpr std::array<archive_signature, 4> archive_signatures{{
    {0, "PK\x03\x04"sv, "zip"},
    {0, "7z\xBC\xAF"sv, "7-Zip"},
    {257, "ustar\0"sv, "tar"},
    {257, "ustar  \0"sv, "tar"},
}};
/// A tar header, which holds the last of the signatures.
constexpr std::size_t text_preview_length = 512;

class narrowing_source final : public byte_source {
 public:
  narrowing_source(source_ptr wide, const text_encoding& encoding)
      : wide_(std::move(wide)), encoding_(encoding) {}

  std::size_t read(std::span<char> out) override {
    std::size_t count = 0;
    while (count == 0) {
      const std::span<char> room = std::span(buffer_).first(std::min(out.size(), block_size));
      const std::span<char> bytes = room.first(wide_->read(room));
      if (bytes.empty()) break;
      for (const char byte : bytes) {
        const std::size_t rank = encoding_.big_endian ? encoding_.width - 1 - filled_ : filled_;
        unit_ |= std::uint32_t{static_cast<std::uint8_t>(byte)} << (8 * rank);
        if (++filled_ < encoding_.width) continue;
        out[count++] = static_cast<char>(std::min<std::uint32_t>(unit_, 0xFF));
        unit_ = 0;
        filled_ = 0;
      }
    }
    // A lone NUL is the end of a C string.
    if (count == 0 && unit_ != 0) {
      throw input_error(input_fault::file_corrupted, "the text ends in the middle of a character");
    }
    return count;
  }

 private:
  source_ptr wide_;
  text_encoding encoding_;
  std::vector<char> buffer_ = std::vector<char>(block_size);
  /// The code unit being put together, and how many of its bytes have come.
  std::uint32_t unit_ = 0;
  std::size_t filled_ = 0;
};

void refuse_archives(std::string_view head) {
  for (const auto& [offset, magic, name] : archive_signatures) {
    if (head.size() > offset && head.substr(offset).starts_with(magic)) {
      throw input_error(input_fault::dimacs_format_err,
                        std::string("this is a ") + name + " archive; unpack the formula first");
    }
  }
}

text_encoding encoding_of(std::string_view head) {
  for (const text_encoding& encoding : text_encodings) {
    if (head.starts_with(encoding.mark)) return encoding;
  }
  // UTF-16 without a mark shows in its first two characters, if they are ASCII.
  if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) && (head[0] == 0) == (head[2] == 0) &&
      (head[1] == 0) == (head[3] == 0)) {
    return {"", 2, head[0] == 0};
  }
  return {"", 1, false};
}

}  // namespace

source_ptr decoded_text(source_ptr bytes) {
  // The writer of an incremental problem may wait for each answer before it goes on.
  auto source = std::make_unique<previewed_source>(std::move(bytes), text_preview_length, "inccnf");
  refuse_archives(source->head());
  const text_encoding encoding = encoding_of(source->head());
  source->skip(encoding.mark.size());
  if (encoding.width == 1) return source;
  return std::make_unique<narrowing_source>(std::move(source), encoding);
}

}  // namespace bj

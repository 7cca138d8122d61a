#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace bj {

/// One compression library's encoder, for one stream. Each has a fast setting, since a search waits
/// for it. Throws std::bad_alloc.
class compressor {
 public:
  /// By the suffix of `path`: .gz, .xz, .lzma, .bz2 or .zst. Null for any other.
  static std::unique_ptr<compressor> for_file(std::string_view path);

  compressor() = default;
  compressor(const compressor&) = delete;
  compressor& operator=(const compressor&) = delete;
  virtual ~compressor() = default;

  /// Both append to `packed`. There are fewer than 2^32 bytes.
  void put(std::string_view bytes, std::string& packed) { run(bytes, packed, false); }
  void finish(std::string& packed) { run({}, packed, true); }

 private:
  void run(std::span<const char> bytes, std::string& packed, bool last);
  /// Drops from `in` and `out` what it used, and tells whether the stream has ended.
  virtual bool encode(std::span<const char>& in, std::span<char>& out, bool last) = 0;
};

}  // namespace bj

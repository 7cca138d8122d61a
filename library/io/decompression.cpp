#include "library/io/decompression.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "library/io/codec.h"
#include "library/io/input_error.h"

namespace bj {
namespace {

using namespace std::string_view_literals;

struct compression_signature {
  std::string_view magic;
  compression format;
  const char* name;
  /// Whether the format's own program lets other bytes follow the last stream.
  bool allows_trailer = false;
};

constexpr compression_signature lzma_signature{"\x5D\0\0"sv, compression::lzma, "lzma"};
constexpr compression_signature zstd_signature{"\x28\xB5\x2F\xFD"sv, compression::zstd, "zstd"};
constexpr std::array<compression_signature, 7> compression_signatures{{
    {"\x1F\x8B"sv, compression::gzip, "gzip", true},
    {"\x1F\x9D"sv, compression::lzw, "compress"},
    {"\xFD\x37zXZ\0"sv, compression::xz, "xz"},
    {"LZIP"sv, compression::xz, "lzip", true},
    {"BZh"sv, compression::bzip2, "bzip2", true},
    lzma_signature,
    zstd_signature,
}};
/// The header of lzma.
constexpr std::size_t longest_magic = 13;

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (std::size_t at = bytes.size(); at-- > 0;) {
    number = number << 8 | static_cast<std::uint8_t>(bytes[at]);
  }
  return number;
}

/// The format has no magic. This is what xz takes for it: properties in range, a dictionary of 2^n
/// or 3 * 2^n bytes, and a length that is unknown or under 256 GB.
bool has_lzma_header(std::string_view head) {
  if (head.size() < longest_magic) return false;
  const std::uint64_t properties = little_endian(head.substr(0, 1));
  const std::uint64_t dictionary = little_endian(head.substr(1, 4));
  const std::uint64_t length = little_endian(head.substr(5, 8));
  const std::uint64_t odd_part = dictionary == 0 ? 0 : dictionary >> std::countr_zero(dictionary);
  return properties < 225 && properties % 9 + properties / 9 % 5 <= 4 &&
         (odd_part == 1 || odd_part == 3 || dictionary == UINT32_MAX) &&
         (length == UINT64_MAX || length >> 38 == 0);
}

std::optional<compression_signature> signature_in(std::string_view head) {
  for (const compression_signature& signature : compression_signatures) {
    if (head.starts_with(signature.magic)) return signature;
  }
  constexpr std::uint64_t skippable_frames = 0x184D2A5;
  if (little_endian(head.substr(0, 4)) >> 4 == skippable_frames) return zstd_signature;
  if (has_lzma_header(head)) return lzma_signature;
  return std::nullopt;
}

class decompressing_source final : public byte_source {
 public:
  decompressing_source(source_ptr packed, const compression_signature& kind,
                       const input_limits& limits, watchdog& guard, input_warnings* warnings)
      : packed_(std::move(packed)),
        kind_(kind),
        limits_(limits),
        guard_(guard),
        warnings_(warnings),
        stream_(make_codec(kind.format)) {}

  std::size_t read(std::span<char> out) override {
    out = out.first(std::min(out.size(), block_size));
    std::span<char> room = out;
    while (room.size() == out.size()) {
      if (!stream_ && !start_stream()) return 0;
      const std::size_t offered = pending_.size();
      const codec::status status = stream_->decode(pending_, room);
      used_ += offered - pending_.size();
      check(status);
      if (status == codec::status::ended) {
        stream_.reset();
      } else if (pending_.empty() && room.size() == out.size() && !fetch()) {
        if (!stream_->may_end()) throw fault(input_fault::file_corrupted, "is cut short");
        stream_.reset();
      }
    }
    const std::size_t count = out.size() - room.size();
    account_for(count);
    return count;
  }

 private:
  /// Setting up a decoder allocates and clears its tables.
  static constexpr ticks stream_start_cost = 10'000;

  /// Adds to what is pending.
  bool fetch() {
    const std::size_t kept = pending_.size();
    if (kept > 0) std::memmove(buffer_.data(), pending_.data(), kept);
    pending_ = std::span(buffer_).first(kept + packed_->read(std::span(buffer_).subspan(kept)));
    return pending_.size() > kept;
  }

  /// Skips the zeros that may pad a stream, and tells whether another one follows.
  bool start_stream() {
    while ((!pending_.empty() || fetch()) && pending_.front() == '\0') {
      pending_ = pending_.subspan(1);
    }
    if (pending_.empty()) return false;
    while (pending_.size() < longest_magic && fetch()) continue;
    const auto next = signature_in({pending_.data(), pending_.size()});
    if (!next) {
      skip_trailer();
      return false;
    }
    guard_.poll(stream_start_cost);
    kind_ = *next;
    stream_ = make_codec(kind_.format);
    return true;
  }

  void skip_trailer() {
    // A part of the magic is all that a cut may have left of a further stream.
    if (kind_.magic.starts_with({pending_.data(), pending_.size()})) {
      throw fault(input_fault::file_corrupted, "is cut short");
    }
    if (!kind_.allows_trailer) throw fault(input_fault::file_corrupted, "is damaged");
    std::uint64_t bytes = 0;
    do {
      bytes += std::exchange(pending_, {}).size();
      if (bytes > limits_.filler) throw fault(input_fault::file_too_big, "is followed by too much");
    } while (fetch());
    if (warnings_ == nullptr) return;
    warnings_->add("the " + std::to_string(bytes) + " bytes after the " + kind_.name +
                   " data are ignored");
  }

  void check(codec::status status) const {
    if (status == codec::status::damaged) throw fault(input_fault::file_corrupted, "is damaged");
    if (status == codec::status::needs_too_much_memory) {
      throw fault(input_fault::file_too_big,
                  "asks for more than " + std::to_string(1U << (codec::memory_limit_log2 - 20)) +
                      " MB to decode; decompress it first");
    }
  }

  void account_for(std::size_t count) {
    produced_ += count;
    if (produced_ > limits_.free_expansion && produced_ / limits_.expansion_ratio > used_) {
      throw fault(input_fault::file_too_big,
                  "expands to more than " + std::to_string(limits_.expansion_ratio) +
                      " times its size; if that is meant, decompress it first");
    }
    guard_.poll(count);
  }

  input_error fault(input_fault code, const std::string& what) const {
    return {code, std::string("the ") + kind_.name + " data " + what};
  }

  source_ptr packed_;
  compression_signature kind_;
  input_limits limits_;
  watchdog& guard_;
  input_warnings* warnings_;
  std::vector<char> buffer_ = std::vector<char>(block_size);
  std::span<char> pending_;
  /// Null between streams.
  std::unique_ptr<codec> stream_;
  std::uint64_t used_ = 0;
  std::uint64_t produced_ = 0;
};

}  // namespace

source_ptr decompressed(source_ptr bytes, const input_limits& limits, watchdog& guard,
                        input_warnings* warnings) {
  auto source = std::make_unique<previewed_source>(std::move(bytes), longest_magic);
  const std::optional<compression_signature> kind = signature_in(source->head());
  if (!kind) return source;
  return std::make_unique<decompressing_source>(std::move(source), *kind, limits, guard, warnings);
}

}  // namespace bj

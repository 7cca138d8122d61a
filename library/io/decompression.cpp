#include "library/io/decompression.h"

#include <algorithm>
#include <array>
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
};

constexpr std::array<compression_signature, 6> compression_signatures{{
    {"\x1F\x8B"sv, compression::gzip, "gzip"},
    {"\xFD\x37zXZ\0"sv, compression::xz, "xz"},
    {"\x5D\0\0"sv, compression::xz, "lzma"},
    {"BZh"sv, compression::bzip2, "bzip2"},
    {"\x28\xB5\x2F\xFD"sv, compression::zstd, "zstd"},
    // The skippable frame that pzstd starts with.
    {"\x50\x2A\x4D\x18"sv, compression::zstd, "zstd"},
}};
constexpr std::size_t longest_magic = 6;

class decompressing_source final : public byte_source {
 public:
  decompressing_source(source_ptr packed, const compression_signature& kind,
                       const input_limits& limits, watchdog& guard)
      : packed_(std::move(packed)), kind_(kind), limits_(limits), guard_(guard) {}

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
        throw fault(input_fault::file_corrupted, "is cut short");
      }
    }
    const std::size_t count = out.size() - room.size();
    account_for(count);
    return count;
  }

 private:
  /// Setting up a decoder allocates and clears its tables.
  static constexpr ticks stream_start_cost = 10'000;

  bool fetch() {
    pending_ = std::span(buffer_).first(packed_->read(buffer_));
    return !pending_.empty();
  }

  /// Skips the zeros that may pad a stream, and tells whether another one follows.
  bool start_stream() {
    while (!pending_.empty() || fetch()) {
      if (pending_.front() != '\0') {
        guard_.poll(stream_start_cost);
        stream_ = make_codec(kind_.format);
        return true;
      }
      pending_ = pending_.subspan(1);
    }
    return false;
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
  std::vector<char> buffer_ = std::vector<char>(block_size);
  std::span<char> pending_;
  /// Null between streams.
  std::unique_ptr<codec> stream_;
  std::uint64_t used_ = 0;
  std::uint64_t produced_ = 0;
};

}  // namespace

source_ptr decompressed(source_ptr bytes, const input_limits& limits, watchdog& guard) {
  auto source = std::make_unique<previewed_source>(std::move(bytes), longest_magic);
  const auto* kind = std::find_if(
      compression_signatures.begin(), compression_signatures.end(),
      [head = source->head()](const auto& signature) { return head.starts_with(signature.magic); });
  if (kind == compression_signatures.end()) return source;
  return std::make_unique<decompressing_source>(std::move(source), *kind, limits, guard);
}

}  // namespace bj

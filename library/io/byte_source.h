#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "library/formula/watchdog.h"

namespace bj {

/// A stream of bytes. Sources wrap each other to decompress and to decode.
class byte_source {
 public:
  /// A good size to read: few system calls, and still in the processor's cache.
  static constexpr std::size_t block_size = 1U << 16;

  byte_source() = default;
  byte_source(const byte_source&) = delete;
  byte_source& operator=(const byte_source&) = delete;
  virtual ~byte_source() = default;

  /// Fills the front of `out`, which is not empty, and returns how much. Returns 0 only at the end.
  /// Throws input_error and `stopped`.
  virtual std::size_t read(std::span<char> out) = 0;
};
using source_ptr = std::unique_ptr<byte_source>;

source_ptr open_file(const std::string& path, watchdog& guard);
/// The descriptor stays open.
source_ptr open_descriptor(int descriptor, watchdog& guard);
/// `bytes` must outlive the source.
source_ptr open_memory(std::string_view bytes, watchdog& guard);

/// Shows the first bytes of a source, which tell its format, before they are read.
class previewed_source final : public byte_source {
 public:
  /// It does not wait for more once it has seen `enough`, unless that is empty.
  previewed_source(source_ptr rest, std::size_t length, std::string_view enough = {});

  /// Shorter than asked only then, or if the source is.
  std::string_view head() const { return head_; }
  void skip(std::size_t length) { taken_ += length; }
  std::size_t read(std::span<char> out) override;

 private:
  source_ptr rest_;
  std::string head_;
  std::size_t taken_ = 0;
};

}  // namespace bj

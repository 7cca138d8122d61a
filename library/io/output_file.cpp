#include "library/io/output_file.h"

#include <utility>

namespace bj {
namespace {

/// Few system calls, and still in the processor's cache.
constexpr std::size_t buffer_size = 1U << 16;

}  // namespace

output_file::output_file(const std::string& path, watchdog& guard, if_present rule)
    : compressor_(compressor::for_file(path)),
      buffer_(buffer_size),
      guard_(guard),
      place_(path, rule, guard) {}

std::size_t output_file::write_through(std::string_view bytes, watchdog& guard) {
  if (!compressor_) return place_.write(bytes, guard);
  std::size_t taken = 0;
  while (write_packed(guard) && taken < bytes.size()) {
    const std::string_view part = bytes.substr(taken, buffer_size);
    compressor_->put(part, packed_);
    taken += part.size();
  }
  return taken;
}

bool output_file::write_packed(watchdog& guard) {
  packed_.erase(0, place_.write(packed_, guard));
  return packed_.empty();
}

void output_file::commit() {
  flush();
  if (compressor_) compressor_->finish(packed_);
  if (!write_packed(guard_)) throw stopped(guard_.reason());
  place_.commit(guard_);
}

void output_file::flush() {
  if (used_ == 0) return;
  guard_.poll(used_);
  const std::string_view bytes(buffer_.data(), std::exchange(used_, 0));
  if (write_through(bytes, guard_) < bytes.size()) throw stopped(guard_.reason());
}

}  // namespace bj

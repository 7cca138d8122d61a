#include "library/io/byte_source.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "library/io/input_error.h"

namespace bj {
namespace {

input_error system_fault(input_fault fault, const std::string& action, int number) {
  return {fault, action + ": " + std::generic_category().message(number)};
}

class descriptor_source : public byte_source {
 public:
  descriptor_source(int descriptor, watchdog& guard) : descriptor_(descriptor), guard_(guard) {}

  std::size_t read(std::span<char> out) override {
    // A terminal would wait for more after it has reported the end.
    while (!ended_) {
      if (ready()) {
        const ssize_t count = ::read(descriptor_, out.data(), out.size());
        if (count >= 0) {
          ended_ = count == 0;
          guard_.poll(count);
          return count;
        }
        if (errno == EISDIR)
          throw system_fault(input_fault::file_cannot_open, "cannot read", errno);
        if (errno != EINTR && errno != EAGAIN) {
          throw system_fault(input_fault::instance_cannot_load, "cannot read", errno);
        }
      }
    }
    return 0;
  }

 protected:
  int descriptor_;

 private:
  /// Well within the 100 ms in which a limit must take effect.
  static constexpr int patience_ms = 10;

  bool ready() {
    pollfd request{descriptor_, POLLIN, 0};
    if (::poll(&request, 1, 0) > 0) return true;
    // Waiting is not work: counting it would make runs differ. So the question is forced instead.
    guard_.poll(0);
    guard_.rearm();
    guard_.poll(0);
    return ::poll(&request, 1, patience_ms) > 0;
  }

  watchdog& guard_;
  bool ended_ = false;
};

class file_source final : public descriptor_source {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer past any limit.
  file_source(const std::string& path, watchdog& guard)
      : descriptor_source(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), guard) {
    if (descriptor_ >= 0) return;
    const int number = errno;
    throw system_fault(
        number == ENAMETOOLONG ? input_fault::path_too_long : input_fault::file_cannot_open,
        "cannot open", number);
  }
  ~file_source() override { ::close(descriptor_); }
};

class memory_source final : public byte_source {
 public:
  memory_source(std::string_view bytes, watchdog& guard) : bytes_(bytes), guard_(guard) {}

  std::size_t read(std::span<char> out) override {
    const std::size_t count = bytes_.copy(out.data(), out.size());
    bytes_.remove_prefix(count);
    guard_.poll(count);
    return count;
  }

 private:
  std::string_view bytes_;
  watchdog& guard_;
};

}  // namespace

source_ptr open_file(const std::string& path, watchdog& guard) {
  return std::make_unique<file_source>(path, guard);
}

source_ptr open_descriptor(int descriptor, watchdog& guard) {
  // poll() would ignore a negative one for ever.
  if (descriptor < 0) throw system_fault(input_fault::instance_cannot_load, "cannot read", EBADF);
  return std::make_unique<descriptor_source>(descriptor, guard);
}

source_ptr open_memory(std::string_view bytes, watchdog& guard) {
  return std::make_unique<memory_source>(bytes, guard);
}

previewed_source::previewed_source(source_ptr rest, std::size_t length, std::string_view enough)
    : rest_(std::move(rest)), head_(length, '\0') {
  std::size_t filled = 0;
  while (filled < length) {
    const std::size_t count = rest_->read(std::span(head_).subspan(filled));
    if (count == 0) break;
    filled += count;
    if (!enough.empty() && std::string_view(head_.data(), filled).find(enough) != enough.npos)
      break;
  }
  head_.resize(filled);
}

std::size_t previewed_source::read(std::span<char> out) {
  if (taken_ >= head_.size()) return rest_->read(out);
  const std::size_t count = head_.copy(out.data(), out.size(), taken_);
  taken_ += count;
  return count;
}

}  // namespace bj

#include "library/io/whole_file.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "library/io/call_error.h"
#include "library/io/output_file.h"

namespace bj {
namespace {

class output_buffer : public std::streambuf {
 public:
  explicit output_buffer(output_file& file) : file_(file) {}

 private:
  int_type overflow(int_type byte) override {
    if (byte != traits_type::eof()) file_.put(traits_type::to_char_type(byte));
    return traits_type::not_eof(byte);
  }
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    file_.put(std::string_view(bytes, count));
    return count;
  }

  output_file& file_;
};

}  // namespace

void write_whole_file(const std::string& path, watchdog& guard,
                      const std::function<void(std::ostream&)>& write) {
  output_file file(path, guard);
  output_buffer buffer(file);
  std::ostream out(&buffer);
  out.imbue(std::locale::classic());
  // The stream then passes on what the file throws.
  out.exceptions(std::ios::badbit);
  write(out);
  file.commit();
}

std::optional<std::string> read_whole_file(const std::string& path, std::size_t most) {
  std::string text(most + 1, '\0');
  std::ifstream in(path, std::ios::binary);
  if (!in && errno == ENOENT) return std::nullopt;
  if (in) in.read(text.data(), static_cast<std::streamsize>(text.size()));
  if (in.good()) throw call_error(error_code::file_too_big, path + ": the file is too large");
  if (!in.eof()) {
    throw call_error(error_code::file_cannot_open,
                     path + ": cannot read: " + std::generic_category().message(errno));
  }
  text.resize(in.gcount());
  return text;
}

}  // namespace bj

#include "library/pages/proof_viewer.h"

#include <sys/stat.h>

#include <vector>

#include "library/io/byte_source.h"
#include "library/io/decompression.h"
#include "library/io/input_error.h"
#include "library/pages/page_file.h"

namespace bj {
namespace {

/// A copy doubles the proof's room on disk, and a browser takes seconds over one of this size.
constexpr off_t largest_copy = off_t{100} << 20;

/// Returns the word by which the page's script knows whether there is a copy.
std::string_view copy_proof(page_file& page, const std::string& path, watchdog& guard) {
  // A pipe or a device has nothing left to read, and opening one may block.
  struct stat facts {};
  if (::stat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode)) return "absent";
  if (facts.st_size > largest_copy) return "too large";
  std::string_view outcome = "held";
  page.open_block("proof-text");
  try {
    const source_ptr source = decompressed(open_file(path, guard), {}, guard);
    std::vector<char> block(byte_source::block_size);
    std::size_t copied = 0;
    while (const std::size_t count = source->read(block)) {
      copied += count;
      if (copied > largest_copy) break;
      page.put({block.data(), count});
    }
    if (copied > largest_copy) outcome = "too large";
  } catch (const input_error&) {
    outcome = "absent";
  }
  page.close_block();
  return outcome;
}

}  // namespace

void write_proof_viewer(const std::string& path, const std::string& proof_path, watchdog& guard) {
  page_file page(path, proof_viewer_text, guard);
  const std::string_view copy = copy_proof(page, proof_path, guard);
  page.open_block("data");
  page.put("{\"path\":");
  page.put_string(proof_path);
  page.put(",\"copy\":");
  page.put_string(copy);
  page.put("}");
  page.close_block();
  page.commit();
}

}  // namespace bj

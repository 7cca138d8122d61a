#pragma once

#include <string>
#include <string_view>

#include "library/formula/watchdog.h"
#include "library/io/output_file.h"
#include "library/pages/page_assets.h"

namespace bj {

/// One self-contained HTML page: fixed text around blocks of JSON. Users' text gets in only through
/// those blocks, where `<` is escaped, so nothing in it can end a block or become markup.
///
/// The page appears whole or not at all. Every member may throw write_failure or `stopped`.
class page_file {
 public:
  page_file(const std::string& path, const page_text& text, watchdog& guard);

  /// The page's script finds the block by `id`.
  void open_block(std::string_view id);
  /// Any piece of the open block's JSON text.
  void put(std::string_view json);
  /// Any bytes, as a JSON string.
  void put_string(std::string_view bytes);
  void put_number(long number) { out_.put_number(number); }
  void close_block();
  /// Call it once, last.
  void commit();

 private:
  output_file out_;
  std::string_view script_;
};

}  // namespace bj

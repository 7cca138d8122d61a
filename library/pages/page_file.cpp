#include "library/pages/page_file.h"

#include <utility>

#include "library/proof/json_syntax.h"

namespace bj {

page_file::page_file(const std::string& path, const page_text& text, watchdog& guard)
    : out_(path, guard), script_(text.script) {
  out_.put(text.markup);
}

void page_file::open_block(std::string_view id) {
  out_.put(R"(<script type="application/json" id=")");
  out_.put(id);
  out_.put("\">");
}

void page_file::put(std::string_view json) {
  // JSON has `<` only inside strings, where the escape means the same.
  for (std::size_t at = json.find('<'); at != std::string_view::npos; at = json.find('<')) {
    out_.put(json.substr(0, at));
    out_.put("\\u003c");
    json.remove_prefix(at + 1);
  }
  out_.put(json);
}

void page_file::put_string(std::string_view bytes) { put(proofs::json_string(bytes)); }

void page_file::close_block() { out_.put("</script>\n"); }

void page_file::commit() {
  out_.put("<script id=\"drawing-library\">");
  out_.put(drawing_library_text);
  out_.put("</script>\n<script type=\"module\">");
  out_.put(script_);
  out_.put("</script>\n</body>\n</html>\n");
  out_.commit();
}

}  // namespace bj

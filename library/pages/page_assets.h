#pragma once

#include <string_view>

namespace bj {

/// The fixed text of a page, before and after the place for its data.
struct page_text {
  std::string_view markup;
  std::string_view script;
};

// pages/embed.cmake generates the definitions from the files under pages/.

extern const page_text run_report_text;
extern const page_text proof_viewer_text;
/// cytoscape.js with its licence notice, or empty if the build did not have it.
extern const std::string_view drawing_library_text;

}  // namespace bj

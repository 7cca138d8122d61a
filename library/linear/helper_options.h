#pragma once

#include "library/brain/deducing_options.h"

namespace bj::linear {

/// For a search that is asked many easy questions about all its variables.
inline deducing_options without_simplifying() {
  deducing_options options;
  options.lucky = options.eliminate = options.substitute = options.probe = options.walk = false;
  return options;
}

}  // namespace bj::linear

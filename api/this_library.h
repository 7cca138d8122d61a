#pragma once

namespace bj::api {

/// libben-jose and libdbg-ben-jose share the rest of the API's code, and each links its own answer.
bool is_debug_library();

}  // namespace bj::api

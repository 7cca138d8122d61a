#include "api/this_library.h"

namespace bj::api {

bool is_debug_library() { return false; }

}  // namespace bj::api

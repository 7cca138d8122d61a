#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace bj {

/// Each has the value of a bj_message_kind_t.
enum class message_kind : std::uint8_t { warning, note, trace, fault };

/// Takes all that the library has to say, since it never prints.
using message_listener = std::function<void(message_kind, const std::string&)>;

}  // namespace bj

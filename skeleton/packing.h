#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace bj {

/// `bytes`, compressed if that pays, and then one byte that tells whether they are. Symmetric
/// formulas shrink so much that compressing them takes less time than writing them would.
std::string pack(std::string bytes);

/// The inverse. Nothing if `packed` is damaged in a way that shows.
std::optional<std::string> unpack(std::string_view packed);

}  // namespace bj

#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <ostream>
#include <string>

namespace bj {

/// Gives the file at `path` all that `write` puts out, or else leaves no part of it there: a plain
/// file gets its name only once it is whole. Throws call_error, and whatever `write` throws.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Nothing if there is no such file. Throws call_error if it is unreadable or over `most` bytes.
std::optional<std::string> read_whole_file(const std::string& path, std::size_t most);

}  // namespace bj

#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

namespace bj {

/// As write(2). But a pipe with no reader and a file past its size limit raise signals that would
/// end the host, and here those come out as errors.
ssize_t write_without_signals(int descriptor, std::string_view bytes);

/// Opens a new file in `folder` that has no name, and so goes when the process does, however that
/// ends. Negative if the system or the folder's file system cannot do that.
int open_unnamed(const std::string& folder, mode_t mode);

/// Gives such a file a name that is not taken. False, with errno set, if it cannot.
bool name_file(int descriptor, const std::string& path);

}  // namespace bj

# Most of a source's compile time goes into the standard headers, so those are compiled once.

# ccache cannot cache a compile that uses a precompiled header.
if(CMAKE_CXX_COMPILER_LAUNCHER AND NOT DEFINED CMAKE_DISABLE_PRECOMPILE_HEADERS)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

# Precompiles the usual standard headers for TARGET, and any headers among the remaining arguments.
function(bj_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <chrono> <cmath> <functional> <limits> <map> <memory> <numeric> <optional>
    <span> <stdexcept> <string> <unordered_map> <vector> ${ARGN})
endfunction()

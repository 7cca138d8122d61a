#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "library/circuit/netlist.h"

namespace bj::circuits {

/// For each wire, hashes of the gates below it, down to a few depths. They are the same under any
/// renaming and signs, and whatever reads the wire. They are part of the skeleton's format: other
/// values would only make it miss.
class wire_shapes {
 public:
  /// The deepest, which tells most, comes first.
  static constexpr std::array<std::uint32_t, 3> depths{8, 3, 1};

  wire_shapes(const netlist& circuit, watchdog& guard);

  /// `reach` is a place in `depths`. A constant has the shape 0.
  std::uint64_t of(quanton wire, std::size_t reach) const {
    return wire.constant() ? 0 : shapes_[wire.var()][reach];
  }

 private:
  std::vector<std::array<std::uint64_t, depths.size()>> shapes_;
};

}  // namespace bj::circuits

#pragma once

#include <span>

namespace bj {

/// Runs one step of zlib, liblzma or libbz2, whose stream structures have the same four fields.
/// Drops from `in` and `out` what the step used.
template <class stream_type, class byte, class step_type>
auto run_step(stream_type& stream, std::span<byte>& in, std::span<char>& out, step_type step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
  const auto result = step();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return result;
}

}  // namespace bj

#include "library/io/dimacs.h"

#include <utility>

#include "library/io/decompression.h"
#include "library/io/dimacs_parser.h"
#include "library/io/instance_builder.h"
#include "library/io/text_decoding.h"

namespace bj {
namespace {

/// `feed` fills a builder and finishes it.
template <class feeder>
instance build_instance(const read_options& options, feeder feed) {
  input_warnings warnings(options.relaxed);
  instance_builder builder(options, warnings);
  try {
    instance result = feed(builder, warnings);
    result.warnings = warnings.take();
    return result;
  } catch (input_error& error) {
    builder.annotate(error);
    throw;
  }
}

instance read_dimacs(source_ptr bytes, const read_options& options, watchdog& guard) {
  return build_instance(options, [&](instance_builder& builder, input_warnings& warnings) {
    source_ptr text =
        decoded_text(decompressed(std::move(bytes), options.limits, guard, &warnings));
    return dimacs_parser(std::move(text), options, builder, warnings, guard).parse();
  });
}

}  // namespace

instance read_dimacs_file(const std::string& path, const read_options& options, watchdog& guard) {
  return read_dimacs(open_file(path, guard), options, guard);
}

instance read_dimacs_descriptor(int descriptor, const read_options& options, watchdog& guard) {
  return read_dimacs(open_descriptor(descriptor, guard), options, guard);
}

instance read_dimacs_memory(std::string_view bytes, const read_options& options, watchdog& guard) {
  return read_dimacs(open_memory(bytes, guard), options, guard);
}

instance read_literals(long vars, long clauses, std::span<const long> literals,
                       const read_options& options, watchdog& guard) {
  return build_instance(options, [&](instance_builder& builder, input_warnings& /*warnings*/) {
    builder.declare(vars, clauses, {});
    input_place at{1, 1};
    for (const long literal : literals) {
      guard.poll(1);
      builder.add(literal, at);
      ++at.column;
      if (literal == 0) ++at.line;
    }
    return builder.finish(at, guard);
  });
}

}  // namespace bj

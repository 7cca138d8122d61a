#include "library/solver/proof_files.h"

#include <exception>
#include <utility>

namespace bj {

void proof_files::request(std::optional<std::string> path, clausal_format format) {
  files_[format.hints ? 1 : 0] = {std::move(path), format, nullptr};
}

void proof_files::open(const instance& formula, watchdog& guard) {
  for (file& each : files_) {
    if (!each.path) continue;
    each.stream = std::make_unique<proof_stream>(*each.path, formula, each.format, guard);
    streams_.push_back(each.stream.get());
  }
}

void proof_files::leave_empty(watchdog& guard) {
  for (file& each : files_) {
    if (!each.path) continue;
    const instance none;
    const proof_stream given_up(*each.path, none, each.format, guard);
    each.path.reset();
  }
}

void proof_files::close() {
  for (const file& each : files_) {
    if (each.path && !each.stream) end_pipe(*each.path);
  }
  *this = {};
}

void proof_files::warn_of_failures(const message_listener& tell) {
  for (file& each : files_) {
    const std::string* const cause = each.stream ? each.stream->failure() : nullptr;
    if (cause == nullptr || std::exchange(each.warned, true)) continue;
    if (tell) tell(message_kind::warning, *cause + "; the search goes on without that proof");
  }
}

void proof_files::finish(const std::optional<proof_graph>& proof, watchdog& guard) {
  // The search is over, so a failure is now an error and no warning.
  for (file& each : files_) each.warned = true;
  for (proof_stream* const stream : streams_) {
    if (!stream->closed()) stream->derive(proof.value(), guard);
  }
  std::exception_ptr failure;
  for (proof_stream* const stream : streams_) {
    try {
      stream->commit();
    } catch (const write_failure&) {
      // That must not cost the other file.
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace bj

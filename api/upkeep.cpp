// Looking after the skeleton.

#include "library/upkeep/upkeep.h"

#include "api/handle.h"
#include "library/solver/maintenance.h"

using namespace bj;
using namespace bj::api;

namespace {

template <class function>
bj_error_t maintain(bj_solver_t s, function command) noexcept {
  return attempt(s, [&command](handle& self) { run_upkeep(self.engine, command, self.figures); });
}

}  // namespace

bj_error_t bj_skeleton_stats(bj_solver_t s) {
  return maintain(s, [](const upkeep_call& call) { return skeleton_stats(call.root, call.guard); });
}

bj_error_t bj_skeleton_verify(bj_solver_t s, int prove) {
  return maintain(s, [prove](upkeep_call& call) {
    call.options.prove = prove != 0;
    return verify_skeleton(call.root, call.options, call.guard);
  });
}

bj_error_t bj_skeleton_export(bj_solver_t s, const char* folder) {
  return maintain(s, [folder](const upkeep_call& call) {
    return export_skeleton(call.root, required(folder, "the folder"), call.guard);
  });
}

bj_error_t bj_skeleton_import(bj_solver_t s, const char* path, int trust) {
  return maintain(s, [=](upkeep_call& call) {
    call.options.trust = trust != 0;
    return import_skeleton(call.root, required(path, "the path"), call.options, call.guard);
  });
}

bj_error_t bj_skeleton_prune(bj_solver_t s, double max_megabytes, double unused_days) {
  return maintain(s, [=](upkeep_call& call) {
    if (max_megabytes >= 0) call.options.size_cap = bytes_in(max_megabytes);
    if (unused_days >= 0) call.options.unused_days = unused_days;
    return prune_skeleton(call.root, call.options, call.guard);
  });
}

const char* bj_get_figure_name(bj_solver_t s, long index) {
  return query_text(s, [index](handle& self) {
    return index >= 0 && index < std::ssize(self.figures) ? self.figures[index].name : nullptr;
  });
}

long bj_get_figure(bj_solver_t s, const char* name) {
  return query(s, -1L, [name](handle& self) {
    const std::string_view wanted = required(name, "the figure's name");
    for (const upkeep_report::figure& figure : self.figures) {
      if (figure.name == wanted) return static_cast<long>(figure.value);
    }
    return -1L;
  });
}

#include "programs/common/proof_viewer.h"

#include <boost/filesystem/operations.hpp>

namespace bj::programs {

std::string write_root_viewer(ben_jose::solver& solver, const std::string& proof_path) {
  const boost::filesystem::path root = bj_get_database_path(solver.handle());
  const boost::filesystem::path page = root / "SKELETON" / "CNF" / "Show_Proof.htm";
  boost::filesystem::create_directories(page.parent_path());
  solver.write_proof_viewer(page.string(), proof_path);
  return page.string();
}

}  // namespace bj::programs

#pragma once

#include <stdexcept>

/// What the proof writers and checkers are made of.
namespace bj::proofs {

/// A proof is wrong or broken. The message says where and how.
struct proof_fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace bj::proofs

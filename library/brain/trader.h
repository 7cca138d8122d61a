#pragma once

#include <vector>

#include "library/brain/brain.h"
#include "library/brain/chooser.h"
#include "library/brain/clause_exchange.h"
#include "library/brain/deducer.h"

namespace bj {

/// One search's dealings at a clause exchange. It offers its units and its best learned clauses,
/// and takes in the others' without a restart.
///
/// Every clause that a search derives follows from the formula, so any search may take it, unless
/// it has eliminated one of the variables.
class trader {
 public:
  trader(brain& state, chooser& choices, const deducing_options& options, clause_exchange& exchange,
         std::uint32_t seat);
  trader(const trader&) = delete;
  trader& operator=(const trader&) = delete;
  ~trader() { exchange_.leave(seat_); }

  /// Offers it with the next parcel, if it is good enough. The brain has it under `id`.
  void consider(const deduction& learned, clause_id id);

  bool due() const { return brain_.meter.spent() >= next_; }
  /// When settled. It may undo choices, and leave literals to propagate.
  void trade();

  const clause_exchange& exchange() const { return exchange_; }
  std::uint32_t seat() const { return seat_; }

 private:
  void offer_units();
  void take(clause_view clause, std::uint32_t sender, clause_exchange::parcel::label label);
  void watch_at_any_level(clause_id id, std::uint32_t glue);

  brain& brain_;
  chooser& chooser_;
  clause_exchange& exchange_;
  std::uint32_t seat_;
  std::uint32_t most_glue_;
  ticks interval_;
  ticks aloof_until_;

  clause_exchange::parcel outgoing_;
  /// How much of the root's trail the others have been told of.
  std::size_t units_offered_ = 0;
  ticks next_ = 0;
  std::vector<quanton> open_;
};

}  // namespace bj

#include "library/stabilizer/alignment/by_order.h"

#include <algorithm>

namespace bj::aligning {
namespace {

constexpr clause_index least_run = 32;
/// A variable that meets a second partner raises the unrest, and each clause lowers it by one.
constexpr std::uint32_t unrest_per_dispute = 16;
constexpr std::uint32_t most_unrest = 200;

class side_by_side {
 public:
  side_by_side(variable num_old, variable num_new) : guesses_(num_old, num_new), states_(num_old) {}

  /// False once the two formulas have drifted apart.
  bool read(clause_view old, clause_view now) {
    if (!std::ranges::equal(old, now, {}, &quanton::negative, &quanton::negative)) return false;
    for (std::size_t at = 0; at < old.size(); ++at) meet(old[at], now[at]);
    if (unrest_ > 0) --unrest_;
    if (unrest_ == 0) num_calm_ = confirmed_.size();
    return unrest_ <= most_unrest;
  }

  /// Hands over those that met one partner twice, and no other.
  void finish(bool drifted, pairing& pairs) {
    if (drifted) confirmed_.resize(num_calm_);
    for (const variable var : confirmed_) {
      const quanton partner = guesses_.map()[var];
      if (states_[var] == state::confirmed && !pairs.has_image(var) &&
          !pairs.is_image(partner.var())) {
        pairs.pair({var, false}, partner);
      }
    }
  }

 private:
  enum class state : std::uint8_t { guessed, confirmed, disputed };

  void meet(quanton old, quanton now) {
    state& known = states_[old.var()];
    if (known == state::disputed) return;
    if (!guesses_.has_image(old.var()) && !guesses_.is_image(now.var())) {
      guesses_.pair(old, now);
    } else if (image(guesses_.map(), old) != now) {
      known = state::disputed;
      unrest_ += unrest_per_dispute;
    } else if (std::exchange(known, state::confirmed) == state::guessed) {
      confirmed_.push_back(old.var());
    }
  }

  pairing guesses_;
  std::vector<state> states_;
  std::vector<variable> confirmed_;
  /// Those of them from before the latest disputes.
  std::size_t num_calm_ = 0;
  std::uint32_t unrest_ = 0;
};

}  // namespace

void pair_by_order(const cnf& old, const cnf& now, pairing& pairs, watchdog& guard) {
  clause_index left = std::min(old.size(), now.size());
  for (const bool backwards : {false, true}) {
    const auto nth = [&](const cnf& formula, clause_index count) {
      return formula[backwards ? formula.size() - 1 - count : count];
    };
    side_by_side reader(old.num_vars(), now.num_vars());
    clause_index run = 0;
    for (; run < left && reader.read(nth(old, run), nth(now, run)); ++run) {
      guard.poll(nth(old, run).size());
    }
    if (run >= least_run) reader.finish(run < left, pairs);
    left -= run;
  }
}

}  // namespace bj::aligning

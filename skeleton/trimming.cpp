#include "skeleton/trimming.h"

#include <algorithm>
#include <array>
#include <thread>
#include <unordered_set>

#include "skeleton/eviction.h"
#include "skeleton/lock_wait.h"
#include "skeleton/tables.h"

namespace bj {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

/// The work of one transaction, and the pause after it in which other writers get the lock.
constexpr milliseconds longest_step{10};
constexpr milliseconds pause_after_step{2};
constexpr ticks ticks_per_step = 2'000'000;
/// An answer waits for the eviction, so one call does only a part of a large one. The choice is
/// made anew each time, so the part grows with what that takes.
constexpr milliseconds least_turn{2000};
constexpr int turn_per_choice = 3;
/// Packing that frees no page in this many rows of each table has no gaps left to close.
constexpr int most_rows_in_vain = 2000;
/// The first round goes by estimated sizes. Should it fall short, each further one keeps this much.
constexpr double share_kept_later = 0.9;

/// A table that only grows at its end, so that the gaps that eviction leaves are never filled.
struct appended_table {
  const char* last_row;
  /// Also tells whether the row is small enough to share its page.
  const char* row_after;
  const char* move_to_end;
};

constexpr std::array<appended_table, 4> appended_tables{{
    {"SELECT max(rowid) FROM lemmas",
     "SELECT rowid, length(clauses) < 4000 FROM lemmas WHERE rowid > ? ORDER BY rowid",
     "UPDATE lemmas SET rowid = (SELECT max(rowid) FROM lemmas) + 1 WHERE rowid = ?"},
    {"SELECT max(rowid) FROM derivations",
     "SELECT rowid, length(record) < 4000 FROM derivations WHERE rowid > ? ORDER BY rowid",
     "UPDATE derivations SET rowid = (SELECT max(rowid) FROM derivations) + 1 WHERE rowid = ?"},
    {"SELECT max(rowid) FROM entries",
     "SELECT rowid, length(record) < 4000 FROM entries WHERE rowid > ? ORDER BY rowid",
     "UPDATE entries SET rowid = (SELECT max(rowid) FROM entries) + 1 WHERE rowid = ?"},
    {"SELECT max(rowid) FROM memos",
     "SELECT rowid, length(record) < 4000 FROM memos WHERE rowid > ? ORDER BY rowid",
     "UPDATE memos SET rowid = (SELECT max(rowid) FROM memos) + 1 WHERE rowid = ?"},
}};

struct packing_cursor {
  const appended_table* table;
  std::int64_t last = 0;
  std::int64_t reached = 0;
};

class trimmer {
 public:
  trimmer(store_file& file, std::uint64_t cap, milliseconds patience,
          const std::function<bool(ticks)>& expired)
      : file_(file),
        cap_(cap),
        target_(share_of_cap_kept * static_cast<double>(cap)),
        patience_(patience),
        expired_(expired),
        guard_([this] { return ask(); }) {}

  /// Throws `stopped`.
  void run() {
    // By estimated sizes, the gaps that an unfinished round has left cost no further lemmas.
    round(1);
    while (file_.used_bytes() > cap_ && round(share_kept_later)) continue;
  }

 private:
  stop_reason ask() {
    const bool over = expired_(guard_.take_unreported()) || steady_clock::now() >= end_of_turn_;
    return over ? stop_reason::time : stop_reason::none;
  }

  /// Tells whether anything went.
  bool round(double share) {
    const auto start = steady_clock::now();
    end_of_turn_ = steady_clock::time_point::max();
    std::vector<record_key> going;
    {
      const store_file::visit snapshot(file_, hold_kind::reading);
      going = least_useful(file_.database(), share, target_, seconds_since_1970(), guard_);
    }
    const auto chosen = steady_clock::now();
    end_of_turn_ = chosen + least_turn + turn_per_choice * (chosen - start);
    auto next = going.begin();
    bool evicted = false;
    in_steps([&] {
      if (next == going.end()) return false;
      evicted |= evict(file_.database(), *next);
      if (next->type == record_type::lemma) gone_.insert(next->key);
      ++next;
      return true;
    });
    close_gaps();
    return evicted;
  }

  /// Moves the small rows to the end, where they fill their pages. Otherwise over half of them
  /// would have to go before SQLite freed any page.
  /// The tables take turns, so that each gains from a call that is cut short.
  void close_gaps() {
    std::vector<packing_cursor> cursors;
    cursors.reserve(appended_tables.size());
    for (const appended_table& table : appended_tables) {
      const store_file::visit look(file_, hold_kind::reading);
      cursors.push_back({&table, file_.database().number(table.last_row)});
    }
    std::uint64_t least_bytes = file_.used_bytes();
    int in_vain = 0;
    in_steps([&] {
      bool more = false;
      for (packing_cursor& cursor : cursors) more |= move_next_row(cursor);
      const std::uint64_t bytes = file_.used_bytes();
      in_vain = bytes < least_bytes ? 0 : in_vain + 1;
      least_bytes = std::min(least_bytes, bytes);
      return more && in_vain < most_rows_in_vain;
    });
  }

  /// False at the end of the table.
  bool move_next_row(packing_cursor& cursor) {
    bool small = false;
    {
      sql::query row = file_.database().ask(cursor.table->row_after, cursor.reached);
      if (!row.next() || row.number(0) > cursor.last) return false;
      cursor.reached = row.number(0);
      small = row.number(1) != 0;
    }
    if (small) file_.database().change(cursor.table->move_to_end, cursor.reached);
    return true;
  }

  /// Calls `change_one` until it has nothing left to do, or the file is small enough.
  void in_steps(const std::function<bool()>& change_one) {
    for (bool more = true; more && above_target();) {
      guard_.poll(ticks_per_step);
      {
        store_file::transaction step =
            despite_locks(patience_, expired_, [&] { return store_file::transaction(file_); });
        const auto end = steady_clock::now() + longest_step;
        while (more && steady_clock::now() < end) more = change_one() && above_target();
        drop_broken_derivations();
        step.commit();
      }
      file_.checkpoint_if_due();
      std::this_thread::sleep_for(pause_after_step);
    }
  }

  bool above_target() { return static_cast<double>(file_.used_bytes()) > target_; }

  /// It asks the file, since others may have stored derivations after the choice was made.
  void drop_broken_derivations() {
    if (gone_.empty()) return;
    const auto is_gone = [this](const digest& name) { return gone_.contains(name); };
    std::vector<std::int64_t> broken;
    for (sql::query row =
             file_.database().ask("SELECT rowid, cited FROM derivations WHERE cited > x''");
         row.next();) {
      const std::vector<digest> cited = decode_names(row.bytes(1));
      if (std::any_of(cited.begin(), cited.end(), is_gone)) broken.push_back(row.number(0));
    }
    for (const std::int64_t row : broken) {
      file_.database().change("DELETE FROM derivations WHERE rowid = ?", row);
    }
    gone_.clear();
  }

  store_file& file_;
  std::uint64_t cap_;
  double target_;
  milliseconds patience_;
  const std::function<bool(ticks)>& expired_;
  watchdog guard_;
  steady_clock::time_point end_of_turn_;
  /// The lemmas that the open transaction has evicted.
  std::unordered_set<digest, digest_hash> gone_;
};

}  // namespace

void trim_to_cap(store_file& file, std::uint64_t cap, milliseconds patience,
                 const std::function<bool(ticks)>& expired) {
  if (cap == 0 || file.used_bytes() <= cap) return;
  try {
    trimmer(file, cap, patience, expired).run();
  } catch (const stopped&) {
    return;
  }
}

}  // namespace bj

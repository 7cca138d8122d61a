#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <type_traits>

#include "skeleton/lock_wait.h"
#include "skeleton/store_error.h"
#include "skeleton/store_file.h"
#include "skeleton/tables.h"

namespace bj {

/// The file as a solve sees it: opened when first needed, and never the cause of a failure. Each
/// kind of trouble gives one warning, and then misses or lost writes.
class disk_tier {
 public:
  /// `options` has a root, and outlives this.
  explicit disk_tier(const skeleton_options& options);

  /// What `reading` returns for the tables, or an empty value if there are none to read.
  template <class function>
  std::invoke_result_t<function, tables&> read(const function& reading) {
    try {
      return patiently(patience(), [&]() -> std::invoke_result_t<function, tables&> {
        if (!ready_to_read()) return {};
        std::optional<store_file::visit> look(std::in_place, *file_);
        tables stored(file_->database());
        auto found = reading(stored);
        look.reset();
        if (stored.met_damage()) warn(trouble::damaged, "holds damaged records, which are ignored");
        return found;
      });
    } catch (const store_error& error) {
      give_up_reading(error);
      return {};
    }
  }

  enum class urgency : std::uint8_t {
    /// In the middle of a search: a busy file is not worth a wait or a warning.
    can_wait,
    now,
  };
  /// Only a lock postpones a batch. After other trouble it is given up.
  enum class write_result : std::uint8_t { written, postponed, lost };
  /// Writes `batch` and keeps to the size cap.
  write_result write(const write_batch& batch, urgency when);
  bool takes_writes() const { return takes_writes_; }

 private:
  template <class function>
  std::invoke_result_t<function> patiently(std::chrono::milliseconds wait,
                                           const function& attempt) {
    return despite_locks(
        wait, [this](ticks spent) { return out_of_time(spent); }, attempt);
  }
  /// Whether the run is over, and the grace after that too.
  bool out_of_time(ticks spent);
  bool ready_to_read();
  /// Returns the size cap, if the file has grown past it, and else 0.
  std::uint64_t commit(const write_batch& batch);
  std::uint64_t commit_to_open_file(const write_batch& batch);
  void tidy_up(std::uint64_t cap);
  void give_way(const store_error& error);
  void give_up_reading(const store_error& error);
  void warn(trouble kind, const std::string& what);
  std::chrono::milliseconds patience() const;

  const skeleton_options& options_;
  std::string path_;
  std::unique_ptr<store_file> file_;
  bool takes_writes_;
  /// The last wait for a lock was in vain.
  bool locked_out_ = false;
  std::chrono::steady_clock::time_point next_read_;
  std::optional<std::chrono::steady_clock::time_point> end_of_grace_;
  std::set<trouble> warned_of_;
};

}  // namespace bj

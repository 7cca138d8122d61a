#include "skeleton/skeleton.h"

#include <algorithm>
#include <mutex>
#include <set>
#include <tuple>
#include <utility>

#include "skeleton/disk_tier.h"
#include "skeleton/memory_tier.h"

namespace bj {
namespace {

using std::chrono::steady_clock;

/// The most training that a kill can lose.
constexpr std::chrono::seconds oldest_pending{2};
constexpr std::chrono::milliseconds least_time_between_counts{10};
/// A batch this large takes some tens of milliseconds to write, which a time limit can bear.
constexpr std::size_t largest_pending = std::size_t{8} << 20;

}  // namespace

/// Every public call is a visit, which holds `mutex`, and one that may have added anything ends in
/// settle().
struct skeleton::tiers {
  explicit tiers(skeleton_options chosen) : options(std::move(chosen)) {
    options.expired = [this](ticks spent) { return caller->expired_ && caller->expired_(spent); };
    options.warn = [this](const std::string& text) {
      {
        const std::lock_guard lock(warnings_mutex);
        warnings.push_back(text);
      }
      caller->deliver_warnings();
    };
    if (options.root) disk.emplace(options);
  }

  template <class function>
  std::invoke_result_t<function, tables&> from_disk(const function& reading) {
    if (!disk) return {};
    return disk->read(reading);
  }

  lemma_ref find(const digest& name) {
    if (const auto* held = memory.find<lemma_ref>(lemma_key(name))) return *held;
    lemma_ref proved = from_disk([&](tables& stored) { return stored.find(name); });
    if (proved) memory.put(lemma_key(name), proved);
    return proved;
  }

  /// Whether the first map of each use has a place for every variable of the lemma used.
  bool covers_used_lemmas(const derivation& steps) {
    return std::all_of(steps.uses.begin(), steps.uses.end(), [&](const derivation::use& use) {
      const lemma_ref used = find(use.used);
      return used && steps.maps[use.chain.front()].size() >= used->clauses.num_vars();
    });
  }

  /// The batch to add a write of `bytes` to. Null if writes go nowhere.
  write_batch* batch_for(std::size_t bytes) {
    if (!disk) return nullptr;
    if (!disk->takes_writes()) {
      lost_writes = true;
      return nullptr;
    }
    if (pending.bytes == 0) due = steady_clock::now() + oldest_pending;
    pending.bytes += bytes;
    return &pending;
  }

  void count_use(const record_key& place, std::uint64_t times) {
    const std::size_t bytes = pending.uses.contains(place) ? 0 : memory_tier::overhead;
    if (write_batch* batch = batch_for(bytes)) batch->uses[place] += times;
  }

  void write(disk_tier::urgency when) {
    if (pending.bytes == 0) return;
    const disk_tier::write_result result = disk->write(pending, when);
    lost_writes |= result == disk_tier::write_result::lost;
    postponed = result == disk_tier::write_result::postponed;
    if (postponed) {
      due = steady_clock::now() + oldest_pending;
    } else {
      pending = {};
    }
  }

  /// Writes what is due, and keeps to the memory budget.
  void settle() {
    const bool crowded = memory.bytes() > options.memory_bytes;
    if (pending.bytes > options.memory_bytes) {
      write(disk_tier::urgency::now);
      lost_writes |= postponed;
      pending = {};
    } else if (pending.bytes > 0) {
      // What leaves the memory tier should be on disk by then.
      const bool large = crowded || pending.bytes > largest_pending;
      if ((large && !postponed) || steady_clock::now() >= due) write(disk_tier::urgency::can_wait);
    }
    // An eighth is freed at once, or a full tier would write at every call.
    if (crowded) memory.shrink_to(options.memory_bytes - options.memory_bytes / 8);
  }

  std::mutex mutex;
  /// Through whom the call came that holds the mutex.
  const skeleton* caller = nullptr;
  /// Apart from `mutex`, which a thread may hold for as long as it waits for the file.
  std::mutex warnings_mutex;
  std::vector<std::string> warnings;
  skeleton_options options;
  memory_tier memory;
  std::optional<disk_tier> disk;
  write_batch pending;
  steady_clock::time_point due;
  steady_clock::time_point next_count;
  /// The last write met a lock.
  bool postponed = false;
  bool lost_writes = false;
};

class skeleton::visit {
 public:
  explicit visit(const skeleton& caller) : lock_(caller.tiers_->mutex) {
    caller.tiers_->caller = &caller;
    caller.deliver_warnings();
  }

 private:
  std::lock_guard<std::mutex> lock_;
};

skeleton::skeleton(skeleton_options options)
    : tiers_(std::make_shared<tiers>(options)),
      expired_(std::move(options.expired)),
      warn_(std::move(options.warn)),
      owner_(true) {}

skeleton::skeleton(skeleton& owner, std::function<bool(ticks)> expired)
    : tiers_(owner.tiers_), expired_(std::move(expired)), owner_(false) {}

skeleton::~skeleton() {
  if (!owner_) return;
  try {
    flush();
  } catch (...) {
    // Out of memory, or the warning callback threw. The transaction was rolled back.
  }
}

void skeleton::deliver_warnings() const {
  if (!owner_) return;
  std::unique_lock lock(tiers_->warnings_mutex);
  const std::vector<std::string> waiting = std::exchange(tiers_->warnings, {});
  lock.unlock();
  for (const std::string& text : waiting) {
    if (warn_) warn_(text);
  }
}

lemma_ref skeleton::find(const digest& name) {
  const visit lock(*this);
  lemma_ref proved = tiers_->find(name);
  tiers_->settle();
  return proved;
}

derivation_ref skeleton::find_derivation(const digest& name) {
  const visit lock(*this);
  if (const auto* held = tiers_->memory.find<derivation_ref>(derivation_key(name))) return *held;
  derivation_ref steps;
  if (const lemma_ref proved = tiers_->find(name)) {
    steps = tiers_->from_disk([&](tables& stored) { return stored.find_derivation(*proved); });
  }
  if (steps && !tiers_->covers_used_lemmas(*steps)) steps = nullptr;
  if (steps) tiers_->memory.put(derivation_key(name), steps);
  tiers_->settle();
  return steps;
}

bool skeleton::save(lemma_ref proved, derivation_ref steps) {
  const visit lock(*this);
  const digest name = proved->name;
  const bool storable = proved->at_most_one.empty();
  const lemma_ref known = tiers_->find(name);
  const bool replaces = !known || (proved->checked() && !known->checked());
  if (!replaces) proved = known;
  // A known lemma is offered again, since another process may have evicted it.
  const std::size_t bytes = tiers_->memory.put(lemma_key(name), proved);
  if (storable && (replaces || !tiers_->pending.lemmas.contains(name))) {
    if (write_batch* batch = tiers_->batch_for(bytes)) {
      batch->lemmas[name] = {std::move(proved), replaces};
    }
  }
  if (steps) {
    const std::size_t step_bytes = tiers_->memory.put(derivation_key(name), steps);
    if (write_batch* batch = storable ? tiers_->batch_for(step_bytes) : nullptr) {
      batch->derivations[name] = std::move(steps);
    }
  }
  tiers_->settle();
  return !known;
}

void skeleton::note_use(const digest& name, std::uint64_t times) {
  const visit lock(*this);
  tiers_->memory.find<lemma_ref>(lemma_key(name));
  tiers_->count_use(lemma_key(name), times);
  tiers_->settle();
}

void skeleton::index(index_kind kind, const digest& key, index_entry entry) {
  const visit lock(*this);
  if (tiers_->options.on_index) tiers_->options.on_index(kind, key, entry);
  const record_key place = key_of(kind, key);
  if (write_batch* batch = tiers_->batch_for(tiers_->memory.add_entry(place, entry))) {
    const digest name = entry.lemma_name;
    batch->entries[{place, name}] = std::move(entry);
  }
  tiers_->settle();
}

std::vector<index_entry> skeleton::look_up(index_kind kind, const digest& key, std::size_t most,
                                           variable num_vars) {
  const visit lock(*this);
  const record_key place = key_of(kind, key);
  std::vector<index_entry> found;
  const auto take_from = [&](const std::vector<index_entry>& entries) {
    for (const index_entry& entry : entries) {
      if (found.size() == most) return;
      const auto same = [&](const index_entry& old) { return old.lemma_name == entry.lemma_name; };
      if (std::any_of(found.begin(), found.end(), same)) continue;
      const lemma_ref proved = tiers_->find(entry.lemma_name);
      if (proved && fits(entry, proved->clauses.num_vars(), num_vars)) found.push_back(entry);
    }
  };
  if (const auto* held = tiers_->memory.find<memory_tier::entry_list>(place)) take_from(*held);
  // The disk is asked each time, since other processes add to it.
  if (found.size() < most) {
    take_from(tiers_->from_disk([&](tables& stored) { return stored.look_up(place, most); }));
  }
  tiers_->settle();
  return found;
}

void skeleton::list_core(const digest& name, const core_profile& profile) {
  const visit lock(*this);
  if (const lemma_ref proved = tiers_->find(name)) {
    tiers_->memory.list_core({name, proved->work, profile});
    if (write_batch* batch = tiers_->batch_for(memory_tier::overhead)) {
      batch->cores.emplace_back(name, profile);
    }
  }
  tiers_->settle();
}

std::vector<digest> skeleton::cores_within(const core_profile& bound, std::size_t most) {
  const visit lock(*this);
  std::vector<listed_core> cores =
      tiers_->from_disk([&](tables& stored) { return stored.cores_within(bound, most); });
  std::vector<listed_core> recent = tiers_->memory.cores_within(bound);
  cores.insert(cores.end(), recent.begin(), recent.end());
  // Twice the quota, since some will have been taken for their work.
  const std::vector<listed_core> stored_lately = tiers_->from_disk(
      [&](tables& stored) { return stored.recent_cores_within(bound, most / 2); });
  recent.insert(recent.end(), stored_lately.begin(), stored_lately.end());
  std::sort(cores.begin(), cores.end(), [](const listed_core& left, const listed_core& right) {
    return std::tie(right.work, left.name) < std::tie(left.work, right.name);
  });
  std::vector<digest> names;
  std::set<digest> taken;
  const auto take = [&](const listed_core& core) {
    const bool wanted = names.size() < most && taken.insert(core.name).second;
    if (wanted) names.push_back(core.name);
    return wanted;
  };
  // By work alone, a large skeleton would never offer a cheap core that was just trained.
  std::size_t quota = most / 4;
  auto newest = recent.begin();
  for (const listed_core& core : cores) {
    if (!take(core)) continue;
    while (quota > 0 && newest != recent.end()) {
      if (!take(*newest++)) continue;
      --quota;
      break;
    }
  }
  return names;
}

void skeleton::remember(memo_kind kind, const digest& key, std::string value, std::uint64_t work) {
  const visit lock(*this);
  const record_key place = key_of(kind, key);
  if (write_batch* batch = tiers_->batch_for(tiers_->memory.put(place, value))) {
    batch->memos[place] = {std::move(value), work};
  }
  tiers_->settle();
}

std::optional<std::string> skeleton::recall(memo_kind kind, const digest& key) {
  const visit lock(*this);
  const record_key place = key_of(kind, key);
  std::optional<std::string> value;
  if (const auto* held = tiers_->memory.find<std::string>(place)) {
    value = *held;
  } else {
    value = tiers_->from_disk([&](tables& stored) { return stored.recall(place); });
    if (value) tiers_->memory.put(place, *value);
  }
  if (value) tiers_->count_use(place, 1);
  tiers_->settle();
  return value;
}

bool skeleton::flush() {
  const visit lock(*this);
  tiers_->write(disk_tier::urgency::now);
  return !tiers_->lost_writes && tiers_->pending.bytes == 0;
}

void skeleton::flush_training() {
  const visit lock(*this);
  if (tiers_->pending.bytes == 0) return;
  if (tiers_->pending.only_counts_uses() && steady_clock::now() < tiers_->next_count) return;
  tiers_->write(disk_tier::urgency::now);
  tiers_->next_count = steady_clock::now() + least_time_between_counts;
}

void skeleton::flush_if_due() {
  const visit lock(*this);
  tiers_->settle();
}

}  // namespace bj

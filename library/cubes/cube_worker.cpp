#include "library/cubes/cube_worker.h"

#include <algorithm>
#include <ctime>

#include "library/training/tree/node_lemma.h"

namespace bj::cubes {
namespace {

/// A lemma is passed on if proving it took this many ticks for each of its literals.
constexpr ticks least_work_per_literal = 100;
/// Each rank pays some 20 ticks to take a literal in. So that all together pay a twentieth of what
/// a cube took, its batch may have one literal for each this many ticks and rank.
constexpr ticks work_per_passed_literal = 400;
/// These bound the memory of a rank that is idle, or runs for days. Forgetting costs only time.
constexpr std::size_t most_waiting_batches = 1024;
constexpr std::size_t most_shared_names = 1 << 18;

std::size_t literals_in(const proof_graph::node& node) {
  std::size_t literals = node.proved->clauses.num_literals();
  if (!node.steps) return literals;
  for (const substitution& map : node.steps->maps) literals += map.size();
  return literals + node.steps->steps.num_literals();
}

}  // namespace

std::uint64_t thread_microseconds() {
  timespec now{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::uint64_t{1'000'000} * now.tv_sec + now.tv_nsec / 1000;
}

void unpack(const lemma_batch& lemmas, skeleton& store) {
  for (const auto& [proved, steps] : lemmas.lemmas) store.save(proved, steps);
  for (const auto& [kind, key, entry] : lemmas.listings) store.index(kind, key, entry);
}

void cube_worker::take(lemma_batch lemmas) {
  if (inbox_.size() == most_waiting_batches) inbox_.pop_front();
  inbox_.push_back(std::move(lemmas));
}

void cube_worker::prepare(const job_terms& terms) {
  if (!store_ || terms.store_bytes != terms_.store_bytes) {
    skeleton_options options;
    options.memory_bytes = terms.store_bytes;
    options.on_index = [this](index_kind kind, const digest& key, const index_entry& entry) {
      news_.push_back({kind, key, entry});
    };
    store_ = std::make_unique<skeleton>(std::move(options));
  }
  if (terms != terms_ || shared_.size() > most_shared_names) shared_.clear();
  terms_ = terms;
  for (; !inbox_.empty(); inbox_.pop_front()) {
    unpack(inbox_.front(), *store_);
    for (const proof_graph::node& node : inbox_.front().lemmas) shared_.insert(node.proved->name);
  }
  news_.clear();
}

cube_worker::result cube_worker::solve(const assignment& task, watchdog& outer,
                                       const std::function<bool()>& chores) {
  const std::uint64_t start = thread_microseconds();
  prepare(task.terms);
  std::uint64_t on_chores = 0;
  watchdog::child limit(outer, [&] {
    const std::uint64_t before = thread_microseconds();
    const bool unwanted = chores();
    on_chores += thread_microseconds() - before;
    return unwanted || limit.spent() > task.budget;
  });
  result done{solve_(task, *store_, limit), {}};
  limit.rethrow();
  done.lemmas = pack_news(task.terms, limit.spent(), outer);
  done.report.ticket = task.ticket;
  done.report.work = limit.spent();
  done.report.microseconds = thread_microseconds() - start - on_chores;
  return done;
}

lemma_batch cube_worker::pack_news(const job_terms& terms, ticks work, watchdog& guard) {
  std::vector<std::pair<lemma_ref, lemma_batch::listing>> offers;
  for (lemma_batch::listing& listed : news_) {
    lemma_ref proved = store_->find(listed.entry.lemma_name);
    if (proved && proved->work >= least_work_per_literal * proved->clauses.num_literals()) {
      offers.emplace_back(std::move(proved), std::move(listed));
    }
  }
  std::stable_sort(offers.begin(), offers.end(), [](const auto& one, const auto& other) {
    return one.first->work > other.first->work;
  });

  const training_options options;
  training_counters unused;
  lemma_store citable(*store_, options, unused, guard, terms.want_proof);
  std::size_t room = work / (work_per_passed_literal * terms.ranks);
  lemma_batch packed;
  for (auto& [proved, listed] : offers) {
    if (proved->clauses.num_literals() > room || !citable.provable(proved)) continue;
    // A proof can cite it only together with all that it rests on.
    std::vector<proof_graph::node> needed{{proved, nullptr}};
    if (terms.want_proof) needed = citable.assemble(single_use({proved, {}}, 0)).lemmas;
    guard.poll(needed.size());
    std::erase_if(needed, [this](const auto& node) { return shared_.contains(node.proved->name); });
    std::size_t size = listed.entry.map.size();
    for (const proof_graph::node& node : needed) size += literals_in(node);
    if (size > room) continue;
    room -= size;
    for (proof_graph::node& node : needed) {
      shared_.insert(node.proved->name);
      packed.lemmas.push_back(std::move(node));
    }
    packed.listings.push_back(std::move(listed));
  }
  return packed;
}

}  // namespace bj::cubes

#include "library/stabilizer/sort_glb.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "library/formula/random.h"

namespace bj {
namespace {

/// Added to a literal's count of neighbours when its negation is among them.
constexpr std::uint32_t negation_weight = 1U << 31;

std::uint64_t fold(std::uint64_t summary, std::uint64_t value) {
  return (summary ^ (summary >> 29) ^ value) * 0x9E3779B97F4A7C15;
}

}  // namespace

sort_glb::sort_glb(const sortee_graph& graph, watchdog& guard)
    : graph_(graph),
      guard_(guard),
      order_(graph.size()),
      sorset_of_(graph.size()),
      size_(graph.size()),
      queued_(graph.size()),
      neighbours_(graph.size()),
      touched_(graph.size() + 1),
      hits_(graph.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  position_ = order_;
  guard_.poll(graph.size());
  if (graph.literals() == 0) return;
  open_sorset(0, graph.literals());
  enqueue(0);
  if (graph.size() > graph.literals()) {
    open_sorset(graph.literals(), graph.size() - graph.literals());
    enqueue(graph.literals());
  }
  refine(nullptr, give_up::if_after);
  splits_ = {};
  trace_ = {};
  nearby_ = {};
}

void sort_glb::single_out(sortee literal) {
  isolate(literal);
  refine(nullptr, give_up::if_after);
}

sort_glb::standing sort_glb::single_out(sortee literal, const refinement_trace& rival,
                                        give_up rule) {
  isolate(literal);
  return refine(&rival, rule);
}

void sort_glb::isolate(sortee literal) {
  const sorset cell = sorset_of_[literal];
  const sorset last = cell + --size_[cell];
  move_to(literal, last);
  open_sorset(last, 1);
  enqueue(last);
}

std::optional<sorset> sort_glb::target() {
  for (; next_nearby_ < nearby_.size(); ++next_nearby_) {
    if (size_[nearby_[next_nearby_]] > 1) return nearby_[next_nearby_];
  }
  for (; first_open_ < graph_.literals(); ++first_open_) {
    if (size_[first_open_] > 1) return first_open_;
  }
  return std::nullopt;
}

double sort_glb::alike_share() const {
  std::uint32_t alike = 0;
  for (sorset cell = 0; cell < graph_.literals(); cell += size_[cell]) {
    if (size_[cell] > 1) alike += size_[cell];
  }
  return alike / std::max(1.0, static_cast<double>(graph_.literals()));
}

sort_glb::checkpoint sort_glb::save() const {
  return {splits_.size(), trace_.size(), nearby_.size(), next_nearby_, first_open_};
}

void sort_glb::restore(const checkpoint& state) {
  for (; splits_.size() > state.splits; splits_.pop_back()) {
    const sorset cell = splits_.back();
    const sorset before = sorset_of_[order_[cell - 1]];
    for (const sortee item : members(cell)) sorset_of_[item] = before;
    size_[before] += size_[cell];
    if (cell < graph_.literals()) --literal_cells_;
  }
  trace_.resize(state.trace);
  nearby_.resize(state.nearby);
  next_nearby_ = state.next_nearby;
  first_open_ = state.first_open;
}

std::uint64_t sort_glb::certificate() {
  keys_.resize(graph_.size());
  for (sortee literal = 0; literal < graph_.literals(); ++literal) {
    keys_[literal] = mix(position_[literal]);
  }
  const auto neighbourhood = [&](sortee item) {
    std::uint64_t sum = 0;
    for (const sortrel other : graph_[item]) sum += keys_[other];
    guard_.poll(1 + graph_[item].size() / 8);
    return sum;
  };
  for (sortee clause = graph_.literals(); clause < graph_.size(); ++clause) {
    keys_[clause] = mix(neighbourhood(clause));
  }
  std::uint64_t hash = 0;
  for (const sortee literal : literal_order()) {
    hash = mix(hash + neighbourhood(literal)) + position_[literal ^ 1];
  }
  return hash;
}

sort_glb::standing sort_glb::refine(const refinement_trace* rival, give_up rule) {
  standing result = standing::same;
  std::size_t next = 0;
  while (literal_cells_ < graph_.literals()) {
    sorset splitter = 0;
    if (!single_splitters_.empty()) {
      splitter = single_splitters_.back();
      single_splitters_.pop_back();
    } else if (next < splitters_.size()) {
      splitter = splitters_[next++];
    } else {
      break;
    }
    queued_[splitter] = 0;
    gather(count_neighbours(splitter));
    if (touched_cells_.empty()) continue;
    std::uint64_t summary = splitter;
    for (const sorset cell : touched_cells_) summary = split(cell, summary);

    const std::size_t step = trace_.size();
    trace_.push_back(static_cast<std::uint32_t>(summary >> 32));
    if (rival == nullptr || result != standing::same) continue;
    if (step < rival->size() && trace_[step] == (*rival)[step]) continue;
    const bool before = step < rival->size() && trace_[step] < (*rival)[step];
    result = before ? standing::before : standing::after;
    if (!before || rule == give_up::if_different) break;
  }
  for (const sorset cell : single_splitters_) queued_[cell] = 0;
  for (; next < splitters_.size(); ++next) queued_[splitters_[next]] = 0;
  single_splitters_.clear();
  splitters_.clear();
  return result;
}

/// Fills `neighbours_`, lists in `touched_` the sortees that have any, and returns how many do.
std::size_t sort_glb::count_neighbours(sorset splitter) {
  std::uint32_t* const counts = neighbours_.data();
  sortee* const touched = touched_.data();
  std::size_t found = 0;
  for (const sortee item : members(splitter)) {
    const std::span<const sortrel> edges = graph_[item];
    for (const sortrel other : edges) {
      touched[found] = other;
      found += counts[other]++ == 0 ? 1 : 0;
    }
    if (item < graph_.literals()) {
      touched[found] = item ^ 1;
      found += counts[item ^ 1] == 0 ? 1 : 0;
      counts[item ^ 1] += negation_weight;
    }
    guard_.poll(2 + edges.size() / 4);
  }
  return found;
}

/// Moves the touched sortees to the ends of their cells, and lists those cells in order.
void sort_glb::gather(std::size_t touched) {
  touched_cells_.clear();
  std::size_t movable = 0;
  for (const sortee item : std::span(touched_.data(), touched)) {
    const sorset cell = sorset_of_[item];
    if (size_[cell] == 1) {
      neighbours_[item] = 0;
      continue;
    }
    if (hits_[cell]++ == 0) touched_cells_.push_back(cell);
    touched_[movable++] = item;
  }
  // Most often a cell is touched all over, and then nothing has to move.
  bool any_in_part = false;
  for (const sorset cell : touched_cells_) {
    if (hits_[cell] == size_[cell]) continue;
    hits_[cell] = 0;
    any_in_part = true;
  }
  for (const sortee item : std::span(touched_.data(), any_in_part ? movable : 0)) {
    const sorset cell = sorset_of_[item];
    if (hits_[cell] < size_[cell]) move_to(item, cell + size_[cell] - ++hits_[cell]);
  }
  if (touched_cells_.size() > 1) std::sort(touched_cells_.begin(), touched_cells_.end());
  guard_.poll(touched + 4 * touched_cells_.size());
}

/// Splits a touched cell by its members' counts, and folds what happened into `summary`.
std::uint64_t sort_glb::split(sorset cell, std::uint64_t summary) {
  const std::uint32_t end = cell + size_[cell];
  const std::uint32_t first_hit = end - std::exchange(hits_[cell], 0);
  const std::span<sortee> hit(&order_[first_hit], end - first_hit);
  const auto differs = [&](sortee item) { return neighbours_[item] != neighbours_[hit[0]]; };
  if (std::any_of(hit.begin(), hit.end(), differs)) {
    keys_.clear();
    for (const sortee item : hit) keys_.push_back(std::uint64_t{neighbours_[item]} << 32 | item);
    std::sort(keys_.begin(), keys_.end(),
              [&](std::uint64_t one, std::uint64_t other) { return one >> 32 < other >> 32; });
    for (std::uint32_t at = 0; at < hit.size(); ++at) {
      hit[at] = static_cast<sortee>(keys_[at]);
      position_[hit[at]] = first_hit + at;
    }
    guard_.poll(3 * hit.size());
  }

  if (first_hit > cell) size_[cell] = first_hit - cell;
  sorset largest = cell;
  for (std::uint32_t start = first_hit, stop = first_hit; start < end; start = stop) {
    const std::uint32_t count = neighbours_[order_[start]];
    for (; stop < end && neighbours_[order_[stop]] == count; ++stop) neighbours_[order_[stop]] = 0;
    if (start == cell) {
      size_[cell] = stop - start;
    } else {
      open_sorset(start, stop - start);
    }
    if (size_[start] > size_[largest]) largest = start;
    if (start < graph_.literals() && stop - start > 1) nearby_.push_back(start);
    summary = fold(fold(summary, std::uint64_t{start} << 32 | stop), count);
  }
  const sorset skipped = queued_[cell] != 0 ? cell : largest;
  for (sorset part = cell; part < end; part += size_[part]) {
    if (part != skipped) enqueue(part);
  }
  return summary;
}

void sort_glb::open_sorset(sorset start, std::uint32_t size) {
  size_[start] = size;
  for (const sortee item : members(start)) sorset_of_[item] = start;
  splits_.push_back(start);
  if (start < graph_.literals()) ++literal_cells_;
}

void sort_glb::move_to(sortee item, std::uint32_t position) {
  const sortee displaced = order_[position];
  order_[position_[item]] = displaced;
  position_[displaced] = position_[item];
  order_[position] = item;
  position_[item] = position;
}

void sort_glb::enqueue(sorset cell) {
  queued_[cell] = 1;
  (size_[cell] == 1 ? single_splitters_ : splitters_).push_back(cell);
}

}  // namespace bj

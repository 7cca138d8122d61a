#include "library/proof/step_record.h"

#include <algorithm>

namespace bj {
namespace {

constexpr std::size_t header_words = 3;
/// 256 KB: few system calls, and still in the processor's cache.
constexpr std::size_t block_words = 1 << 16;
/// A run of a tenth of a second never makes a file.
constexpr std::uint64_t bytes_before_spilling = 2 << 20;

}  // namespace

void step_record::add(const step& added) {
  if (!open_.empty() &&
      open_.size() + header_words + added.clause.size() + added.hints.size() > block_words) {
    close_block();
  }
  if (!kept_) return;
  open_.insert(open_.end(), {added.id, static_cast<std::uint32_t>(added.clause.size()),
                             static_cast<std::uint32_t>(added.hints.size())});
  const auto* const codes = reinterpret_cast<const std::uint32_t*>(added.clause.data());
  open_.insert(open_.end(), codes, codes + added.clause.size());
  open_.insert(open_.end(), added.hints.begin(), added.hints.end());
  if (added.use != nullptr) uses_.try_emplace(added.id, *added.use, added.entails);
}

void step_record::close_block() {
  const std::span<const std::byte> bytes = std::as_bytes(std::span(open_));
  total_bytes_ += bytes.size();
  if (total_bytes_ > limits_.total_bytes) return give_up();
  const bool spills = total_bytes_ > std::min(bytes_before_spilling, limits_.memory_bytes);
  if (limits_.may_spill && spills && !file_) file_.emplace();
  if (file_ && file_->append(bytes)) {
    blocks_.push_back({{}, file_->size() - bytes.size(), open_.size()});
  } else {
    memory_bytes_ += bytes.size();
    if (memory_bytes_ > limits_.memory_bytes) return give_up();
    blocks_.push_back({open_, 0, open_.size()});
  }
  open_.clear();
}

void step_record::give_up() {
  kept_ = false;
  open_ = words();
  blocks_ = std::vector<block>();
  file_.reset();
  uses_.clear();
}

bool step_record::steps_of(std::size_t index, words& buffer, std::vector<step>& steps) const {
  std::span<const std::uint32_t> rest = index < blocks_.size() ? blocks_[index].held : open_;
  if (index < blocks_.size() && rest.empty()) {
    buffer.resize(blocks_[index].size);
    if (!file_ || !file_->read(blocks_[index].offset, std::as_writable_bytes(std::span(buffer)))) {
      return false;
    }
    rest = buffer;
  }
  steps.clear();
  while (rest.size() >= header_words &&
         rest.size() - header_words >= std::size_t{rest[1]} + rest[2]) {
    const auto use = uses_.empty() ? uses_.end() : uses_.find(rest[0]);
    const auto* const literals = reinterpret_cast<const quanton*>(rest.data() + header_words);
    steps.push_back({rest[0],
                     {literals, rest[1]},
                     rest.subspan(header_words + rest[1], rest[2]),
                     use == uses_.end() ? nullptr : &use->second.first,
                     use != uses_.end() && use->second.second});
    rest = rest.subspan(header_words + rest[1] + rest[2]);
  }
  return rest.empty();
}

bool step_record::forwards(const visitor& visit) const {
  words buffer;
  std::vector<step> steps;
  for (std::size_t index = 0; index <= blocks_.size(); ++index) {
    if (!steps_of(index, buffer, steps)) return false;
    std::for_each(steps.begin(), steps.end(), std::cref(visit));
  }
  return true;
}

bool step_record::backwards(const visitor& visit) const {
  words buffer;
  std::vector<step> steps;
  for (std::size_t index = blocks_.size() + 1; index-- > 0;) {
    if (!steps_of(index, buffer, steps)) return false;
    std::for_each(steps.rbegin(), steps.rend(), std::cref(visit));
  }
  return true;
}

}  // namespace bj

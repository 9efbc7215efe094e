// The scenarios and cuts that any worker on any thread has found, for all the others to use.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <utility>

#include "form/cut.hpp"
#include "tuning/constants.hpp"

namespace seawall {

class Pool {
 public:
  struct Entry {
    /// Its point holds a decision, and a member of that decision's set.
    Cut cut;
    /// The scenario's dual cut, which leads a search into any other set. It may be empty.
    Bilinear uphill{};
  };
  using Entries = std::vector<std::shared_ptr<const Entry>>;

  /// The oldest may be forgotten.
  void add(Entry entry) {
    auto shared = std::make_shared<const Entry>(std::move(entry));
    const std::scoped_lock lock(guard_);
    entries_.push_back(std::move(shared));
    ++count_;
    if (entries_.size() > tuning::pool::most) entries_.pop_front();
  }

  /// Those after the first `seen`, oldest first. They then count as seen.
  Entries news(std::size_t& seen) const {
    const std::scoped_lock lock(guard_);
    const std::size_t fresh = std::min(entries_.size(), count_ - std::exchange(seen, count_));
    return {entries_.end() - static_cast<std::ptrdiff_t>(fresh), entries_.end()};
  }

  [[nodiscard]] Entries all() const {
    std::size_t none = 0;
    return news(none);
  }

  void clear() {
    const std::scoped_lock lock(guard_);
    entries_.clear();
  }

 private:
  mutable std::mutex guard_;
  std::deque<std::shared_ptr<const Entry>> entries_;
  std::size_t count_ = 0;
};

}  // namespace seawall

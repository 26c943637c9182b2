// Many short lists in two flat arrays.
#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "term/index.h"

namespace localsmt::engine {

template <class Id, class T>
class Lists {
 public:
  // `produce(emit)` calls `emit(id, item)` for every item, and does the same when it is called a second time.
  template <class Produce>
  static Lists gather(std::size_t count, Produce produce) {
    Lists lists;
    lists.starts_.assign(count + 2, 0);
    produce([&](Id id, const T&) { ++lists.starts_[index(id) + 2]; });
    std::partial_sum(lists.starts_.begin(), lists.starts_.end(), lists.starts_.begin());
    lists.items_.resize(lists.starts_.back());
    produce([&](Id id, const T& item) { lists.items_[lists.starts_[index(id) + 1]++] = item; });
    lists.starts_.pop_back();
    return lists;
  }

  // Ends the life of every span handed out before.
  Id add(std::span<const T> items) {
    items_.insert(items_.end(), items.begin(), items.end());
    starts_.push_back(static_cast<std::uint32_t>(items_.size()));
    return make_id<Id>(size() - 1);
  }

  std::span<const T> operator[](Id id) const { return {items_.data() + start(id), length(id)}; }
  std::span<T> operator[](Id id) { return {items_.data() + start(id), length(id)}; }
  std::size_t size() const { return starts_.size() - 1; }
  IdRange<Id> ids() const { return IdRange<Id>(size()); }
  // All lists, end to end.
  std::span<const T> items() const { return items_; }

 private:
  std::size_t start(Id id) const { return starts_[index(id)]; }
  std::size_t length(Id id) const { return starts_[index(id) + 1] - start(id); }

  std::vector<std::uint32_t> starts_ = {0};
  std::vector<T> items_;
};

}  // namespace localsmt::engine

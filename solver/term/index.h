// Strong index types: an `enum class` names the thing indexed, and only its own tables accept it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace localsmt::engine {

template <class Id>
requires std::is_enum_v<Id>
constexpr std::uint32_t index(Id id) { return static_cast<std::uint32_t>(id); }

template <class Id>
constexpr Id make_id(std::size_t position) {
  return static_cast<Id>(position);
}

// The ids 0 .. count-1, for range-based loops.
template <class Id>
class IdRange {
 public:
  struct Iterator {
    std::uint32_t position;
    Id operator*() const { return static_cast<Id>(position); }
    void operator++() { ++position; }
    bool operator==(const Iterator&) const = default;
  };
  explicit IdRange(std::size_t count) : count_(static_cast<std::uint32_t>(count)) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count_}; }

 private:
  std::uint32_t count_;
};

// A vector indexed by `Id` alone.
template <class Id, class T>
class Table : public std::vector<T> {
  using Base = std::vector<T>;

 public:
  using Base::Base;
  decltype(auto) operator[](Id id) { return Base::operator[](index(id)); }
  decltype(auto) operator[](Id id) const { return Base::operator[](index(id)); }
  IdRange<Id> ids() const { return IdRange<Id>(this->size()); }
  Id add(T value) {
    this->push_back(std::move(value));
    return make_id<Id>(this->size() - 1);
  }
};

}  // namespace localsmt::engine

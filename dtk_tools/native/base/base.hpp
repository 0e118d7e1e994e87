// What every kernel shares: flat lists, weights, a work budget and random numbers.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace dtk {

using u8 = std::uint8_t;
using i32 = std::int32_t;
using u32 = std::uint32_t;
using i64 = std::int64_t;
using u64 = std::uint64_t;
__extension__ using u128 = unsigned __int128;
using Ints = std::vector<i32>;
using Lists = std::vector<Ints>;

template <class Container>
inline i32 len(const Container& container) {
  return static_cast<i32>(container.size());
}

inline Ints count_up(i32 size) {
  Ints numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// By rising key, and equal ones stay in order. All keys share one sort, which is slow to compile.
template <class Key>
inline void sort_by(Ints& items, Key key) {
  std::vector<std::pair<i64, i32>> keyed(items.size());
  for (i32 at = 0; at < len(items); ++at) keyed[at] = {key(items[at]), at};
  std::sort(keyed.begin(), keyed.end());
  const Ints before = items;
  for (i32 at = 0; at < len(items); ++at) items[at] = before[keyed[at].second];
}

// The places of the keys, by rising key and then by place.
inline Ints ascending(const Ints& keys) {
  Ints order = count_up(len(keys));
  std::stable_sort(order.begin(), order.end(), [&](i32 a, i32 b) { return keys[a] < keys[b]; });
  return order;
}

template <class Container, class Test>
inline void drop_if(Container& container, Test test) {
  container.erase(std::remove_if(container.begin(), container.end(), test), container.end());
}

template <class Container>
inline void sort_unique(Container& container) {
  std::sort(container.begin(), container.end());
  container.erase(std::unique(container.begin(), container.end()), container.end());
}

struct Span {
  const i32* first;
  const i32* last;
  const i32* begin() const { return first; }
  const i32* end() const { return last; }
  i32 size() const { return static_cast<i32>(last - first); }
  bool empty() const { return first == last; }
  i32 operator[](i32 at) const { return first[at]; }
  Ints copy() const { return Ints(first, last); }
};

// A list of integer lists in two flat arrays: clauses, neighbourhoods, sets.
struct Ragged {
  Ints items;
  std::vector<u32> starts{0};

  i32 size() const { return len(starts) - 1; }
  Span operator[](i32 at) const {
    return {items.data() + starts[at], items.data() + starts[at + 1]};
  }
  bool has_empty() const {
    return std::adjacent_find(starts.begin(), starts.end()) != starts.end();
  }
  // Ends the list whose items have been appended since the last call.
  void close() { starts.push_back(static_cast<u32>(items.size())); }
  template <class Range>
  void push(const Range& list) {
    items.insert(items.end(), list.begin(), list.end());
    close();
  }
  void push(std::initializer_list<i32> list) { push<std::initializer_list<i32>>(list); }
  void clear() {
    items.clear();
    starts.assign(1, 0);
  }
};

// Builds `size` lists from pairs (list, item). `visit(emit)` is run twice and must repeat itself.
template <class Visit>
Ragged bucketed(i32 size, Visit visit) {
  Ragged out;
  out.starts.assign(static_cast<size_t>(size) + 2, 0);
  visit([&](i32 list, i32) { ++out.starts[list + 2]; });
  std::partial_sum(out.starts.begin(), out.starts.end(), out.starts.begin());
  out.items.resize(out.starts.back());
  visit([&](i32 list, i32 item) { out.items[out.starts[list + 1]++] = item; });
  out.starts.pop_back();
  return out;
}

// Exact weights. Their sum is below 2^64, so no sum over distinct elements overflows.
struct Weights : std::vector<u64> {
  using std::vector<u64>::vector;
  u64 total() const { return std::accumulate(begin(), end(), u64{0}); }
  bool uniform() const {
    return std::all_of(begin(), end(), [&](u64 weight) { return weight == front(); });
  }
  double mean() const { return empty() ? 1 : std::max(1e-9, double(total()) / double(size())); }
  template <class Range>
  u64 of(const Range& elements) const {
    u64 sum = 0;
    for (i32 element : elements) sum += (*this)[element];
    return sum;
  }
};

// The sum of the k largest.
inline u64 heaviest(std::vector<u64> weights, i32 k) {
  const auto cut = weights.begin() + std::min(k, len(weights));
  std::nth_element(weights.begin(), cut, weights.end(), std::greater<>());
  return std::accumulate(weights.begin(), cut, u64{0});
}

struct Stop {
  const Stop* parent;  // which stops this one too
  std::atomic<bool> raised{false};

  explicit Stop(const Stop* parent = nullptr) : parent(parent) {}
  bool is_raised() const {
    return raised.load(std::memory_order_relaxed) || (parent && parent->is_raised());
  }
};

// Work is counted and never timed, so that a run can be repeated to the byte. A tick is a few
// instructions. A step, the unit of --max-steps, is about a microsecond: fewer ticks, the less of
// the `size` items that a kernel works on fit in the caches.
struct Budget {
  static constexpr i64 kTicksPerStep = 400, kCachedItems = 500'000, kMostSlowdown = 3;
  i64 ticks_per_step, allowed;
  const Stop* stop;
  i64 used = 0;

  Budget(i64 steps, const Stop* stop, i64 size = 0)
      : ticks_per_step(kTicksPerStep * kCachedItems /
                       std::min(kCachedItems + size, kMostSlowdown * kCachedItems)),
        allowed(steps * ticks_per_step),
        stop(stop) {}
  bool stopped() const { return stop && stop->is_raised(); }
  bool left() const { return used < allowed && !stopped(); }
  bool spend(i64 ticks) {
    used += ticks;
    return left();
  }
};

inline u64 mixed(u64 bits) {
  bits = (bits ^ (bits >> 31)) * 0x7fb5d329728ea185ULL;
  bits = (bits ^ (bits >> 27)) * 0x81dadef4bc2dd44dULL;
  return bits ^ (bits >> 33);
}

// A counter scrambled by one wide multiplication. The standard library's distributions differ
// between platforms, and these numbers must not.
class Random {
 public:
  explicit Random(u64 seed) : state_(mixed(seed + 1)) {}
  u64 next() {
    state_ += 0xa0761d6478bd642fULL;
    const u128 product = u128{state_} * (state_ ^ 0xe7037ed1a0b428dbULL);
    return static_cast<u64>(product >> 64) ^ static_cast<u64>(product);
  }
  i32 below(i32 bound) { return static_cast<i32>(((next() >> 32) * u64(bound)) >> 32); }
  double unit() { return double((next() >> 11) + 1) * 0x1p-53; }  // in (0, 1]
  template <class Range>
  auto among(const Range& range) {
    return range[below(len(range))];
  }
  template <class Range>
  void shuffle(Range& range) {
    for (i32 at = len(range) - 1; at > 0; --at) std::swap(range[at], range[below(at + 1)]);
  }
  // The Metropolis rule for a move that changes the objective by `gain`.
  bool accepts(double gain, double temperature) {
    return gain >= 0 || (gain > -14 * temperature && unit() < std::exp(gain / temperature));
  }

 private:
  u64 state_;
};

// A set of small integers with constant-time insertion, removal and random choice.
class IndexSet {
 public:
  explicit IndexSet(i32 universe = 0) : place_(universe, -1) {}
  bool has(i32 item) const { return place_[item] >= 0; }
  void insert(i32 item) {
    if (has(item)) return;
    place_[item] = len(items_);
    items_.push_back(item);
  }
  void erase(i32 item) {
    if (!has(item)) return;
    place_[items_.back()] = place_[item];
    items_[place_[item]] = items_.back();
    items_.pop_back();
    place_[item] = -1;
  }
  void clear() {
    for (i32 item : items_) place_[item] = -1;
    items_.clear();
  }
  bool empty() const { return items_.empty(); }
  const Ints& items() const { return items_; }

 private:
  Ints items_, place_;
};

}  // namespace dtk

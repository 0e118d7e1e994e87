// The wanted tuples that no row so far has, with how many of them each value is in.
#pragma once

#include "rows/row_shape.hpp"

namespace dtk {

class Missed {
 public:
  explicit Missed(const RowShape& shape)
      : bits(shape.wanted),
        listed(shape.in_play),
        degree(shape.layout->num_values()),
        layout_(*shape.layout),
        lattice_(layout_.lattice),
        weights_(shape.weights),
        usual_(lattice_.strength ? double(layout_.unit) : weights_.mean()) {
    for (i32 line = 0; line < lattice_.num_lines; ++line) {
      const u64* own = bits.data() + lattice_.start(line);
      lower(line, -count_common(own, own, 0, lattice_.words));
    }
    for (i32 at = 0; at < layout_.listed.size(); ++at)
      for (i32 value : layout_.listed[at]) degree[value] += has(listed.data(), at);
    work = i64(bits.size()) + i64(layout_.listed.items.size());
  }

  Bits bits, listed;
  std::vector<i64>
      degree;  // a tuple of the lattice counts once for each of its lines with the value
  i64 work = 0;

  // Returns the weight that the row adds.
  u64 cover(const u64* row) {
    Bits hot(row, row + layout_.row_words());
    if (lattice_.strength == 2 && lattice_.words >= kWideLine) note_use(row);
    for (i32 word = 0; word < len(owners_); ++word) hot[word] &= owners_[word];
    for_bits(hot.data(), 0, layout_.num_values(), [&](i32 value) {
      if (degree[value] == 0) take(hot.data(), value);
    });
    lattice_.lines_within(hot.data(), lines_);
    u64 count = 0, weight = 0;
    for (const auto& line : lines_) {
      u64* own = bits.data() + lattice_.start(line.at);
      const i32 fresh = count_common(own, row, 0, lattice_.words);
      if (fresh == 0) continue;
      for (i32 word = 0; word < len(owners_); ++word)
        for_ones(own[word] & row[word], word, [&](i32 other) {
          take(bits.data() + lattice_.start(other), line.at);
          --degree[other];
          ++count;
          work += row_ticks::kToggle;
        });
      for (i32 word = 0; word < lattice_.words; ++word) own[word] &= ~row[word];
      lower(line.at, fresh);
      count += fresh;
    }
    work += len(lines_) * (row_ticks::kLine + 2 * lattice_.words) + layout_.num_values();
    for_bits(listed.data(), 0, layout_.listed.size(), [&](i32 at) {
      work += row_ticks::kListedTuple;
      if (!has_all(row, layout_.listed[at])) return;
      weight += weights_[at];
      drop_listed(at);
    });
    return weight + count / std::max(1, lattice_.strength) * layout_.unit;
  }

  void drop(const Ints& tuple) {
    lattice_.toggle(bits, tuple);
    for (i32 value : tuple) degree[value] -= lattice_.strength - 1;
  }
  void drop_listed(i32 at) {
    take(listed.data(), at);
    for (i32 value : layout_.listed[at]) --degree[value];
  }

  // What the value would add to the set, in tuples of usual weight.
  double gain(i32 value, u64* set) {
    if (degree[value] == 0) return 0;
    lattice_.lines_with(value, set, lines_);
    i64 count = 0;
    for (const auto& line : lines_)
      count += count_common(bits.data() + lattice_.start(line.at), set, line.from, lattice_.words);
    work += len(lines_) * (row_ticks::kLine + lattice_.words) +
            row_ticks::kListedTuple * layout_.listed_with[value].size();
    double sum = double(count);
    put(set, value);
    for (i32 at : layout_.listed_with[value])
      if (has(listed.data(), at) && has_all(set, layout_.listed[at]))
        sum += 1e-6 + double(weights_[at]) / usual_;
    take(set, value);
    return sum;
  }

  // A missed tuple of the value with others from the set, those of high degree preferred.
  // Returns its number if it is listed, -1 if it is in the lattice, and nothing if there is none.
  std::optional<i32> find(i32 value, const u64* set, Random& random, Ints& tuple) {
    const Span own = layout_.listed_with[value];
    for (i32 tried = 0, at = random.below(own.size()); tried < own.size();
         ++tried, at = (at + 1) % own.size()) {
      work += row_ticks::kListedTuple;
      if (!has(listed.data(), own[at]) || !has_all(set, layout_.listed[own[at]])) continue;
      tuple = layout_.listed[own[at]].copy();
      return own[at];
    }
    lattice_.lines_with(value, set, lines_);
    for (i32 tried = 0, at = random.below(len(lines_)); tried < len(lines_);
         ++tried, at = (at + 1) % len(lines_)) {
      const u64* line = bits.data() + lattice_.start(lines_[at].at);
      i32 best = any_common(line, set, lattice_.words, random);
      work += row_ticks::kLine + lattice_.words;
      if (best < 0) continue;
      for (i32 more = std::min<i64>(row_tuning::kPartners, degree[value]); --more > 0;) {
        const i32 other = any_common(line, set, lattice_.words, random);
        if (degree[other] > degree[best]) best = other;
        work += row_ticks::kLine + lattice_.words / 2;
      }
      lattice_.complete(lines_[at].at, best, tuple);
      return -1;
    }
    return std::nullopt;
  }

 private:
  const RowLayout& layout_;
  const Lattice& lattice_;
  const Weights& weights_;
  const double usual_;
  Lattice::Lines lines_;
  static constexpr i32 kWideLine = 16, kPeriod = 32, kSampling = 8;
  Ints lacks_;   // the higher, the fewer rows have the value
  Bits owners_;  // once it is there, each missed pair has one of these values
  i32 num_rows_ = 0, next_review_ = kPeriod;

  // Each pair belongs to its rarer value. A row has few of those, so few lines need a look.
  void note_use(const u64* row) {
    if (++num_rows_ > kPeriod * kSampling && num_rows_ % kSampling) return;
    lacks_.resize(lattice_.num_values);
    for_bits(row, 0, lattice_.num_values, [&](i32 value) { --lacks_[value]; });
    if (num_rows_ < next_review_) return;
    next_review_ += std::max(kPeriod, num_rows_ / kSampling);
    Bits commoner(lattice_.words);
    owners_ = commoner;
    for (i32 value : ascending(lacks_)) {
      if (degree[value] &&
          count_common(bits.data() + lattice_.start(value), commoner.data(), 0, lattice_.words))
        put(owners_.data(), value);
      else
        put(commoner.data(), value);
    }
    work += i64(bits.size());
  }

  void lower(u32 line, i32 count) {
    for (i32 member : lattice_.members(line)) degree[member] -= count;
  }
};

}  // namespace dtk

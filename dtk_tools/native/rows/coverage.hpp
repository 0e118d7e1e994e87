// Which tuples some rows cover, and what a value in a row is worth. There is no counter for each
// tuple of the lattice: only a bit for "in no row" and one for "in exactly one". When a value
// leaves a row, the few other rows that share its lines show which tuples are now down to one.
#pragma once

#include "rows/census.hpp"
#include "rows/shortcuts.hpp"

namespace dtk {

class Coverage {
 public:
  // Takes over the bits of a census that has ended.
  explicit Coverage(Census& census)
      : covered(std::accumulate(census.gains.begin(), census.gains.end(), u64{0})),
        shape_(census.shape),
        layout_(*shape_.layout),
        lattice_(layout_.lattice),
        words_(layout_.row_words()),
        holder_words_(words_for(census.num_rows)),
        cells_(std::move(census.cells)),
        holders_(std::move(census.holders)),
        held_{std::move(census.held[kNever]), std::move(census.held[kOnce])},
        num_missed_(census.num_missed),
        hot_(lattice_.num_lines),
        listed_(layout_.listed.size()),
        listed_missed_(layout_.listed.size()),
        left_(lattice_.words),
        met_(lattice_.words),
        lone_(layout_.num_shown) {
    for (i32 line = 0; line < lattice_.num_lines; ++line) {
      const auto has_any = [&](const Bits& bits) {
        const u64* own = bits.data() + lattice_.start(line);
        return std::any_of(own, own + lattice_.words, [](u64 word) { return word; });
      };
      needed_.push_back(has_any(shape_.wanted));
      if (has_any(held_[kNever])) hot_.insert(line);
    }
    const double usual = lattice_.strength ? double(layout_.unit) : shape_.weights.mean();
    for (i32 at = 0; at < len(listed_); ++at) {
      listed_[at].count = census.listed_counts[at];
      if (shape_.weights[at] == 0) continue;
      const double score = std::round(row_tuning::kUnit * double(shape_.weights[at]) / usual);
      listed_[at].base = listed_[at].score = i32(std::clamp(score, 1.0, 1e6));
      if (listed_[at].count == 0) listed_missed_.insert(at);
    }
    for (i32 value = 0; value < lattice_.num_values; ++value)
      keys_.push_back(u32(mixed(value + 1)));
    size_t size = 1024;
    while (size < std::min<u64>(8 * shape_.lattice_size, 1 << 20)) size *= 2;
    stress_.resize(size);
  }

  u64 covered;
  i64 work = 0;  // in ticks

  i32 num_rows() const { return i32(cells_.size() / std::max(1, words_)); }
  const u64* row(i32 at) const { return cells_.data() + size_t(at) * words_; }
  Bits copy_of(i32 at) const { return Bits(row(at), row(at) + words_); }
  const u64* holders(i32 value) const { return holders_.data() + size_t(value) * holder_words_; }
  i64 num_missed() const { return num_missed_ + len(listed_missed_.items()); }

  // The last row takes its place.
  void erase(i32 at) {
    const Bits values = copy_of(at), last = copy_of(num_rows() - 1);
    for_bits(values.data(), 0, layout_.num_values(), [&](i32 value) { remove(at, value); });
    if (at != num_rows() - 1) {
      for_bits(last.data(), 0, layout_.num_values(), [&](i32 value) {
        toggle_holder(value, num_rows() - 1);
        toggle_holder(value, at);
      });
      std::copy(last.begin(), last.end(), cells_.data() + size_t(at) * words_);
    }
    cells_.resize(cells_.size() - words_);
    lone_.move_last_to(at);
  }

  // The score of the tuples of `value` with others from the set that are held so often.
  i64 worth(Held held, i32 value, const u64* set) {
    i64 sum = 0;
    if (value < lattice_.num_values && lattice_.strength == 2) {
      if (held == kNever ? hot_.has(value) : needed_[value])
        sum = score(held, {u32(value), 0}, set);
    } else if (value < lattice_.num_values && held == kNever && few_.whole) {
      sum = score_few(value, set);
    } else if (value < lattice_.num_values) {
      lattice_.lines_with(value, set, lines_);
      for (const auto& line : lines_) sum += score(held, line, set);
    }
    if (listed_.empty()) return sum;
    for (i32 at : layout_.listed_with[value])
      if (listed_[at].count == held && has_others(set, at, value)) sum += listed_[at].score;
    work += row_ticks::kListedTuple * layout_.listed_with[value].size();
    return sum;
  }

  // What the row would lose without its value, or somewhat less if that is quicker to tell.
  i64 least_loss(i32 at, i32 value) {
    if (lattice_.strength < 3 || value >= lattice_.num_values) return worth(kOnce, value, row(at));
    i32& count = lone_.of(at, layout_.column_of[value], num_rows());
    if (count < 0) {
      count = 0;
      lattice_.lines_with(value, row(at), lines_);
      for (const auto& line : lines_)
        count += count_common(held_[kOnce].data() + lattice_.start(line.at), row(at), line.from,
                              lattice_.words);
      work += len(lines_) * (row_ticks::kLine + lattice_.words);
    }
    work += row_ticks::kValue;
    return i64{row_tuning::kUnit} * count;
  }

  void change(i32 at, i32 from, i32 to) {
    remove(at, from);
    add(at, to);
  }

  // The weight that no other row covers.
  u64 alone(i32 at) {
    u64 count = 0, weight = 0;
    lattice_.lines_within(row(at), lines_);
    for (const auto& line : lines_)
      count += count_common(held_[kOnce].data() + lattice_.start(line.at), row(at), line.from,
                            lattice_.words);
    for (i32 tuple = 0; tuple < len(listed_); ++tuple)
      if (listed_[tuple].count == 1 && has_all(row(at), layout_.listed[tuple]))
        weight += shape_.weights[tuple];
    work += len(lines_) * (row_ticks::kLine + lattice_.words / 2) + len(listed_) +
            layout_.num_columns();
    return weight + count * layout_.unit;
  }

  // Some tuple must be missed. Returns its number if it is listed, or else -1.
  i32 pick_missed(Random& random, Ints& tuple) {
    if (lattice_.strength > 2 && !few_.whole && num_missed_ <= row_tuning::kFewMissed) {
      few_.collect(lattice_, held_[kNever], hot_.items());
      work += len(hot_.items()) * (row_ticks::kLine + lattice_.words);
    }
    if (i64(random.unit() * double(num_missed() - 1) + 0.5) >= num_missed_) {
      const i32 at = random.among(listed_missed_.items());
      tuple = layout_.listed[at].copy();
      return at;
    }
    if (few_.whole) {
      const auto first = few_.values.begin() + random.below(i32(num_missed_)) * lattice_.strength;
      tuple.assign(first, first + lattice_.strength);
      return -1;
    }
    for (;; work += row_ticks::kLine + lattice_.words) {
      const i32 line = random.among(hot_.items());
      const u64* bits = held_[kNever].data() + lattice_.start(line);
      if (const i32 value = any_common(bits, bits, lattice_.words, random); value >= 0) {
        lattice_.complete(line, value, tuple);
        return -1;
      }
      hot_.erase(line);
    }
  }

  // Makes a tuple count for more, until `relax`. Tuples of the lattice share their stress by a
  // hash, which can only mislead a move.
  void stress(const Ints& tuple, i32 number, i32 times) {
    stressed_ = true;
    if (number >= 0) {
      listed_[number].score = i32(std::min<i64>(
          listed_[number].score + i64(listed_[number].base + 3) / 4 * times, 1 << 28));
      return;
    }
    u32 key = 0;
    for (i32 value : tuple) key += keys_[value];
    if ((stress_[key & (stress_.size() - 1)] += times) >= 0xf000) fade();
  }
  void fade() {
    for (auto& stress : stress_) stress /= 2;
    for (Listed& tuple : listed_) tuple.score -= (tuple.score - tuple.base + 1) / 2;
    work += i64(stress_.size()) / 8 + len(listed_);
  }
  void relax() {
    if (!stressed_) return;
    std::fill(stress_.begin(), stress_.end(), 0);
    for (Listed& tuple : listed_) tuple.score = tuple.base;
    stressed_ = false;
  }

 private:
  struct Listed {
    i32 count = 0, base = 0, score = 0;
  };
  const RowShape& shape_;
  const RowLayout& layout_;
  const Lattice& lattice_;
  const i32 words_, holder_words_;
  Bits cells_, holders_, held_[2];
  i64 num_missed_;
  IndexSet hot_;            // each missed tuple is in one of these lines, and a pair in two
  std::vector<u8> needed_;  // whether a line has a wanted tuple
  std::vector<Listed> listed_;
  IndexSet listed_missed_;
  std::vector<u32> keys_;
  std::vector<std::uint16_t> stress_;
  bool stressed_ = false;
  Lattice::Lines lines_;
  Bits left_, met_;
  Ints tuple_;
  LoneCounts lone_;
  FewMissed few_;
  i32 changing_ = 0;  // the row

  bool matters(i32 value) const {
    return value < lattice_.num_values && (lattice_.strength != 2 || needed_[value]);
  }
  void toggle_holder(i32 value, i32 at) {
    flip(holders_.data() + size_t(value) * holder_words_, at);
  }
  void gained(i64 count) {
    num_missed_ -= count;
    covered += u64(count) * layout_.unit;
  }
  bool has_others(const u64* set, i32 tuple, i32 value) const {
    for (i32 other : layout_.listed[tuple])
      if (other != value && !has(set, other)) return false;
    return true;
  }

  i64 score(Held held, Lattice::Line line, const u64* set) {
    const u64* bits = held_[held].data() + lattice_.start(line.at);
    const i32 count = count_common(bits, set, line.from, lattice_.words);
    work += row_ticks::kLine + lattice_.words - line.from / 64;
    if (!stressed_ || count == 0) return row_tuning::kUnit * count;
    u32 key = 0;
    for (i32 member : lattice_.members(line.at)) key += keys_[member];
    i64 stress = 0;
    u64 mask = from_bit(line.from);
    for (i32 word = line.from / 64; word < lattice_.words; ++word, mask = ~u64{0})
      for_ones(bits[word] & set[word] & mask, word,
               [&](i32 value) { stress += stress_[(key + keys_[value]) & (stress_.size() - 1)]; });
    work += lattice_.words + 3 * count;
    return row_tuning::kUnit * count + row_tuning::kStress * stress;
  }

  i64 score_few(i32 value, const u64* set) {
    i64 sum = 0;
    for (size_t at = 0; at < few_.values.size(); at += lattice_.strength) {
      const Span tuple{few_.values.data() + at, few_.values.data() + at + lattice_.strength};
      if (std::find(tuple.begin(), tuple.end(), value) == tuple.end()) continue;
      u32 key = 0;
      bool fits = true;
      for (i32 member : tuple) {
        fits &= member == value || has(set, member);
        key += keys_[member];
      }
      if (fits)
        sum += row_tuning::kUnit + row_tuning::kStress * stress_[key & (stress_.size() - 1)];
    }
    work += row_ticks::kLine + len(few_.values);
    return sum;
  }

  // Of tuple_, which has just been flipped.
  void note(Held held) {
    if (held == kNever) return few_.note(tuple_, lattice_.holds(held_[held], tuple_));
    if (!lone_.knows_any()) return;
    i32 owner = changing_;
    for (i32 word = 0; word < holder_words_; ++word) {
      u64 rows = ~u64{0};
      for (i32 value : tuple_) rows &= holders(value)[word];
      if (rows) owner = 64 * word + __builtin_ctzll(rows);
    }
    const i32 by = lattice_.holds(held_[held], tuple_) ? 1 : -1;
    for (i32 value : tuple_) lone_.add(owner, layout_.column_of[value], by);
    work += (row_ticks::kValue + holder_words_) * lattice_.strength;
  }

  // Flips the line's tuples with these values, in each of their lines. Returns how many.
  i32 toggle(Held held, u32 line, u64 values, i32 word) {
    if (!values) return 0;
    Bits& bits = held_[held];
    if (lattice_.strength == 2) {
      bits[lattice_.start(line) + word] ^= values;
      for_ones(values, word, [&](i32 value) { flip(bits.data() + lattice_.start(value), line); });
      work += row_ticks::kToggle / 4 * ones(values);
    } else {
      for_ones(values, word, [&](i32 value) {
        lattice_.complete(line, value, tuple_);
        lattice_.toggle(bits, tuple_);
        note(held);
      });
      work += row_ticks::kToggle * lattice_.strength * ones(values);
    }
    return ones(values);
  }

  void count_listed(i32 at, i32 by) {
    Listed& tuple = listed_[at];
    tuple.count += by;
    if (!tuple.base || tuple.count != (by > 0)) return;
    covered += by * shape_.weights[at];
    if (by > 0)
      listed_missed_.erase(at);
    else
      listed_missed_.insert(at);
  }

  void count_listed_with(i32 value, const u64* set, i32 by) {
    if (listed_.empty()) return;
    for (i32 at : layout_.listed_with[value])
      if (has_others(set, at, value)) count_listed(at, by);
    work += 2 * row_ticks::kListedTuple * layout_.listed_with[value].size();
  }

  void add(i32 at, i32 value) {
    changing_ = at;
    u64* own = cells_.data() + size_t(at) * words_;
    lines_.clear();
    if (matters(value)) lattice_.lines_with(value, own, lines_);
    for (const auto& line : lines_) {
      const size_t start = lattice_.start(line.at);
      u64 mask = from_bit(line.from);
      for (i32 word = line.from / 64; word < lattice_.words; ++word, mask = ~u64{0}) {
        const u64 first = held_[kNever][start + word] & own[word] & mask;
        toggle(kOnce, line.at, first | (held_[kOnce][start + word] & own[word] & mask), word);
        gained(toggle(kNever, line.at, first, word));
      }
    }
    work += row_ticks::kChange + len(lines_) * (row_ticks::kLine + 2 * lattice_.words);
    count_listed_with(value, own, 1);
    put(own, value);
    toggle_holder(value, at);
  }

  void remove(i32 at, i32 value) {
    changing_ = at;
    u64* own = cells_.data() + size_t(at) * words_;
    take(own, value);
    toggle_holder(value, at);
    count_listed_with(value, own, -1);
    lines_.clear();
    if (matters(value)) lattice_.lines_with(value, own, lines_);
    for (const auto& line : lines_) {
      const size_t start = lattice_.start(line.at);
      u64 mask = from_bit(line.from), any = 0;
      for (i32 word = line.from / 64; word < lattice_.words; ++word, mask = ~u64{0}) {
        const u64 had = shape_.wanted[start + word] & own[word] & mask,
                  lost = had & held_[kOnce][start + word];
        any |= left_[word] = had ^ lost;
        met_[word] = 0;
        if (!lost) continue;
        toggle(kOnce, line.at, lost, word);
        gained(-toggle(kNever, line.at, lost, word));
        hot_.insert(i32(line.at));
        if (lattice_.strength == 2) for_ones(lost, word, [&](i32 other) { hot_.insert(other); });
      }
      if (!any || !keep_those_held_once(line)) continue;
      for (i32 word = line.from / 64; word < lattice_.words; ++word)
        toggle(kOnce, line.at, left_[word], word);
    }
    work += row_ticks::kChange + len(lines_) * (2 * row_ticks::kLine + 2 * lattice_.words);
  }

  // Takes out of left_ the values that two rows of the line have. False if that is all of them.
  bool keep_those_held_once(Lattice::Line line) {
    i32 first = line.from / 64, last = lattice_.words;
    u64* __restrict const left = left_.data();
    u64* __restrict const met = met_.data();
    for (i32 word = 0; word < holder_words_; ++word) {
      u64 rows = ~u64{0};
      for (i32 member : lattice_.members(line.at)) rows &= holders(member)[word];
      for (; rows; rows &= rows - 1) {
        const u64* __restrict const other = row(64 * word + __builtin_ctzll(rows));
        u64 any = 0;
        for (i32 at = first; at < last; ++at) {
          any |= left[at] &= ~(other[at] & met[at]);
          met[at] |= other[at];
        }
        work += 3 + row_ticks::kWord * (last - first);
        if (!any) return false;
        while (!left[first]) ++first;
        while (!left[last - 1]) --last;
      }
    }
    return true;
  }
};

}  // namespace dtk

// Finds the wanted tuples that some rows have never or once, and what each row adds. It goes line
// by line, and leaves a line once all of it is held twice. A pair is looked at from its rarer value
// alone, which has few rows, and copied to the other's line at the end.
#pragma once

#include "rows/row_shape.hpp"

namespace dtk {

enum Held { kNever, kOnce };

class Census {
 public:
  // The shape must outlive this.
  Census(const RowShape& shape, Bits rows)
      : shape(shape),
        cells(std::move(rows)),
        num_rows(i32(cells.size() / std::max(1, shape.layout->row_words()))),
        num_missed(i64(shape.lattice_size)),
        gains(num_rows),
        layout_(*shape.layout),
        lattice_(layout_.lattice),
        holder_words_(words_for(num_rows)),
        open_(lattice_.words) {}

  const RowShape& shape;
  Bits cells;  // of one row after another
  const i32 num_rows;
  // The rest is there once `run` has ended.
  Bits holders, held[2];
  i64 num_missed;  // in the lattice
  Ints listed_counts;
  std::vector<u64> gains;

  bool run(Budget& budget) {
    if (!std::exchange(begun_, true)) begin();
    const auto goes_on = [&] { return budget.spend(std::exchange(work_, 0)); };
    for (; line_ < lattice_.num_lines; ++line_) {
      if (!goes_on()) return false;
      count_line(by_frequency_.empty() ? line_ : by_frequency_[line_]);
    }
    for (; lattice_.strength == 2 && mirrored_ < lattice_.words; ++mirrored_) {
      if (!goes_on()) return false;
      for (Bits& bits : held) mirror(bits, mirrored_);
    }
    weigh_gains();
    while (len(listed_counts) < layout_.listed.size()) {
      count_listed();
      if (!goes_on()) return false;
    }
    goes_on();
    return true;
  }

  // Up to about `most` of the tuples that at most one row has.
  Ragged rare_tuples(i32 most, u64 seed) const {
    i64 count = 0;
    for (u64 word : held[kOnce]) count += ones(word);
    count = count / std::max(1, lattice_.strength) + num_missed;
    for (i32 holding : listed_counts) count += holding <= 1;
    Random random(seed);
    const auto is_drawn = [&] { return random.unit() * double(count) <= most; };
    Ragged out;
    Ints tuple;
    for (i32 line = 0; line < lattice_.num_lines; ++line)
      for (const Bits& bits : held)
        for_bits(bits.data() + lattice_.start(line), lattice_.members(line).end()[-1] + 1,
                 lattice_.num_values, [&](i32 value) {
                   if (!is_drawn()) return;
                   lattice_.complete(line, value, tuple);
                   out.push(tuple);
                 });
    for (i32 at = 0; at < len(listed_counts); ++at)
      if (shape.weights[at] && listed_counts[at] <= 1 && is_drawn()) out.push(layout_.listed[at]);
    return out;
  }

 private:
  // A word of a line in which some tuple is not yet held twice.
  struct Open {
    u64 never, once;
    i32 word;
  };
  const RowLayout& layout_;
  const Lattice& lattice_;
  const i32 holder_words_;
  std::vector<Open> open_;
  Ints by_frequency_;
  Bits commoner_;
  bool begun_ = false, weighed_ = false;
  i32 line_ = 0, mirrored_ = 0;
  i64 work_ = 0;

  const u64* row(i32 at) const { return cells.data() + size_t(at) * layout_.row_words(); }
  u64 rows_with(Span values, i32 word) const {
    u64 rows = ~u64{0};
    for (i32 value : values) rows &= holders[size_t(value) * holder_words_ + word];
    return rows;
  }

  void begin() {
    holders = columns_of(num_rows, layout_.num_values(), [&](i32 at) { return row(at); });
    for (Bits& bits : held) bits.resize(lattice_.size());
    commoner_.assign(lattice_.words, ~u64{0});
    work_ += row_ticks::kToggle * i64(holders.size()) + 2 * i64(lattice_.size());
    if (lattice_.strength != 2) return;
    Ints frequency;
    for (i32 value = 0; value < lattice_.num_values; ++value) {
      const u64* rows = holders.data() + size_t(value) * holder_words_;
      frequency.push_back(count_common(rows, rows, 0, holder_words_));
    }
    by_frequency_ = ascending(frequency);
  }

  void count_line(i32 line) {
    const size_t start = lattice_.start(line);
    if (lattice_.strength == 2) take(commoner_.data(), line);
    Open *const first = open_.data(), *last = first;
    for (i32 word = 0; word < lattice_.words; ++word)
      if (const u64 wanted = shape.wanted[start + word] & commoner_[word])
        *last++ = {wanted, 0, word};
    for (i32 word = 0; word < holder_words_ && last != first; ++word)
      for (u64 rows = rows_with(lattice_.members(line), word); rows && last != first;
           rows &= rows - 1) {
        const i32 at = 64 * word + __builtin_ctzll(rows);
        work_ += row_ticks::kLine + row_ticks::kCountedWord * (last - first);
        last = meet(at, first, last);
      }
    for (const Open* open = first; open != last; ++open) {
      held[kNever][start + open->word] = open->never;
      held[kOnce][start + open->word] = open->once;
    }
    work_ += row_ticks::kLine + 2 * lattice_.words + holder_words_;
  }

  // Returns the end of the words that stay open.
  Open* meet(i32 at, Open* first, const Open* last) {
    const u64* own = row(at);
    Open* kept = first;
    i32 count = 0;
    for (; first != last; ++first) {
      const u64 values = own[first->word], fresh = first->never & values;
      const Open now{first->never ^ fresh, (first->once & ~values) | fresh, first->word};
      count += ones(fresh);
      *kept = now;
      kept += (now.never | now.once) != 0;
    }
    gains[at] += count;
    return kept;
  }

  // Joins the squares in one band of 64 lines, up to the diagonal, with their images.
  void mirror(Bits& bits, i32 band) {
    const auto add_image = [&](BitSquare& square, i32 lines, i32 word) {
      if (!square.any()) return;
      square.transpose();
      for (i32 at = 0; at < std::min(64, lattice_.num_lines - 64 * lines); ++at)
        bits[lattice_.start(64 * lines + at) + word] |= square.lines[at];
      work_ += row_ticks::kSquare;
    };
    const auto square_at = [&](i32 lines, i32 word) {
      BitSquare square;
      for (i32 at = 0; at < std::min(64, lattice_.num_lines - 64 * lines); ++at)
        square.lines[at] = bits[lattice_.start(64 * lines + at) + word];
      work_ += row_ticks::kSquare / 2;
      return square;
    };
    for (i32 word = 0; word <= band; ++word) {
      BitSquare below = square_at(band, word), above = square_at(word, band);
      add_image(below, word, band);
      add_image(above, band, word);
    }
  }

  void weigh_gains() {
    if (std::exchange(weighed_, true)) return;
    for (u64& gain : gains) {
      if (lattice_.strength > 2) gain /= lattice_.strength;
      num_missed -= i64(gain);
      gain *= layout_.unit;
    }
    if (num_rows) gains[0] += layout_.constant;
  }

  void count_listed() {
    const i32 tuple = len(listed_counts);
    i32 count = 0;
    for (i32 word = 0; word < holder_words_; ++word) {
      const u64 rows = rows_with(layout_.listed[tuple], word);
      if (rows && !count) gains[64 * word + __builtin_ctzll(rows)] += shape.weights[tuple];
      count += ones(rows);
    }
    listed_counts.push_back(count);
    work_ += row_ticks::kValue + row_ticks::kListedTuple * holder_words_;
  }
};

}  // namespace dtk

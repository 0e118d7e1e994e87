// The tuples that one new column makes with earlier ones, a bit each. Each set of earlier columns
// has a table, in which a cell has the bits of the new column's values. Tables that differ only in
// their last column are a group, and share most of the work of finding a row's cell.
#pragma once

#include "rows/draft.hpp"

namespace dtk {

class ColumnTables {
 public:
  struct Table {
    u32 first;  // cell
    i32 last;   // column
    u32 left;   // bits
    u32 wanted;
  };
  struct Group {
    u32 columns, size;  // where they are listed, and the cells that they make
    u32 begin, end;     // of the tables
  };

  // Tables have `size` of the `earlier` columns, at least one. The new one has 64 values at most.
  ColumnTables(const RowLayout& layout, const Draft& draft, Ints earlier, i32 size, i32 column)
      : layout_(layout),
        draft_(draft),
        earlier_(std::move(earlier)),
        next_(count_up(size - 1)),
        depth_(size - 1),
        all_(~u64{0} >> (64 - layout.level(column))),
        beside_(layout.shown_values()) {
    while (1 << shift_ < layout.level(column)) ++shift_;
    for (u32 byte = 1; byte < 256; ++byte) spread_[byte] = spread_[byte / 2] << 8 | (byte & 1);
    for (i32 value = 0; value < len(beside_); ++value)
      for_bits(draft.beside(value), layout.first[column], layout.first[column + 1], [&](i32 own) {
        beside_[value] |= u64{has(draft.beside(own), value)} << (own - layout.first[column]);
      });
  }

  std::vector<Table> tables;
  std::vector<Group> groups;  // of the tables that may have bits left
  i64 work = 0;

  // Adds a group, with all tuples but those that hold an impossible pair. False after the last.
  bool grow() {
    Group group{u32(columns_.size()), 1, u32(tables.size()), 0};
    for (i32 at : next_) {
      columns_.push_back(earlier_[at]);
      group.size *= layout_.level(earlier_[at]);
    }
    u32 stride = group.size;
    for (i32 at : next_) strides_.push_back(i32(stride /= layout_.level(earlier_[at])));
    for (i32 at = depth_ ? next_.back() + 1 : 0; at < len(earlier_); ++at) {
      tables.push_back({num_cells_, earlier_[at], 0, 0});
      num_cells_ += group.size * layout_.level(earlier_[at]);
    }
    group.end = u32(tables.size());
    bits_.resize((size_t(num_cells_) << shift_) / 64 + 1);
    allowed_.assign(size_t(depth_ + 1) * words_for(len(beside_)), ~u64{0});
    fill(group, 0, 0, all_);
    groups.push_back(group);
    i32 at = depth_ - 1;
    while (at >= 0 && next_[at] == len(earlier_) - 1 - depth_ + at) --at;
    if (at >= 0) std::iota(next_.begin() + at, next_.end(), next_[at] + 1);
    return at >= 0;
  }

  // Notes the cells of a row that have bits left, and adds up how many each value has.
  void look(const Draft::Cell* row, u32* gains) {
    const i32 count = locate(row), shift = shift_;
    const u64 *const bits = bits_.data(), all = all_;
    Hit* const hits = hits_.data();
    i32 kept = 0;
    for (i32 at = 0; at < count; ++at) {
      const size_t place = size_t(hits[at].cell) << shift;
      const u64 own = bits[place / 64] >> (place % 64) & all;
      hits[kept] = {hits[at].cell, hits[at].table, own};
      kept += own != 0;
    }
    num_hits_ = kept;
    // Eight counters of a byte each in one word.
    for (i32 low = 0; low < 64 && all >> low; low += 8)
      for (i32 first = 0; first < kept; first += 255) {
        u64 sums = 0;
        for (i32 at = first, end = std::min(kept, first + 255); at < end; ++at)
          sums += spread_[u8(hits[at].bits >> low)];
        for (i32 at = 0; at < 8; ++at) gains[low + at] += u8(sums >> 8 * at);
      }
    work += row_ticks::kTable * count + row_ticks::kTableHit * kept;
  }

  // After `look`: the row takes the value.
  void cover(i32 value) {
    Hit* const hits = hits_.data();
    i32 kept = 0;
    for (i32 at = 0, count = num_hits_; at < count; ++at) {
      hits[kept] = hits[at];
      kept += hits[at].bits >> value & 1;
    }
    for (i32 at = 0; at < kept; ++at) strike(tables[hits[at].table], hits[at].cell, value);
  }

  u64 bits(u32 cell) const {
    const size_t place = size_t(cell) << shift_;
    return bits_[place / 64] >> (place % 64) & all_;
  }

  void strike(Table& table, u32 cell, i32 value) {
    const size_t place = (size_t(cell) << shift_) + value;
    const u64 bit = bits_[place / 64] >> (place % 64) & 1;
    bits_[place / 64] ^= bit << (place % 64);
    table.left -= u32(bit);
    num_done_ += bit & (table.left == 0);
  }

  // The first cell from `cell` on that has bits. There must be one.
  u32 next_cell(u32 cell) {
    size_t word = (size_t(cell) << shift_) / 64;
    u64 found = bits_[word] & from_bit(u32((size_t(cell) << shift_) % 64));
    for (; !found; ++work) found = bits_[++word];
    return u32((64 * word + __builtin_ctzll(found)) >> shift_);
  }

  // The values of a cell, those that change least from one cell to the next first.
  void values_of(const Group& group, const Table& table, u32 cell, Ints& values) const {
    values.resize(depth_ + 1);
    cell -= table.first;
    values[0] = layout_.first[table.last] + i32(cell / group.size);
    cell %= group.size;
    for (i32 at = depth_; at--;) {
      const i32 column = columns_[group.columns + at], level = layout_.level(column);
      values[at + 1] = layout_.first[column] + i32(cell % level);
      cell /= level;
    }
  }

  // Once enough tables are done, or in any case if `now`, they leave the groups through `retire`.
  template <class Retire>
  void thin(bool now, Retire retire) {
    if (!now && 8 * num_done_ <= tables.size()) return;
    u32 kept = 0;
    for (Group& group : groups) {
      const u32 begin = std::exchange(group.begin, kept);
      for (u32 at = begin; at < group.end; ++at)
        if (tables[at].left)
          tables[kept++] = tables[at];
        else
          retire(tables[at].wanted);
      group.end = kept;
    }
    work += row_ticks::kTable * i64(tables.size());
    tables.resize(kept);
    drop_if(groups, [](const Group& group) { return group.begin == group.end; });
    num_done_ = 0;
  }

 private:
  struct Hit {
    u32 cell, table;
    u64 bits;
  };
  const RowLayout& layout_;
  const Draft& draft_;
  const Ints earlier_;
  Ints next_, columns_, strides_;
  u64 spread_[256] = {};
  const i32 depth_;
  const u64 all_;
  Bits beside_;  // for each value, those of the new column that it allows
  Bits bits_, allowed_;
  std::vector<Hit> hits_;
  i32 shift_ = 0, num_hits_ = 0;
  u32 num_cells_ = 0;
  size_t num_done_ = 0;

  // Lists the row's cell in each table where it has one. Returns how many.
  i32 locate(const Draft::Cell* row) {
    if (hits_.size() <= tables.size()) hits_.resize(tables.size() + 1);
    const Table* const all = tables.data();
    const i32 *const columns = columns_.data(), *const strides = strides_.data(), depth = depth_;
    Hit* hit = hits_.data();
    for (const auto [first, size, begin, end] : groups) {
      u32 within = 0;
      i32 signs = 0;
      for (u32 at = first; at < first + depth; ++at) {
        within += u32(row[columns[at]]) * strides[at];
        signs |= row[columns[at]];
      }
      for (u32 at = signs < 0 ? end : begin; at < end; ++at) {
        const i32 value = row[all[at].last];
        hit->cell = all[at].first + within + size * u32(value);
        hit->table = at;
        hit += value >= 0;
      }
    }
    work += row_ticks::kTableGroup * i64(groups.size());
    return i32(hit - hits_.data());
  }

  void fill(const Group& group, i32 depth, u32 within, u64 open) {
    const i32 words = words_for(len(beside_));
    u64* const allowed = &allowed_[size_t(depth) * words];
    if (depth == depth_) return fill_tables(group, within, open, allowed);
    const i32 column = columns_[group.columns + depth], level = layout_.level(column);
    for (i32 at = 0, value = layout_.first[column]; at < level; ++at, ++value) {
      if (!has(allowed, value)) continue;
      for (i32 word = 0; word < words; ++word)
        allowed[words + word] = allowed[word] & draft_.beside(value)[word];
      work += row_ticks::kValue + words;
      fill(group, depth + 1, within * level + at, open & beside_[value]);
    }
  }

  void fill_tables(const Group& group, u32 within, u64 open, const u64* allowed) {
    for (u32 at = group.begin; open && at < group.end; ++at) {
      Table& table = tables[at];
      size_t place = size_t(table.first + within) << shift_;
      const i32 first = layout_.first[table.last], end = layout_.first[table.last + 1];
      u32 count = 0;
      for (i32 value = first; value < end; ++value, place += size_t(group.size) << shift_) {
        const u64 own = open & beside_[value] & -u64{has(allowed, value)};
        bits_[place / 64] |= own << (place % 64);
        count += ones(own);
      }
      table.left += count;
      work += row_ticks::kTable * (end - first);
    }
  }
};

}  // namespace dtk

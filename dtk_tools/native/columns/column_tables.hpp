// The tuples that one new column makes with earlier ones, a bit each. Each set of earlier columns
// has a table, in which a cell has the bits of the new column's values. Tables that differ only in
// their last column are a group, and share most of the work of finding a row's cell.
#pragma once

#include "columns/draft.hpp"

namespace dtk {

// The tuples of a family that have the new column, and `size` of the `earlier` ones.
struct Demand {
  const Family* family;
  const Ints* earlier;
  i32 size;
};

// Of the tuples that are done with.
struct Counts {
  u64 valid = 0, covered = 0;        // with those that existing rows have
  u64 largest_table = 0, reach = 0;  // without: the most in one table, and the most in k rows

  void add(const Counts& other) {
    valid += other.valid;
    covered += other.covered;
    largest_table = std::max(largest_table, other.largest_table);
    reach += other.reach;
  }
};

class alignas(64) ColumnTables {
 public:
  struct Slice {
    i32 first, count;  // of the new column's values, 64 at most
    double low, high;  // of the groups, which are spread evenly from 0 to 1
  };

  ColumnTables(const RowLayout& layout, const Scope& scope, const Draft& draft,
               const std::vector<Demand>& demands, Slice slice, i32 k)
      : layout_(layout),
        scope_(scope),
        draft_(draft),
        demands_(demands),
        slice_(slice),
        k_(k),
        none_(layout.num_columns()),
        all_(~u64{0} >> (64 - slice.count)),
        beside_(draft.num_values) {
    while (1 << shift_ < slice.count) ++shift_;
    for (u32 byte = 1; byte < 256; ++byte) spread_[byte] = spread_[byte / 2] << 8 | (byte & 1);
    for (i32 at = 0, own = slice.first; at < slice.count; ++at, ++own) {
      negative_ |= u64{scope.is_negative(own)} << at;
      for (i32 value = 0; value < len(beside_); ++value)
        beside_[value] |= u64{has(draft.beside.of(own), value) && has(draft.beside.of(value), own)}
                          << at;
    }
    next_ = count_up(std::max(0, demands[0].size - 1));
  }

  Counts counts;
  i64 work = 0;

  i32 size() const { return len(tables_); }

  // Adds groups, with all tuples but those that hold an impossible pair. False after the last.
  bool grow(i64 ticks) {
    for (ticks += work; demand_ < len(demands_) && work < ticks; ++work) {
      const Demand& demand = demands_[demand_];
      const double place = 0x1p-32 * (turn_ += 0x9e3779b9);
      if (slice_.low <= place && place < slice_.high) add_group(demand);
      if (!next_subset(next_, len(*demand.earlier) - 1) && ++demand_ < len(demands_))
        next_ = count_up(std::max(0, demands_[demand_].size - 1));
    }
    return demand_ < len(demands_);
  }

  // What is left now is what is wanted.
  void begin_rows() {
    for (Table& table : tables_) table.wanted = table.left;
    thin(true);
  }

  // Notes the cells of a row that have bits left, and counts how many each value has.
  void look(const Draft::Cell* row, bool is_positive) {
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
    if (!is_positive) keep_negative(row);
    std::fill_n(gains_, (slice_.count + 7) & ~7, 0);
    // Eight counters of a byte each in one word.
    for (i32 low = 0; low < 64 && all >> low; low += 8)
      for (i32 first = 0; first < kept; first += 255) {
        u64 sums = 0;
        for (i32 at = first, end = std::min(kept, first + 255); at < end; ++at)
          sums += spread_[u8(hits[at].bits >> low)];
        for (i32 at = 0; at < 8; ++at) gains_[low + at] += u8(sums >> 8 * at);
      }
    work += column_ticks::kTable * count + column_ticks::kTableHit * kept;
  }

  void add_gains(u32* gains, i32 first) const {
    for (i32 at = 0; at < slice_.count; ++at) gains[slice_.first - first + at] += gains_[at];
  }

  // After `look`: the row takes the value, or none if that is -1.
  void cover(i32 value) {
    const i32 place = value - slice_.first, count = std::exchange(num_hits_, 0);
    if (place < 0 || place >= slice_.count) return;
    Hit* const hits = hits_.data();
    i32 kept = 0;
    for (i32 at = 0; at < count; ++at) {
      hits[kept] = hits[at];
      kept += hits[at].bits >> place & 1;
    }
    for (i32 at = 0; at < kept; ++at) strike(tables_[hits[at].table], hits[at].cell, place);
    counts.covered += kept;
  }

  // Once enough tables are done, or in any case if `now`, they leave the groups.
  void thin(bool now) {
    if (!now && 8 * num_done_ <= tables_.size()) return;
    u32 kept = 0;
    for (Group& group : groups_) {
      const u32 begin = std::exchange(group.begin, kept);
      for (u32 at = begin; at < group.end; ++at)
        if (tables_[at].left) {
          tables_[kept++] = tables_[at];
        } else {
          counts.largest_table = std::max<u64>(counts.largest_table, tables_[at].wanted);
          counts.reach += std::min<u64>(tables_[at].wanted, k_);
        }
      group.end = kept;
    }
    work += column_ticks::kTable * i64(tables_.size());
    tables_.resize(kept);
    drop_if(groups_, [](const Group& group) { return group.begin == group.end; });
    num_done_ = 0;
  }

  // After `thin(true)`: takes out a tuple that is left, with the values that change least first.
  // False after the last.
  bool next(Ints& tuple) {
    while (table_ < tables_.size() && !tables_[table_].left) ++table_;
    if (table_ == tables_.size()) return false;
    while (groups_[group_].end <= table_) ++group_;
    const Group& group = groups_[group_];
    Table& table = tables_[table_];
    bit_ = std::max(bit_, size_t(table.first) << shift_);
    size_t word = bit_ / 64;
    u64 found = bits_[word] & from_bit(u32(bit_ % 64));
    for (; !found; ++work) found = bits_[++word];
    bit_ = 64 * word + __builtin_ctzll(found);
    u32 cell = u32(bit_ >> shift_);
    const i32 place = i32(bit_ - (size_t(cell) << shift_));
    strike(table, cell, place);
    cell -= table.first;
    tuple.assign(group.depth + 2, slice_.first + place);
    tuple[0] = layout_.first[table.last] + i32(cell / group.size);
    cell %= group.size;
    for (i32 at = group.depth; at--;) {
      const i32 column = columns_[group.columns + at], level = layout_.level(column);
      tuple[at + 1] = layout_.first[column] + i32(cell % level);
      cell /= level;
    }
    if (table.last == none_) tuple.erase(tuple.begin());
    return true;
  }

  // The tuple just taken out.
  void refute() {
    --tables_[table_].wanted;
    --counts.valid;
  }

 private:
  struct Table {
    u32 first;  // cell
    i32 last;   // column, or none_
    u32 left;   // bits
    u32 wanted;
  };
  struct Group {
    u32 columns, depth, size;  // where they are listed, how many, and the cells that they make
    u32 begin, end;            // of the tables
  };
  struct Hit {
    u32 cell, table;
    u64 bits;
  };
  const RowLayout& layout_;
  const Scope& scope_;
  const Draft& draft_;
  const std::vector<Demand>& demands_;
  const Slice slice_;
  const i32 k_, none_;
  std::vector<Table> tables_;
  std::vector<Group> groups_;  // of the tables that may have bits left
  Ints next_, columns_, strides_;
  u64 spread_[256] = {};
  u32 gains_[64] = {};
  const u64 all_;
  u64 negative_ = 0;
  Bits beside_;  // for each value, those of the new column that it allows
  Bits bits_, allowed_;
  std::vector<Hit> hits_;
  i32 shift_ = 0, num_hits_ = 0, demand_ = 0;
  u32 num_cells_ = 0, turn_ = 0;
  size_t num_done_ = 0, group_ = 0, table_ = 0, bit_ = 0;

  void add_group(const Demand& demand) {
    const Ints& earlier = *demand.earlier;
    Group group{u32(columns_.size()), u32(next_.size()), 1, u32(tables_.size()), 0};
    Ints all;
    for (i32 at : next_) {
      all.push_back(earlier[at]);
      columns_.push_back(earlier[at]);
      group.size *= layout_.level(earlier[at]);
    }
    u32 stride = group.size;
    for (i32 column : all) strides_.push_back(i32(stride /= layout_.level(column)));
    all.insert(all.end(), 2, layout_.column_of[slice_.first]);
    const auto add_table = [&](i32 last, i32 level) {
      if (demand.family->excludes(all)) return;
      tables_.push_back({num_cells_, last, 0, 0});
      num_cells_ += group.size * level;
    };
    if (!demand.size) add_table(none_, 1);
    for (i32 at = next_.empty() ? 0 : next_.back() + 1; demand.size && at < len(earlier); ++at)
      add_table(all.back() = earlier[at], layout_.level(earlier[at]));
    group.end = u32(tables_.size());
    bits_.resize((size_t(num_cells_) << shift_) / 64 + 1);
    allowed_.assign(size_t(group.depth + 1) * draft_.beside.words, ~u64{0});
    fill(group, 0, 0, all_);
    groups_.push_back(group);
  }

  void strike(Table& table, u32 cell, i32 place) {
    const size_t bit = (size_t(cell) << shift_) + place;
    bits_[bit / 64] ^= u64{1} << (bit % 64);
    num_done_ += --table.left == 0;
  }

  // Of the hits, the tuples that have a negative value.
  void keep_negative(const Draft::Cell* row) {
    const auto is_negative = [&](i32 column) {
      return column != none_ && scope_.is_negative(layout_.first[column] + row[column]);
    };
    const Group* group = groups_.data();
    for (i32 at = 0; at < num_hits_; ++at) {
      while (group->end <= hits_[at].table) ++group;
      const i32* const own = columns_.data() + group->columns;
      if (!is_negative(tables_[hits_[at].table].last) &&
          std::none_of(own, own + group->depth, is_negative))
        hits_[at].bits &= negative_;
    }
  }

  // Lists the row's cell in each table where it has one. Returns how many.
  i32 locate(const Draft::Cell* row) {
    if (hits_.size() <= tables_.size()) hits_.resize(tables_.size() + 1);
    const Table* const all = tables_.data();
    const i32 *const columns = columns_.data(), *const strides = strides_.data();
    Hit* hit = hits_.data();
    for (const auto [first, depth, size, begin, end] : groups_) {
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
    work += column_ticks::kTableGroup * i64(groups_.size());
    return i32(hit - hits_.data());
  }

  void fill(const Group& group, u32 depth, u32 within, u64 open) {
    const i32 words = draft_.beside.words;
    u64* const allowed = &allowed_[size_t(depth) * words];
    if (depth == group.depth) return fill_tables(group, within, open, allowed);
    const i32 column = columns_[group.columns + depth], level = layout_.level(column);
    for (i32 at = 0, value = layout_.first[column]; at < level; ++at, ++value) {
      if (!has(allowed, value)) continue;
      for (i32 word = 0; word < words; ++word)
        allowed[words + word] = allowed[word] & draft_.beside.of(value)[word];
      work += row_ticks::kValue + words;
      fill(group, depth + 1, within * level + at, open & beside_[value]);
    }
  }

  void fill_tables(const Group& group, u32 within, u64 open, const u64* allowed) {
    for (u32 at = group.begin; open && at < group.end; ++at) {
      Table& table = tables_[at];
      size_t place = size_t(table.first + within) << shift_;
      if (table.last == none_) {
        bits_[place / 64] |= open << (place % 64);
        counts.valid += table.left = ones(open);
        continue;
      }
      const i32 first = layout_.first[table.last], end = layout_.first[table.last + 1];
      u32 count = 0;
      for (i32 value = first; value < end; ++value, place += size_t(group.size) << shift_) {
        const u64 own = open & beside_[value] & -u64{has(allowed, value)};
        bits_[place / 64] |= own << (place % 64);
        count += ones(own);
      }
      table.left += count;
      counts.valid += count;
      work += column_ticks::kTable * (end - first);
    }
  }
};

}  // namespace dtk

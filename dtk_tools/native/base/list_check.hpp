// Counts the listed tuples that each row adds, as tuple_check.hpp does for all of one strength.
#pragma once

#include "base/formula.hpp"

namespace dtk {

class ListCheck {
 public:
  // Values are the first variables of each solution. The tuples must outlive this.
  ListCheck(const Solutions& solutions, const Ragged& tuples, i32 num_values)
      : tuples_(tuples), size_(num_values), words_(words_for(num_values)) {
    rows_.resize(size_t(len(solutions)) * words_);
    for (i32 at = 0; at < len(solutions); ++at)
      solutions.pack(at, size_, rows_.data() + size_t(at) * words_);
  }

  std::vector<u64> gains;
  std::string missed;  // '1' for each tuple that no row was seen to have

  void begin(const Ints& order) {
    holders_ = columns_of(len(order), size_,
                          [&](i32 at) { return rows_.data() + size_t(order[at]) * words_; });
    gains.assign(order.size(), 0);
    missed.assign(tuples_.size(), '1');
    next_ = 0;
  }

  // True once all is counted.
  bool run(Budget& budget) {
    const i32 row_words = words_for(len(gains));
    for (; next_ < tuples_.size() && budget.spend(kTicksPerValue); ++next_)
      for (i32 word = 0; word < row_words; ++word) {
        u64 rows = ~u64{0};
        for (i32 value : tuples_[next_]) rows &= holders_[size_t(value) * row_words + word];
        budget.used += kTicksPerValue * tuples_[next_].size();
        if (!rows) continue;
        ++gains[64 * word + __builtin_ctzll(rows)];
        missed[next_] = '0';
        break;
      }
    return next_ == tuples_.size();
  }

 private:
  static constexpr i64 kTicksPerValue = 1;
  const Ragged& tuples_;
  const i32 size_, words_;
  Bits rows_, holders_;
  i32 next_ = 0;
};

}  // namespace dtk

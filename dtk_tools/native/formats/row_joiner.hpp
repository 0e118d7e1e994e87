// Writes a test row from its solution: a piece of text for each true variable.
#pragma once

#include <stdexcept>

#include "base/bit_matrix.hpp"

namespace dtk {

class RowJoiner {
 public:
  // A row has one piece for each column. `order` has the columns as they are to be written.
  RowJoiner(const std::vector<std::string_view>& pieces, std::string_view separator, Ints order)
      : order_(std::move(order)), chosen_(pieces.size()), separator_(separator.size()) {
    for (std::string_view piece : pieces) {
      text_.append(piece).append(separator);
      starts_.push_back(text_.size());
    }
    text_.append(kShort, ' ');
    line_.resize(text_.size());
  }

  // It holds until the next call.
  std::string_view join(std::string_view solution) {
    i32* next = chosen_.data();
    for_true(solution.substr(0, chosen_.size()), [&](size_t value) { *next++ = i32(value); });
    if (next - chosen_.data() != len(order_)) throw std::invalid_argument("a solution is no row");
    const char* const text = text_.data();
    const size_t* const starts = starts_.data();
    char* end = line_.data();
    for (i32 column : order_) {
      const i32 value = chosen_[column];
      const size_t size = starts[value + 1] - starts[value];
      if (size <= kShort)
        std::memcpy(end, text + starts[value], kShort);
      else
        std::memcpy(end, text + starts[value], size);
      end += size;
    }
    return {line_.data(), order_.empty() ? 0 : size_t(end - line_.data()) - separator_};
  }

 private:
  static constexpr size_t kShort = 16;  // a copy of a fixed size needs no call
  const Ints order_;
  Ints chosen_;
  const size_t separator_;
  std::string text_, line_;
  std::vector<size_t> starts_{0};
};

inline Ints true_in_any(const std::vector<std::string_view>& solutions, i32 size) {
  Bits seen(words_for(size));
  for (std::string_view solution : solutions)
    for (size_t first = 0; first < std::min(solution.size(), size_t(size)); first += 64)
      seen[first / 64] |= packed_digits(solution, first);
  Ints places;
  for_bits(seen.data(), 0, size, [&](i32 place) { places.push_back(place); });
  return places;
}

}  // namespace dtk

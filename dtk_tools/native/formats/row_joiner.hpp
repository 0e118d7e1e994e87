// Writes a test row from its solution: a piece of text for each true variable.
#pragma once

#include <stdexcept>

#include "base/solutions.hpp"

namespace dtk {

class RowJoiner {
 public:
  // A row has one piece for each column. `order` has the columns as they are to be written.
  RowJoiner(const std::vector<std::string_view>& pieces, std::string_view separator, Ints order)
      : order_(std::move(order)),
        chosen_(pieces.size()),
        bits_(words_for(len(pieces))),
        separator_(separator.size()) {
    for (std::string_view piece : pieces) {
      text_.append(piece).append(separator);
      starts_.push_back(text_.size());
    }
    text_.append(kShort, ' ');
    line_.resize(text_.size());
  }

  i32 num_pieces() const { return len(chosen_); }

  // It holds until the next call.
  std::string_view join(const Solutions& solutions, i32 at) {
    i32* next = chosen_.data();
    solutions.pack(at, len(chosen_), bits_.data());
    for_bits(bits_.data(), 0, len(chosen_), [&](i32 value) { *next++ = value; });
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
  Bits bits_;
  const size_t separator_;
  std::string text_, line_;
  std::vector<size_t> starts_{0};
};

// The places below `size` that some solution has. Each must have `count` of them.
inline Ints true_in_any(const Solutions& solutions, i32 size, i32 count) {
  Bits seen(words_for(size)), own(seen);
  for (i32 at = 0; at < solutions.size(); ++at) {
    solutions.pack(at, size, own.data());
    if (count_common(own.data(), own.data(), 0, len(own)) != count)
      throw std::invalid_argument("a solution is no row");
    for (i32 word = 0; word < len(own); ++word) seen[word] |= own[word];
  }
  Ints places;
  for_bits(seen.data(), 0, size, [&](i32 place) { places.push_back(place); });
  return places;
}

}  // namespace dtk

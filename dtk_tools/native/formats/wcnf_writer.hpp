// Writes clauses as WCNF text, expanding them on the way so that k copies are never in memory.
#pragma once

#include <functional>

#include "base/formula.hpp"

namespace dtk {

class WcnfWriter {
 public:
  using Sink = std::function<void(std::string_view)>;

  explicit WcnfWriter(Sink sink) : sink_(std::move(sink)), buffer_(kChunk + 64) {
    at_ = buffer_.data();
    for (i32 n = 0; n < 10000; ++n)
      for (i32 place = 3, rest = n; place >= 0; --place, rest /= 10)
        quads_[4 * n + place] = char('0' + rest % 10);
  }

  // Each clause once for each of k copies, behind `mark`: the top weight, or "h".
  void hard(const Ragged& clauses, i32 num_vars, i32 k, const std::string& mark) {
    char padded[24] = {};
    const size_t width = mark.copy(padded, sizeof padded);
    for (i32 clause = 0; clause < clauses.size(); ++clause) {
      for (i32 copy = 0; copy < k; ++copy) {
        std::memcpy(at_, padded, sizeof padded);
        at_ += width;
        literals(clauses[clause], copy * num_vars);
        end_clause();
      }
    }
  }

  // Each soft clause once, with the literals of all k copies.
  void soft(const Formula& formula, i32 k) {
    for (i32 clause = 0; clause < formula.soft.size(); ++clause) {
      number(formula.weights[clause]);
      if (!formula.soft[clause].empty())
        for (i32 copy = 0; copy < k; ++copy)
          literals(formula.soft[clause], copy * formula.num_vars);
      end_clause();
    }
  }

  void line(u64 first, const Ints& rest) {
    number(first);
    literals({rest.data(), rest.data() + rest.size()}, 0);
    end_clause();
  }

  void flush() {
    sink_({buffer_.data(), size_t(at_ - buffer_.data())});
    at_ = buffer_.data();
  }

 private:
  static constexpr i64 kChunk = 1 << 18;
  Sink sink_;
  std::vector<char> buffer_;
  char* at_;
  char quads_[40004] = {};  // "0000" to "9999"

  void number(u64 value) {
    if (value < 10000) {
      const i32 zeros = (value < 1000) + (value < 100) + (value < 10);
      std::memcpy(at_, quads_ + 4 * value + zeros, 4);
      at_ += 4 - zeros;
      return;
    }
    number(value / 10000);
    std::memcpy(at_, quads_ + 4 * (value % 10000), 4);
    at_ += 4;
  }

  void literals(Span clause, i32 offset) {
    for (i32 literal : clause) {
      std::memcpy(at_, " -", 2);
      at_ += 1 + (literal < 0);
      number(u64(var_of(literal) + offset));
      if (at_ - buffer_.data() >= kChunk) flush();
    }
  }

  void end_clause() {
    std::memcpy(at_, " 0\n", 3);
    at_ += 3;
    if (at_ - buffer_.data() >= kChunk) flush();
  }
};

}  // namespace dtk

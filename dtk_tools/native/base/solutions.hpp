// The solutions of an answer, each held as its content: a clique as its vertices, a row as the bits
// of its values. Their variables come into being 64 solutions at a time.
#pragma once

#include <memory>

#include "base/bit_matrix.hpp"

namespace dtk {

// How items become variables.
struct Spelling {
  i32 num_vars = 0;
  std::string blank;  // the solution without items; if it is empty, all are false
  Ints flips;         // the variable that each item flips, or 0; if it is empty, item + 1
  // Variables that follow from others, which come earlier in this list or are not in it.
  Ints derived;
  Ragged inputs;
  bool needs_all = false;  // of its inputs, or else any

  i32 variable(i32 item) const { return flips.empty() ? item + 1 : flips[item]; }
  i32 num_items() const { return flips.empty() ? num_vars : len(flips); }
};

class Solutions {
 public:
  // `is_dense` ones hold a bit for each item, and the others a list.
  Solutions(std::shared_ptr<const Spelling> spelling, bool is_dense)
      : spelling_(std::move(spelling)),
        is_dense_(is_dense),
        words_(words_for(spelling_->num_items())),
        first_derived_(num_vars() + 1) {
    for (i32 var : spelling_->derived) first_derived_ = std::min(first_derived_, var);
    if (!is_dense || !spelling_->blank.empty()) return;
    direct_ = spelling_->flips.empty() ? num_vars() : 0;
    while (direct_ < spelling_->num_items() && spelling_->variable(direct_) == direct_ + 1)
      ++direct_;
  }

  i32 size() const { return size_; }
  i32 num_vars() const { return spelling_->num_vars; }

  void push_bits(const u64* items) {
    bits_.insert(bits_.end(), items, items + words_);
    ++size_;
  }
  void push_list(Ints items) {
    sort_unique(items);
    lists_.push(items);
    ++size_;
  }
  void reserve(size_t count) { bits_.reserve(is_dense_ * count * words_); }

  // The true variables of each, ascending, if they are held just so.
  std::optional<Ragged> as_lists() const {
    if (is_dense_ || !spelling_->blank.empty() || !spelling_->derived.empty()) return std::nullopt;
    Ragged out;
    for (i32 at = 0; at < size_; ++at) out.push(true_variables(at, num_vars(), true));
    return out;
  }

  Solutions selected(const Ints& order) const {
    Solutions out(spelling_, is_dense_);
    out.reserve(order.size());
    for (i32 at : order) is_dense_ ? out.push_bits(bits(at)) : out.push_list(lists_[at].copy());
    return out;
  }

  // Bit j of values[x] becomes variable x of solution first + j, for up to 64 of them.
  void load(i32 first, i32 count, Bits& values) const {
    const Spelling& spelling = *spelling_;
    values.assign(size_t(num_vars()) + 65, 0);
    for_true(spelling.blank, [&](size_t at) { values[at + 1] = ~u64{0}; });
    for (i32 j = 0; !is_dense_ && j < count; ++j)
      for (i32 item : lists_[first + j]) values[spelling.variable(item)] ^= u64{1} << j;
    for (i32 word = 0; is_dense_ && word < words_; ++word) {
      BitSquare square;
      for (i32 j = 0; j < count; ++j) square.lines[j] = bits(first + j)[word];
      square.transpose();
      for (i32 item = 64 * word; item < std::min(64 * word + 64, spelling.num_items()); ++item)
        values[spelling.variable(item)] ^= square.lines[item % 64];
    }
    for (i32 at = 0; at < len(spelling.derived); ++at) {
      u64 all = ~u64{0}, any = 0;
      for (i32 input : spelling.inputs[at]) {
        all &= values[input];
        any |= values[input];
      }
      values[spelling.derived[at]] = spelling.needs_all ? all : any;
    }
  }

  // The first `size` variables of up to 64 solutions from `first` on, as '0' and '1'.
  void spell(i32 first, const std::vector<char*>& places, i32 size) const {
    if (size < first_derived_) {
      for (i32 j = 0; j < len(places); ++j) spell_held(first + j, size, places[j]);
      return;
    }
    Bits values;
    load(first, len(places), values);
    for (i32 start = 0; start < size; start += 64) {
      BitSquare square;
      std::copy_n(&values[start + 1], 64, square.lines);
      square.transpose();
      for (i32 j = 0; j < len(places); ++j)
        spell_word(square.lines[j], std::min(64, size - start), places[j] + start);
    }
  }

  std::string spelled(i32 at, i32 size) const {
    std::string digits(size, '0');
    spell(at, {digits.data()}, size);
    return digits;
  }

  // The first `size` variables as bits.
  void pack(i32 at, i32 size, u64* out) const {
    const std::string digits = size <= direct_ ? "" : spelled(at, size);
    for (i32 word = 0; word < words_for(size); ++word)
      out[word] = size <= direct_ ? bits(at)[word] : packed_digits(digits, 64 * word);
    if (size % 64) out[size / 64] &= ~from_bit(size);
  }

  // Ascending, up to `last`. Those that follow from the others may be left out.
  Ints true_variables(i32 at, i32 last, bool with_derived) const {
    Ints found;
    const bool is_held = !with_derived || last < first_derived_;
    if (is_held && spelling_->blank.empty()) {
      for_variables(at, 0, last, [&](i32 var) { found.push_back(var); });
      std::sort(found.begin(), found.end());
      return found;
    }
    std::string digits(last, '0');
    is_held ? spell_held(at, last, digits.data()) : spell(at, {digits.data()}, last);
    for_true(digits, [&](size_t place) { found.push_back(i32(place) + 1); });
    return found;
  }

 private:
  std::shared_ptr<const Spelling> spelling_;
  bool is_dense_;
  i32 words_, first_derived_, size_ = 0;
  i32 direct_ = 0;  // so many bits are the variables of the same number
  Bits bits_;
  Ragged lists_;

  const u64* bits(i32 at) const { return bits_.data() + size_t(at) * words_; }

  static void spell_word(u64 word, i32 count, char* digits) {
    char part[64];
    for (i32 at = 0; at < 64; at += 8)
      spell_digits(u8(word >> at), (count < 64 ? part : digits) + at);
    if (count < 64) std::memcpy(digits, part, count);
  }

  // Those up to `last` that its items flip. A dense one's items below `first` are left out.
  template <class Visit>
  void for_variables(i32 at, i32 first, i32 last, Visit visit) const {
    const auto meet = [&](i32 item) {
      if (const i32 var = spelling_->variable(item); var && var <= last) visit(var);
    };
    if (is_dense_) return for_bits(bits(at), first, spelling_->num_items(), meet);
    for (i32 item : lists_[at]) meet(item);
  }

  void spell_held(i32 at, i32 size, char* digits) const {
    const i32 direct = std::min(direct_, size);
    for (i32 start = 0; start < direct; start += 64)
      spell_word(bits(at)[start / 64], std::min(64, direct - start), digits + start);
    if (spelling_->blank.empty())
      std::memset(digits + direct, '0', size - direct);
    else
      std::memcpy(digits, spelling_->blank.data(), size);
    for_variables(at, direct_, size, [&](i32 var) { digits[var - 1] ^= 1; });
  }
};

inline Solutions plain_solutions(i32 num_vars, bool is_dense) {
  auto spelling = std::make_shared<Spelling>();
  spelling->num_vars = num_vars;
  return {std::move(spelling), is_dense};
}

// Each has a character, '0' or '1', for each variable.
inline Solutions packed_solutions(const std::vector<std::string_view>& spelled, i32 num_vars) {
  Solutions out = plain_solutions(num_vars, true);
  Bits bits(words_for(num_vars));
  out.reserve(spelled.size());
  for (std::string_view digits : spelled) {
    if (digits.size() != size_t(num_vars))
      throw std::invalid_argument("a solution needs one value for each variable");
    for (i32 word = 0; word < len(bits); ++word) bits[word] = packed_digits(digits, 64 * word);
    out.push_bits(bits.data());
  }
  return out;
}

}  // namespace dtk

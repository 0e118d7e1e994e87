// Puts values into a copy of a legal row, and changes further columns, each once, until it is legal
// again. Only the rules of the changed values are looked at, so no row needs counters of its own.
#pragma once

#include <functional>

#include "rows/row_shape.hpp"

namespace dtk {

class Repair {
 public:
  struct Change {
    i32 from, to;  // values of one column
  };

  // What it costs that a value leaves the others.
  using Loss = std::function<i64(i32 value, const u64* others)>;

  Repair(const RowLayout& layout, Loss loss, i64& work, Random& random)
      : layout_(layout),
        loss_(std::move(loss)),
        work_(work),
        random_(random),
        frozen_(layout.num_columns()),
        witnesses_(layout.rules_with.items.size()) {
    for (i32 at = 0; at < len(witnesses_); ++at)
      witnesses_[at] = layout.rules[layout.rules_with.items[at]][0];
  }

  Bits row;
  std::vector<Change> changes;
  bool has_guessed = false;  // otherwise a failure shows that no row has the values

  template <class Values>
  bool impose(const u64* old, const Values& values, i32 max_changes) {
    row.assign(old, old + layout_.row_words());
    changes.clear();
    broken_.clear();
    ++epoch_;
    has_guessed = false;
    work_ += row_ticks::kChange + len(row) / 2;
    for (i32 value : values) change(value);
    for (i32 next = 0; len(changes) <= max_changes;) {
      if (next < len(changes)) {
        const Change made = changes[next++];
        if (!follow(2 * made.from) || !follow(2 * made.to + 1)) return false;
      } else if (broken_.empty()) {
        return true;
      } else {
        const i32 rule = broken_.back();
        broken_.pop_back();
        if (true_literal(rule) < 0 && !mend(rule, true)) return false;
      }
    }
    has_guessed = true;
    return false;
  }

  // The changes from `old` to `row`, which was found in some other way.
  void compare(const u64* old) {
    changes.clear();
    for (i32 word = 0; word < len(row); ++word)
      for_ones(row[word] & ~old[word], word, [&](i32 to) {
        changes.push_back({layout_.value_in(old, layout_.column_of[to]), to});
      });
  }

 private:
  const RowLayout& layout_;
  const Loss loss_;
  i64& work_;
  Random& random_;
  std::vector<u64> frozen_;
  u64 epoch_ = 0;
  Ints broken_, remedies_;
  Ints witnesses_;  // beside each entry of rules_with, a literal of that rule that was true of late

  void change(i32 value) {
    const i32 column = layout_.column_of[value];
    frozen_[column] = epoch_;
    if (has(row.data(), value)) return;
    changes.push_back({layout_.value_in(row.data(), column), value});
    flip(row.data(), changes.back().from);
    flip(row.data(), value);
    work_ += row_ticks::kChange;
  }

  // Or -1.
  i32 true_literal(i32 rule) const {
    for (i32 literal : layout_.rules[rule])
      if (layout_.is_true(row.data(), literal)) return literal;
    return -1;
  }

  // Of a literal that has become false.
  bool follow(i32 literal) {
    return all_broken(literal, [&](i32 rule) { return mend(rule, false); });
  }

  // Whether each rule with the literal that the row breaks passes the test.
  template <class Test>
  bool all_broken(i32 literal, Test test) {
    const Ragged& rules_with = layout_.rules_with;
    const u64* const own = row.data();
    const u32 first = rules_with.starts[literal], last = rules_with.starts[literal + 1];
    work_ += row_ticks::kRule * (1 + last - first);
    for (u32 at = first; at < last; ++at) {
      if (layout_.is_true(own, witnesses_[at])) continue;
      const i32 rule = rules_with.items[at], witness = true_literal(rule);
      work_ += 3 * row_ticks::kRule;
      if (witness >= 0)
        witnesses_[at] = witness;
      else if (!test(rule))
        return false;
    }
    return true;
  }

  // A broken rule that leaves a choice waits until `now`, since forced changes may mend it.
  bool mend(i32 rule, bool now) {
    remedies_.clear();
    bool choice = false;
    for (i32 literal : layout_.rules[rule]) {
      const i32 column = layout_.column_of[literal / 2], level = layout_.level(column),
                first = layout_.first[column];
      if (frozen_[column] == epoch_ || level == 1) continue;
      choice |= literal % 2;
      for (i32 tries = literal % 2 ? std::min(level - 1, 3) : 0; tries--;)
        remedies_.push_back(first + (literal / 2 - first + 1 + random_.below(level - 1)) % level);
      if (literal % 2 == 0) remedies_.push_back(literal / 2);
    }
    work_ += row_ticks::kRule * layout_.rules[rule].size();
    if (remedies_.empty()) return false;
    if (len(remedies_) == 1 && !choice)
      change(remedies_[0]);
    else if (now)
      change(best_remedy());
    else
      broken_.push_back(rule);
    return true;
  }

  // One that loses few tuples and breaks few other rules.
  i32 best_remedy() {
    has_guessed = true;
    i32 best = -1;
    i64 least = 0;
    const bool all = len(remedies_) <= row_tuning::kRemedies;
    for (i32 at = 0; at < std::min(len(remedies_), row_tuning::kRemedies); ++at) {
      const i32 to = all ? remedies_[at] : random_.among(remedies_),
                from = layout_.value_in(row.data(), layout_.column_of[to]);
      flip(row.data(), from);
      i64 harm = random_.below(row_tuning::kUnit);
      harm += loss_(from, row.data());
      flip(row.data(), to);
      // Counting ends once this one has lost.
      for (i32 lost : {2 * from, 2 * to + 1})
        if (best < 0 || harm < least)
          all_broken(lost, [&](i32 rule) {
            harm += is_stuck(rule, to) ? i64{1} << 30 : row_tuning::kHarm;
            return best < 0 || harm < least;
          });
      flip(row.data(), from);
      flip(row.data(), to);
      if (best >= 0 && harm >= least) continue;
      best = to;
      least = harm;
    }
    return best;
  }

  bool is_stuck(i32 rule, i32 changed) const {
    for (i32 literal : layout_.rules[rule]) {
      const i32 column = layout_.column_of[literal / 2];
      if (frozen_[column] != epoch_ && column != layout_.column_of[changed]) return false;
    }
    return true;
  }
};

}  // namespace dtk

// Finds the tuples that few rows have, and stores no other. It walks over the values depth first.
// At each level the bitsets are squeezed to the rows that have the values so far, and at the last
// two a single word of each mostly shows that a tuple has enough rows.
#pragma once

#include "base/scope.hpp"
#include "base/vectors.hpp"
#include "columns/tunables.hpp"

namespace dtk {

// What a kernel may use. Its results are the same either way.
struct Means {
  bool two_threads, portable;
};

// For each value, a bitset of rows.
struct Holders {
  i32 words = 0;
  Bits bits;

  u64* of(i32 value) { return bits.data() + size_t(value) * words; }
  const u64* of(i32 value) const { return bits.data() + size_t(value) * words; }
};

class alignas(64) ThinTuples {
 public:
  // Without `beside`, which has for each value those that it allows, any values go together.
  ThinTuples(const Scope& scope, const Holders& holders, const Holders* beside, Means means)
      : scope_(scope),
        holders_(holders),
        beside_(beside),
        is_wide_(has_wide() && !means.portable) {}

  i32 least = 0, most = 0;  // rows that a tuple is to have: 0 or 1
  i32 ignored = -1;         // a row
  Ragged found;
  std::vector<u8> counts;  // of their rows
  u64 candidates = 0;      // the tuples met, if `least` is 0
  i64 work = 0;

  bool is_idle() const { return jobs_.empty() && depth_ < 0; }

  // The tuples of `value` and `size` of the `others`, which are best the rarest first. Unless
  // `with_positive`, only those with a negative value.
  void add(i32 value, Span others, i32 size, bool with_positive) {
    if (scope_.positive < 0 || scope_.is_negative(value))
      return jobs_.push_back({{value}, others.copy(), size});
    Ints left = others.copy();
    for (i32 other : others)
      if (scope_.is_negative(other)) {
        left.erase(std::find(left.begin(), left.end(), other));
        if (size && allows(value, other)) jobs_.push_back({{value, other}, left, size - 1});
      }
    if (with_positive && allows(value, scope_.positive))
      jobs_.push_back({{value, scope_.positive}, left, size});
  }

  void run(i64 ticks) {
    const i64 end = work + ticks;
    if (is_wide_) return Wide::run([&] { walk<Wide>(end); });
    walk<Portable>(end);
  }

  void clear() {
    found.clear();
    counts.clear();
  }

 private:
  struct Job {
    Ints tuple, values;
    i32 size;
  };
  struct Level {
    Ints values;
    Holders holders;  // by place in `values`
    i32 next = 0;
  };
  // The rows that have the tuple so far, and the bitsets of the values that may follow.
  struct View {
    const u64* rows;
    const Holders& holders;
    const Ints& values;
    const Ints& places;
  };
  const Scope& scope_;
  const Holders& holders_;
  const Holders* const beside_;
  const bool is_wide_;
  std::vector<Job> jobs_;
  std::vector<Level> levels_;
  i32 depth_ = -1, size_ = 0;
  Ints tuple_, values_, places_;
  Bits rows_;
  Blocks firsts_;

  bool allows(i32 one, i32 other) const { return !beside_ || has(beside_->of(one), other); }

  template <class Isa>
  void walk(i64 end) {
    while (!is_idle() && work < end) {
      const bool is_top = depth_ < 0;
      if (!(is_top ? begin_job() : advance())) continue;
      const Holders& holders = is_top ? holders_ : levels_[depth_].holders;
      const View view{is_top ? rows_.data() : holders.of(levels_[depth_].next - 1), holders,
                      values_, places_};
      const i32 size = size_ - depth_ - 1;
      i32 count = 0;
      for (i32 word = 0; word < holders.words; ++word) count += ones(view.rows[word]);
      work += column_ticks::kNode + holders.words + len(values_);
      if (count < least || len(values_) < size) continue;
      if (size > 2)
        descend<Isa>(view, count);
      else if (size == 2)
        pairs<Isa>(view, count);
      else
        singles(view, size, count);
    }
  }

  bool begin_job() {
    const Job job = std::move(jobs_.back());
    jobs_.pop_back();
    tuple_ = job.tuple;
    size_ = job.size;
    if (len(levels_) < size_) levels_.resize(size_);
    rows_.resize(holders_.words);
    for (i32 word = 0; word < holders_.words; ++word)
      rows_[word] = holders_.of(tuple_[0])[word] & holders_.of(tuple_.back())[word];
    if (ignored >= 0) take(rows_.data(), ignored);
    values_.clear();
    for (i32 value : job.values)
      if (allows(tuple_[0], value) && allows(tuple_.back(), value)) values_.push_back(value);
    places_ = values_;
    return true;
  }

  bool advance() {
    Level& level = levels_[depth_];
    if (level.next + size_ - depth_ > len(level.values)) {
      tuple_.pop_back();
      --depth_;
      return false;
    }
    const i32 value = tuple_.back() = level.values[level.next++];
    values_.resize(len(level.values) - level.next);
    places_.resize(values_.size());
    i32 kept = 0;
    for (i32 at = level.next; at < len(level.values); ++at) {
      places_[kept] = at;
      kept += allows(value, values_[kept] = level.values[at]);
    }
    values_.resize(kept);
    places_.resize(kept);
    return true;
  }

  // Each value's bits at the view's rows, as far as `words` hold them.
  template <class Isa>
  void squeeze(const View& view, u64* out, i32 words) {
    const i32 size = len(view.places), *const places = view.places.data();
    const size_t stride = view.holders.words;
    std::fill_n(out, size_t(size) * words, 0);
    for (i32 word = 0, filled = 0; word < view.holders.words && filled < 64 * words; ++word) {
      if (!view.rows[word]) continue;
      const typename Isa::Extractor extract(view.rows[word]);
      const u64* const in = view.holders.bits.data() + word;
      const i32 count = ones(view.rows[word]), shift = filled % 64;
      u64* own = out + filled / 64;
      if (shift + count > 64 && filled / 64 + 1 < words)
        for (i32 at = 0; at < size; ++at, own += words) {
          const u64 bits = extract(in[places[at] * stride]);
          own[0] |= bits << shift;
          own[1] = bits >> (64 - shift);
        }
      else
        for (i32 at = 0; at < size; ++at, own += words)
          *own |= extract(in[places[at] * stride]) << shift;
      filled += count;
      work += column_ticks::kSqueezed * (4 + size);
    }
  }

  template <class Isa>
  void descend(const View& view, i32 count) {
    Level& level = levels_[++depth_];
    level.values = view.values;
    level.next = 0;
    level.holders.words = std::max(1, words_for(count));
    level.holders.bits.resize(view.values.size() * level.holders.words);
    squeeze<Isa>(view, level.holders.bits.data(), level.holders.words);
    tuple_.push_back(-1);
  }

  // Up to one more than the most.
  i32 count_rows(const View& view, i32 one, i32 other) {
    const u64 *const a = view.holders.of(view.places[one]), *const b =
                                                                view.holders.of(view.places[other]);
    i32 count = 0, word = 0;
    for (; word < view.holders.words && count <= most; ++word)
      count += ones(view.rows[word] & a[word] & b[word]);
    work += word;
    return count;
  }

  void note(i32 count, std::initializer_list<i32> values) {
    if (count < least || count > most) return;
    found.items.insert(found.items.end(), tuple_.begin(), tuple_.end());
    found.push(values);
    counts.push_back(u8(count));
    work += column_ticks::kFound;
  }

  void singles(const View& view, i32 size, i32 count) {
    candidates += size ? len(view.values) : 1;
    if (!size) return note(count, {});
    for (i32 at = 0; at < len(view.values); ++at) note(count_rows(view, at, at), {view.values[at]});
  }

  template <class Isa>
  void pairs(const View& view, i32 count) {
    const i32 size = len(view.values), blocks = (size + 3) / 4;
    if (len(firsts_) < blocks) firsts_.resize(blocks);
    u64* const firsts = reinterpret_cast<u64*>(firsts_.data());
    squeeze<Isa>(view, firsts, 1);
    const Block* const all = firsts_.data();
    const u64 less = most;
    for (i32 one = 0; one + 1 < size; ++one) {
      const u64 own = firsts[one];
      if (least && !own && (count <= 64 || !count_rows(view, one, one))) continue;
      for (i32 low = (one + 1) / 4; low < blocks; low += 16) {
        const i32 high = std::min(low + 16, blocks);
        u64 enough = 0;
        for (i32 at = high; at-- > low;) {
          const Lanes shared = all[at].lanes & own;
          enough = enough << 4 | Isa::nonzero_words({shared & (shared - less)});
        }
        enough |= ~(~u64{0} >> (64 - std::min(64, size - 4 * low)));
        if (4 * low <= one) enough |= ~from_bit(one + 1 - 4 * low);
        for_ones(~enough, 0, [&](i32 at) {
          const i32 other = 4 * low + at, a = view.values[one], b = view.values[other];
          work += column_ticks::kDoubt;
          if (!allows(a, b)) return void(--candidates);
          note(count <= 64 ? ones(own & firsts[other]) : count_rows(view, one, other), {a, b});
        });
      }
    }
    candidates += u64(size) * (size - 1) / 2;
    work += column_ticks::kPairRow * size + i64(size) * size / column_ticks::kSquaresPerTick;
  }
};

}  // namespace dtk

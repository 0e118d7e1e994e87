// A cursor over the cells of a table, and the numbering of the names in them.
#pragma once

#include <deque>

#include "formats/text.hpp"

namespace dtk {

// `separator` is ' ' for any run of blanks. A cell lasts as long as the data and the cursor.
class Fields : public Cursor {
 public:
  const char separator;

  Fields(std::string_view text, i64 first_line, char separator)
      : Cursor(text, first_line), separator(separator) {}

  void skip_padding() {
    while (Cursor::is_blank(peek()) && (separator == ' ' || peek() != separator)) ++at;
  }

  std::string_view field() {
    std::string_view value;
    if (peek() == '"') {
      value = quoted(separator);
    } else if (separator == ' ') {
      return word();
    } else {
      const char* start = at;
      while (peek() != '\n' && peek() != separator) ++at;
      value = {start, size_t(at - start)};
      while (!value.empty() && Cursor::is_blank(value.back())) value.remove_suffix(1);
    }
    if (peek() == separator) ++at;
    return value;
  }

  // Its closing mark may also be followed by `follower`.
  std::string_view quoted(char follower) {
    const Cursor opening = *this;
    const char* start = ++at;
    bool doubled = false;
    for (;; ++at) {
      if (done()) opening.fail("a quotation mark is never closed; close it");
      line += *at == '\n';
      if (*at != '"') continue;
      if (++at, peek() != '"') break;
      doubled = true;
    }
    const std::string_view value(start, size_t(at - 1 - start));
    while (peek() == ' ' && separator != ' ') ++at;
    if (!at_word_end() && peek() != follower)
      fail("text follows a closing quotation mark; double the marks inside a name");
    if (!doubled) return value;
    std::string& plain = unquoted_.emplace_back();
    for (size_t at = 0; at < value.size(); at += 1 + (value[at] == '"')) plain += value[at];
    return plain;
  }

 private:
  std::deque<std::string> unquoted_;
};

// Numbers names in the order of their first appearance.
class Interner {
 public:
  std::vector<std::string_view> names;

  // A name of up to seven bytes is its own key, which spares a look at the text.
  i32 number(std::string_view name) {
    u64 key = 0;
    const bool small = name.size() < 8;
    if (small) {
      for (char c : name) key = key << 8 | u8(c);
      key ^= u64(name.size()) << 56;
    } else {
      key = std::hash<std::string_view>()(name) | u64{1} << 63;
    }
    Entry& entry =
        probe(key, [&](const Entry& other) { return small || names[other.number] == name; });
    if (entry.number >= 0) return entry.number;
    entry = {key, len(names)};
    names.push_back(name);
    if (2 * names.size() > table_.size()) {
      std::vector<Entry> old(2 * table_.size());
      old.swap(table_);
      for (const Entry& moved : old)
        if (moved.number >= 0) probe(moved.key, [](const Entry&) { return false; }) = moved;
    }
    return len(names) - 1;
  }

 private:
  struct Entry {
    u64 key = 0;
    i32 number = -1;
  };
  std::vector<Entry> table_ = std::vector<Entry>(1024);

  template <class Same>
  Entry& probe(u64 key, Same same) {
    for (u64 at = mixed(key);; ++at) {
      Entry& entry = table_[at & (table_.size() - 1)];
      if (entry.number < 0 || (entry.key == key && same(entry))) return entry;
    }
  }
};

}  // namespace dtk

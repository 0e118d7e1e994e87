// Reads sets from lines such as `name: a b c`, or from two columns of a table.
#pragma once

#include "formats/fields.hpp"
#include "formats/number_pairs.hpp"

namespace dtk {

struct SetLayout {
  char separator;
  i32 set_column;      // or -1, for lines with a colon or without a name
  i32 element_column;  // or -1, for all that follow
  bool is_tight;       // whether a name ends at its line's first colon, blank or not
};

class SetReader {
 public:
  // Each part is a line, or rows in a run. It is of a named set, or of none (-1).
  Ragged parts;
  Ints owners;
  Ints unnamed;  // the lines of those
  Interner sets, elements;
  i64 repeated = 0;  // the first line with the name of an earlier one
  i64 ragged = 0;    // the first row of another width than the first
  i64 doubtful = 0;  // the first comment that could be data
  // With `as_numbers` the members are the numbers themselves, and it gives up at any other.
  bool gave_up = false;

  SetReader(std::string_view data, i64 first_line, SetLayout layout, bool as_numbers)
      : text_(data, first_line, layout.separator), layout_(layout), as_numbers_(as_numbers) {
    parts.items.reserve(data.size() / 4);
    for (; !text_.done() && !gave_up; text_.next_line())
      if (!is_empty(text_) && !is_comment(text_))
        layout.element_column < 0 ? read_line() : read_row();
  }

 private:
  static constexpr const char* kNoSet = "this row names no set; fill the cell, or remove the row";
  Fields text_;
  const SetLayout layout_;
  const bool as_numbers_;
  i32 width_ = -1;

  bool is_empty(Cursor line) const {
    while (Cursor::is_blank(line.peek()) || line.peek() == text_.separator) ++line.at;
    return line.peek() == '\n';
  }

  // `#tag: a b` and `#tag,a` are data, and `# text: text` is a comment.
  bool is_comment(Cursor line) {
    line.skip_blanks();
    if (line.peek() != '#') return false;
    const std::string_view text = line.rest_of_line();
    const bool is_line = layout_.set_column < 0;
    if (text.size() == 1 || Cursor::is_blank(text[1]) || text[1] == '#') {
      if (!is_line && !parts.items.empty() && has_cells(text) && !doubtful) doubtful = line.line;
      return true;
    }
    if (is_line ? name_end(text) != text.npos : text.find(text_.separator) != text.npos)
      return false;
    doubtful = doubtful ? doubtful : line.line;
    return true;
  }

  // Prose has a blank after its commas.
  bool has_cells(std::string_view line) const {
    const size_t at = line.find(text_.separator);
    return text_.separator != ' ' && at < line.size() - 1 && !Cursor::is_blank(line[at + 1]);
  }

  size_t name_end(std::string_view line) const {
    for (size_t at = 0; (at = line.find(':', at)) != line.npos; ++at)
      if (layout_.is_tight || at + 1 == line.size() || Cursor::is_blank(line[at + 1]))
        return line.substr(0, at).find(" \"") == line.npos ? at : line.npos;
    return line.npos;
  }

  // Leaves the cursor at the first member.
  std::optional<std::string_view> read_name() {
    text_.skip_blanks();
    if (layout_.set_column == 0) {
      const std::string_view name = text_.field();
      if (name.empty()) text_.fail(kNoSet);
      return name;
    }
    const Cursor start = text_;
    if (text_.peek() == '"') {
      const std::string_view name = text_.quoted(
          Cursor(text_).rest_of_line().find("\":") != std::string_view::npos ? ':'
                                                                             : text_.separator);
      if (text_.peek() == ':') return ++text_.at, name;
      text_.at = start.at;
      text_.line = start.line;
      return std::nullopt;
    }
    const void* stop = std::memchr(text_.at, '\n', size_t(text_.end - text_.at));
    std::string_view name(text_.at,
                          size_t((stop ? static_cast<const char*>(stop) : text_.end) - text_.at));
    const size_t colon = name_end(name);
    if (colon == name.npos) return std::nullopt;
    text_.at += colon + 1;
    for (name = name.substr(0, colon); !name.empty() && Cursor::is_blank(name.back());)
      name.remove_suffix(1);
    if (name.empty()) text_.fail("no name stands before the colon; give one, or remove the colon");
    return name;
  }

  void read_line() {
    const i64 line = text_.line;
    const auto name = read_name();
    const i32 known = len(sets.names);
    owners.push_back(name ? sets.number(*name) : -1);
    if (!name) unnamed.push_back(i32(line));
    if (name && owners.back() < known && !repeated) repeated = line;
    if (as_numbers_ && text_.separator == ' ') read_numbers();
    while (text_.skip_padding(), text_.peek() != '\n' && !at_remark())
      if (const std::string_view member = text_.field(); !member.empty()) add(member);
    parts.close();
  }

  bool at_remark() const {
    Cursor ahead = text_;
    return ahead.peek() == '#' && ahead.word().size() == 1 && text_.separator == ' ';
  }

  // The quick way, for as long as it works.
  void read_numbers() {
    for (const char* at = text_.at; at != text_.end; text_.at = at) {
      at += *at == ' ';
      const i32 number = plain_number(at, text_.end);
      if (number < 0 || at == text_.end || (*at != ' ' && *at != '\n')) return;
      parts.items.push_back(number);
    }
  }

  void read_row() {
    std::string_view name, member;
    i32 width = 0;
    for (i32 column = 0; text_.skip_padding(), text_.peek() != '\n'; ++column) {
      const std::string_view cell = text_.field();
      if (column == layout_.set_column) name = cell;
      if (column == layout_.element_column) member = cell;
      if (!cell.empty()) width = column + 1;
    }
    if (name.empty()) text_.fail(kNoSet);
    if (width_ < 0 && !member.empty()) width_ = width;
    if (width != width_ && !member.empty() && !ragged) ragged = text_.line;
    if (owners.empty() || sets.names[owners.back()] != name)
      owners.push_back(sets.number(name));
    else
      parts.starts.pop_back();
    if (!member.empty()) add(member);
    parts.close();
  }

  void add(std::string_view member) {
    const char *at = member.data(), *end = at + member.size();
    const i32 number = as_numbers_ ? plain_number(at, end) : elements.number(member);
    gave_up |= as_numbers_ && (number < 0 || at != end);
    parts.items.push_back(number);
  }
};

// The parts of each set together. The named sets come first, and then each part that has no name.
inline Ragged joined(Ragged parts, Ints owners, i32 named) {
  for (i32& owner : owners) owner = owner < 0 ? named++ : owner;
  if (named == len(owners) && std::is_sorted(owners.begin(), owners.end())) return parts;
  return bucketed(named, [&](auto emit) {
    for (i32 at = 0; at < parts.size(); ++at)
      for (i32 member : parts[at]) emit(owners[at], member);
  });
}

}  // namespace dtk

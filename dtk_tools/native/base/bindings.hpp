// What the bindings of all folders share.
#pragma once

#include "base/base.hpp"
#include "base/libraries.hpp"

namespace nb = nanobind;

namespace dtk {

using NoGil = nb::call_guard<nb::gil_scoped_release>;
using Bytes = std::vector<nb::bytes>;

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

inline void require_below(const Ints& items, i32 size) {
  for (i32 item : items) require(item >= 0 && item < size, "index out of range");
}

inline void require_below(const Lists& lists, i32 size) {
  for (const Ints& list : lists) require_below(list, size);
}

// The bytes object keeps the view alive.
inline std::string_view view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

inline std::vector<std::string_view> views(const Bytes& list) {
  std::vector<std::string_view> out;
  for (const nb::bytes& bytes : list) out.push_back(view(bytes));
  return out;
}

template <class Container>
nb::bytes to_bytes(const Container& items) {
  return nb::bytes(static_cast<const void*>(items.data()), items.size() * sizeof(items[0]));
}

template <class Container>
Bytes each_to_bytes(const std::vector<Container>& list) {
  Bytes out;
  for (const Container& items : list) out.push_back(to_bytes(items));
  return out;
}

template <class Item>
std::vector<Item> from_bytes(const nb::bytes& bytes) {
  require(bytes.size() % sizeof(Item) == 0, "bytes of the wrong length");
  std::vector<Item> items(bytes.size() / sizeof(Item));
  std::copy_n(bytes.c_str(), bytes.size(), reinterpret_cast<char*>(items.data()));
  return items;
}

}  // namespace dtk

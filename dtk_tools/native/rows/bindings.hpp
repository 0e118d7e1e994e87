// Python holds a row as the bytes of its bitset.
#pragma once

#include "base/bindings.hpp"
#include "rows/row_shape.hpp"

namespace dtk {

// The bytes objects keep them alive, and hold their content at a multiple of eight.
inline std::vector<const u64*> row_views(const RowShape& shape, const Bytes& list) {
  std::vector<const u64*> rows;
  for (const nb::bytes& bytes : list) {
    require(bytes.size() == sizeof(u64) * shape.layout->row_words(), "a row of the wrong length");
    rows.push_back(static_cast<const u64*>(bytes.data()));
  }
  return rows;
}

inline Rows rows_from(const RowShape& shape, const Bytes& list) {
  Rows rows;
  for (const u64* row : row_views(shape, list))
    rows.emplace_back(row, row + shape.layout->row_words());
  return rows;
}

}  // namespace dtk

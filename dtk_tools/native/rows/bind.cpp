// Binds the kernels for rows.
#include "base/bindings.hpp"
#include "rows/row_search.hpp"

namespace dtk {
namespace {

const Ints& checked_row(const RowShape& shape, const Ints& row) {
  require(len(row) == shape.num_columns(), "a row needs a value for each column");
  for (i32 column = 0; column < len(row); ++column)
    require(row[column] >= shape.first[column] && row[column] < shape.first[column + 1],
            "a value is in the wrong column");
  return row;
}

}  // namespace

void bind_rows(nb::module_& module) {
  nb::class_<RowShape>(module, "RowShape")
      .def_ro("first", &RowShape::first)
      .def_ro("literal_of", &RowShape::literal_of)
      .def_ro("num_shown", &RowShape::num_shown)
      .def_ro("weights", &RowShape::weights)
      .def_ro("tables", &RowShape::tables)
      .def_ro("row_clauses", &RowShape::row_clauses)
      .def("is_used",
           [](const RowShape& shape, size_t column) { return !shape.uses.at(column).empty(); })
      .def("row",
           [](const RowShape& shape, const nb::bytes& bits) { return shape.row(view(bits)); })
      .def("point", [](const RowShape& shape,
                       const Ints& row) { return shape.point(checked_row(shape, row)); })
      .def("solution",
           [](const RowShape& shape, const Ints& row) {
             return to_bytes(shape.solution(checked_row(shape, row)));
           })
      .def("is_pinned", [](const RowShape& shape,
                           const Ints& row) { return shape.is_pinned(checked_row(shape, row)); })
      .def("ceiling", &RowShape::ceiling);
  module.def(
      "recognise_rows", [](const Formula& formula) { return RowRecogniser(formula).recognise(); },
      NoGil());
  nb::class_<RowSearch>(module, "RowSearch")
      .def(nb::init<const RowShape&, i32, u64>(), nb::keep_alive<1, 2>())
      .def_ro("best_covered", &RowSearch::best_covered)
      .def_ro("best", &RowSearch::best)
      .def_prop_ro("num_missed", &RowSearch::num_missed)
      .def("load", &RowSearch::load, NoGil())
      .def("anneal", &RowSearch::anneal, NoGil())
      .def("focus", &RowSearch::focus, NoGil());
}

}  // namespace dtk

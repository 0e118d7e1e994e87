// Binds the kernels for suites whose tuples are too many to hold.
#include "columns/column_builder.hpp"
#include "columns/favourer.hpp"
#include "columns/shrinker.hpp"
#include "columns/sower.hpp"
#include "rows/bindings.hpp"

namespace dtk {
namespace {

const RowLayout& fitting(const RowShape& shape, const Scope& scope) {
  const RowLayout& layout = *shape.layout;
  require_below(scope.existing.items, layout.num_values());
  require(scope.positive < 0 ||
              (scope.positive >= layout.shown_values() && scope.positive < layout.num_values()),
          "the sign is no hidden value");
  for (const Family& family : scope.families) require_below(family.columns, layout.num_shown);
  return layout;
}

}  // namespace

void bind_columns(nb::module_& module) {
  nb::class_<ColumnBuilder>(module, "ColumnBuilder")
      .def(
          "__init__",
          [](ColumnBuilder* self, const RowShape& shape, const Scope& scope, i32 k, bool completes,
             i32 most_rows, i32 most_noted, double listed_from, const Bytes& sown, bool two_threads,
             bool portable, u64 seed) {
            new (self) ColumnBuilder(fitting(shape, scope), scope,
                                     {k, completes, most_rows, most_noted, listed_from},
                                     rows_from(shape, sown), {two_threads, portable}, seed);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("__len__", &ColumnBuilder::size)
      .def("state",
           [](const ColumnBuilder& builder) {
             const Counts counts = builder.counts();
             return nb::make_tuple(builder.has_required, builder.is_complete(), counts.covered,
                                   counts.valid, counts.largest_table, counts.reach);
           })
      .def_ro("noted", &ColumnBuilder::noted)
      .def("rows", [](const ColumnBuilder& builder) { return each_to_bytes(builder.rows()); })
      .def("run", &ColumnBuilder::run, NoGil());
  nb::class_<Sower>(module, "Sower")
      .def(
          "__init__",
          [](Sower* self, const RowShape& shape, const Scope& scope, u64 seed) {
            require(scope.families[0].strength > 2, "the strength is too low");
            new (self)
                Sower(fitting(shape, scope), scope.families[0].strength, scope.existing, seed);
          },
          nb::keep_alive<1, 2>())
      .def("rows", [](const Sower& sower) { return each_to_bytes(sower.rows); })
      .def("run", &Sower::run, NoGil());
  nb::class_<Favourer>(module, "Favourer")
      .def(
          "__init__",
          [](Favourer* self, const RowShape& shape, const Scope* scope, bool filters,
             const Bytes& rows, const Ints& worth, u64 seed) {
            static const Scope none{{}, -1, {}, {}};
            require(len(worth) == shape.layout->num_values(), "each value needs a worth");
            new (self) Favourer(fitting(shape, scope ? *scope : none), scope ? *scope : none, shape,
                                filters, rows_from(shape, rows), worth, seed);
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("rows", [](const Favourer& favourer) { return each_to_bytes(favourer.rows); })
      .def("run", &Favourer::run, NoGil());
  nb::class_<Shrinker>(module, "Shrinker")
      .def(
          "__init__",
          [](Shrinker* self, const RowShape& shape, const Scope& scope, const Bytes& given,
             bool filters, size_t cells, i32 frozen, bool two_threads, bool portable, u64 seed) {
            Rows rows = rows_from(shape, given);
            require(0 <= frozen && frozen <= len(rows), "more rows are frozen than there are");
            const nb::gil_scoped_release released;
            new (self) Shrinker(fitting(shape, scope), scope, filters ? &shape : nullptr,
                                std::move(rows), cells, frozen, {two_threads, portable}, seed);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def("__len__", &Shrinker::size)
      .def_prop_ro("is_loaded", &Shrinker::is_loaded)
      .def("rows", [](const Shrinker& shrinker) { return each_to_bytes(shrinker.rows()); })
      .def("run", &Shrinker::run, NoGil());
}

}  // namespace dtk

// The module _core. Each folder binds its own kernels.
#include <nanobind/nanobind.h>

namespace dtk {
void bind_base(nanobind::module_& module);
void bind_formats(nanobind::module_& module);
void bind_covers(nanobind::module_& module);
void bind_sat(nanobind::module_& module);
void bind_cliques(nanobind::module_& module);
void bind_partitions(nanobind::module_& module);
void bind_general(nanobind::module_& module);
void bind_rows(nanobind::module_& module);
void bind_columns(nanobind::module_& module);
}  // namespace dtk

NB_MODULE(_core, module) {
  nanobind::set_leak_warnings(false);  // a run's threads may still hold objects at exit
  dtk::bind_base(module);
  dtk::bind_formats(module);
  dtk::bind_covers(module);
  dtk::bind_sat(module);
  dtk::bind_cliques(module);
  dtk::bind_partitions(module);
  dtk::bind_general(module);
  dtk::bind_rows(module);
  dtk::bind_columns(module);
}

// Binds the readers, the writers and the encodings of graphs.
#include "base/bindings.hpp"
#include "formats/clique_encodings.hpp"
#include "formats/edge_reader.hpp"
#include "formats/graph_stream.hpp"
#include "formats/row_joiner.hpp"
#include "formats/set_reader.hpp"
#include "formats/sifting.hpp"
#include "formats/wcnf_reader.hpp"
#include "formats/wcnf_writer.hpp"

namespace dtk {
namespace {

void bind_parse_error(nb::module_& module) {
  PyObject* type = PyErr_NewException("dtk_tools.native._core.ParseError", nullptr, nullptr);
  module.attr("ParseError") = nb::handle(type);
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const ParseError& error) {
          PyErr_SetObject(static_cast<PyObject*>(type),
                          nb::make_tuple(error.line, to_bytes(error.message)).ptr());
        }
      },
      type);
}

nb::tuple read_wcnf(const nb::bytes& text, i32 max_vars) {
  WcnfFile file = [&] {
    const nb::gil_scoped_release released;
    return WcnfReader(view(text), max_vars).read();
  }();
  nb::list comments;
  for (const auto& [line, comment] : file.comments)
    comments.append(nb::make_tuple(line, to_bytes(comment)));
  return nb::make_tuple(std::move(file.formula), comments, file.header_line, file.declared_vars,
                        file.declared_clauses, file.line_past_top);
}

WcnfWriter::Sink sink_of(const nb::object& write) {
  return [&write](std::string_view chunk) {
    write(nb::steal(PyMemoryView_FromMemory(const_cast<char*>(chunk.data()),
                                            Py_ssize_t(chunk.size()), PyBUF_READ)));
    if (PyErr_CheckSignals()) throw nb::python_error();
  };
}

void write_clauses(const Formula& formula, i32 k, const Ragged& extra, std::string_view mark,
                   const nb::object& write) {
  require(k >= 1 && i64(k) * formula.num_vars < 1 << 30, "k is out of range");
  WcnfWriter writer(sink_of(write));
  writer.hard(formula.hard, formula.num_vars, k, std::string(mark));
  writer.hard(extra, 0, 1, std::string(mark));
  writer.soft(formula, k);
  writer.flush();
}

nb::bytes bits_from_literals(const nb::bytes& text, i32 num_vars) {
  std::string bits(num_vars, '0');
  for (Cursor words(view(text)); words.next_word();) {
    const bool negative = words.peek() == '-';
    words.at += negative;
    words.at += words.peek() == 'x';
    const u128 var = words.expect_number("a literal");
    if (var >= 1 && var <= u128(num_vars)) bits[size_t(var) - 1] = negative ? '0' : '1';
  }
  return to_bytes(bits);
}

// Clauses over features, as clauses over the variables of their values 0 and 1.
Ragged feature_clauses(const Ragged& clauses) {
  Ragged out;
  Ints clause, seen_in;  // for each variable of a value, the last clause with it
  for (i32 at = 0; at < clauses.size(); ++at) {
    clause.clear();
    bool always = false;
    for (i32 literal : clauses[at]) {
      const i32 excluded = 2 * var_of(literal) - 1 - (literal > 0);
      seen_in.resize(std::max(len(seen_in), (excluded | 1) + 1), -1);
      always |= seen_in[excluded ^ 1] == at;
      if (std::exchange(seen_in[excluded], at) != at) clause.push_back(-excluded - 1);
    }
    if (!always) out.push(clause);
  }
  return out;
}

template <EdgeList (*kRead)(std::string_view, i32)>
EdgeList read_edges(const nb::bytes& data, i32 max_vertices) {
  const nb::gil_scoped_release released;
  return kRead(view(data), max_vertices);
}

void bind_graph_readers(nb::module_& module) {
  nb::class_<EdgeList>(module, "EdgeList")
      .def("__init__",
           [](EdgeList* self, i32 size, Ints ends) {
             require(size >= 0 && ends.size() % 2 == 0, "each edge needs two ends");
             require_below(ends, size);
             new (self) EdgeList{size, std::move(ends), {}, -1};
           })
      .def("__len__", [](const EdgeList& edges) { return edges.ends.size() / 2; })
      .def_ro("size", &EdgeList::size)
      .def_ro("ends", &EdgeList::ends)
      .def_ro("weights", &EdgeList::weights)
      .def_ro("declared_edges", &EdgeList::declared_edges)
      .def_prop_rw(
          "scores", [](const EdgeList& edges) { return edges.scores; },
          [](EdgeList& edges, std::vector<double> scores) {
            require(2 * scores.size() == edges.ends.size(), "each edge needs one score");
            edges.scores = std::move(scores);
          })
      .def("loops", &EdgeList::loops)
      .def("graph", &EdgeList::graph, NoGil())
      .def_static("from_bytes",
                  [](i32 size, const nb::bytes& bytes) {
                    EdgeList edges{size, from_bytes<i32>(bytes), {}, -1};
                    require(size >= 0 && edges.ends.size() % 2 == 0, "each edge needs two ends");
                    require_below(edges.ends, size);
                    return edges;
                  })
      .def("renumber", [](EdgeList& edges, const Ints& number, i32 size) {
        require(len(number) == edges.size && edges.weights.empty(), "each vertex needs one number");
        require_below(number, size);
        for (i32& end : edges.ends) end = number[end];
        edges.size = size;
      });
  module.def("read_dimacs", read_edges<read_dimacs>);
  module.def("read_coordinates", [](const nb::bytes& data, i32 max_vertices, bool scored) {
    const nb::gil_scoped_release released;
    return read_coordinates(view(data), max_vertices, scored);
  });
  module.def("read_metis", read_edges<read_metis>);
  module.def("read_bit_triangle", [](const nb::bytes& data, const EdgeList& preamble) {
    return read_bit_triangle(view(data), preamble);
  });
  module.def("read_named_edges",
             [](const nb::bytes& data, size_t offset, i64 first_line, char separator,
                std::pair<i32, i32> columns, i32 score_column, std::string_view score_key,
                bool marks_are_names, i32 max_vertices) {
               std::optional<NamedEdgeReader> reader;
               std::optional<Ranges> ranges;
               {
                 const nb::gil_scoped_release released;
                 for (bool as_numbers : {true, false})
                   if (as_numbers || reader->gave_up) {
                     reader.emplace(view(data).substr(offset), first_line, separator, columns.first,
                                    columns.second, ScorePlace{score_column, score_key},
                                    marks_are_names, max_vertices, as_numbers);
                     if (as_numbers && !reader->gave_up)
                       ranges = rank_numbers(reader->edges.ends, reader->edges.size);
                   }
               }
               return nb::make_tuple(std::move(reader->edges), reader->vertices.names, ranges,
                                     reader->doubtful, reader->ragged, reader->comma_scores);
             });
}

nb::tuple read_sets(const nb::bytes& data, size_t offset, i64 first_line, char separator,
                    std::pair<i32, i32> columns, bool is_tight) {
  std::optional<SetReader> reader;
  std::optional<Ranges> ranges;
  Ragged sets;
  {
    const nb::gil_scoped_release released;
    const SetLayout layout{separator, columns.first, columns.second, is_tight};
    reader.emplace(view(data).substr(offset), first_line, layout, true);
    if (i32 size = 0; reader->gave_up)
      reader.emplace(view(data).substr(offset), first_line, layout, false);
    else
      ranges = rank_numbers(reader->parts.items, size);
    sets = joined(std::move(reader->parts), reader->owners, len(reader->sets.names));
  }
  return nb::make_tuple(std::move(sets), reader->sets.names, reader->unnamed,
                        reader->elements.names, ranges,
                        nb::make_tuple(reader->repeated, reader->ragged, reader->doubtful));
}

void bind_scores(nb::module_& module) {
  module.def("score_of", [](const nb::bytes& text) { return score_of(view(text)); });
  nb::class_<Sifted>(module, "Sifted")
      .def_ro("kept", &Sifted::kept)
      .def_ro("outside", &Sifted::outside)
      .def_ro("unscored", &Sifted::unscored)
      .def_ro("disputed", &Sifted::disputed)
      .def_ro("lowest", &Sifted::lowest)
      .def_ro("highest", &Sifted::highest);
  module.def("sift", sift, NoGil());
}

void bind_row_writing(nb::module_& module) {
  nb::class_<RowJoiner>(module, "RowJoiner")
      .def("__init__",
           [](RowJoiner* self, const Bytes& pieces, const nb::bytes& separator, const Ints& order) {
             Ints columns = order;
             sort_unique(columns);
             require(columns == count_up(len(order)), "each column must come once");
             new (self) RowJoiner(views(pieces), view(separator), order);
           })
      .def("join", [](RowJoiner& joiner, const Solutions& solutions, i32 at) {
        require(0 <= at && at < solutions.size() && joiner.num_pieces() <= solutions.num_vars(),
                "no such row");
        return to_bytes(joiner.join(solutions, at));
      });
  module.def("true_in_any", [](const Solutions& solutions, i32 size, i32 count) {
    require(size <= solutions.num_vars(), "more values than variables");
    return true_in_any(solutions, size, count);
  });
}

}  // namespace

void bind_formats(nb::module_& module) {
  bind_parse_error(module);
  module.def("read_wcnf", read_wcnf);
  module.def("write_clauses", write_clauses);
  module.def("feature_clauses", feature_clauses);
  module.def("bits_from_literals", bits_from_literals);
  bind_graph_readers(module);
  module.def("read_sets", read_sets);
  bind_scores(module);
  bind_row_writing(module);
  module.def("write_vertices", [](const Graph& graph, const nb::object& write) {
    WcnfWriter writer(sink_of(write));
    write_vertices(graph, writer);
  });
  module.def("read_vertices",
             [](const nb::bytes& data, size_t offset, i64 first_line, i32 size, i64 edges) {
               const nb::gil_scoped_release released;
               return read_vertices(view(data).substr(offset), first_line, size, edges);
             });
  module.def("soft_vertices", soft_vertices);
  module.def("paper_encoding", paper_encoding, NoGil());
  module.def("independent_sets", independent_sets);
  module.def("linear_encoding", linear_encoding, NoGil());
}

}  // namespace dtk

// Reads a graph back from the linear encoding (see clique_encodings.hpp), in any clause order.
#pragma once

#include "cliques/clique_shape.hpp"

namespace dtk {

class LinearRecogniser {
 public:
  explicit LinearRecogniser(const Formula& formula) : formula_(formula) {}

  std::optional<CliqueShape> recognise() {
    Weights weights;
    auto vertex_of = shape::number_vertices(
        formula_, std::vector<bool>(size_t(formula_.num_vars) + 1), out_, weights);
    if (!vertex_of || out_.literal.empty()) return std::nullopt;
    if (*std::min_element(out_.literal.begin(), out_.literal.end()) < 0) return std::nullopt;
    vertex_of_ = std::move(*vertex_of);
    if (!sort_clauses() || !follow_counters() || !read_edges()) return std::nullopt;
    out_.graph = graph_from_edges(len(out_.literal), ends_);
    out_.graph.weights = std::move(weights);
    out_.blank.assign(formula_.num_vars, '0');
    return std::move(out_);
  }

 private:
  struct Guarded {  // -vertex | -counter | any number of vertices
    i32 clause, vertex, counter;
  };
  const Formula& formula_;
  CliqueShape out_;
  Ints vertex_of_, owner_, next_, ends_;  // owner_ and next_ are indexed by counter variable
  std::vector<Guarded> guarded_;

  bool sort_clauses() {
    owner_.assign(vertex_of_.size(), -1);
    next_.assign(vertex_of_.size(), 0);
    guarded_.reserve(formula_.hard.size());
    for (i32 at = 0; at < formula_.hard.size(); ++at) {
      enum { kVertex, kNotVertex, kCounter, kNotCounter };
      i32 count[4] = {}, var[4] = {};
      for (i32 literal : formula_.hard[at]) {
        const i32 kind = 2 * (vertex_of_[var_of(literal)] < 0) + (literal < 0);
        ++count[kind];
        var[kind] = var_of(literal);
      }
      const bool implies_counter = formula_.hard[at].size() == 2 && count[kCounter] == 1;
      if (implies_counter && count[kNotVertex] && owner_[var[kCounter]] < 0)
        owner_[var[kCounter]] = vertex_of_[var[kNotVertex]];
      else if (implies_counter && count[kNotCounter] && !next_[var[kNotCounter]])
        next_[var[kNotCounter]] = var[kCounter];
      else if (count[kNotVertex] == 1 && count[kNotCounter] == 1 && count[kCounter] == 0)
        guarded_.push_back({at, vertex_of_[var[kNotVertex]], var[kNotCounter]});
      else
        return false;
    }
    return true;
  }

  // The counter variables must form disjoint chains, with exactly one variable for each vertex.
  bool follow_counters() {
    std::vector<bool> follows(next_.size());
    for (i32 var = 1; var < len(next_); ++var) {
      if (!next_[var]) continue;
      if (owner_[var] < 0 || owner_[next_[var]] < 0 || follows[next_[var]]) return false;
      follows[next_[var]] = true;
    }
    out_.colour.assign(out_.literal.size(), -1);
    out_.place.resize(out_.literal.size());
    for (i32 head = 1; head < len(next_); ++head) {
      if (owner_[head] < 0 || follows[head]) continue;
      for (i32 var = head, place = 0; var; var = next_[var]) {
        if (out_.colour[owner_[var]] >= 0) return false;
        out_.colour[owner_[var]] = out_.counters.size();
        out_.place[owner_[var]] = place++;
        out_.counters.items.push_back(var);
      }
      out_.counters.close();
    }
    const auto owned = std::count_if(owner_.begin(), owner_.end(), [](i32 v) { return v >= 0; });
    return len(out_.counters.items) == owned && owned == len(out_.literal);
  }

  bool read_edges() {
    const i32 n = len(out_.literal);
    std::vector<bool> excludes_earlier(n);
    std::vector<std::pair<i32, i32>> answers_to;  // (vertex, another colour)
    answers_to.reserve(guarded_.size());
    ends_.reserve(2 * formula_.hard.items.size());
    for (const auto& [clause, vertex, counter] : guarded_) {
      for (i32 literal : formula_.hard[std::min(clause + 16, formula_.hard.size() - 1)])
        __builtin_prefetch(&vertex_of_[var_of(literal)]);
      for (i32 literal : formula_.hard[std::min(clause + 8, formula_.hard.size() - 1)])
        __builtin_prefetch(&out_.colour[std::max(0, vertex_of_[var_of(literal)])]);
      if (owner_[counter] < 0) return false;
      const i32 colour = out_.colour[owner_[counter]];
      if (colour == out_.colour[vertex]) {
        if (formula_.hard[clause].size() != 2 || !next_[counter] ||
            owner_[next_[counter]] != vertex) {
          return false;
        }
        excludes_earlier[vertex] = true;
        continue;
      }
      if (next_[counter]) return false;
      answers_to.emplace_back(vertex, colour);
      for (i32 literal : formula_.hard[clause]) {
        if (literal < 0) continue;
        if (out_.colour[vertex_of_[literal]] != colour) return false;
        ends_.push_back(vertex);
        ends_.push_back(vertex_of_[literal]);
      }
    }
    for (i32 vertex = 0; vertex < n; ++vertex)
      if (out_.place[vertex] > 0 && !excludes_earlier[vertex]) return false;
    return colours_are_ordered(bucketed(n, [&](auto emit) {
      for (const auto& [vertex, colour] : answers_to) emit(vertex, colour);
    }));
  }

  // Some order of the colours must give each vertex one clause for each colour before its own.
  bool colours_are_ordered(const Ragged& answers_to) const {
    const i32 colours = out_.counters.size();
    Ints rank(colours), seen_by(colours, -1);
    for (i32 colour = 0; colour < colours; ++colour)
      rank[colour] = answers_to[owner_[out_.counters[colour][0]]].size();
    Ints ranks = rank;
    std::sort(ranks.begin(), ranks.end());
    if (ranks != count_up(colours)) return false;
    for (i32 vertex = 0; vertex < answers_to.size(); ++vertex) {
      const i32 own = rank[out_.colour[vertex]];
      if (answers_to[vertex].size() != own) return false;
      for (i32 colour : answers_to[vertex]) {
        if (rank[colour] >= own || seen_by[colour] == vertex) return false;
        seen_by[colour] = vertex;
      }
    }
    return true;
  }
};

}  // namespace dtk

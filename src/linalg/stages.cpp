#include "linalg/stages.h"

#include <numeric>

namespace weir {
namespace staging {
namespace {

constexpr int fewest_stages = 4;
constexpr int largest_stage = 128;
// A variable meets those of its stage, the next stage's dynamics, and path rows.
constexpr int most_neighbours = 3 * largest_stage;
// The stages' dense matrices may have this many times the entries of the pattern.
constexpr double most_dense_entries = 4;
// An equality among the path rows is less accurate, so they may be only this share of the states.
constexpr double most_path_equalities = 0.25;
// The last stage's rows are sought within this many edges of an end of the graph.
constexpr int last_stage_radius = 6;

constexpr int none = -1;

// The graph of the whole symmetric pattern.
Pattern neighbours_of(const Pattern& lower) {
  Pattern graph{std::vector<int>(lower.rows() + 1), {}};
  const auto for_each_edge = [&](auto visit) {
    for (int i = lower.rows() - 1; i >= 0; --i) {
      for (const int j : lower.row(i)) {
        if (i == j) continue;
        visit(i, j);
        visit(j, i);
      }
    }
  };
  for_each_edge([&](int i, int) { ++graph.starts[i]; });
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  graph.columns.resize(graph.starts.back());
  for_each_edge([&](int i, int j) { graph.columns[--graph.starts[i]] = j; });
  return graph;
}

// The nodes within this many edges of the root, nearest first.
std::vector<int> nodes_near(const Pattern& graph, int root, int radius) {
  std::vector<int> distance(graph.rows(), none);
  std::vector<int> found = {root};
  distance[root] = 0;
  for (size_t next = 0; next < found.size() && distance[found[next]] < radius; ++next) {
    for (const int other : graph.row(found[next])) {
      if (distance[other] != none) continue;
      distance[other] = distance[found[next]] + 1;
      found.push_back(other);
    }
  }
  return found;
}

// Works back from the last stage. The rows that define a stage's states give the stage before it.
class BackwardSweep {
 public:
  BackwardSweep(const Pattern& graph, int variables, const std::vector<bool>& is_equality)
      : graph_(graph),
        variables_(variables),
        is_equality_(is_equality),
        level_(graph.rows(), none),
        defining_row_(variables, none) {}

  std::optional<Stages> run(int end) {
    add_last_states(end);
    for (; !members_.empty(); ++levels_) {
      if (!complete_level()) return std::nullopt;
      begin_earlier_level();
    }
    return collect();
  }

 private:
  bool is_row(int node) const { return node >= variables_; }
  int width(int row) const { return length(graph_.row(row)); }
  bool links_variables(int node) const {
    return is_row(node) && is_equality_[node] && width(node) > 1;
  }

  void add(int variable, int level) {
    if (level_[variable] != none) return;
    level_[variable] = level;
    members_.push_back(variable);
  }

  // A state of the last stage is in no other dynamics row than its own.
  void add_last_states(int end) {
    const auto is_in_one_row = [&](int variable) {
      return std::ranges::count_if(graph_.row(variable),
                                   [&](int node) { return links_variables(node); }) == 1;
    };
    for (const int node : nodes_near(graph_, end, last_stage_radius)) {
      if (!links_variables(node)) continue;
      int state = none;
      for (const int variable : graph_.row(node)) {
        if (is_in_one_row(variable)) state = std::max(state, variable);
      }
      if (state != none) add(state, 0);
    }
  }

  void take_as_path_row(int row) {
    level_[row] = levels_;
    for (const int variable : graph_.row(row)) {
      add(variable, levels_);
      if (defining_row_[variable] == row) defining_row_[variable] = none;
    }
  }

  // Of the equalities that have only this variable in the stage, the widest defines it.
  void examine_row(int row, int variable) {
    const auto is_member = [&](int other) { return level_[other] == levels_; };
    if (!is_equality_[row] || std::ranges::count_if(graph_.row(row), is_member) > 1)
      return take_as_path_row(row);
    int& defining = defining_row_[variable];
    if (defining == none || width(row) > width(defining)) std::swap(defining, row);
    if (row != none) take_as_path_row(row);
  }

  // Adds all that the Hessian and the path rows tie to the stage.
  bool complete_level() {
    for (int next = 0; next < length(members_); ++next) {
      if (length(members_) > largest_stage) return false;
      const int variable = members_[next];
      for (const int node : graph_.row(variable)) {
        if (!is_row(node)) {
          add(node, levels_);
        } else if (level_[node] == none) {
          examine_row(node, variable);
        }
      }
    }
    return true;
  }

  void begin_earlier_level() {
    later_members_.swap(members_);
    members_.clear();
    for (const int state : later_members_) {
      const int row = defining_row_[state];
      if (row == none) continue;
      level_[row] = levels_ + 1;
      for (const int variable : graph_.row(row)) add(variable, levels_ + 1);
    }
  }

  std::optional<Stages> collect() {
    if (levels_ < fewest_stages || std::ranges::count(level_, none) > 0) return std::nullopt;
    Stages stages{{}, std::vector<int>(levels_), {}, defining_row_};
    Triplets variables;
    Triplets path_rows;
    std::vector<bool> is_dynamics(graph_.rows());
    int path_equalities = 0;
    for (int node = 0; node < graph_.rows(); ++node) {
      const int stage = levels_ - 1 - level_[node];
      if (is_dynamics[node]) continue;
      (is_row(node) ? path_rows : variables).add(stage, node);
      if (is_row(node) && is_equality_[node]) ++path_equalities;
      if (is_row(node) || defining_row_[node] == none) continue;
      is_dynamics[defining_row_[node]] = true;
      ++stages.states[stage];
    }
    std::vector<int> entry_of;
    stages.variables = compress(variables, levels_, graph_.rows(), entry_of);
    stages.path_rows = compress(path_rows, levels_, graph_.rows(), entry_of);
    double dense_entries = 0;
    for (int k = 0; k < levels_; ++k) {
      const auto first = stages.variables.columns.begin() + stages.variables.starts[k];
      const int size = length(stages.variables.row(k));
      std::partition(first, first + size, [&](int each) { return defining_row_[each] != none; });
      dense_entries += size * size;
    }
    const int states = std::accumulate(stages.states.begin(), stages.states.end(), 0);
    const bool pays = dense_entries <= most_dense_entries * graph_.nonzeros() / 2 &&
                      path_equalities <= most_path_equalities * states;
    return pays ? std::optional(std::move(stages)) : std::nullopt;
  }

  const Pattern& graph_;
  int variables_;
  const std::vector<bool>& is_equality_;
  std::vector<int> level_;  // of each node, counted from the last stage
  std::vector<int> defining_row_;
  std::vector<int> members_;  // the variables of the level in hand
  std::vector<int> later_members_;
  int levels_ = 0;  // that are complete
};

}  // namespace
}  // namespace staging

// The graph is long and thin, and time runs from one of its ends to the other.
std::optional<Stages> find_stages(const Pattern& lower_triangle, int variables,
                                  const std::vector<bool>& is_equality) {
  using namespace staging;
  const auto equalities = std::count(is_equality.begin() + variables, is_equality.end(), true);
  if (equalities < fewest_stages || equalities * largest_stage < variables) return std::nullopt;
  for (int i = 0; i < lower_triangle.rows(); ++i) {
    if (length(lower_triangle.row(i)) > largest_stage + 2) return std::nullopt;
  }
  const Pattern graph = neighbours_of(lower_triangle);
  for (int i = 0; i < graph.rows(); ++i) {
    if (length(graph.row(i)) > most_neighbours) return std::nullopt;
  }
  int end = 0;
  for (int side = 0; side < 2; ++side) {
    const std::vector<int> reached = nodes_near(graph, end, graph.rows());
    if (length(reached) < graph.rows()) break;
    end = reached.back();
    if (auto stages = BackwardSweep(graph, variables, is_equality).run(end)) return stages;
  }
  return std::nullopt;
}

}  // namespace weir

#include "linalg/dissection.h"

#include <numeric>
#include <utility>

namespace weir {
namespace {

using Indices = std::vector<int>;

// A part this small is left to minimum degree.
constexpr int largest_whole_part = 1000;
// The limit on the depth of the recursion.
constexpr int most_depth = 40;
// A separator is accepted if its size is at most this share of the smaller side's.
constexpr double largest_separator_share = 0.5;
// Breadth-first searches per part. Each starts from the last node of the one before, which tends
// towards a pseudo-peripheral node.
constexpr int searches = 3;
// The operations that a search spends on a node.
constexpr double search_work = 100;

Pattern both_directions(const Pattern& edges) {
  Pattern graph{Indices(edges.rows() + 1), {}};
  const auto for_each_arc = [&](auto visit) {
    for (int i = 0; i < edges.rows(); ++i) {
      for (const int j : edges.row(i)) {
        if (j != i) visit(i, j), visit(j, i);
      }
    }
  };
  for_each_arc([&](int from, int) { ++graph.starts[from]; });
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  graph.columns.resize(graph.starts.back());
  for_each_arc([&](int from, int to) { graph.columns[--graph.starts[from]] = to; });
  return graph;
}

class Dissection {
 public:
  Dissection(const Pattern& edges, int dense_degree, Limits& limits)
      : graph_(both_directions(edges)),
        limits_(limits),
        stages_(edges.rows()),
        levels_(edges.rows(), outside) {
    Indices nodes;
    for (int i = 0; i < graph_.rows(); ++i) {
      const bool is_dense = length(graph_.row(i)) > dense_degree;
      is_dense ? void(stages_[i] = most_depth + 1) : nodes.push_back(i);
    }
    split_components(nodes, most_depth);
  }

  Indices stages() && { return has_separator_ ? std::move(stages_) : Indices(); }

 private:
  static constexpr int outside = -2;  // of the part that is being searched
  static constexpr int unreached = -1;

  struct Cut {
    double share = infinity;  // the separator's size over that of the smaller side
    double cost = infinity;
    Indices separator;
  };

  void set_levels(const Indices& nodes, int level) {
    for (const int i : nodes) levels_[i] = level;
  }

  // Lists the nodes that can be reached, level by level.
  void search(int root, Indices& reached) {
    reached.assign(1, root);
    levels_[root] = 0;
    for (size_t next = 0; next < reached.size(); ++next) {
      const int i = reached[next];
      for (const int j : graph_.row(i)) {
        if (levels_[j] != unreached) continue;
        levels_[j] = levels_[i] + 1;
        reached.push_back(j);
      }
    }
    limits_.setup_checkpoint(search_work * length(reached));
  }

  bool touches_next_level(int i) const {
    return std::ranges::any_of(graph_.row(i), [&](int j) { return levels_[j] > levels_[i]; });
  }

  // A level's separator is those of its nodes that have a neighbour in the next level. Keeps the
  // one with the least size / before + size / after, where those count the nodes on its two sides.
  void improve(Cut& cut, const Indices& reached) const {
    Indices separator;
    for (int next = 0; next < length(reached);) {
      separator.clear();
      const int level = levels_[reached[next]];
      for (; next < length(reached) && levels_[reached[next]] == level; ++next) {
        if (touches_next_level(reached[next])) separator.push_back(reached[next]);
      }
      const double size = length(separator);
      const double before = next - size;
      const double after = length(reached) - next;
      const double cost = size / before + size / after;
      if (cost < cut.cost) cut = {size / std::min(before, after), cost, separator};
    }
  }

  void split_components(const Indices& nodes, int stage) {
    std::vector<Indices> components;
    Indices reached;
    set_levels(nodes, unreached);
    for (const int root : nodes) {
      if (levels_[root] != unreached) continue;
      search(root, reached);
      if (length(reached) > largest_whole_part) components.push_back(reached);
    }
    set_levels(nodes, outside);
    for (Indices& component : components) split(std::move(component), stage);
  }

  // `nodes` are connected, and in the order of a search.
  void split(Indices nodes, int stage) {
    Cut cut;
    for (int round = 1; round < searches; ++round) {
      set_levels(nodes, unreached);
      search(nodes.back(), nodes);
      improve(cut, nodes);
    }
    set_levels(nodes, outside);
    if (stage == 0 || cut.share > largest_separator_share) return;
    has_separator_ = true;
    for (const int i : cut.separator) stages_[i] = stage;
    std::erase_if(nodes, [&](int i) { return stages_[i] != 0; });
    split_components(nodes, stage - 1);
  }

  const Pattern graph_;
  Limits& limits_;
  Indices stages_;
  Indices levels_;
  bool has_separator_ = false;
};

}  // namespace

Indices dissect(const Pattern& edges, int dense_degree, Limits& limits) {
  return Dissection(edges, dense_degree, limits).stages();
}

}  // namespace weir

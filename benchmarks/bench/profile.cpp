#include "bench/profile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <sstream>

namespace weir::bench {
namespace {

// The plot's place in the picture, in pixels. The legend goes below it.
constexpr double plot_left = 70;
constexpr double plot_right = 690;
constexpr double plot_top = 45;
constexpr double plot_bottom = 385;
constexpr double legend_top = plot_bottom + 70;
constexpr double legend_step = 20;
constexpr double right_margin = 30;

// The places of the texts, in pixels. SVG places a text by its baseline.
constexpr double title_y = 26;
constexpr double x_ticks_y = plot_bottom + 18;
constexpr double x_caption_y = plot_bottom + 40;
constexpr double y_ticks_x = plot_left - 8;
constexpr double y_caption_x = 20;
constexpr double legend_text_x = plot_left + 44;
constexpr double half_text_height = 4;

constexpr int full_percent = 100;
constexpr int percent_per_tick = 20;
// The x axis skips powers of two, so as to have at most this many ticks.
constexpr int most_x_ticks = 12;
constexpr int tick_digits = 7;

std::string escape(const std::string& text) {
  std::string result;
  for (const char c : text) {
    const bool markup = c == '&' || c == '<' || c == '>';
    result += markup ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return result;
}

// Okabe and Ito's colours, which colour-blind readers tell apart, and dashes for print.
std::string stroke(std::size_t solver) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  constexpr std::array dashes{"none", "8 3", "2 3", "10 3 2 3", "5 5"};
  return std::string("fill='none' stroke-width='2' stroke='") + colours[solver % colours.size()] +
         "' stroke-dasharray='" + dashes[solver % dashes.size()] + "'";
}

double x_of(double factor, int doublings) {
  return plot_left + (plot_right - plot_left) * std::log2(factor) / doublings;
}

double y_of(double share) { return plot_bottom - (plot_bottom - plot_top) * share; }

void draw_text(std::ostream& svg, double x, double y, const char* anchor, const std::string& text) {
  svg << "<text x='" << x << "' y='" << y << "' text-anchor='" << anchor << "'>" << escape(text)
      << "</text>\n";
}

void draw_axes(std::ostream& svg, int doublings) {
  for (int percent = 0; percent <= full_percent; percent += percent_per_tick) {
    const double y = y_of(static_cast<double>(percent) / full_percent);
    svg << "<path stroke='#ddd' d='M" << plot_left << ' ' << y << 'H' << plot_right << "'/>\n";
    draw_text(svg, y_ticks_x, y + half_text_height, "end", std::to_string(percent) + "%");
  }
  for (int power = 0; power <= doublings; power += 1 + doublings / most_x_ticks) {
    const double x = x_of(std::exp2(power), doublings);
    svg << "<path stroke='#ddd' d='M" << x << ' ' << plot_top << 'V' << plot_bottom << "'/>\n";
    draw_text(svg, x, x_ticks_y, "middle", format_number(std::exp2(power), tick_digits));
  }
  svg << "<g transform='rotate(-90)'>";
  draw_text(svg, -(plot_top + plot_bottom) / 2, y_caption_x, "middle",
            "problems solved within the factor");
  svg << "</g>\n";
}

}  // namespace

std::vector<std::vector<double>> performance_factors(const Results& results, Cost cost) {
  std::vector<std::vector<double>> factors(results.solvers.size());
  for (std::size_t problem = 0; problem < results.names.size(); ++problem) {
    double best = std::numeric_limits<double>::infinity();
    for (const SolverResults& solver : results.solvers) {
      const Measurement& run = solver.measurements[problem];
      if (is_solved(run.verdict)) best = std::min(best, cost(run));
    }
    for (std::size_t solver = 0; solver < factors.size(); ++solver) {
      const Measurement& run = results.solvers[solver].measurements[problem];
      if (is_solved(run.verdict)) factors[solver].push_back(best > 0 ? cost(run) / best : 1);
    }
  }
  for (std::vector<double>& curve : factors) std::ranges::sort(curve);
  return factors;
}

std::string draw_profile(const Results& results, Cost cost, const std::string& cost_name) {
  const std::vector<std::vector<double>> factors = performance_factors(results, cost);
  int doublings = 1;
  for (const std::vector<double>& curve : factors) {
    if (!curve.empty()) doublings = std::max(doublings, std::ilogb(curve.back()) + 1);
  }
  const std::string problems = std::to_string(results.names.size());
  std::ostringstream svg;
  svg << "<svg xmlns='http://www.w3.org/2000/svg' font-family='sans-serif' font-size='13' width='"
      << plot_right + right_margin << "' height='" << legend_top + legend_step * factors.size()
      << "'>\n"
      << "<rect width='100%' height='100%' fill='white'/>\n";
  constexpr double middle = (plot_left + plot_right) / 2;
  draw_text(svg, middle, title_y, "middle", "Performance profile: " + cost_name);
  draw_text(svg, middle, x_caption_y, "middle", "factor over the best solver's " + cost_name);
  draw_axes(svg, doublings);
  for (std::size_t solver = 0; solver < factors.size(); ++solver) {
    svg << "<path " << stroke(solver) << " d='M" << plot_left << ' ' << plot_bottom;
    double solved = 0;
    for (const double factor : factors[solver]) {
      svg << 'H' << x_of(factor, doublings) << 'V' << y_of(++solved / results.names.size());
    }
    const double y = legend_top + legend_step * solver;
    svg << 'H' << plot_right << 'M' << plot_left << ' ' << y - half_text_height << "h36'/>\n";
    draw_text(svg, legend_text_x, y, "start",
              results.solvers[solver].label + " (solves " + std::to_string(factors[solver].size()) +
                  " of " + problems + ")");
  }
  svg << "</svg>\n";
  return svg.str();
}

}  // namespace weir::bench

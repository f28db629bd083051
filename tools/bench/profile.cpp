#include "bench/profile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <sstream>

namespace weir::bench {
namespace {

// The plot's place in the picture, in pixels. The legend goes below it.
constexpr double kLeft = 70;
constexpr double kRight = 690;
constexpr double kTop = 45;
constexpr double kBottom = 385;
constexpr double kLegendTop = kBottom + 70;
constexpr double kLegendStep = 20;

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
  constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  constexpr std::array kDashes{"none", "8 3", "2 3", "10 3 2 3", "5 5"};
  return std::string("fill='none' stroke-width='2' stroke='") + kColours[solver % kColours.size()] +
         "' stroke-dasharray='" + kDashes[solver % kDashes.size()] + "'";
}

double x_of(double factor, int doublings) {
  return kLeft + (kRight - kLeft) * std::log2(factor) / doublings;
}

double y_of(double share) { return kBottom - (kBottom - kTop) * share; }

void draw_text(std::ostream& svg, double x, double y, const char* anchor, const std::string& text) {
  svg << "<text x='" << x << "' y='" << y << "' text-anchor='" << anchor << "'>" << escape(text)
      << "</text>\n";
}

void draw_axes(std::ostream& svg, int doublings) {
  for (int percent = 0; percent <= 100; percent += 20) {
    const double y = y_of(percent / 100.0);
    svg << "<path stroke='#ddd' d='M" << kLeft << ' ' << y << 'H' << kRight << "'/>\n";
    draw_text(svg, kLeft - 8, y + 4, "end", std::to_string(percent) + "%");
  }
  for (int power = 0; power <= doublings; power += 1 + doublings / 12) {
    const double x = x_of(std::exp2(power), doublings);
    svg << "<path stroke='#ddd' d='M" << x << ' ' << kTop << 'V' << kBottom << "'/>\n";
    draw_text(svg, x, kBottom + 18, "middle", format_number(std::exp2(power), 7));
  }
  svg << "<g transform='rotate(-90)'>";
  draw_text(svg, -(kTop + kBottom) / 2, 20, "middle", "problems solved within the factor");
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
      << kRight + 30 << "' height='" << kLegendTop + kLegendStep * factors.size() << "'>\n"
      << "<rect width='100%' height='100%' fill='white'/>\n";
  constexpr double kMiddle = (kLeft + kRight) / 2;
  draw_text(svg, kMiddle, 26, "middle", "Performance profile: " + cost_name);
  draw_text(svg, kMiddle, kBottom + 40, "middle", "factor over the best solver's " + cost_name);
  draw_axes(svg, doublings);
  for (std::size_t solver = 0; solver < factors.size(); ++solver) {
    svg << "<path " << stroke(solver) << " d='M" << kLeft << ' ' << kBottom;
    double solved = 0;
    for (const double factor : factors[solver]) {
      svg << 'H' << x_of(factor, doublings) << 'V' << y_of(++solved / results.names.size());
    }
    const double y = kLegendTop + kLegendStep * solver;
    svg << 'H' << kRight << 'M' << kLeft << ' ' << y - 4 << "h36'/>\n";
    draw_text(svg, kLeft + 44, y, "start",
              results.solvers[solver].label + " (solves " + std::to_string(factors[solver].size()) +
                  " of " + problems + ")");
  }
  svg << "</svg>\n";
  return svg.str();
}

}  // namespace weir::bench

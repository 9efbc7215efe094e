#include "report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/figure.hpp"
#include "report/html.hpp"

namespace seawall::report {
namespace {

struct BoundLine {
  const char* name;
  std::optional<double> Iteration::* value;
};

std::string figure(const std::vector<Iteration>& steps, bool by_time, double least, double most) {
  const auto place = [&](std::size_t k) { return by_time ? steps[k].seconds : static_cast<double>(k + 1); };
  Figure plot(by_time ? "Both bounds by time" : "Both bounds by iteration", {.lower = least, .upper = most});
  plot.number_across({.lower = by_time ? 0.0 : 1.0, .upper = place(steps.size() - 1)}, by_time ? 0 : 1,
                     by_time ? "Seconds" : "Iteration");
  for (const auto& [name, value] : {BoundLine{.name = "bound", .value = &Iteration::bound},
                                    BoundLine{.name = "guarantee", .value = &Iteration::objective}}) {
    std::string path;
    std::string dots;
    for (std::size_t k = 0; k < steps.size(); ++k) {
      const std::optional<double>& known = steps[k].*value;
      if (!known) continue;
      const double x = plot.x(place(k));
      const double y = plot.y(*known);
      // In time, a bound stays as it is until the next one is proven.
      path += fmt::format(fmt::runtime(path.empty() ? "M{:.1f} {:.1f}"
                                       : by_time    ? "H{:.1f}V{:.1f}"
                                                    : "L{:.1f} {:.1f}"),
                          x, y);
      dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{} {}</title></circle>)", x, y,
                          steps.size() > 40 ? 1 : 3.5, name, number(*known));
    }
    plot.add(fmt::format(R"(<g class="{}"><path d="{}"/>{}</g>)", name, path, dots));
  }
  return plot.svg();
}

}  // namespace

std::string convergence(const Result& result) {
  std::vector<Iteration> steps = result.iterations;
  // What was proven within an iteration that a limit cut short.
  if ((result.bound || result.objective) &&
      (steps.empty() || steps.back().bound != result.bound || steps.back().objective != result.objective)) {
    steps.push_back({.bound = result.bound, .objective = result.objective, .seconds = result.seconds});
  }
  std::vector<double> values;
  for (const Iteration& step : steps) {
    for (const std::optional<double>& value : {step.bound, step.objective}) {
      if (value) values.push_back(*value);
    }
  }
  if (values.empty()) return "";
  const auto [least, most] = std::ranges::minmax(values);
  return legend({{"guarantee", "Guarantee"}, {"bound", "Bound"}}) +
         side_by_side(figure(steps, false, least, most) + figure(steps, true, least, most));
}

}  // namespace seawall::report

#include "report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/html.hpp"

namespace seawall::report {
namespace {

constexpr double width = 420;
constexpr double height = 250;

// Maps values to pixels, and ends on round numbers.
struct Axis {
  Axis(double least, double most, double least_step, double from_pixel, double to_pixel)
      : from(from_pixel), to(to_pixel) {
    const double span =
        std::max({most - least, 1e-5 * std::abs(most), most == least ? 1e-2 * std::max(1.0, std::abs(most)) : 0});
    const double decade = std::pow(10, std::floor(std::log10(span / 5)));
    for (const double factor : {10, 5, 2, 1}) step = factor * decade >= span / 5 ? factor * decade : step;
    step = std::max(step, least_step);
    first = std::floor(least / step);
    last = std::max(first + 1, std::ceil(most / step));
  }

  [[nodiscard]] double pixel(double value) const {
    return from + (to - from) * (value / step - first) / (last - first);
  }

  template <class Draw>
  void each_tick(const Draw& draw) const {
    for (int k = 0; k <= last - first; ++k) draw(pixel((first + k) * step), number((first + k) * step));
  }

  double from;
  double to;
  double step = 0;
  double first = 0;
  double last = 1;
};

struct Series {
  const char* name;
  std::optional<double> Iteration::* value;
};

std::string figure(const std::vector<Iteration>& steps, bool by_time, double least, double most) {
  const auto place = [&](std::size_t k) { return by_time ? steps[k].seconds : static_cast<double>(k + 1); };
  const Axis up(least, most, 0, height - 42, 12);
  std::size_t longest = 0;
  up.each_tick([&](double, const std::string& label) { longest = std::max(longest, label.size()); });
  const Axis across(by_time ? 0 : 1, place(steps.size() - 1), by_time ? 0 : 1, 14 + 7.5 * static_cast<double>(longest),
                    width - 20);
  const char* title = by_time ? "Seconds" : "Iteration";

  std::string svg = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="Both bounds by {}">)", width, height,
                                by_time ? "time" : "iteration");
  up.each_tick([&](double y, const std::string& label) {
    svg += fmt::format(
        R"(<path class="grid" d="M{:.1f} {:.1f}H{:.1f}"/><text x="{:.1f}" y="{:.1f}" text-anchor="end">{}</text>)",
        across.from, y, across.to, across.from - 8, y + 4, label);
  });
  across.each_tick([&](double x, const std::string& label) {
    svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x, height - 24, label);
  });
  svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", (across.from + across.to) / 2,
                     height - 4, title);
  for (const auto& [name, value] : {Series{.name = "bound", .value = &Iteration::bound},
                                    Series{.name = "guarantee", .value = &Iteration::objective}}) {
    std::string path;
    std::string dots;
    for (std::size_t k = 0; k < steps.size(); ++k) {
      const std::optional<double>& known = steps[k].*value;
      if (!known) continue;
      const double x = across.pixel(place(k));
      const double y = up.pixel(*known);
      // In time, a bound stays as it is until the next one is proven.
      path += fmt::format(fmt::runtime(path.empty() ? "M{:.1f} {:.1f}"
                                       : by_time    ? "H{:.1f}V{:.1f}"
                                                    : "L{:.1f} {:.1f}"),
                          x, y);
      dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{} {}</title></circle>)", x, y,
                          steps.size() > 40 ? 1 : 3.5, name, number(*known));
    }
    svg += fmt::format(R"(<g class="{}"><path d="{}"/>{}</g>)", name, path, dots);
  }
  return svg + "</svg>";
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
  return R"(<p class="legend"><span class="guarantee">Guarantee</span> <span class="bound">Bound</span></p><div class="charts">)" +
         figure(steps, false, least, most) + figure(steps, true, least, most) + "</div>";
}

}  // namespace seawall::report

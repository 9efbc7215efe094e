#include "report/figure.hpp"

#include <fmt/format.h>

#include "report/html.hpp"

namespace seawall::report {
namespace {

constexpr double figure_width = 420;
constexpr double figure_height = 250;
constexpr double letter_width = 7.5;

double width_of(const std::string& words) { return letter_width * static_cast<double>(words.size()); }

std::string shortened(std::string words) {
  std::size_t end = 20;
  if (words.size() <= end + 1) return words;
  // Not within a letter of several bytes.
  while (end > 0 && (static_cast<unsigned char>(words[end]) & 0xC0U) == 0x80U) --end;
  words.resize(end);
  return words + "…";
}

}  // namespace

Axis::Axis(Interval values, double least_step, Interval pixel_span) : pixels(pixel_span) {
  const auto [least, most] = values;
  const double span =
      std::max({most - least, 1e-5 * std::abs(most), most == least ? 1e-2 * std::max(1.0, std::abs(most)) : 0});
  const double decade = std::pow(10, std::floor(std::log10(span / 5)));
  for (const double factor : {10, 5, 2, 1}) step = factor * decade >= span / 5 ? factor * decade : step;
  step = std::max(step, least_step);
  first = std::floor(least / step);
  last = std::max(first + 1, std::ceil(most / step));
}

double Axis::pixel(double value) const {
  return pixels.lower + pixels.width() * (value / step - first) / (last - first);
}

std::vector<double> Axis::ticks() const {
  std::vector<double> values;
  for (int k = 0; k <= last - first; ++k) values.push_back((first + k) * step);
  return values;
}

Figure::Figure(const std::string& description, Interval values, double least_step)
    : up_(values, least_step, {.lower = figure_height - 42, .upper = 12}),
      across_({}, 1, {.lower = 0, .upper = figure_width - 20}),
      svg_(fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)", figure_width, figure_height,
                       text(description))) {
  double& left = across_.pixels.lower;
  for (const double tick : up_.ticks()) left = std::max(left, 14 + width_of(tick_label(tick)));
  for (const double tick : up_.ticks()) {
    svg_ += fmt::format(
        R"(<path class="grid" d="M{:.1f} {:.1f}H{:.1f}"/><text x="{:.1f}" y="{:.1f}" text-anchor="end">{}</text>)",
        left, y(tick), xs().upper, left - 8, y(tick) + 4, tick_label(tick));
  }
}

void Figure::write_below(double x, int line, const std::string& words) {
  const double half = std::min(width_of(words), figure_width) / 2;
  svg_ += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)",
                      std::clamp(x, half, figure_width - half), figure_height - 24 + 20 * line, text(words));
}

void Figure::number_across(Interval values, double least_step, const std::string& title) {
  across_ = Axis(values, least_step, xs());
  const std::vector<double> ticks = across_.ticks();
  const double room = xs().width() / static_cast<double>(ticks.size() - 1);
  const bool fit = std::ranges::all_of(ticks, [&](double tick) { return width_of(tick_label(tick)) < room; });
  for (std::size_t k = 0; k < ticks.size(); k += fit ? 1 : 2) write_below(x(ticks[k]), 0, tick_label(ticks[k]));
  write_below(xs().lower + xs().width() / 2, 1, title);
}

void Figure::name_across(const std::vector<std::string>& names, const std::string& title) {
  across_.first = 0;
  across_.last = std::max(1.0, static_cast<double>(names.size()) - 1);
  double room = 0;
  for (const std::string& name : names) room = std::max(room, 1.3 * width_of(shortened(name)) + 14);
  const auto stride = static_cast<std::size_t>(std::ceil(across_.last * room / xs().width()));
  for (std::size_t k = 0; k < names.size(); k += stride) write_below(x(static_cast<double>(k)), 0, shortened(names[k]));
  if (!title.empty()) write_below(xs().lower + xs().width() / 2, 1, title);
}

void Figure::add_path(const std::string& style, const std::string& path) {
  if (!path.empty()) svg_ += fmt::format(R"(<g class="{}"><path d="{}"/></g>)", style, path);
}

std::string legend(const Keys& keys) {
  std::string html = R"(<p class="legend">)";
  for (const auto& [style, meaning] : keys) html += fmt::format(R"(<span class="{}">{}</span> )", style, text(meaning));
  return html + "</p>";
}

std::string with_legend(const Keys& keys, const Figure& figure) {
  return "<figure>" + legend(keys) + figure.svg() + "</figure>";
}

std::string side_by_side(const std::string& figures) {
  return figures.empty() ? "" : R"(<div class="charts">)" + figures + "</div>";
}

}  // namespace seawall::report

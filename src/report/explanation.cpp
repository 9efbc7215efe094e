#include "report/explanation.hpp"

#include <fmt/format.h>

#include <span>

#include "report/html.hpp"
#include "report/listing.hpp"
#include "report/reasons.hpp"

namespace seawall::report {
namespace {

// The first few rows, and the others folded.
template <class Item, class Write>
std::string leading_rows(const std::string& headings, const std::vector<Item>& items, const Write& write) {
  const auto rows_of = [&](std::span<const Item> some) {
    std::string html = R"(<table class="reasons"><tr>)" + headings + "</tr>";
    for (const Item& item : some.first(std::min(some.size(), most_rows))) html += "<tr>" + write(item) + "</tr>";
    return html + "</table>" + beyond_most_rows(some.size());
  };
  if (items.size() <= most_reasons) return rows_of(items);
  return rows_of(std::span(items).first(most_reasons)) +
         fmt::format("<details><summary>{} more</summary>{}</details>",
                     number(static_cast<double>(items.size() - most_reasons)),
                     rows_of(std::span(items).subspan(most_reasons)));
}

std::string share_bar(double value, double largest) {
  return fmt::format(R"(<td class="share"><div class="bar"><i style="width:{:.1f}%"></i></div></td>)",
                     largest > 0 ? 100 * std::max(0.0, value) / largest : 0);
}

}  // namespace

std::string drivers(const Result& result, const std::string& quantity) {
  const std::vector<DriverLine> lines = driver_lines(result, number);
  if (lines.empty()) return "";
  return fmt::format(
             R"(<p class="soft">The {} would be this much better if that one value were nominal, and all others )"
             "stayed as in the worst case. Deviations act together, so the figures need not add up.</p>",
             quantity) +
         leading_rows(
             R"(<th>Value</th><th class="n">Nominal</th><th class="n">Worst case</th><th class="n">Harm</th><th></th>)",
             lines, [&](const DriverLine& line) {
               return fmt::format(
                   R"(<td class="name">{}</td><td class="n">{}</td><td class="n">{}</td><td class="n">{}</td>{})",
                   text(line.name), line.nominal, line.worst, number(line.adds),
                   share_bar(line.adds, lines.front().adds));
             });
}

std::string critical_scenarios(const Result& result, const std::string& quantity) {
  if (result.critical.size() < 2) return "";
  const auto [heading, lines] = critical_lines(result, number);
  return R"(<p class="soft">The first is the worst case. Each other one lacks a deviation of every one above it.</p>)" +
         leading_rows(fmt::format(R"(<th class="n">Its {}</th><th>{}</th>)", quantity, heading), lines,
                      [](const std::pair<std::string, std::string>& line) {
                        return fmt::format(R"(<td class="n">{}</td><td class="name">{}</td>)", line.first,
                                           text(line.second));
                      });
}

std::string shadow_prices(const Result& result, const std::string& quantity) {
  const std::vector<Values::Entry> prices = largest_prices(result);
  if (prices.empty()) return "";
  return fmt::format(
             R"(<p class="soft">In the worst case, the {} changes at this rate as a constraint's right-hand side )"
             "rises, while the decision stays as it is.</p>",
             quantity) +
         leading_rows(R"(<th>Constraint</th><th class="n">Shadow price</th><th></th>)", prices,
                      [&](const Values::Entry& price) {
                        return fmt::format(R"(<td class="name">{}</td><td class="n">{}</td>{})", text(price.first),
                                           number(price.second),
                                           share_bar(std::abs(price.second), std::abs(prices.front().second)));
                      });
}

}  // namespace seawall::report

#include "mip/recorder.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <utility>

#include "disk/output_file.hpp"

namespace seawall {
namespace {

namespace fs = std::filesystem;

std::string lp_text(const Program& program, const Request& request, const Settings& settings) {
  std::string text =
      fmt::format("\\ presolve {}, tolerance {}, absolute gap {}, relative gap {}, cutoff {}\n", settings.presolve,
                  settings.tolerance, request.absolute_gap, request.relative_gap, request.cutoff);
  const auto out = std::back_inserter(text);
  const auto add_terms = [&](const Linear& body) {
    for (int count = 0; const Term& term : body.terms) {
      fmt::format_to(out, "{} {:+} c{}", ++count % 8 == 0 ? "\n" : "", term.coefficient, term.column);
    }
    if (body.terms.empty()) text += " 0 c0";
  };
  text += "Minimize\n cost:";
  add_terms(program.objective);
  fmt::format_to(out, " {:+}\nSubject To", program.objective.constant);
  for (int number = 0; const Relation& row : program.rows) {
    fmt::format_to(out, "\n r{}:", number++);
    add_terms(row.body);
    fmt::format_to(out, " {} {}", row.equation ? "=" : ">=", 0 - row.body.constant);
  }
  for (const auto& [product, left, right] : program.nonconvex) {
    fmt::format_to(out, "\n p{0}: - c{0} + [ c{1} * c{2} ] = 0", product, left, right);
  }
  text += "\nBounds";
  std::string integers;
  for (int column = 0; const Domain& domain : program.columns) {
    fmt::format_to(out, "\n {} <= c{} <= {}", domain.lower, column, domain.upper);
    if (domain.integer) integers += fmt::format("\n c{}", column);
    ++column;
  }
  return text + (integers.empty() ? "" : "\nGenerals" + integers) + "\nEnd\n";
}

class Recorder final : public Backend {
 public:
  Recorder(std::shared_ptr<Backend> inner, fs::path folder, std::function<std::string()> label)
      : inner_(std::move(inner)), folder_(std::move(folder)), label_(std::move(label)) {
    std::error_code found_below;
    fs::create_directories(folder_, found_below);
    static_cast<void>(OutputFile(folder_ / "000000.lp"));
    // A resumed solve goes on counting.
    count_ = std::distance(fs::directory_iterator(folder_), {});
  }

  [[nodiscard]] bool solves_nonconvex() const override { return inner_->solves_nonconvex(); }

  // A file that cannot be written is not worth the solve.
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    std::ofstream file(folder_ / fmt::format("{:06}-{}.lp", ++count_, label_()));
    file << lp_text(program, request, settings) << std::flush;
    Solution solution = inner_->solve(program, request, settings);
    constexpr std::array outcomes{"solved", "infeasible", "unbounded", "stopped", "failed"};
    file << fmt::format("\\ {}, objective {}, bound {}\n", outcomes.at(static_cast<std::size_t>(solution.outcome)),
                        solution.objective, solution.bound);
    return solution;
  }

 private:
  std::shared_ptr<Backend> inner_;
  fs::path folder_;
  std::function<std::string()> label_;
  std::ptrdiff_t count_ = 0;
};

}  // namespace

std::shared_ptr<Backend> make_recorder(std::shared_ptr<Backend> inner, const fs::path& folder,
                                       std::function<std::string()> label) {
  return std::make_shared<Recorder>(std::move(inner), folder, std::move(label));
}

}  // namespace seawall

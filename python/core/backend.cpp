// A back end that is written in Python, and HiGHS as Python sees it. Both speak `seawall.backends.Program`.
#include "mip/backend.hpp"

#include <nanobind/stl/map.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "bindings.hpp"

namespace seawall::python {
namespace {

constexpr std::array<std::string_view, 5> outcomes{"solved", "infeasible", "unbounded", "stopped", "failed"};

// Its dataclasses get their fields by position.
nb::object types() { return nb::module_::import_("seawall.backends"); }

template <class Number>
std::vector<Number> numbers_in(const nb::handle& sequence) {
  const nb::object flat = call(nb::module_::import_("numpy").attr("ravel"), sequence);
  return nb::cast<std::vector<Number>>(call(flat.attr("tolist")));
}

nb::object to_python(const Program& program) {
  std::vector<double> cost(program.columns.size());
  for (const Term& term : program.objective.terms) cost[term.column] = term.coefficient;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<std::uint8_t> integer;
  for (const Domain& column : program.columns) {
    lower.push_back(column.lower);
    upper.push_back(column.upper);
    integer.push_back(column.integer ? 1 : 0);
  }
  std::vector<std::int64_t> starts{0};
  std::vector<std::int64_t> columns;
  std::vector<double> coefficients;
  std::vector<double> sides;
  std::vector<std::uint8_t> equation;
  for (const Relation& row : program.rows) {
    for (const Term& term : row.body.terms) {
      columns.push_back(term.column);
      coefficients.push_back(term.coefficient);
    }
    starts.push_back(std::ssize(columns));
    sides.push_back(0 - row.body.constant);
    equation.push_back(row.equation ? 1 : 0);
  }
  std::vector<std::int64_t> products;
  for (const auto& [product, left, right] : program.nonconvex) products.insert(products.end(), {product, left, right});
  const auto flags = [](const std::vector<std::uint8_t>& bytes) {
    return call(to_numpy(bytes).attr("astype"), "bool");
  };
  return call(types().attr("Program"), to_numpy(cost), program.objective.constant, to_numpy(lower), to_numpy(upper),
              flags(integer), to_numpy(starts), to_numpy(columns), to_numpy(coefficients), to_numpy(sides),
              flags(equation), call(to_numpy(products).attr("reshape"), -1, 3));
}

Program from_python(const nb::object& given) {
  Program program;
  program.objective = nb::cast<double>(given.attr("offset"));
  const auto lower = numbers_in<double>(given.attr("lower"));
  const auto upper = numbers_in<double>(given.attr("upper"));
  const auto integer = numbers_in<bool>(given.attr("integer"));
  for (int column = 0; const double cost : numbers_in<double>(given.attr("cost"))) {
    program.columns.push_back({.lower = lower.at(column), .upper = upper.at(column), .integer = integer.at(column)});
    program.objective.add(Linear::of(column++), cost);
  }
  // A generator runs code in Python at each step.
  for (const nb::handle row : call(nb::builtins()["list"], call(given.attr("rows")))) {
    Linear body = -nb::cast<double>(row[2]);
    const auto coefficients = numbers_in<double>(row[1]);
    for (std::size_t k = 0; const int column : numbers_in<int>(row[0]))
      body.add(Linear::of(column), coefficients.at(k++));
    program.require({.body = body, .equation = nb::cast<bool>(row[3])});
  }
  if (!numbers_in<int>(given.attr("products")).empty())
    throw std::invalid_argument("HiGHS solves no program with products");
  return program;
}

class PythonBackend final : public Backend {
 public:
  explicit PythonBackend(nb::object backend)
      : backend_(std::move(backend)), nonconvex_(nb::cast<bool>(backend_.attr("nonconvex"))) {}
  PythonBackend(const PythonBackend&) = delete;
  PythonBackend& operator=(const PythonBackend&) = delete;
  ~PythonBackend() override {
    const WithGil lock;
    backend_.reset();
  }

  [[nodiscard]] bool solves_nonconvex() const override { return nonconvex_; }

  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    const WithGil lock;
    // Python may hold on to the function after the settings are gone.
    const auto keep_going = std::make_shared<std::function<bool()>>(settings.keep_going);
    const auto ask = [weak = std::weak_ptr(keep_going)] {
      const auto function = weak.lock();
      return function && (!*function || (*function)());
    };
    const double seconds = request.needs_point ? settings.seconds : std::min(settings.seconds, settings.effort);
    try {
      const nb::object wishes =
          call(types().attr("Settings"), request.absolute_gap, request.relative_gap, request.cutoff, settings.presolve,
               settings.tolerance, seconds, settings.threads, nb::cpp_function(ask));
      return read(call(backend_.attr("solve"), to_python(program), wishes));
    } catch (const nb::python_error& error) {
      if (error.matches(PyExc_MemoryError)) throw std::bad_alloc();
      throw std::runtime_error(nb::repr(error.value()).c_str());
    }
  }

  std::shared_ptr<Backend> with_options(const SolverOptions& options) override {
    const WithGil lock;
    try {
      return std::make_shared<PythonBackend>(call(backend_.attr("with_options"), options));
    } catch (const nb::python_error& error) {
      throw InputError(nb::str(error.value()).c_str());
    }
  }

 private:
  static Solution read(const nb::object& answer) {
    const auto word = nb::cast<std::string>(answer.attr("outcome"));
    const auto place = std::ranges::find(outcomes, word) - outcomes.begin();
    if (place == std::ssize(outcomes)) throw std::invalid_argument(word + " is not an outcome");
    return {.outcome = static_cast<Outcome>(place),
            .objective = nb::cast<double>(answer.attr("objective")),
            .bound = nb::cast<double>(answer.attr("bound")),
            .iterations = nb::cast<std::int64_t>(answer.attr("effort")),
            .values = numbers_in<double>(answer.attr("values")),
            .duals = numbers_in<double>(answer.attr("duals"))};
  }

  nb::object backend_;
  bool nonconvex_;
};

nb::object solve_with_highs(const nb::object& given, const nb::object& wishes) {
  const auto number = [&](const char* name) { return nb::cast<double>(wishes.attr(name)); };
  const Solution solution = make_highs()->solve(
      from_python(given),
      {.absolute_gap = number("absolute_gap"), .relative_gap = number("relative_gap"), .cutoff = number("cutoff")},
      {.presolve = nb::cast<bool>(wishes.attr("presolve")),
       .tolerance = number("tolerance"),
       .seconds = number("seconds"),
       .threads = nb::cast<int>(wishes.attr("threads")),
       .keep_going = [&] {
         try {
           return nb::cast<bool>(call(wishes.attr("keep_going")));
         } catch (const std::exception&) {
           return false;
         }
       }});
  return call(types().attr("Solution"), std::string(outcomes.at(static_cast<std::size_t>(solution.outcome))),
              solution.objective, solution.bound, to_numpy(solution.values), to_numpy(solution.duals),
              solution.iterations);
}

}  // namespace

std::shared_ptr<Backend> backend_of(const nb::object& backend) {
  return backend.is_none() ? nullptr : std::make_shared<PythonBackend>(backend);
}

void bind_backend(nb::module_& module) { module.def("solve_with_highs", &solve_with_highs); }

}  // namespace seawall::python

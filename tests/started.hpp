// A solve that has been prepared, for tests that hand it bounds before a method goes on with it.
#pragma once

#include "engine/context.hpp"
#include "form/prepare.hpp"
#include "paths.hpp"
#include "support.hpp"

namespace seawall {

struct Started {
  explicit Started(Model given, std::shared_ptr<Backend> backend = nullptr, int threads = 1)
      : model(std::move(given)),
        context(ModelData::of(model), {.threads = threads, .backend = std::move(backend)}, with_threads(threads)) {
    board.use_units(form);
  }
  static Parameters with_threads(int threads) {
    Parameters parameters = as_if_large();
    parameters.threads.most = threads;
    return parameters;
  }
  [[nodiscard]] double in_form(double cost) const { return board.units().to_form(cost); }
  [[nodiscard]] Point point_of(const Values& values) const { return board.units().point_of({&values}); }
  void offer(const Values& values, double guarantee) { board.offer_decision(point_of(values), in_form(guarantee)); }

  Model model;
  Solver sound;
  Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), sound).form;
  Context context;
  Board& board = context.board;
};

/// Two routes cost this much to build. The trip costs 1 and a toll, and the two tolls add up to 4 at most.
inline Model two_routes(double first_cost, double second_cost) {
  Model model;
  const auto build = model.first_stage("build", 2, binary);
  const auto use = model.recourse("use", 2, binary);
  const auto toll = model.uncertain("toll", 2, {.upper = 4});
  model.uncertainty(sum(toll) <= 4);
  for (const int route : {0, 1}) model.require(use[route] <= build[route]);
  model.require(sum(use) >= 1);
  model.minimize(first_cost * build[0] + second_cost * build[1] + sum(use) + toll[0] * use[0] + toll[1] * use[1]);
  return model;
}

}  // namespace seawall

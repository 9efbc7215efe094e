// How the command and Python spell the choices among the options.
#pragma once

#include <map>
#include <string>

#include "seawall/error.hpp"
#include "seawall/options.hpp"
#include "seawall/variation.hpp"

namespace seawall::cli {

inline std::map<std::string, Method> methods() {
  return {{"exact", Method::exact},
          {"approximate", Method::approximate},
          {"textbook", Method::textbook},
          {"affine", Method::affine}};
}

inline std::map<std::string, Start> starts() {
  return {{"joint", Start::joint},
          {"empty", Start::empty},
          {"handed", Start::handed},
          {"inherited", Start::inherited},
          {"relaxed", Start::relaxed}};
}

inline std::map<std::string, Direction> directions() {
  return {{"both", Direction::both}, {"up", Direction::up}, {"down", Direction::down}};
}

template <class Choice>
Choice named(const std::map<std::string, Choice>& choices, const std::string& name, const std::string& what) {
  if (choices.contains(name)) return choices.at(name);
  std::string message = "there is no " + what + " " + name + "; choose one of";
  for (const auto& [known, choice] : choices) message.append(" ").append(known);
  throw InputError(message);
}

}  // namespace seawall::cli

#include "io/model_names.hpp"

#include <utility>

#include "io/encoding.hpp"

namespace seawall {

ModelNames::ModelNames(const ModelData& model) : model_(&model) {
  for (const Variable& variable : model.variables) {
    std::string plain = plain_name(variable.name());
    if (plain == variable.name()) continue;
    const auto [place, is_new] = by_plain_name_.emplace(std::move(plain), variable.name());
    if (!is_new) place->second.clear();
  }
}

std::string ModelNames::spelt(std::string_view text) const {
  if (model_->knows(text)) return std::string(text);
  std::string plain = plain_name(text);
  if (model_->knows(plain)) return plain;
  const auto name = by_plain_name_.find(plain);
  return name == by_plain_name_.end() || name->second.empty() ? std::string(text) : name->second;
}

}  // namespace seawall

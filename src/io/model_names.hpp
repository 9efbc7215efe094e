#pragma once

#include <string>
#include <string_view>

#include "model/model_data.hpp"

namespace seawall {

/// Finds a model's names in decoded text, where their typographic spaces and signs have become plain ones.
class ModelNames {
 public:
  explicit ModelNames(const ModelData& model);

  /// The model's own spelling, or else the text as it is.
  [[nodiscard]] std::string spelt(std::string_view text) const;
  [[nodiscard]] bool knows(std::string_view text) const { return model_->knows(spelt(text)); }

 private:
  const ModelData* model_;
  /// Only the names that are not plain. Empty where several look alike.
  NameMap<std::string> by_plain_name_;
};

}  // namespace seawall

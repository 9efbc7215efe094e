#include "cli/ambiguity_source.hpp"

#include "cli/choice.hpp"
#include "io/encoding.hpp"
#include "io/scenario_file.hpp"
#include "io/values_file.hpp"
#include "model/model_parts.hpp"

namespace seawall::cli {

void AmbiguitySource::add_options(CLI::App* command) {
  const char* const group = "Worst expectation, in place of the worst case";
  const auto add = [&](const char* flag, auto& value, const char* type, const char* help) {
    return command->add_option(flag, value, help)->type_name(type)->group(group);
  };
  const auto is_named = [](const std::string& text) -> std::string { return text.empty() ? "it is empty" : ""; };
  CLI::Option* samples = add("--samples", samples_, "TABLE", "A CSV file of observed scenarios")->check(is_named);
  add("--probabilities", probabilities_, "COLUMN", "The column of that file that holds them (default: all equal)")
      ->needs(samples);
  add("--radius", numbers_.radius, "R", "How far the probabilities may move")->needs(samples);
  add("--wasserstein", numbers_.wasserstein, "R", "How far the samples may move on average, within the set")
      ->needs(samples);
  add_choice(command, "--norm", numbers_.norm, {{"1", 1.0}, {"2", 2.0}, {"inf", infinity}},
             "In which either is measured: 1 (default), inf, or for --wasserstein also 2");
  command->get_option("--norm")->group(group)->needs(samples);
  CLI::Option* mean =
      add("--mean", mean_, "FILE", "In place of samples, the known mean; it may be 'a=4; b=7'")->check(is_named);
  add("--deviation", deviation_, "FILE", "The most mean absolute deviation of each, likewise")->needs(mean);
  add("--tail", numbers_.tail, "A", "Take the mean of the worst share A of the outcomes (CVaR)");
}

// The probabilities are read as the values of one more uncertain variable.
void AmbiguitySource::read_samples(const Model& model, Ambiguity& ambiguity, std::vector<std::string>& notes) const {
  ModelData columns = ModelData::of(model);
  if (columns.knows(probabilities_))
    throw InputError("--probabilities names " + probabilities_ + ", which is a variable; rename that column");
  if (!probabilities_.empty()) columns.add_variable(probabilities_, Stage::uncertain, {});
  ScenarioTable& table = ambiguity.samples = scenarios_in(read_text(samples_), samples_, columns, notes);
  if (probabilities_.empty()) return;
  const auto name = std::ranges::find(table.names, probabilities_);
  if (name == table.names.end())
    refuse_at(samples_, 0, "there is no column " + probabilities_ + "; check --probabilities");
  const std::ptrdiff_t place = name - table.names.begin();
  table.names.erase(name);
  for (std::vector<double>& row : table.rows) {
    ambiguity.probabilities.push_back(row[place]);
    row.erase(row.begin() + place);
  }
}

Model AmbiguitySource::applied_to(Model model, std::vector<std::string>& notes) const {
  if (samples_.empty() && mean_.empty() && numbers_.tail == 1) return model;
  Ambiguity ambiguity = numbers_;
  if (!samples_.empty()) read_samples(model, ambiguity, notes);
  if (!mean_.empty()) ambiguity.mean = read_scenario(mean_, model, {}, notes);
  if (!deviation_.empty())
    ambiguity.deviation = read_partial_scenario(deviation_, model, observed_names(ModelData::of(model)), notes);
  return model.expectation(ambiguity);
}

}  // namespace seawall::cli

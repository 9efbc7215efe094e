#include "engine/checkpoint.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "disk/bytes.hpp"
#include "engine/policy_json.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

using Json = nlohmann::json;

constexpr int checkpoint_format = 1;

// FNV-1a. Stored files depend on it, and on the order in which `fingerprint` feeds it.
class Digest {
 public:
  Digest& add(std::string_view bytes) {
    for (const char byte : bytes) mix(static_cast<unsigned char>(byte));
    return add({static_cast<double>(bytes.size())});
  }

  Digest& add(std::initializer_list<double> numbers) {
    for (const double number : numbers) {
      const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);
      for (unsigned shift = 0; shift < 64; shift += 8) mix((bits >> shift) & 0xFFU);
    }
    return *this;
  }

  [[nodiscard]] std::string text() const { return fmt::format("{:016x}", state_); }

 private:
  void mix(std::uint64_t byte) { state_ = (state_ ^ byte) * 0x100000001B3U; }

  std::uint64_t state_ = 0xCBF29CE484222325U;
};

// JSON writes an infinite number as null.
double number(const Json& json, double if_null) { return json.is_null() ? if_null : json.get<double>(); }

Json json_of(const Values& values) {
  Json numbers = Json::array();
  for (const auto& [name, value] : values) numbers.push_back(value);
  return numbers;
}

Json json_of(const Cut& cut) {
  Json goal = Json::array();
  for (const Minimum& minimum : cut.goal) {
    Json pieces = Json::array();
    for (const Bilinear& piece : minimum.pieces) {
      Json terms = Json::array();
      for (const auto& [column, value] : piece.linear.terms) terms.push_back({value, column});
      for (const auto& [left, right, value] : piece.products) terms.push_back({value, left, right});
      pieces.push_back({{"constant", piece.linear.constant}, {"terms", terms}});
    }
    goal.push_back(
        {{"weight", minimum.weight}, {"allowed", {minimum.allowed.lower, minimum.allowed.upper}}, {"pieces", pieces}});
  }
  return {{"point", cut.point}, {"goal", goal}};
}

void require(bool fits) {
  if (!fits) throw InputError("a part does not fit the model");
}

Values values_from(const Json& numbers, const ModelData& model, Stage stage) {
  Values values;
  for (const Variable& variable : model.variables) {
    if (variable.stage() == stage && !numbers.empty()) values.set(variable.name(), numbers.at(values.size()));
  }
  require(values.size() == numbers.size());
  return values;
}

Bilinear piece_from(const Json& json, const ModelData& model) {
  const auto column = [&](const Json& place) {
    require(place.is_number_unsigned() && place.get<std::size_t>() < model.variables.size());
    return Linear::of(place.get<int>());
  };
  Bilinear piece(json.at("constant").get<double>());
  for (const Json& term : json.at("terms")) {
    piece.add(column(term.at(1)) * (term.size() > 2 ? column(term.at(2)) : 1), term.at(0).get<double>());
  }
  piece.compact();
  return piece;
}

Cut cut_from(const Json& json, const ModelData& model) {
  Cut cut{.point = json.at("point").get<Point>()};
  require(cut.point.size() == model.variables.size());
  for (const Json& minimum : json.at("goal")) {
    const Json& allowed = minimum.at("allowed");
    cut.goal.push_back(
        {.weight = minimum.at("weight").get<double>(),
         .pieces = {},
         .allowed = {.lower = number(allowed.at(0), -infinity), .upper = number(allowed.at(1), infinity)}});
    for (const Json& piece : minimum.at("pieces")) cut.goal.back().pieces.push_back(piece_from(piece, model));
    require(!cut.goal.back().pieces.empty());
  }
  return cut;
}

Json json_of(const Node& node) {
  Json branches = Json::array();
  for (const auto& [column, values] : node.branches) branches.push_back({column, values.lower, values.upper});
  return {{"bound", node.bound}, {"branches", branches}, {"scenario", node.scenario}};
}

Node node_from(const Json& json, const ModelData& model) {
  Node node{.bound = number(json.at("bound"), -infinity), .scenario = json.value("scenario", Point{})};
  for (const Json& branch : json.at("branches")) {
    require(branch.at(0).is_number_unsigned() && branch.at(0).get<std::size_t>() < model.variables.size());
    node.branches.push_back({.column = branch.at(0), .values = {.lower = branch.at(1), .upper = branch.at(2)}});
  }
  return node;
}

std::string method_of(const Options& options) {
  // What the textbook method finds holds only for its M.
  if (options.method == Method::textbook) return fmt::format("textbook, M = {}", options.big_m);
  return options.method == Method::affine ? "affine" : "proven";
}

}  // namespace

std::string fingerprint(const ModelData& model) {
  Digest digest;
  for (const Variable& variable : model.variables) {
    const auto [lower, upper, integer] = variable.domain();
    digest.add(variable.name()).add(to_string(variable.stage())).add({lower, upper, integer ? 1.0 : 0.0});
  }
  const auto add_row = [&](const ModelRow& row, const char* kind) {
    digest.add(kind).add({row.lower, row.upper, row.body.linear.constant});
    for (const auto& [column, value] : row.body.linear.terms) digest.add({1.0 * column, value});
    digest.add("products");
    for (const auto& [left, right, value] : row.body.products) digest.add({1.0 * left, 1.0 * right, value});
    if (row.condition) digest.add(row.condition->value ? "if" : "unless").add({1.0 * row.condition->column});
  };
  for (const ModelRow& row : model.rows) add_row(row, row.owner == Owner::adversary ? "set" : "row");
  add_row(model.objective, model.maximizes ? "maximize" : "minimize");
  for (const auto& [column, period] : model.periods) digest.add("period").add({1.0 * column, 1.0 * period});
  return digest.text();
}

std::string fingerprint_by_names(const ModelData& model) {
  ModelData sorted;
  Binding renumbered(model.variables.size());
  for (const auto& [name, column] : std::map(model.column_by_name.begin(), model.column_by_name.end())) {
    const int place = static_cast<int>(sorted.variables.size());
    renumbered[column] = Linear::of(place);
    sorted.add_variable(name, model.stage(column), model.variables[column].domain());
    if (model.periods.contains(column)) sorted.periods[place] = model.periods.at(column);
  }
  std::tie(sorted.rows, sorted.objective, sorted.maximizes) = std::tie(model.rows, model.objective, model.maximizes);
  for (ModelRow& row : sorted.rows) row.substitute(renumbered);
  sorted.objective.substitute(renumbered);
  return fingerprint(sorted);
}

std::string state_text(const Checkpoint& checkpoint) {
  const Result& result = checkpoint.result;
  Json iterations = Json::array();
  for (const auto& [bound, objective, seconds] : result.iterations) {
    iterations.push_back({bound.value_or(infinity), objective.value_or(infinity), seconds});
  }
  Json cuts = Json::array();
  for (const Cut& cut : checkpoint.master_state.cuts) cuts.push_back(json_of(cut));
  Json state{{"lower", checkpoint.lower},
             {"upper", checkpoint.upper},
             {"ceiling", checkpoint.ceiling},
             {"cuts", cuts},
             {"witness", checkpoint.master_state.witness},
             {"margin", checkpoint.master_state.margin},
             {"exact_master", checkpoint.master_state.exact_master},
             {"radius", checkpoint.master_state.radius},
             {"search", checkpoint.master_state.search},
             {"budget", checkpoint.master_state.budget},
             {"polished", checkpoint.master_state.polished},
             {"first_stage", json_of(result.first_stage)},
             {"worst_case", json_of(result.worst_case)},
             {"recourse", json_of(result.recourse)},
             {"assumptions", result.assumptions},
             {"iterations", iterations},
             {"seconds", result.seconds}};
  for (const Point& point : checkpoint.master_state.pool) state["pool"].push_back(point);
  for (const Node& node : checkpoint.master_state.nodes) state["nodes"].push_back(json_of(node));
  for (const Point& column : checkpoint.master_state.columns) state["columns"].push_back(column);
  for (const auto& [bound, values] : checkpoint.master_state.parts)
    state["parts"].push_back({bound, values.lower, values.upper});
  const auto& [level, unit, cancelling] = checkpoint.care;
  if (level > 0 || unit < infinity) state["care"] = {level, unit};
  if (!cancelling.empty()) state["cancelling"] = cancelling;
  if (const auto& [folds, breakpoints, balances, solves] = checkpoint.refinement;
      folds > 0 || !solves.front().empty()) {
    state["refinement"] = {{"folds", folds}, {"breakpoints", breakpoints}, {"solves", solves}};
    if (!balances.empty()) state["refinement"]["balances"] = balances;
  }
  if (const std::optional<Candidate>& candidate = result.candidate) {
    state["candidate"] = {{"value", candidate->value},
                          {"first_stage", json_of(candidate->first_stage)},
                          {"worst_case", json_of(candidate->worst_case)},
                          {"recourse", json_of(candidate->recourse)}};
  }
  if (result.policy) state["policy"] = policy_json(*result.policy);
  for (const CostToGo& one : checkpoint.multistage.visited) state["visited"].push_back(Json(cost_to_go_json(one)));
  if (!checkpoint.multistage.counts.empty()) state["counts"] = checkpoint.multistage.counts;
  return state.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Checkpoint read_state(std::string_view text, const ModelData& model) try {
  const Json state = Json::parse(text);
  Checkpoint checkpoint{
      .lower = number(state.at("lower"), -infinity),
      .upper = number(state.at("upper"), infinity),
      .ceiling = number(state.at("ceiling"), infinity),
      .master_state = {.witness = state.at("witness"),
                       .margin = state.at("margin"),
                       .exact_master = state.at("exact_master"),
                       .radius = state.at("radius"),
                       .search = static_cast<int>(std::clamp(state.at("search").get<double>(), 0.0, 9.0))}};
  for (const Json& cut : state.at("cuts")) checkpoint.master_state.cuts.push_back(cut_from(cut, model));
  for (const Json& node : state.value("nodes", Json::array()))
    checkpoint.master_state.nodes.push_back(node_from(node, model));
  for (const Json& point : state.value("pool", Json::array()))
    require(point.get_to(checkpoint.master_state.pool.emplace_back()).size() == model.variables.size());
  checkpoint.master_state.columns = state.value("columns", std::vector<Point>());
  for (const Json& part : state.value("parts", Json::array())) {
    checkpoint.master_state.parts.push_back(
        {.bound = number(part.at(0), -infinity), .values = {.lower = part.at(1), .upper = part.at(2)}});
  }
  if (const auto care = state.find("care"); care != state.end()) {
    checkpoint.care = {.level = static_cast<int>(std::clamp(care->at(0).get<double>(), 0.0, 2.0)),
                       .largest_cost_unit = std::max(1.0, number(care->at(1), infinity))};
  }
  if (const auto saved = state.find("cancelling"); saved != state.end()) {
    require(saved->get_to(checkpoint.care.cancelling).size() == model.variables.size());
  }
  if (const auto saved = state.find("refinement"); saved != state.end()) {
    checkpoint.refinement = {.folds = static_cast<int>(std::clamp(saved->at("folds").get<double>(), 0.0, 99.0)),
                             .breakpoints = saved->at("breakpoints"),
                             .balances = saved->value("balances", Point()),
                             .solves = saved->at("solves")};
    require(std::ranges::all_of(checkpoint.refinement.balances, [](double balance) { return balance > 0; }));
    require(std::ranges::none_of(checkpoint.refinement.breakpoints, &Point::empty));
  }
  checkpoint.master_state.budget = number(state.value("budget", Json(0)), 0);
  state.at("polished").get_to(checkpoint.master_state.polished);
  Result& result = checkpoint.result;
  result.first_stage = values_from(state.at("first_stage"), model, Stage::first_stage);
  result.worst_case = values_from(state.at("worst_case"), model, Stage::uncertain);
  result.recourse = values_from(state.at("recourse"), model, Stage::recourse);
  if (const auto saved = state.find("candidate"); saved != state.end()) {
    result.candidate = {.value = saved->at("value"),
                        .first_stage = values_from(saved->at("first_stage"), model, Stage::first_stage),
                        .worst_case = values_from(saved->at("worst_case"), model, Stage::uncertain),
                        .recourse = values_from(saved->at("recourse"), model, Stage::recourse)};
  }
  if (state.contains("policy")) result.policy = policy_in(state.at("policy"), model);
  for (const Json& one : state.value("visited", Json::array()))
    checkpoint.multistage.visited.push_back(cost_to_go_in(one, model));
  if (state.contains("counts")) state.at("counts").get_to(checkpoint.multistage.counts);
  state.at("assumptions").get_to(result.assumptions);
  const auto optional = [](const Json& json) {
    return json.is_null() ? std::nullopt : std::optional(json.get<double>());
  };
  for (const Json& step : state.at("iterations")) {
    result.iterations.push_back(
        {.bound = optional(step.at(0)), .objective = optional(step.at(1)), .seconds = step.at(2)});
  }
  result.seconds = state.at("seconds");
  return checkpoint;
} catch (const Json::exception& error) {
  throw InputError(error.what());
}

CheckpointFile::CheckpointFile(const ModelData& model, const Options& options)
    : model_(&model),
      path_(options.checkpoint),
      output_(path_, {model.file}),
      fingerprint_(fingerprint(model)),
      method_(method_of(options)) {}

std::optional<Checkpoint> CheckpointFile::load() const {
  if (!std::filesystem::exists(path_)) return std::nullopt;
  const auto refuse = [&](const char* fault,
                          const char* cure = "name another file, or delete this one to start afresh") {
    refuse_at(path_.string(), 0, fmt::format("{}; {}", fault, cure));
  };
  if (!std::filesystem::is_regular_file(path_)) refuse("a checkpoint must be a plain file", "name one");
  const std::string text = read_bytes(path_);
  const std::size_t line_end = std::min(text.size(), text.find('\n'));
  const std::string_view state = std::string_view(text).substr(std::min(text.size(), line_end + 1));
  Json head = Json::parse(text.substr(0, line_end), nullptr, false);
  if (!head.is_object() || head["kind"] != "seawall checkpoint") refuse("this is no checkpoint, or a damaged one");
  if (head["format"] != checkpoint_format) {
    refuse("this checkpoint has a format that this version does not know", "use a newer Seawall");
  }
  if (head["checksum"] != Digest().add(state).text()) refuse("this checkpoint is damaged");
  if (head["model"] != fingerprint_)
    refuse("this checkpoint is of another model, or of this one before it was changed");
  if (head["method"] != method_) refuse("this checkpoint is of another method, or of another M");
  try {
    return read_state(state, *model_);
  } catch (const InputError&) {
    refuse("this checkpoint is damaged");
    throw;
  }
}

void CheckpointFile::save(const Checkpoint& checkpoint) const {
  const std::string state = state_text(checkpoint) + '\n';
  const Json head{{"kind", "seawall checkpoint"},
                  {"format", checkpoint_format},
                  {"model", fingerprint_},
                  {"method", method_},
                  {"checksum", Digest().add(state).text()}};
  output_.write(head.dump() + '\n' + state);
}

}  // namespace seawall

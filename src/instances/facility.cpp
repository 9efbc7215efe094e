#include "seawall/facility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "instances/random.hpp"
#include "model/digits.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// Short numbers keep the file readable.
double rounded(double value) { return with_digits(7, value); }

double distance(const Site& from, const Site& to) { return rounded(std::hypot(from.x - to.x, from.y - to.y)); }

void check(const std::vector<Site>& sites, const FacilityOptions& options) {
  const int count = static_cast<int>(sites.size());
  if (count == 0) throw InputError("there are no sites; give at least one");
  for (const auto& [name, value] : {std::pair("r", options.r),
                                    {"alpha", options.alpha},
                                    {"rho", options.rho},
                                    {"the radius", options.radius},
                                    {"k1", options.k1.value_or(0)},
                                    {"k2", options.k2}}) {
    if (!(value >= 0) || std::isinf(value)) throw InputError(fmt::format("{} is {}; give 0 or more", name, value));
  }
  if (options.set == FacilityOptions::Set::mixed_integer && options.k1.value_or(count) < count - options.k2) {
    throw InputError(
        fmt::format("k1 + k2 is less than the {} sites, which leaves the set empty; raise one of them", count));
  }
}

class Builder {
 public:
  Builder(const std::vector<Site>& sites, const FacilityOptions& options)
      : sites_(sites), options_(options), count_(static_cast<int>(sites.size())) {
    for (const Site& site : sites) {
      nearby_demand_.push_back(0);
      for (const Site& other : sites)
        nearby_demand_.back() += distance(site, other) <= options.radius ? other.demand : 0;
    }
  }

  Model build() {
    add_facilities();
    add_service(add_demand());
    model_.minimize(cost_);
    return model_;
  }

 private:
  void add_facilities() {
    Random random(options_.seed);
    for (int j = 0; j < count_; ++j) {
      open_.push_back(model_.first_stage(fmt::format("open_{}", j), binary));
      size_.push_back(model_.first_stage(fmt::format("size_{}", j)));
      const double building = rounded(nearby_demand_[j] * random.between(0.4, 2.4));
      const double capacity = rounded(random.between(0.3, 0.5));
      dearest_capacity_ = std::max(dearest_capacity_, capacity);
      cost_ += building * open_[j] + capacity * size_[j];
      model_.require(size_[j] >= rounded(0.1 * nearby_demand_[j]) * open_[j], fmt::format("least_{}", j));
      model_.require(size_[j] <= rounded(nearby_demand_[j]) * open_[j], fmt::format("most_{}", j));
    }
  }

  // Each open facility near the site induces this share of the demand around that facility.
  [[nodiscard]] Expression estimate(int site, double share) const {
    Expression total;
    for (int j = 0; j < count_; ++j) {
      if (distance(sites_[site], sites_[j]) <= options_.radius) total += rounded(share * nearby_demand_[j]) * open_[j];
    }
    return total;
  }

  std::vector<Expression> add_demand() {
    constexpr double least_share = 0.01;
    constexpr double most_share = 0.03;
    const double second = 1 + options_.r;
    std::vector<Expression> demand;
    Expression total;
    Expression first_views;
    Expression second_views;
    for (int i = 0; i < count_; ++i) {
      const std::string name = fmt::format("induced_{}", i);
      const Variable induced = options_.known ? model_.first_stage(name) : model_.uncertain(name);
      demand.push_back(rounded(sites_[i].demand) + induced);
      total += induced;
      Expression low = estimate(i, least_share);
      Expression high = estimate(i, most_share * second);
      if (options_.known) {
        model_.require(induced == high, fmt::format("high_{}", i));
        continue;
      }
      if (options_.set == FacilityOptions::Set::mixed_integer) {
        const Variable first_view = model_.uncertain(fmt::format("view_1_{}", i), binary);
        const Variable second_view = model_.uncertain(fmt::format("view_2_{}", i), binary);
        model_.uncertainty(first_view + second_view == 1, fmt::format("one_view_{}", i));
        low = first_view * low + second_view * estimate(i, least_share * second);
        high = first_view * estimate(i, most_share) + second_view * high;
        first_views += first_view;
        second_views += second_view;
      }
      model_.uncertainty(induced >= low, fmt::format("low_{}", i));
      model_.uncertainty(induced <= high, fmt::format("high_{}", i));
    }
    if (options_.known) return demand;
    model_.uncertainty(total <= options_.alpha * sum(size_), "cap");
    if (options_.set == FacilityOptions::Set::polytope) return demand;
    model_.uncertainty(first_views <= options_.k1.value_or(count_), "trust_1");
    model_.uncertainty(second_views <= options_.k2, "trust_2");
    return demand;
  }

  Variable add_response(const std::string& name, Domain domain) {
    return options_.known ? model_.first_stage(name, domain) : model_.recourse(name, domain);
  }

  void add_service(const std::vector<Expression>& demand) {
    std::vector<Expression> load(count_);
    for (int i = 0; i < count_; ++i) {
      Expression served;
      for (int j = 0; j < count_; ++j) {
        const Variable ship = add_response(fmt::format("ship_{}_{}", i, j), {});
        cost_ += rounded(options_.rho * distance(sites_[i], sites_[j])) * ship;
        served += ship;
        load[j] += ship;
      }
      model_.require(served >= demand[i], fmt::format("serve_{}", i));
    }
    const auto [smallest, largest] = std::ranges::minmax(sites_, {}, &Site::demand);
    for (int j = 0; j < count_; ++j) {
      Expression room = size_[j];
      if (options_.temporary_facilities) {
        // From 30 at the smallest site to 80 at the largest, at five times the most expensive permanent capacity.
        const double spread = largest.demand - smallest.demand;
        const double capacity =
            std::round(30 + 50 * (spread > 0 ? (sites_[j].demand - smallest.demand) / spread : 0.5));
        const Variable tent = add_response(fmt::format("tent_{}", j), binary);
        room += capacity * tent;
        cost_ += rounded(options_.rho * 5 * capacity * dearest_capacity_) * tent;
      }
      model_.require(load[j] <= room, fmt::format("load_{}", j));
    }
  }

  std::vector<Site> sites_;
  FacilityOptions options_;
  int count_;
  std::vector<double> nearby_demand_;
  Model model_;
  std::vector<Variable> open_;
  std::vector<Variable> size_;
  Expression cost_;
  double dearest_capacity_ = 0;
};

}  // namespace

Model facility_model(const std::vector<Site>& sites, const FacilityOptions& options) {
  check(sites, options);
  return Builder(sites, options).build();
}

}  // namespace seawall

#include "solver/tools/gate/time_plot.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/tools/common/text.hpp"

namespace probant::tools::gate {

namespace {

class TimePlot {
 public:
  explicit TimePlot(const Report& report) {
    for (const Problem& problem : report.problems) problems_.push_back(&problem);
    std::ranges::stable_sort(problems_, {}, &Problem::seconds);
    lowest_ = static_cast<int>(std::floor(magnitude(*problems_.front())));
    highest_ = static_cast<int>(std::floor(magnitude(*problems_.back()))) + 1;
  }

  [[nodiscard]] std::string draw() const {
    return "<svg viewBox=\"0 0 1000 290\" role=\"img\" aria-label=\"Seconds of each "
           "problem\">\n" +
           axes() + points() + "</svg>";
  }

 private:
  static constexpr double kLeft = 64;
  static constexpr double kRight = 984;
  static constexpr double kTop = 12;
  static constexpr double kBottom = 240;
  static constexpr std::size_t kMaxPoints = 2000;

  static double magnitude(const Problem& problem) { return std::log10(std::max(problem.seconds, 1e-3)); }
  static std::string at(std::string_view name, double value) {
    return " " + std::string(name) + "=\"" + decimal(value, 1) + "\"";
  }
  static std::string label(double x, double y, std::string_view anchor, const std::string& text) {
    return "<text" + at("x", x) + at("y", y) + " text-anchor=\"" + std::string(anchor) + "\">" + text + "</text>\n";
  }

  [[nodiscard]] double x_of(std::size_t rank) const {
    return kLeft + (kRight - kLeft) * (static_cast<double>(rank) - 0.5) / static_cast<double>(problems_.size());
  }
  [[nodiscard]] double y_of(double power) const {
    return kBottom - (kBottom - kTop) * (power - lowest_) / (highest_ - lowest_);
  }

  [[nodiscard]] std::string axes() const {
    std::string svg;
    for (int power = lowest_; power <= highest_; ++power) {
      const double y = y_of(power);
      svg += "<line" + at("x1", kLeft) + at("x2", kRight) + at("y1", y) + at("y2", y) + "/>";
      svg += label(kLeft - 8, y + 4, "end",
                   decimal(std::pow(10, power < 0 ? power + 3 : power), 0) + (power < 0 ? " ms" : " s"));
    }
    std::size_t step = 1;
    for (std::size_t round = 0; problems_.size() / step > 12; ++round) step *= round % 2 == 0 ? 5 : 2;
    for (std::size_t rank = step; rank <= problems_.size(); rank += step) {
      svg += label(x_of(rank), kBottom + 20, "middle", std::to_string(rank));
    }
    return svg + label((kLeft + kRight) / 2, kBottom + 42, "middle",
                       "Problems, from the quickest to the slowest. Dots passed, rings failed.");
  }

  /// Of very many, only as many are drawn as can be told apart, but each that failed, and the slowest.
  [[nodiscard]] std::string points() const {
    const std::size_t stride = problems_.size() / kMaxPoints + 1;
    std::string svg;
    for (std::size_t rank = 1; rank <= problems_.size(); ++rank) {
      const Problem& problem = *problems_[rank - 1];
      if (problem.passed() && (problems_.size() - rank) % stride != 0) continue;
      svg += "<circle" + std::string(problem.passed() ? " class=\"passed\"" : " class=\"failed\"") +
             at("cx", x_of(rank)) + at("cy", y_of(magnitude(problem))) + at("r", problem.passed() ? 3 : 4) +
             "><title>" + markup(problem.path) + ": " + decimal(problem.seconds, 3) + " s</title></circle>\n";
    }
    return svg;
  }

  std::vector<const Problem*> problems_;
  int lowest_;  // powers of ten
  int highest_;
};

}  // namespace

std::string time_plot(const Report& report) { return TimePlot(report).draw(); }

}  // namespace probant::tools::gate

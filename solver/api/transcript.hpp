// The library's calls as an SMT-LIB script, for the checker and for a caller who wants a record.
#pragma once

#include <string>
#include <string_view>

#include "solver/api/certifier.hpp"

namespace probant::api {

class Transcript {
 public:
  Transcript(Certifier& certifier, bool is_recorded) : certifier_(certifier), is_recorded_(is_recorded) {}

  void write(std::string_view commands) {
    certifier_.relay(commands);
    if (is_recorded_) text_ += commands;
  }
  [[nodiscard]] bool is_recorded() const { return is_recorded_; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  Certifier& certifier_;
  bool is_recorded_;
  std::string text_;
};

}  // namespace probant::api

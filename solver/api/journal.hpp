// Keeps a dialogue as evidence: the commands that took effect, their certificate, and a list of the queries.
//
// Clients often kill their solver instead of letting it end. So the three files grow only when a query is answered,
// before the answer is printed, and are whole from then on. Until then the steps wait in a file without a name.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "proofs/sink.hpp"
#include "solver/base/system.hpp"

namespace probant::api {

class Journal final : public proof::Sink {
 public:
  /// Makes the folder. The files appear with the first query, under a name that starts with `stem` and is not taken.
  Journal(const std::string& folder, const std::string& stem);

  void write(std::span<const std::uint8_t> steps) override;
  bool rewind() override;
  void add_script(std::string_view text);
  /// After the query's command and all its steps. Without a name, it is known by its line.
  void add_query(std::string_view answer, std::string_view name);

 private:
  struct File {
    std::string path;
    Descriptor descriptor;
  };

  void create_files();
  void move_steps();

  std::string folder_;
  std::string stem_;
  Descriptor waiting_steps_;
  std::string waiting_script_;
  std::uint64_t line_ = 1;  // on which the script so far ends
  File script_;
  File certificate_;
  File goals_;
};

}  // namespace probant::api

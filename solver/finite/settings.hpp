// The switches of the finite model search. None changes which isomorphism classes are found.
#pragma once

#include <cstdint>

namespace probant::finite {

enum class Method : std::uint8_t { Auto, Cells, Sat };
/// How much is concluded from and about values that a cell cannot have.
enum class Negative : std::uint8_t { None, Cheap, All };
enum class CellOrder : std::uint8_t { Auto, Smallest, Lnho, Got };
enum class Switch : std::uint8_t { Auto, Off, On };

struct Settings {
  bool all = false;  // one model of each isomorphism class, rather than one in all
  std::uint32_t jobs = 1;
  std::int32_t seed = 0;

  Method method = Method::Auto;
  Negative negative = Negative::Cheap;
  CellOrder order = CellOrder::Auto;
  Switch xlnh = Switch::Auto;
  bool lookahead = false;
  bool lnh = true;
  bool dsym = true;
  bool dominance = true;
  bool injections = true;
  bool split = true;
};

}  // namespace probant::finite

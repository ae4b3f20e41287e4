// A read-only view for parameters, which also takes a braced list.
#pragma once

#include <initializer_list>
#include <span>

namespace probant {

template <typename T>
class Span : public std::span<const T> {
 public:
  using std::span<const T>::span;
  Span(std::span<const T> items) : std::span<const T>(items) {}
  /// The list lives until the end of the call that it is written in.
  Span(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
};

}  // namespace probant

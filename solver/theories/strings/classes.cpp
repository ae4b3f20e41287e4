#include "solver/theories/strings/classes.hpp"

#include "solver/theories/strings/semantics_terms.hpp"

namespace probant::strings {

std::int64_t Classes::value(Term integer) const {
  return clamped(terms_, terms_.is_number(integer) ? integer : context_.shared_value(integer));
}

std::int64_t Classes::length(Term string) const { return value(StringTerms(terms_).size(string)); }

ClassId Classes::of(Term string) {
  const EGraph::Node root = graph_.root(graph_.find(string));
  const auto [entry, is_new] = of_root_.try_emplace(root, size());
  if (is_new) {
    const Term head = terms_.is_number(graph_.term(root)) ? graph_.term(root) : string;
    classes_.push_back({head, length(head)});
  }
  return entry->second;
}

bool Classes::add(Term string) {
  StringClass& own = classes_[of(string)];
  own.members.push_back(string);
  if (terms_.op(string) == Op::Join) own.joins.push_back(string);
  for (const Term arg : terms_.args(string)) {
    if (is_text(terms_, arg)) of(arg);
  }
  return own.head == string || own.length == length(string);
}

std::vector<ClassId> Classes::parts_first() {
  std::vector<ClassId> order;
  std::vector<bool> is_met(size());
  std::vector<std::pair<ClassId, bool>> stack;  // and whether its parts are done
  for (ClassId id = size(); id > 0; --id) stack.emplace_back(id - 1, false);
  while (!stack.empty()) {
    const auto [id, is_ready] = stack.back();
    stack.pop_back();
    if (is_ready) order.push_back(id);
    if (is_met[id]) continue;
    is_met[id] = true;
    stack.emplace_back(id, true);
    for (const Term join : classes_[id].joins) {
      for (const Term part : terms_.args(join)) stack.emplace_back(of(part), false);
    }
  }
  return order;
}

}  // namespace probant::strings

// Turns terms and atoms into the nodes of the congruence closure, and drops them when their scope ends.
#include "solver/terms/bitvector.hpp"
#include "solver/terms/walk.hpp"
#include "solver/theories/egraph/egraph.hpp"

namespace probant {

namespace {

// Functions are numbered so that the kinds cannot meet. 0 is equality.
constexpr std::uint32_t kFunctionKinds = 4;
constexpr std::uint32_t declared_function(std::uint32_t symbol) { return kFunctionKinds * symbol + 1; }
constexpr std::uint32_t operator_function(std::uint32_t number) { return kFunctionKinds * number + 2; }
constexpr std::uint32_t distinct_function(std::uint32_t atom) { return kFunctionKinds * atom + 3; }
constexpr std::uint32_t kFurtherArgument = kFunctionKinds;

}  // namespace

EGraph::EGraph(Context& context) : context_(context), terms_(context.terms) {
  new_node(kTrue);
  new_node(kFalse);
}

/// Whether the closure looks at the term's arguments. Sums and numeric `ite`s are the business of arithmetic.
bool EGraph::opens(Term term) const {
  if (terms_.args(term).empty() || is_opaque(terms_.op(term))) return false;
  if (is_bitvector(terms_, terms_.sort(term))) return terms_.op(term) != Op::Ite && !is_circuit(terms_.op(term));
  return !is_numeric(terms_.sort(term)) || (terms_.op(term) != Op::Ite && context_.forms.is_leaf(term));
}

EGraph::Node EGraph::new_node(Term term) {
  const Node node = node_count();
  roots_.push_back(node);
  members_.push_back({node, 1, term.valid() && terms_.is_value(term)});
  signatures_.emplace_back();
  uses_.emplace_back();
  edges_.emplace_back();
  shortcuts_.emplace_back();
  terms_of_nodes_.push_back(term);
  if (term.valid()) (term.negated() ? negated_nodes_ : nodes_).set(term, node);
  return node;
}

EGraph::Node EGraph::add_term(Term term) {
  walk_up(
      term, stack_, [&](Term part) { return nodes_[part] != kNone || terms_.sort(part) == Sort::Bool; },
      [&](Term part) { return opens(part) ? terms_.args(part) : std::span<const Term>(); },
      [&](Term part) { build(part); });
  return nodes_[term];
}

/// The node of an argument. Unless it is Boolean, it exists already.
EGraph::Node EGraph::argument(Term term) {
  if (find(term) != kNone) return find(term);
  const Node leaf = new_node(term);
  const Lit lit = context_.literal(term);
  change_var(lit.var()).leaves[lit.negative() ? 1 : 0] = leaf;
  late_.push_back({leaf, Use::Leaf});
  return leaf;
}

void EGraph::build(Term term) {
  if (!opens(term)) {
    new_node(term);
  } else if (terms_.op(term) == Op::Ite) {
    const Node condition = argument(terms_.arg(term, 0));
    const Use use{new_node(term), Use::Condition};
    add_use(condition, use);
    late_.push_back(use);
  } else {
    new_application(term, curry(term));
  }
}

EGraph::Signature EGraph::curry(Term application) {
  const auto args = terms_.args(application);
  const Node first = argument(args[0]);
  Signature signature{function_of(application), {first, args.size() > 1 ? argument(args[1]) : kTrueNode}};
  for (std::size_t position = 2; position < args.size(); ++position) {
    const Node partial = new_application(Term(), signature);
    signature = {kFurtherArgument, {partial, argument(args[position])}};
  }
  return signature;
}

EGraph::Node EGraph::new_application(Term term, const Signature& signature) {
  const Use use{new_node(term), Use::Application};
  signatures_.back() = signature;
  add_use(signature.args[0], use);
  if (signature.args[1] != signature.args[0]) add_use(signature.args[1], use);
  late_.push_back(use);
  return use.id;
}

std::uint32_t EGraph::function_of(Term application) {
  const Op op = terms_.op(application);
  if (op == Op::Equal) return kEqualityFunction;
  // The instances of a polymorphic function may differ in nothing but their sort.
  if (op == Op::Call && !terms_.is_generic(terms_.info(terms_.symbol(application)).range)) {
    return declared_function(terms_.data(application));
  }
  const std::tuple key(op, terms_.data(application), terms_.sort(application), terms_.args(application).size());
  return operator_function(operator_functions_.emplace(key, operator_functions_.size()).first->second);
}

void EGraph::add_use(Node node, Use use) {
  if (members_[node].is_value) return;  // its root never changes
  uses_[node].push_back(use);
  // Weights only steer the direction of merges, so a class's need not follow its members' exactly.
  ++members_[node].weight;
  if (!scopes_.empty()) used_nodes_.push_back(node);
}

EGraph::VarUses& EGraph::change_var(sat::Var var) {
  if (var >= vars_.size()) vars_.resize(context_.sat.var_count());
  if (!scopes_.empty()) used_vars_.emplace_back(var, vars_[var]);
  context_.watch(var, TheoryId::Euf);
  return vars_[var];
}

void EGraph::add_atom(Term atom, Lit lit) {
  if (has_atom(lit)) return;
  for (const Term arg : terms_.args(atom)) add_term(arg);
  const AtomId id = atom_count();
  change_var(lit.var()).atom = id;
  reasons_.emplace_back();
  if (terms_.op(atom) == Op::Distinct) {
    atoms_.push_back({{}, lit, id});
    for (const Term arg : terms_.args(atom)) {
      const Use use{static_cast<std::uint32_t>(distinct_members_.size()), Use::Member};
      distinct_members_.push_back({id, argument(arg), distinct_function(id)});
      add_use(distinct_members_.back().node, use);
      late_.push_back(use);
    }
    return;
  }
  const Signature signature = curry(atom);
  atoms_.push_back({signature, lit, id});
  add_use(signature.args[0], {id, Use::Atom});
  if (signature.args[1] != signature.args[0]) add_use(signature.args[1], {id, Use::Atom});
  late_.push_back({id, Use::Atom});
}

void EGraph::push() {
  scopes_.push_back(
      {roots_.size(), atoms_.size(), distinct_members_.size(), used_nodes_.size(), used_vars_.size(), late_.size()});
  nodes_.push();
  negated_nodes_.push();
}

void EGraph::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  for (; used_nodes_.size() > scope.used_nodes; used_nodes_.pop_back()) {
    uses_[used_nodes_.back()].pop_back();
    --members_[used_nodes_.back()].weight;
  }
  for (; used_vars_.size() > scope.used_vars; used_vars_.pop_back())
    vars_[used_vars_.back().first] = used_vars_.back().second;
  roots_.resize(scope.nodes);
  members_.resize(scope.nodes);
  signatures_.resize(scope.nodes);
  uses_.resize(scope.nodes);
  edges_.resize(scope.nodes);
  shortcuts_.resize(scope.nodes);
  terms_of_nodes_.resize(scope.nodes);
  atoms_.resize(scope.atoms);
  reasons_.resize(scope.atoms);
  distinct_members_.resize(scope.distinct_members);
  late_.resize(scope.late);
  nodes_.pop();
  negated_nodes_.pop();
}

}  // namespace probant

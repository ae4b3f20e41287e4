// Shrinks a script by edits of its tree of parentheses, coarse ones first, as ddSMT does (Niemetz and Biere).
//
// The edits know no sorts and no scopes: an ill-formed script simply lacks the property. Each accepted script has fewer
// nodes, or as many and fewer bytes, so shrinking ends. An edit changes no number of a node before it, which lets a
// pass walk on through the new tree.
#include <map>
#include <set>
#include <unordered_set>

#include "solver/tools/audit/foreign_model.hpp"
#include "solver/tools/audit/shrink.hpp"
#include "solver/tools/common/syntax.hpp"

namespace probant::tools::audit {

using input::Token;

namespace {

class ScriptShrinker {
 public:
  ScriptShrinker(const std::string& script, const Property& property) : tree_(script), property_(property) {}

  void run(std::size_t query) {
    keep_only(query);
    // A fine edit often frees a coarse one, which gains more for a run. So the coarse ones follow each kind.
    while (property_.has_time()) {
      drop_commands(true);
      drop_unused_names();
      drop_scopes();
      drop_commands(false);
      changed_ = false;
      for_each_list([&](Node node) { return is_junction(node) && (hoist(node, 0) || drop_children(node)); });
      if (changed_) continue;
      collect_leaves();
      for_each_list([&](Node node) {
        return replace_by_leaf(node) || hoist(node, kMaxHoisted) || drop_children(node) || inline_let(node);
      });
      merge_constants();
      simplify_numbers();
      if (!changed_ && !drop_any_command()) break;
    }
  }

 private:
  static constexpr std::size_t kMaxLeaves = 10;
  static constexpr std::size_t kMaxHoisted = 6;

  bool offer(std::vector<Edit> edits) {
    if (edits.empty() || !property_.has_time()) return false;
    const SyntaxTree raw(edited(tree_.text(), std::move(edits)));
    std::string text;
    for (const Node command : raw.roots()) text += raw.spell(command) + '\n';
    if (std::pair(raw.size(), text.size()) >= std::pair(tree_.size(), tree_.text().size())) return false;
    if (!tried_.insert(std::hash<std::string>()(text)).second || !property_.holds(text)) return false;
    tree_ = SyntaxTree(std::move(text));
    return changed_ = true;
  }

  bool drop(const Nodes& nodes, std::size_t begin = 0, std::size_t end = SIZE_MAX) {
    std::vector<Edit> edits;
    for (std::size_t i = begin; i < std::min(end, nodes.size()); ++i) edits.push_back(tree_.replace(nodes[i], " "));
    return offer(std::move(edits));
  }

  /// The logic stays, since without it a solver may read the script otherwise.
  template <typename Wanted>
  Nodes commands(Wanted wanted) const {
    Nodes nodes;
    for (const Node command : tree_.roots()) {
      if (tree_.kind(command) != CommandKind::SetLogic && wanted(command)) nodes.push_back(command);
    }
    return nodes;
  }

  /// The query by itself, or failing that with its history.
  void keep_only(std::size_t position) {
    const ScriptQuery query = query_at(tree_, queries_of(tree_)[position]);
    const auto is_history = [&](Node command) {
      return command != query.command && tree_.kind(command) != CommandKind::SetOption &&
             !std::ranges::binary_search(query.context, command);
    };
    if (!drop(commands(is_history))) drop(commands([&](Node command) { return command > query.command; }));
  }

  void drop_commands(bool assertions) {
    const auto wanted = [&](Node command) { return (tree_.kind(command) == CommandKind::Assert) == assertions; };
    drop_runs(commands(wanted).size(), property_,
              [&](std::size_t begin, std::size_t end) { return drop(commands(wanted), begin, end); });
  }

  /// One may have become needless through the loss of another.
  bool drop_any_command() {
    drop_commands(true);
    drop_commands(false);
    return changed_;
  }

  /// A `push` and the next `pop`, with or without what is between them.
  void drop_scopes() {
    for (std::size_t first = tree_.roots().size(); first-- > 0;) {
      const Nodes& all = tree_.roots();
      if (tree_.kind(all[first]) != CommandKind::Push) continue;
      std::size_t last = first;
      while (last < all.size() && tree_.kind(all[last]) != CommandKind::Pop) ++last;
      if (last < all.size() && !drop(all, first, last + 1)) drop({all[first], all[last]});
    }
  }

  /// All declarations and `let` bindings that nothing needs, in one step.
  void drop_unused_names() {
    std::map<std::string_view, std::size_t> uses;
    for (Node node = 0; node < tree_.size(); ++node) ++uses[tree_.name(node)];
    std::vector<Edit> edits;
    std::vector<bool> gone(tree_.size());
    const auto drop_if_unused = [&](Node whole, Node name) {
      if (tree_.is_list(name) || uses[tree_.name(name)] > 1) return false;
      for (Node node = whole; node < tree_.after(whole); ++node) {
        if (!gone[node]) --uses[tree_.name(node)];
        gone[node] = true;
      }
      // An edit within this one is not needed any more.
      std::erase_if(edits,
                    [&](const Edit& edit) { return edit.begin >= tree_.begin(whole) && edit.end <= tree_.end(whole); });
      edits.push_back(tree_.replace(whole, " "));
      return true;
    };
    for (Node node = tree_.size(); node-- > 0 && property_.has_time();) {
      const CommandKind kind = tree_.kind(node);
      const bool declares = kind == CommandKind::DeclareFun || kind == CommandKind::DeclareConst ||
                            kind == CommandKind::DeclareSort || kind == CommandKind::DefineFun;
      if (declares && std::ranges::binary_search(tree_.roots(), node)) drop_if_unused(node, node + 2);
      if (!is_let(node)) continue;
      std::size_t left = 0;
      for (const Node binding : tree_.children(node + 2)) left += drop_if_unused(binding, binding + 1) ? 0 : 1;
      if (left > 0) continue;
      std::erase_if(
          edits, [&](const Edit& edit) { return edit.begin >= tree_.begin(node) && edit.end <= tree_.end(node + 2); });
      edits.push_back({tree_.begin(node), tree_.end(node + 2), " "});
      edits.push_back({tree_.end(node) - 1, tree_.end(node), " "});
    }
    offer(std::move(edits));
  }

  [[nodiscard]] bool is_let(Node node) const {
    if (tree_.head(node) != "let" || tree_.children(node).size() != 3) return false;
    const Nodes bindings = tree_.children(node + 2);
    return std::ranges::all_of(bindings, [&](Node binding) { return tree_.children(binding).size() == 2; });
  }
  [[nodiscard]] bool is_junction(Node node) const { return tree_.head(node) == "and" || tree_.head(node) == "or"; }

  /// From the top down, within commands. After a change the same place is tried again.
  template <typename Change>
  void for_each_list(Change change) {
    for (Node node = 0; node < tree_.size() && property_.has_time();) {
      const bool is_identifier = tree_.head(node) == "_" || tree_.head(node) == "as";
      const bool fits =
          tree_.after(node) > node + 1 && !is_identifier && !std::ranges::binary_search(tree_.roots(), node);
      if (!fits || !change(node)) {
        node = is_identifier ? tree_.after(node) : node + 1;
      } else if (node >= 2 && node < tree_.size() && tree_.kind(node - 2) == CommandKind::Assert &&
                 tree_.text(node) == "true" && drop({node - 2})) {
        node -= 2;
      }
    }
  }

  /// Constants, and the first declared one of each sort.
  void collect_leaves() {
    leaves_ = {"true", "false", "0", "1"};
    std::set<std::string> sorts;
    for (const Node command : tree_.roots()) {
      const std::optional<Declaration> declared = read_declaration(tree_, command);
      if (!declared || !declared->domain.empty() || leaves_.size() == kMaxLeaves) continue;
      if (sorts.insert(tree_.spell(declared->range)).second) leaves_.emplace_back(tree_.text(command + 2));
    }
  }

  bool replace_by_leaf(Node node) {
    return std::ranges::any_of(leaves_, [&](const std::string& leaf) { return offer({tree_.replace(node, leaf)}); });
  }

  /// An argument in place of the term; then arguments of those, while there are fewer than `most`. A long list must
  /// lose some first.
  bool hoist(Node node, std::size_t most) {
    Nodes parts = tree_.children(node);
    if (parts.size() < 2 || parts.size() > kMaxHoisted) return false;
    parts.erase(parts.begin());
    for (std::size_t i = 0, direct = parts.size(); i < direct && parts.size() < most; ++i) {
      const Nodes below = tree_.children(parts[i]);
      if (!below.empty()) parts.insert(parts.end(), below.begin() + 1, below.end());
    }
    return std::ranges::any_of(parts, [&](Node part) { return offer({tree_.replace(node, tree_.spell(part))}); });
  }

  /// An operator keeps two arguments, as the standard wants. Other lists are of bindings, constructors and the like.
  bool drop_children(Node node) {
    const std::size_t first = tree_.head(node).empty() || tree_.children(node).size() == 2 ? 0 : 1;
    const std::size_t least = first == 0 ? 1 : 3;
    bool dropped = false;
    drop_runs(tree_.children(node).size() - first, property_, [&](std::size_t begin, std::size_t end) {
      const Nodes parts = tree_.children(node);
      const bool done = parts.size() >= least + end - begin && drop(parts, first + begin, first + end);
      dropped = dropped || done;
      return done;
    });
    return dropped;
  }

  /// Accepted only if that is smaller: the value is an atom, or is used once.
  bool inline_let(Node node) {
    if (!is_let(node)) return false;
    const Nodes bindings = tree_.children(node + 2);
    return std::ranges::any_of(bindings, [&](Node binding) {
      const std::string body = tree_.spell(tree_.after(node + 2), [&](Node part) -> std::optional<std::string> {
        if (tree_.is_list(part) || tree_.name(part) != tree_.head(binding)) return std::nullopt;
        return tree_.spell(binding + 2);
      });
      if (bindings.size() == 1) return offer({tree_.replace(node, body)});
      return offer({tree_.replace(binding, " "), tree_.replace(tree_.after(node + 2), body)});
    });
  }

  /// A leaf in place of a declared constant, everywhere.
  void merge_constants() {
    for (std::size_t position = tree_.roots().size(); position-- > 0 && property_.has_time();) {
      const Node command = tree_.roots()[position];
      const std::optional<Declaration> declared = read_declaration(tree_, command);
      if (!declared || !declared->domain.empty()) continue;
      for (const std::string& leaf : leaves_) {
        std::vector<Edit> edits = {tree_.replace(command, " ")};
        for (Node node = tree_.after(command); node < tree_.size(); ++node) {
          if (tree_.token(node) == Token::Symbol && tree_.name(node) == tree_.name(command + 2))
            edits.push_back(tree_.replace(node, leaf));
        }
        if (offer(std::move(edits))) break;
      }
    }
  }

  void simplify_numbers() {
    for (Node node = 0; node < tree_.size(); ++node) {
      const Token token = tree_.token(node);
      if (token != Token::Numeral && token != Token::Decimal) continue;
      const std::string point = token == Token::Decimal ? ".0" : "";
      if (tree_.text(node).size() <= 1 + point.size()) continue;
      if (!offer({tree_.replace(node, "0" + point)})) offer({tree_.replace(node, "1" + point)});
    }
  }

  SyntaxTree tree_;
  const Property& property_;
  std::unordered_set<std::size_t> tried_;
  std::vector<std::string> leaves_;
  bool changed_ = true;
};

}  // namespace

void shrink_script(const std::string& script, std::size_t query, const Property& property) {
  ScriptShrinker(script, property).run(query);
}

}  // namespace probant::tools::audit

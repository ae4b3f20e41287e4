#include "solver/api/context.hpp"

#include <algorithm>
#include <utility>

#include "solver/finite/finder.hpp"

namespace probant::api {

namespace {

/// Lets the engine use the search of `probant models`, which lies beside it among the layers.
class FinderSearch final : public ModelSearch {
 public:
  FinderSearch(TermTable& terms, Terms formulas, Budget& budget) : finder_(terms, formulas, budget) {}

  static std::unique_ptr<ModelSearch> make(TermTable& terms, Terms formulas, Budget& budget) {
    return finite::Finder::applies(terms, formulas) ? std::make_unique<FinderSearch>(terms, formulas, budget) : nullptr;
  }

  sat::Result search(std::uint64_t steps) override { return finder_.search(steps); }
  Model model() override { return finder_.model(); }

 private:
  finite::Finder finder_;
};

}  // namespace

Context::Context(input::Lexer& lexer, const Options& options, Certifier& certifier)
    : options_(options), certifier_(certifier), reader_(lexer, terms_), scopes_{{0, 0, 0}} {
  terms_.set_watch([&certifier] { certifier.enforce_limits(); });
  terms_.push();
  reader_.push();
}

Engine& Context::engine() {
  if (!engine_) engine_ = std::make_unique<Engine>(terms_, options_, certifier_.budget(), certifier_.writer());
  return *engine_;
}

void Context::add_assertion(Term formula, input::Name label, bool tracked, std::string text) {
  const bool named = label != input::kNone;
  if (named) labels_.push_back({label, tracked});
  if (!text.empty()) texts_.push_back(std::move(text));
  if (!retired_) engine().assert_formula(formula, !named ? Naming::Unnamed : tracked ? Naming::Tracked : Naming::Named);
}

std::vector<std::string> Context::labels_of(const Core& core) const {
  std::vector<std::string> names;
  for (std::uint32_t position = 0; position < labels_.size(); ++position) {
    if (!labels_[position].tracked || std::ranges::binary_search(core.assertions, position)) {
      names.emplace_back(reader_.symbols().text(labels_[position].name));
    }
  }
  return names;
}

void Context::push(std::uint64_t count, const Limits& limits) {
  if (count == 0) return;
  certifier_.begin_push(limits);
  engine().push();
  reader_.push();
  scopes_.push_back({count, labels_.size(), texts_.size()});
  levels_ += count;
}

/// Leaves the reader's scope closed.
void Context::empty_scope() {
  reader_.pop();
  labels_.resize(scopes_.back().labels);
  texts_.resize(scopes_.back().texts);
}

void Context::pop(std::uint64_t count) {
  levels_ -= count;
  while (count > 0) {
    empty_scope();
    const std::uint64_t taken = std::min(count, scopes_.back().levels);
    count -= taken;
    scopes_.back().levels -= taken;
    if (scopes_.back().levels == 0) {
      scopes_.pop_back();
      if (!retired_) engine_->pop();
    } else {
      reader_.push();
      if (!retired_) engine_->clear_scope();
    }
  }
}

void Context::reset_assertions() {
  engine_.reset();
  for (; !scopes_.empty(); scopes_.pop_back()) {
    empty_scope();
    if (!retired_) terms_.pop();
  }
  scopes_.push_back({0, 0, 0});
  levels_ = 0;
  terms_.push();
  reader_.push();
  certifier_.forget_all();
}

sat::Result Context::check(Query query) {
  query.make_model_search = FinderSearch::make;
  retired_ = query.last;
  return engine().check(query);
}

void Context::report(Statistics& statistics) const {
  if (engine_) engine_->report(statistics);
}

}  // namespace probant::api

#include "proofs/clausal.hpp"

#include <map>

namespace probant::proof {

namespace {

constexpr std::int64_t kMaxVariable = (1 << 28) - 1;

using Key = Refutation::Key;

/// Every binary step ends with a zero byte, and no text has one.
bool is_binary(std::string_view proof) { return proof.find('\0') != std::string_view::npos; }

/// The items from `start` up to the next 0.
std::span<const std::int32_t> up_to_zero(const std::int32_t* start) {
  const std::int32_t* stop = start;
  while (*stop != 0) ++stop;
  return {start, stop};
}

std::span<const int> literals_of(const Refutation& refutation, const Refutation::Lemma& lemma) {
  return up_to_zero(&refutation.pool[lemma.literals]);
}

std::span<const Key> hints_of(const Refutation& refutation, const Refutation::Lemma& lemma) {
  return up_to_zero(&refutation.pool[lemma.literals + literals_of(refutation, lemma).size() + 1]);
}

class RefutationWriter {
 public:
  RefutationWriter(const Refutation& refutation, ClausalFormat format, const Cnf* formula)
      : refutation_(refutation), format_(format), ids_(refutation.keys + 1), clauses_(ids_.size()) {
    for (std::size_t i = 0; i < refutation.inputs.size(); ++i) ids_[i + 1] = last_id_ = refutation.inputs[i].id;
    for (std::size_t at = 0, key = 1; formula != nullptr && at < formula->size(); ++key) {
      clauses_[key] = &(*formula)[at];
      at += up_to_zero(clauses_[key]).size() + 1;
    }
  }

  void write(Sink& out) {
    const std::vector<Refutation::Lemma>& lemmas = refutation_.lemmas;
    std::vector<const Refutation::Lemma*> last_use(ids_.size());
    for (const Refutation::Lemma& lemma : lemmas) {
      for (const Key hint : hints_of(refutation_, lemma)) {
        if (last_use[std::abs(hint)] == nullptr) last_use[std::abs(hint)] = &lemma;
      }
    }
    for (std::size_t i = 0; i < refutation_.inputs.size(); ++i) {
      if (last_use[i + 1] == nullptr && refutation_.inputs[i].deletable) dead_.push_back(static_cast<Key>(i + 1));
    }
    for (Key key = 1; format_.lrat && key <= static_cast<Key>(refutation_.inputs.size()); ++key) {
      if (last_use[key] != nullptr && clauses_[key] != nullptr) drop_repeated_literals(key);
    }
    for (auto lemma = lemmas.rbegin(); lemma != lemmas.rend(); ++lemma) {
      write_deletions();
      write_lemma(*lemma);
      for (const Key hint : hints_of(refutation_, *lemma)) {
        if (last_use[std::abs(hint)] != &*lemma) continue;
        last_use[std::abs(hint)] = nullptr;
        dead_.push_back(std::abs(hint));
      }
      drain_if_full(bytes_, out);
    }
    drain(bytes_, out);
  }

 private:
  void integer(std::int64_t value) {
    if (format_.binary) return append_natural(bytes_, 2 * static_cast<std::uint64_t>(std::abs(value)) + (value < 0));
    append_decimal(bytes_, value);
    bytes_ += ' ';
  }

  void start_deletion() { bytes_ += format_.binary ? "d" : "d "; }

  void end_step() {
    integer(0);
    if (!format_.binary) bytes_.back() = '\n';
  }

  void start_lemma(std::int64_t id, std::span<const int> literals) {
    last_id_ = id;
    if (format_.binary) bytes_ += 'a';
    if (format_.lrat) integer(id);
    for (const int literal : literals) integer(literal);
    if (format_.lrat) integer(0);
  }

  /// To cake_lpr a clause is no unit if its last literal is repeated, so such an input clause gives way to a copy.
  void drop_repeated_literals(Key key) {
    const std::vector<int> literals = without_repeats(up_to_zero(clauses_[key]));
    if (literals.size() == up_to_zero(clauses_[key]).size()) return;
    start_lemma(last_id_ + 1, literals);
    integer(ids_[key]);
    end_step();
    dead_.push_back(key);
    write_deletions();
    ids_[key] = last_id_;
  }

  void write_lemma(const Refutation::Lemma& lemma) {
    start_lemma(lemma.id != 0 ? lemma.id : last_id_ + 1, literals_of(refutation_, lemma));
    ids_[lemma.key] = last_id_;
    clauses_[lemma.key] = &refutation_.pool[lemma.literals];
    if (format_.lrat) {
      for (const Key hint : hints_of(refutation_, lemma)) integer(hint < 0 ? -ids_[-hint] : ids_[hint]);
    }
    end_step();
  }

  void write_deletions() {
    if (format_.lrat && !dead_.empty()) {
      if (!format_.binary) integer(last_id_);
      start_deletion();
      for (const Key key : dead_) integer(ids_[key]);
      end_step();
    }
    for (const Key key : dead_) {
      if (format_.lrat || up_to_zero(clauses_[key]).size() <= 1) continue;  // DRAT checkers keep units anyway
      start_deletion();
      for (const int literal : up_to_zero(clauses_[key])) integer(literal);
      end_step();
    }
    dead_.clear();
  }

  const Refutation& refutation_;
  ClausalFormat format_;
  std::vector<std::int64_t> ids_;
  std::vector<const int*> clauses_;
  std::vector<Key> dead_;
  std::int64_t last_id_ = 0;
  std::string bytes_;
};

/// The lemmas of an LRAT proof up to the empty clause. Their keys count from 1, as do those of the inputs, apart.
class LratProof {
 public:
  explicit LratProof(std::string_view proof) : in_(proof) {
    for (bool deletion = false; in_.next_step(deletion);) {
      const std::int64_t id = deletion ? 0 : in_.integer();
      if (deletion || (!in_.binary() && in_.accept_deletion())) {
        while (const std::int64_t deleted = in_.integer()) note_input(deleted, true);
      } else if (read_lemma(id)) {
        return;
      }
    }
    in_.fail("the proof ends without the empty clause");
  }

  Refutation needed_part() {
    Refutation result;
    for (auto& [id, input] : inputs_) {
      result.inputs.push_back({id, input.deleted});
      input.key = ++result.keys;
    }
    std::vector<bool> needed(ids_.size());
    needed.back() = true;
    for (std::size_t index = ids_.size(); index-- > 0;) {
      if (!needed[index]) continue;
      result.lemmas.push_back({result.keys + 1 + static_cast<Key>(index), ids_[index], result.pool.size()});
      const std::int64_t* item = &items_[starts_[index]];
      do result.pool.push_back(static_cast<int>(*item));
      while (*item++ != 0);
      for (; *item != 0; ++item) {
        const std::int64_t id = std::abs(*item);
        const auto lemma = static_cast<std::size_t>(std::ranges::lower_bound(ids_, id) - ids_.begin());
        if (id >= ids_[0] && (lemma >= index || ids_[lemma] != id)) {
          throw ProofError("clause " + std::to_string(ids_[index]) + " cites a clause that is not there");
        }
        if (id >= ids_[0]) needed[lemma] = true;
        const Key key = id < ids_[0] ? inputs_.at(id).key : result.keys + 1 + static_cast<Key>(lemma);
        result.pool.push_back(*item < 0 ? -key : key);
      }
      result.pool.push_back(0);
    }
    result.keys += static_cast<Key>(ids_.size());
    return result;
  }

 private:
  struct Input {
    bool deleted = false;
    Key key = 0;
  };

  void note_input(std::int64_t id, bool deleted) {
    if (ids_.empty() || id < ids_[0]) inputs_[id].deleted |= deleted;
  }

  /// True for the empty clause.
  bool read_lemma(std::int64_t id) {
    if (id <= (ids_.empty() ? 0 : ids_.back())) in_.fail("clause numbers must increase");
    ids_.push_back(id);
    starts_.push_back(items_.size());
    while (items_.emplace_back(in_.literal()) != 0) continue;
    while (items_.emplace_back(in_.integer()) != 0) note_input(std::abs(items_.back()), false);
    return items_[starts_.back()] == 0;
  }

  ClausalScanner in_;
  std::map<std::int64_t, Input> inputs_;
  std::vector<std::int64_t> ids_;
  std::vector<std::size_t> starts_;
  std::vector<std::int64_t> items_;
};

}  // namespace

ClausalScanner::ClausalScanner(std::string_view proof) : in_{proof, is_binary(proof)} {
  if (!in_.binary) in_.accept("\xEF\xBB\xBF");
}

bool ClausalScanner::next_step(bool& deletion) {
  deletion = accept_deletion();
  if (deletion || in_.at_end()) return deletion;
  if (in_.binary && !in_.accept("a")) fail("expected a or d");
  return true;
}

bool ClausalScanner::accept_deletion() {
  if (!in_.binary) in_.skip_blanks('c');
  return in_.accept("d");
}

std::int64_t ClausalScanner::integer() {
  if (in_.binary) {
    const std::uint64_t code = in_.natural();
    return static_cast<std::int64_t>(code / 2) * (code % 2 == 0 ? 1 : -1);
  }
  in_.skip_blanks('c');
  const auto value = in_.decimal<std::int64_t>();
  if (value == INT64_MIN) fail("a number is too large");
  return value;
}

int ClausalScanner::literal() {
  const std::int64_t value = integer();
  if (std::abs(value) > kMaxVariable) fail("a variable is too large");
  return static_cast<int>(value);
}

/// An LRAT addition has two lists and a DRAT step one.
ClausalFormat detect_format(std::string_view proof) {
  if (is_binary(proof)) {
    std::size_t at = 0;
    while (at < proof.size() && (proof[at] == 'a' || proof[at] == 'd'))
      at = std::min(proof.find('\0', at), proof.size()) + 1;
    return {.lrat = at < proof.size(), .binary = true};
  }
  Scanner in{proof};
  in.skip_blanks('c');
  const std::string_view line = proof.substr(in.at, proof.find('\n', in.at) - in.at);
  std::size_t zeros = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == 'd' && at > 0) return {.lrat = true};
    const bool alone = (at == 0 || is_blank(line[at - 1])) && (at + 1 == line.size() || is_blank(line[at + 1]));
    zeros += line[at] == '0' && alone ? 1 : 0;
  }
  return {.lrat = zeros == 2};
}

Refutation needed_part_of_lrat(std::string_view proof) { return LratProof(proof).needed_part(); }

void write_refutation(const Refutation& refutation, ClausalFormat format, Sink& out, const Cnf* formula) {
  RefutationWriter(refutation, format, formula).write(out);
}

}  // namespace probant::proof

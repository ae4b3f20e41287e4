#include "solver/sat/cubes/dispatcher.hpp"

#include <algorithm>

#include "solver/sat/cubes/roles.hpp"

namespace probant::sat::cubes {

namespace {

constexpr std::chrono::milliseconds kTimeBetweenLimits{10};

}  // namespace

void Post::announce(std::uint64_t value) {
  fingerprint = value;
  fingerprint.notify_all();
}

void Post::close() {
  announce(2);
  reports.close();
  for (Mailbox<Order>& box : orders) box.close();
}

Dispatcher::Dispatcher(const Fork& fork, Ledger& ledger, Post& post)
    : fork_(fork), ledger_(ledger), post_(post), members_(post.orders.size()) {
  members_[0].state = State::Busy;
  for (Member& helper : std::span(members_).subspan(1)) helper.account = ledger.open_account();
}

void Dispatcher::send(Report report) { enter(0, report); }

std::optional<Order> Dispatcher::receive(bool idle) {
  for (bool wait = false; own_orders_.empty(); wait = true) {
    if (wait && !idle) return std::nullopt;
    if (wait || post_.reports.has_mail()) read_reports(wait);
    const bool is_over = ledger_.is_settled() || post_.reports.is_closed();
    if (is_over || (wait && !may_go_on(fork_))) return Order{Order::Kind::Stop};
    if (std::exchange(has_news_, false)) dispatch();
  }
  Order next = std::move(own_orders_.front());
  own_orders_.pop_front();
  return next;
}

void Dispatcher::read_reports(bool wait) {
  const auto letters = post_.reports.collect(wait ? kTimeBetweenLimits : std::chrono::milliseconds{});
  // A model needs none of the steps that wait before it.
  for (const auto& [sender, report] : letters) {
    if (report.kind == Report::Kind::Model) return enter(sender, report);
  }
  for (const auto& [sender, report] : letters) {
    if (!ledger_.is_settled()) enter(sender, report);
  }
}

void Dispatcher::enter(std::uint32_t seat, const Report& report) {
  Member& member = members_[seat];
  ledger_.enter(member.account, report, open_);
  switch (report.kind) {
    case Report::Kind::Learned: return lend(seat, report);
    case Report::Kind::Taken: return return_loan(member);
    case Report::Kind::Ready:
    case Report::Kind::Refuted:
    case Report::Kind::Dropped: member.state = State::Idle; break;
    case Report::Kind::Cut:
    case Report::Kind::Uncut:
      if (member.state == State::Cutting) member.state = State::Busy;
      member.since = ++clock_;
      break;
    case Report::Kind::Left:
      if (member.state != State::Starting) post_.close();  // its cube would never be closed
      member.state = State::Gone;
      while (!member.loans.empty()) return_loan(member);
      break;
    default: return;
  }
  has_news_ = true;
}

void Dispatcher::lend(std::uint32_t sender, const Report& learned) {
  Member& lender = members_[sender];
  const Loan& loan = lender.loans.emplace_front(
      std::make_shared<const std::vector<proof::ClauseId>>(ledger_.copy_lemmas(lender.account, learned)));
  for (std::uint32_t seat = 0; seat < members_.size(); ++seat) {
    if (seat == sender || members_[seat].state == State::Gone) continue;
    Order lemmas{Order::Kind::Lemmas, learned.literals, *loan};
    for (proof::ClauseId& id : lemmas.clauses) id += members_[seat].account.piece ? proof::kJointClause : 0;
    members_[seat].loans.push_back(loan);
    order(seat, std::move(lemmas));
  }
  return_loan(lender);
}

void Dispatcher::return_loan(Member& member) {
  if (member.loans.front().use_count() == 1 && fork_.writer != nullptr) {
    for (const proof::ClauseId id : *member.loans.front()) fork_.writer->release(id);
  }
  member.loans.pop_front();
}

void Dispatcher::dispatch() {
  std::ptrdiff_t wanted = 0;  // cubes, beyond those that are being cut
  for (std::uint32_t seat = 0; seat < members_.size(); ++seat) {
    Member& member = members_[seat];
    const bool at_work = member.state == State::Busy || member.state == State::Cutting;
    if (at_work && ledger_.is_closed(member.account.node)) {
      member.state = State::Dropping;
      order(seat, {Order::Kind::Drop});
    }
    if (member.state == State::Idle && !assign(seat)) ++wanted;
    if (member.state == State::Cutting) --wanted;
  }
  for (; wanted > 0; --wanted) {
    const auto slowest = std::ranges::min_element(
        members_, {}, [](const Member& member) { return member.state == State::Busy ? member.since : UINT64_MAX; });
    if (slowest->state != State::Busy) return;
    slowest->state = State::Cutting;
    order(static_cast<std::uint32_t>(slowest - members_.begin()), {Order::Kind::Cut});
  }
}

bool Dispatcher::assign(std::uint32_t seat) {
  while (!open_.empty() && ledger_.is_closed(open_.front())) open_.pop_front();
  if (open_.empty()) return false;
  Member& member = members_[seat];
  member.account.node = open_.front();
  open_.pop_front();
  member.state = State::Busy;
  member.since = ++clock_;
  Cube cube = ledger_.cube(member.account.node);
  order(seat, {Order::Kind::Solve, std::move(cube.literals), {}, cube.depth});
  return true;
}

void Dispatcher::order(std::uint32_t seat, Order order) {
  seat == 0 ? own_orders_.push_back(std::move(order)) : post_.orders[seat].post(std::move(order));
}

void Dispatcher::close() {
  for (Member& member : members_) {
    while (!member.loans.empty()) return_loan(member);
    member.account.close();
  }
}

}  // namespace probant::sat::cubes

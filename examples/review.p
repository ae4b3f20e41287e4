% A policy for code review. Every merged change has an approver who is not its author.
tff(person, type, person: $tType).
tff(change, type, change: $tType).
tff(author, type, author: change > person).
tff(approves, type, approves: (person * change) > $o).
tff(merged, type, merged: change > $o).
tff(approvals, type, approvals: change > $int).

tff(threshold, axiom, ![C: change]: (merged(C) => $greatereq(approvals(C), 2))).
tff(counted, axiom, ![C: change]: ($greater(approvals(C), 0) => ?[P: person]: approves(P, C))).
tff(not_ones_own, axiom, ![C: change]: ~approves(author(C), C)).
tff(four_eyes, conjecture, ![C: change]: (merged(C) => ?[P: person]: (approves(P, C) & P != author(C)))).

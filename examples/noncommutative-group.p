% Is every group commutative? The smallest counterexample has 6 elements.
fof(associativity, axiom, ![X, Y, Z]: times(times(X, Y), Z) = times(X, times(Y, Z))).
fof(identity, axiom, ![X]: (times(one, X) = X & times(X, one) = X)).
fof(inverse, axiom, ![X]: (times(inverse(X), X) = one & times(X, inverse(X)) = one)).
fof(commutativity, conjecture, ![X, Y]: times(X, Y) = times(Y, X)).

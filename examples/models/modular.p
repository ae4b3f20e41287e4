% Is every lattice modular? The smallest model refutes the conjecture: it is the pentagon.
%   probant models examples/models/modular.p
fof(commutative, axiom, ![X, Y]: (meet(X, Y) = meet(Y, X) & join(X, Y) = join(Y, X))).
fof(associative, axiom, ![X, Y, Z]:
    (meet(meet(X, Y), Z) = meet(X, meet(Y, Z)) & join(join(X, Y), Z) = join(X, join(Y, Z)))).
fof(absorbing, axiom, ![X, Y]: (meet(X, join(X, Y)) = X & join(X, meet(X, Y)) = X)).
fof(modular, conjecture, ![X, Y, Z]: join(meet(X, Z), meet(Y, Z)) = meet(join(meet(X, Z), Y), Z)).

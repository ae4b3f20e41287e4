% Groups, by a left identity and left inverses. There are 14 of order 16:
%   probant models examples/models/groups.p --size 16 --all --count
fof(associative, axiom, ![X, Y, Z]: times(times(X, Y), Z) = times(X, times(Y, Z))).
fof(identity, axiom, ![X]: times(one, X) = X).
fof(inverse, axiom, ![X]: times(inverse(X), X) = one).

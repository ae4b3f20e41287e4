from probant import *

Tree, Forest = Datatype("Tree"), Datatype("Forest")
Tree.declare("node", ("label", BoolSort()), ("below", Forest))
Forest.declare("none")
Forest.declare("more", ("first", Tree), ("rest", Forest))
Tree, Forest = CreateDatatypes(Tree, Forest)
t = Const("t", Tree)
solve(t == Tree.node(True, Forest.more(t, Forest.none)))
solve(Tree.label(t), Tree.below(t) == Forest.more(Tree.node(False, Forest.none), Forest.none))
Pair, pair, (left, right) = TupleSort("Pair", [IntSort(), BoolSort()])
print(simplify(left(pair(3, True))), simplify(right(pair(3, True))))

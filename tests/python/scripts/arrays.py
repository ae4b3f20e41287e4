from probant import *

a = Array("a", IntSort(), IntSort())
i, j, v = Ints("i j v")
prove(Select(Store(a, i, v), i) == v)
prove(Implies(i != j, Store(a, i, v)[j] == a[j]))
prove(Store(Store(a, i, a[j]), j, a[i]) == Store(Store(a, j, a[i]), i, a[j]))
s = Solver()
s.add(a == Store(K(IntSort(), 7), 3, 9), a[i] == 9)
print(s.check(), s.model()[i], s.model().eval(a[100]), a.sort(), a.domain(), a.range())
table = Array("table", BitVecSort(2), BoolSort())
print(s.check(table[0], Not(table[4])))

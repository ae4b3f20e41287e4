from probant import *

s, t = Strings("s t")
prove(Length(s + t) == Length(s) + Length(t))
prove(Implies(PrefixOf(s, t), Contains(t, s)))
prove(Implies(InRe(s, Plus(Range("0", "9"))), Length(s) > 0))
solver = Solver()
solver.add(Concat(s, "-", t) == "ab-12", InRe(t, Loop(Union(Re("1"), Re("2")), 1, 3)))
print(solver.check(), solver.model()[s], solver.model()[t].as_string(), solver.model().eval(StrToInt(t)))
print(solver.check(s.at(0) == "b"), solver.check(IndexOf(s, "b", 0) == 1), s.sort(), is_string(s), is_re(Re(s)))
print(simplify(Replace(StringVal("abab"), "b", "c")), simplify(SubString(StringVal("abcd"), 1, 2)))
print(Length(s), InRe(s, Star(Re("a"))), SuffixOf("a", s), Empty(StringSort()), Full(ReSort(StringSort())))

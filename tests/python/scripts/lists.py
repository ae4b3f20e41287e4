from probant import *

List = Datatype("List")
List.declare("nil")
List.declare("cons", ("head", IntSort()), ("tail", List))
List = List.create()
items = Const("items", List)
prove(List.cons(1, items) != items)
prove(Implies(List.is_cons(items), items == List.cons(List.head(items), List.tail(items))))
s = Solver()
s.add(List.is_cons(items), List.head(items) == 4, List.tail(items) == List.cons(5, List.nil))
print(s.check(), s.model()[items], s.model().eval(List.is_nil(items)), s.model()[items].arg(0).as_long())
print(s.model()[items].decl() == List.cons, List.accessor(1, 0), List.head.range())

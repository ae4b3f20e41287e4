from probant import *

Colour, (red, green, blue) = EnumSort("Colour", ["red", "green", "blue"])
nodes = Consts("n0 n1 n2 n3", Colour)
s = Solver()
s.add([nodes[i] != nodes[j] for i, j in ((0, 1), (1, 2), (2, 0), (1, 3), (2, 3))])
s.add(nodes[0] == red, nodes[1] == blue)
print(s.check(), [s.model()[node] for node in nodes], s.model()[nodes[2]].eq(green))
print(s.check(Distinct(nodes)), Colour.num_constructors(), Colour.constructor(1))

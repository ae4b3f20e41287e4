from probant import *

size = 6
rows = IntVector("row", size)
s = Solver()
s.add([And(0 <= row, row < size) for row in rows])
s.add(Distinct(rows))
s.add(Distinct([row + i for i, row in enumerate(rows)]), Distinct([row - i for i, row in enumerate(rows)]))
models = []
while s.check() == sat:
    models.append(s.model())
    s.add(Or([row != models[-1][row] for row in rows]))
print(sorted([m[row].as_long() for row in rows] for m in models))
print(sorted(m.eval(rows[0] * 10 + rows[1]).as_long() for m in models))

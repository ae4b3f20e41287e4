from probant import *

grid = [[Int(f"cell {i} {j}") for j in range(4)] for i in range(4)]
s = Solver()
for i in range(4):
    s += Distinct(grid[i])
    s += Distinct([row[i] for row in grid])
    s.add(*[And(1 <= cell, cell <= 4) for cell in grid[i]])
for i, clues in enumerate(["123.", "2.4.", ".4.2", "4.2."]):
    s.add([cell == int(clue) for cell, clue in zip(grid[i], clues, strict=True) if clue != "."])
print(s.check())
print([[s.model().evaluate(cell) for cell in row] for row in grid])

"""Finds a timetable, and says which wishes clash once one more is added."""

from probant import *

START = {talk: Int(talk) for talk in ("keynote", "tutorial", "panel")}
HOURS = {"keynote": 1, "tutorial": 3, "panel": 2}


def ends_before(first, second):
    return START[first] + HOURS[first] <= START[second]


solver = Solver()
for talk, start in START.items():
    solver.add(start >= 9, start + HOURS[talk] <= 16)
    solver.add([Or(ends_before(talk, other), ends_before(other, talk)) for other in START if other < talk])
solver.assert_and_track(START["keynote"] == 9, "keynote first")
solver.assert_and_track(START["tutorial"] >= 13, "tutorial after lunch")
solver.assert_and_track(START["panel"] >= 11, "panel not early")

assert solver.check() == sat
model = solver.model()
for talk in sorted(START, key=lambda talk: model[START[talk]].as_long()):
    print(f"{model[START[talk]]}:00 {talk}")

solver.assert_and_track(ends_before("tutorial", "panel"), "panel after the tutorial")
assert solver.check() == unsat
print("these clash:", solver.minimal_core())

from probant import *

flags = BoolVector("flag", 4)
s = Solver()
s.add(AtMost(*flags, 2), AtLeast(*flags, 2), PbGe([(flag, i) for i, flag in enumerate(flags)], 5))
print(s.check(), [is_true(s.model().eval(flag, model_completion=True)) for flag in flags])
print(s.check(PbLe([(flags[3], 2)], 1)), s.check(PbEq([(flag, 3) for flag in flags], 6)))
print(s.model().eval(Sum([If(flag, 10, 1) for flag in flags])), s.model().eval(flags[3] * 5))

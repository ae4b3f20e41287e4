from probant import *

letters = dict(zip("TOGU", Ints("T O G U"), strict=True))


def number(word):
    return Sum([letters[letter] * 10**place for place, letter in enumerate(reversed(word))])


s = Solver()
s.add(Distinct(*letters.values()), number("TO") + number("GO") == number("OUT"))
s.add([And(0 <= digit, digit <= 9) for digit in letters.values()])
s.add(letters["T"] > 0, letters["G"] > 0, letters["O"] > 0)
print(s.check(), [s.model().eval(number(word)) for word in ("TO", "GO", "OUT")], Sum([]), Sum(1, 2), Product(2, 3))

"""Runs ordinary Python on the solver's real numbers, down every branch that it can take."""

import math
import operator
from fractions import Fraction

import z3


class Paths:
    """Explores a function depth first. Each comparison that could go either way is a fork."""

    def __init__(self):
        self._solver = z3.Solver()
        self._choices, self._depth = [], 0

    def numbers(self, names):
        return [Number(z3.Real(name), self) for name in names.split()]

    def decide(self, condition):
        if self._depth == len(self._choices):
            self._choices.append([w for w in (True, False) if self._can(condition == w)])
        taken = self._choices[self._depth][0]
        self._depth += 1
        self._solver.add(condition == taken)
        return taken

    def counterexample(self, claim):
        """Return numbers for which `claim()` is False, if any. With None, it claims nothing."""
        claims = 0
        while True:
            self._solver.reset()
            self._depth = 0
            verdict = claim()
            claims += verdict is not None
            if verdict is False:
                assert self._solver.check() == z3.sat
                return self._solver.model()
            while self._choices and len(self._choices[-1]) == 1:
                self._choices.pop()
            if not self._choices:
                assert claims, 'the assumptions contradict one another'
                return None
            del self._choices[-1][0]

    def _can(self, condition):
        return self._solver.check(condition) != z3.unsat


def _term(value):
    return value.term if isinstance(value, Number) else z3.RealVal(Fraction(value))


def _arithmetic(operation, is_reflected=False):
    def method(self, other):
        order = -1 if is_reflected else 1
        if not isinstance(other, Number) and math.isinf(other):
            return operation(*(1.0, other)[::order])  # only sums and differences meet infinity
        return Number(operation(*(self.term, _term(other))[::order]), self.paths)

    return method


def _comparison(operation):
    def method(self, other):
        if not isinstance(other, Number) and math.isinf(other):
            return operation(0.0, other)
        return self.paths.decide(operation(self.term, _term(other)))

    return method


class Number:
    """A finite real number, of which only what has been compared is known."""

    def __init__(self, term, paths):
        self.term, self.paths = term, paths

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, is_reflected=True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __hash__ = _comparison(operator.eq), None

    def __abs__(self):
        return self if self >= 0 else 0 - self

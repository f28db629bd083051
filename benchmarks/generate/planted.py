#!/usr/bin/env python3
"""Writes convex problems whose outcome and optimal value are known, as AMPL .nl files.

Every problem is built around a point p that meets all rows and bounds.
  optimal     The objective's linear part makes p a KKT point, and so a global minimum.
  infeasible  One more row is added. A positive combination of it and of rows and bounds that are
              active at p is convex, has no slope at p, and is violated there by a margin. So it
              is violated everywhere.
  unbounded   No row rises along a ray from p, and the objective falls linearly. Units are powers
              of two and coefficients multiples of 1/16, so this holds without rounding.

A name is FAMILY_OUTCOME_nSIZE_TRAITS_SEED_NUMBER. The traits are
  d, u, p     degenerate (zero multipliers, repeated rows); in units from 1/128 to 128; neither
  z, r, f     the start is zero (one under a logarithm), random, or far
  mK          the margin is 1e-K
  a           the ray lies along one axis

FOLDER/expected.tsv has the columns name, outcome and value (nan if infeasible, -inf if unbounded).
"""

import argparse
import sys
from math import inf, nan
from pathlib import Path
from random import Random
from typing import NamedTuple

from convex import SIGNS, Function, Functions, Sparse, Weighted, combine, on_grid
from expression import Expression
from model import Model
from nl_format import nl_text

# A seed names a set of problems, so neither these numbers nor the order of the draws may change.
# The families, each with the chance that an inequality is curved. Their number and that of the
# outcomes have no common factor, so taking both in turn reaches every pair.
FAMILIES = {"lp": 0.0, "qp": 0.0, "qcqp": 0.7, "gp": 0.7, "entropy": 0.2}
OUTCOMES = ("optimal", "infeasible", "unbounded")
SIZES = (2, 3, 4, 5, 8, 12, 20, 35, 60, 90, 120, 200, 300)
STARTS = "zzrrf"
RANDOM_START_RADIUS = 3
FAR_START_RADIUS = 30
UNIT_EXPONENTS = (-7, 7)
MARGIN_DIGITS = (0, 3)
# How many active rows and bounds join the last one in a conflict.
CONFLICT_SIZES = (0, 1, 3, 10)
# The equalities, and the entries of a long ray, number at most n over this.
VARIABLES_PER_EQUALITY = 3
VARIABLES_PER_RAY_ENTRY = 3
INEQUALITIES_PER_VARIABLE = 2
# The thirds of the remaining degrees of freedom that active inequalities may take.
ACTIVE_THIRDS = 2

DEGENERATE_CHANCE = 0.3
UNITS_CHANCE = 0.3
LOWER_BOUND_CHANCE = 0.5
UPPER_BOUND_CHANCE = 0.3
ACTIVE_BOUND_CHANCE = 0.25
ACTIVE_ROW_CHANCE = 0.7
CURVED_CONFLICT_CHANCE = 0.5
CURVED_QCQP_OBJECTIVE_CHANCE = 0.5
# These three apply to degenerate problems.
REPEATED_EQUALITY_CHANCE = 0.2
REPEATED_INEQUALITY_CHANCE = 0.1
ZERO_MULTIPLIER_CHANCE = 0.3

# The least and the most, in steps of 1/16.
POINT_STEPS = (-48, 48)
POSITIVE_POINT_STEPS = (1, 48)
BOUND_DISTANCE_STEPS = (1, 80)
SLACK_STEPS = (1, 48)
MULTIPLIER_STEPS = (2, 32)
CURVATURE_STEPS = (4, 32)
COST_STEPS = (-32, 32)
DESCENT_STEPS = (2, 32)


class Active(NamedTuple):
    """A row or bound that keeps the function at most at its value at p, or equal to it."""

    function: Function
    is_equality: bool = False


class Problem:
    def __init__(self, random: Random, family: str, outcome: str, n: int) -> None:
        self.random, self.family, self.n = random, family, n
        self.is_degenerate = self.happens(DEGENERATE_CHANCE)
        self.has_units = self.happens(UNITS_CHANCE)
        self.start = random.choice(STARTS)
        self.ray = self.draw_ray() if outcome == "unbounded" else {}
        self.traits = ("d" * self.is_degenerate + "u" * self.has_units or "p") + self.start
        self.traits += "a" * (len(self.ray) == 1)
        self.positive = [j for j in range(n) if family == "entropy" and j not in self.ray]
        point = [
            on_grid(random, POSITIVE_POINT_STEPS if j in self.positive else POINT_STEPS)
            for j in range(n)
        ]
        self.model = Model()
        self.active: list[Active] = []
        x = [self.add_variable(j, point[j]) for j in range(n)]
        self.functions = Functions(random, x, point, self.ray, self.positive)
        self.add_equalities()
        self.add_inequalities()
        if outcome == "infeasible":
            self.add_conflict()
        value_at_point = self.add_objective()
        self.value = {"optimal": value_at_point, "infeasible": nan, "unbounded": -inf}[outcome]

    def happens(self, chance: float) -> bool:
        return self.random.random() < chance

    def draw_unit(self) -> float:
        return 2.0 ** self.random.randint(*UNIT_EXPONENTS) if self.has_units else 1.0

    def draw_ray(self) -> Sparse:
        count = self.random.choice((1, 2, max(2, self.n // VARIABLES_PER_RAY_ENTRY)))
        # An entropy needs a variable off the ray.
        count = min(count, self.n - (self.family == "entropy"))
        return {j: self.random.choice(SIGNS) for j in self.random.sample(range(self.n), count)}

    def draw_distance(self, chance: float) -> float:
        """From p to a bound, which is there by this chance."""
        return on_grid(self.random, BOUND_DISTANCE_STEPS) if self.happens(chance) else inf

    def draw_start(self, j: int) -> float:
        near = self.random.uniform(-RANDOM_START_RADIUS, RANDOM_START_RADIUS)
        far = self.random.uniform(-FAR_START_RADIUS, FAR_START_RADIUS)
        start = {"z": 0.0, "r": near, "f": far}[self.start]
        return (abs(start) or 1.0) if j in self.positive else start

    def add_variable(self, j: int, p: float) -> Expression:
        unit = self.draw_unit()
        lower = p - self.draw_distance(LOWER_BOUND_CHANCE)
        upper = p + self.draw_distance(UPPER_BOUND_CHANCE)
        active_side = 0
        if self.happens(ACTIVE_BOUND_CHANCE):
            active_side = self.random.choice(SIGNS)
            lower, upper = (p, upper) if active_side < 0 else (lower, p)
        if j in self.positive:
            lower, active_side = 0.0, max(active_side, 0)
        if j in self.ray:
            lower, upper = (lower, inf) if self.ray[j] > 0 else (-inf, upper)
        start = min(max(self.draw_start(j), lower), upper)
        x = self.model.variable(start / unit, lower / unit, upper / unit) * unit
        if active_side:
            self.active.append(Active(Function(x * active_side, p * active_side, {j: active_side})))
        return x

    def draw_curved(self) -> Function:
        if self.family == "qcqp":
            return self.functions.form_with_squares()
        if self.family == "gp":
            return self.functions.log_sum_exp()
        return self.functions.form_with_entropies()

    def draw_copies(self, chance_of_two: float) -> range:
        return range(1 + (self.is_degenerate and self.happens(chance_of_two)))

    def add_row(self, lower: float, row: Function, upper: float) -> None:
        unit = self.draw_unit()
        self.model.between(lower * unit, row.expression * unit, upper * unit)

    def add_equalities(self) -> None:
        for _ in range(self.random.randint(0, self.n // VARIABLES_PER_EQUALITY)):
            row = self.functions.form(is_level=True)
            for _ in self.draw_copies(REPEATED_EQUALITY_CHANCE):
                self.add_row(row.value, row, row.value)
            self.active.append(Active(row, is_equality=True))

    def add_inequalities(self) -> None:
        count = self.random.randint(max(1, self.n // 2), INEQUALITIES_PER_VARIABLE * self.n)
        freedom = self.n - len(self.active)
        most_active = max(1, freedom if self.is_degenerate else freedom * ACTIVE_THIRDS // 3)
        for i in range(count):
            is_curved = self.happens(FAMILIES[self.family])
            row = self.draw_curved() if is_curved else self.functions.form()
            is_active = i < most_active and (i == 0 or self.happens(ACTIVE_ROW_CHANCE))
            for _ in self.draw_copies(REPEATED_INEQUALITY_CHANCE):
                slack = 0 if is_active else on_grid(self.random, SLACK_STEPS)
                self.add_row(-inf, row, row.value + slack)
            if is_active:
                self.active.append(Active(row))

    def with_multipliers(self, rows: list[Active], zero_chance: float) -> list[Weighted]:
        terms = []
        for function, is_equality in rows:
            multiplier = 0.0
            if not self.happens(zero_chance):
                multiplier = on_grid(self.random, MULTIPLIER_STEPS)
                multiplier *= self.random.choice(SIGNS) if is_equality else 1
            terms.append((multiplier, function))
        return terms

    def tilted(self, curve: Function, slopes: Sparse) -> Function:
        """The curve, less the linear function with these slopes."""
        return combine([(1.0, curve), (-1.0, self.functions.linear(slopes))])

    def add_conflict(self) -> None:
        digits = self.random.randint(*MARGIN_DIGITS)
        self.traits += f"m{digits}"
        *others, last = self.active
        chosen = self.random.sample(others, min(len(others), self.random.choice(CONFLICT_SIZES)))
        is_curved = self.family in ("qcqp", "gp") and self.happens(CURVED_CONFLICT_CHANCE)
        curve = self.draw_curved() if is_curved else Function()
        combination = combine([*self.with_multipliers([*chosen, last], 0), (1.0, curve)])
        row = self.tilted(curve, combination.gradient)
        self.add_row(-inf, row, row.value - 10.0**-digits)

    def draw_variables(self, other_count: int) -> list[int]:
        """Either so many of the variables, or half of them."""
        count = self.random.choice((other_count, max(1, self.n // 2)))
        return self.random.sample(range(self.n), count)

    def draw_objective_curve(self) -> Function:
        family, parts = self.family, []
        if family == "qp" or (family == "qcqp" and self.happens(CURVED_QCQP_OBJECTIVE_CHANCE)):
            parts = [self.functions.square(j) for j in self.draw_variables(self.n)]
        elif family == "gp":
            parts = [self.functions.log_sum_exp(j) for j in self.draw_variables(1)]
        elif family == "entropy":
            parts = [self.functions.entropy(j) for j in self.positive]
        return combine((on_grid(self.random, CURVATURE_STEPS), part) for part in parts)

    def draw_falling_costs(self) -> Function:
        """A dense linear function that falls along the ray."""
        costs = {j: on_grid(self.random, COST_STEPS) for j in range(self.n)}
        rise = sum(costs[j] * entry for j, entry in self.ray.items())
        first = next(iter(self.ray))
        costs[first] -= (rise + on_grid(self.random, DESCENT_STEPS)) * self.ray[first]
        return self.functions.linear(costs)

    def add_objective(self) -> float:
        """Returns its value at p."""
        curve = self.draw_objective_curve()
        if self.ray:
            objective = combine([(1.0, curve), (1.0, self.draw_falling_costs())])
        else:
            zero_chance = ZERO_MULTIPLIER_CHANCE if self.is_degenerate else 0
            lagrangian = combine([(1.0, curve), *self.with_multipliers(self.active, zero_chance)])
            objective = self.tilted(curve, lagrangian.gradient)
        unit = self.draw_unit()
        self.model.minimize(objective.expression * unit)
        return objective.value * unit


def write_problems(folder: Path, seed: int, count: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "expected.tsv", "w", encoding="ascii") as table:
        table.write("name\toutcome\tvalue\n")
        for k in range(count):
            random = Random(f"{seed}/{k}")
            family, outcome = list(FAMILIES)[k % len(FAMILIES)], OUTCOMES[k % len(OUTCOMES)]
            problem = Problem(random, family, outcome, random.choice(SIZES))
            name = f"{family}_{outcome}_n{problem.n}_{problem.traits}_{seed}_{k}"
            (folder / f"{name}.nl").write_text(nl_text(problem.model), encoding="ascii")
            table.write(f"{name}\t{outcome}\t{problem.value!r}\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="where the files go")
    parser.add_argument("seed", type=int, help="the same seed gives the same problems")
    parser.add_argument("count", type=int, help="how many problems to write")
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error("the count is at least 1")
    try:
        write_problems(arguments.folder, arguments.seed, arguments.count)
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()

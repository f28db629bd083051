"""Pyomo scripts as users write them for Ipopt, on Hock and Schittkowski's problem 71."""

import pyomo.environ as pyo
import pytest

OPTIMUM = 17.0140173


def hs071():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(4), bounds=(1, 5), initialize=dict(enumerate([1, 5, 5, 1])))
    a, b, c, d = model.x.values()
    model.cost = pyo.Objective(expr=a * d * (a + b + c) + c)
    model.product = pyo.Constraint(expr=a * b * c * d >= 25)
    model.sphere = pyo.Constraint(expr=a**2 + b**2 + c**2 + d**2 == 40)
    return model


def iterations_in(log):
    return int(log.split("Number of Iterations....:")[1].split()[0])


def test_a_warm_start_through_the_suffixes_ends_at_once(capsys):
    model = hs071()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for side in "LU":
        model.add_component(f"ipopt_z{side}_out", pyo.Suffix(direction=pyo.Suffix.IMPORT))
        model.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
    solver = pyo.SolverFactory("ipopt")
    pyo.assert_optimal_termination(solver.solve(model, tee=True))
    assert iterations_in(capsys.readouterr().out) > 2

    model.ipopt_zL_in.update(model.ipopt_zL_out)
    model.ipopt_zU_in.update(model.ipopt_zU_out)
    solver.options.update(
        {
            "warm_start_init_point": "yes",
            "warm_start_bound_push": 1e-6,
            "warm_start_mult_bound_push": 1e-6,
            "mu_init": 1e-6,
        }
    )
    pyo.assert_optimal_termination(solver.solve(model, tee=True))
    assert iterations_in(capsys.readouterr().out) == 0
    assert pyo.value(model.cost) == pytest.approx(OPTIMUM, abs=1e-6)


def test_a_dual_is_the_slope_of_the_optimum():
    model = hs071()
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver = pyo.SolverFactory("ipopt", options={"linear_solver": "ma27", "OF_bound_push": 1e-3})
    solver.solve(model)
    before, dual = pyo.value(model.cost), model.dual[model.product]
    model.product.set_value(model.product.body >= 25.001)
    solver.solve(model)
    assert (pyo.value(model.cost) - before) / 0.001 == pytest.approx(dual, rel=1e-3)


def test_the_driver_that_counts_the_lines_of_the_solution_file_works():
    model = hs071()
    pyo.assert_optimal_termination(pyo.SolverFactory("appsi_ipopt").solve(model))
    assert pyo.value(model.cost) == pytest.approx(OPTIMUM, abs=1e-6)

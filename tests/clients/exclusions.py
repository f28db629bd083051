"""A pytest plugin that leaves out the tests which excluded.txt names."""

from pathlib import Path


def pytest_collection_modifyitems(config, items):
    lines = Path(__file__).with_name("excluded.txt").read_text().splitlines()
    names = tuple("::" + line.split()[0] for line in lines if line and not line.startswith("#"))
    config.hook.pytest_deselected(items=[item for item in items if item.nodeid.endswith(names)])
    items[:] = [item for item in items if not item.nodeid.endswith(names)]

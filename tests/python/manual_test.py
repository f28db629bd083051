"""Each Python example of the manual prints what the comments on its print calls say."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/equations.md", "docs/python.md", "docs/requests.md"]
)
def test_the_examples_print_what_they_say(page, capsys):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})
        claims = re.findall(r"^print\(.*  # (.*)$", example, re.MULTILINE)
        assert capsys.readouterr().out.splitlines() == claims

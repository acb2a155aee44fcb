"""Every `console` block of the manual runs, and prints what it shows. `…` stands for any text."""

import re

import pytest
from conftest import ROOT

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```console" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_console_blocks(sh, page):
    blocks = "".join(re.findall(r"```console\n(.*?)```", page.read_text(), re.S))
    steps = re.findall(r"^\$ (.*<<'EOF'\n(?s:.*?)\nEOF|.*)\n((?:(?!\$ ).*\n)*)", blocks, re.M)
    assert steps
    for command, shown in steps:
        output = sh(command)
        assert re.fullmatch(".*".join(map(re.escape, shown.strip().split("…"))), output, re.S), f"{command}\n{output}"


def test_links():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"

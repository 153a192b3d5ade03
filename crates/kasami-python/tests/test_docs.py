import doctest
import re
from importlib import metadata
from pathlib import Path

import pytest

import kasami


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_shows_what_happens(page):
    blocks = re.findall(r"```pycon\n(.*?)```", Path(page).read_text(encoding="utf-8"), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted
    assert not failed


def test_docstrings_show_what_happens():
    failed, attempted = doctest.testmod(kasami)
    assert attempted
    assert not failed


def test_everything_public_has_a_docstring():
    for name in kasami.__all__:
        item = getattr(kasami, name)
        assert item.__doc__, name
        for member_name, member in vars(item).items():
            if not member_name.startswith("_") and callable(member):
                assert member.__doc__, f"{name}.{member_name}"


def test_the_wheel_has_the_notices_of_what_it_links():
    notices = metadata.distribution("kasami").read_text("licenses/LICENSE-THIRD-PARTY")
    names = re.findall(r"^(\S+) \d\S*: ", notices, re.MULTILINE)
    assert {"clap", "pyo3", "rayon"} <= set(names)
    assert not {"insta", "kasami-core", "lalrpop", "syn"} & set(names)
    assert "Unicode, Inc." in notices

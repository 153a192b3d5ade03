"""Pictures and parse tables, which a notebook shows as such."""

from __future__ import annotations

import json
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING, Any

from . import _native
from ._record import Field, Record

if TYPE_CHECKING:
    from ._grammar import Grammar

_MOST_ROWS_SHOWN = 300


class Picture:
    """A picture, in whichever medium is asked for."""

    def __init__(self, draw: Callable[[str], str]) -> None:
        self.svg = draw("svg")
        """The text of an SVG file."""
        self._draw = draw

    @property
    def dot(self) -> str:
        """Input for Graphviz."""
        return self._draw("dot")

    @property
    def latex(self) -> str:
        """LaTeX with TikZ."""
        return self._draw("tex")

    def _repr_svg_(self) -> str:
        return self.svg


class Tables(Record):
    """An LL(1) or LR table. `str` gives it as text."""

    method = Field[str]("How it was built.")
    states = Field[list[dict[str, Any]]]("The items, actions and gotos of each LR state.")
    rows = Field[list[dict[str, Any]] | None]("The rules of each nonterminal, for LL(1).")
    conflicts = Field[list[dict[str, Any]]]("The cells with more than one entry.")
    steps = Field[list[dict[str, Any]] | None]("The stack, input and action at each step.")
    accepted = Field[bool | None]("Whether the parser accepted the word.")

    def __init__(self, grammar: Grammar, method: str, word: str | None) -> None:
        self._job = (grammar, method, word)
        super().__init__(self._written_as("json"))

    @property
    def latex(self) -> str:
        """The tables in LaTeX."""
        return self._written_as("latex")

    def draw(self) -> Picture:
        """The LR automaton."""
        return Picture(self._written_as)

    def __str__(self) -> str:
        return self._written_as("text")

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "job": self._job}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._job = state["job"]

    def _repr_html_(self) -> str:
        return "".join(map(_block, json.loads(self._written_as("blocks"))))

    def _written_as(self, form: str) -> str:
        grammar, method, word = self._job
        return _native.tables(grammar._native, method, word, form)


def _block(block: dict[str, Any]) -> str:
    if block["kind"] != "grid":
        tag = "h4" if block["kind"] == "heading" else "p"
        return f"<{tag}>{escape(block['text'])}</{tag}>"
    rows = [[escape(cell) for cell in row] for row in block["rows"]]
    for row, column in block["marked"]:
        rows[row][column] = f"<mark>{rows[row][column]}</mark>"
    return html_table([escape(cell) for cell in block["header"]], rows)


def html_table(header: list[str], rows: list[list[str]]) -> str:
    """The cells are markup already."""

    def line(tag: str, cells: list[str]) -> str:
        style = 'style="text-align:left;white-space:pre-wrap"'
        return "<tr>" + "".join(f"<{tag} {style}>{cell}</{tag}>" for cell in cells) + "</tr>"

    lines = [line("td", row) for row in rows[:_MOST_ROWS_SHOWN]]
    more = len(rows) - len(lines)
    rest = f"<p>… and {more} more rows</p>" if more else ""
    head = line("th", header) if header else ""
    # A notebook would set whatever is between two `$` as a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}{"".join(lines)}</table>{rest}'

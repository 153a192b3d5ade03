"""A grammar's rules as plain values, and their JSON."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

from ._pictures import html_table


@dataclass(frozen=True)
class Nonterminal:
    """A nonterminal on the right of a rule, where a plain `str` is a token."""

    name: str


@dataclass(frozen=True)
class CharClass:
    """A terminal that matches any character in some ranges of code points, ends included."""

    ranges: tuple[tuple[int, int], ...]


Symbol = str | Nonterminal | CharClass


class Rule(NamedTuple):
    """A rule, with its weight if the grammar has weights."""

    lhs: str
    rhs: Sequence[Symbol]
    weight: float | None = None


def from_json(rule: dict[str, Any]) -> Rule:
    return Rule(rule["lhs"], tuple(map(_symbol, rule["rhs"])), rule.get("weight"))


def to_json(rule: Rule) -> dict[str, Any]:
    return {"lhs": rule.lhs, "rhs": list(map(_symbol_json, rule.rhs)), "weight": rule.weight}


def _symbol(symbol: dict[str, Any]) -> Symbol:
    if "class" in symbol:
        return CharClass(tuple(map(tuple, symbol["class"])))
    return Nonterminal(symbol["n"]) if "n" in symbol else symbol["t"]


def _symbol_json(symbol: Symbol) -> dict[str, Any]:
    if isinstance(symbol, CharClass):
        return {"class": symbol.ranges}
    return {"n": symbol.name} if isinstance(symbol, Nonterminal) else {"t": symbol}


def html(rules: Iterable[Rule], start: str) -> str:
    """A row for each nonterminal, the start first, set as a textbook would."""
    alternatives: dict[str, list[str]] = {}
    for lhs, rhs, weight in sorted(rules, key=lambda rule: rule.lhs != start):
        text = " ".join(map(_symbol_html, rhs)) or "ε"
        alternatives.setdefault(lhs, []).append(text if weight is None else f"{text} [{weight:g}]")
    bar = "  |  "
    rows = [[f"<i>{escape(lhs)}</i>", "→", bar.join(each)] for lhs, each in alternatives.items()]
    return html_table([], rows)


def _symbol_html(symbol: Symbol) -> str:
    if isinstance(symbol, Nonterminal):
        return f"<i>{escape(symbol.name)}</i>"
    if isinstance(symbol, CharClass):
        ranges = ("-".join(map(chr, sorted(set(ends)))) for ends in symbol.ranges)
        symbol = f"[{''.join(ranges)}]"
    return f"<code>{escape(symbol if symbol.isprintable() else repr(symbol))}</code>"

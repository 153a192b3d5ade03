"""What the jobs answer."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import Any, NamedTuple

from ._record import Field, Record
from ._tree import Tree

Tokens = list[str]
Objects = list[dict[str, Any]]


class WeightedTree(NamedTuple):
    """A tree, and the natural logarithm of its weight."""

    tree: Tree
    log_weight: float


def _count(digits: str) -> int | float:
    # `int` refuses a string of some thousands of digits.
    return math.inf if digits == "infinite" else int(Decimal(digits))


def logarithm(value: float | str | None) -> float:
    return -math.inf if value is None else math.inf if value == "infinite" else float(value)


def _trees(trees: list[Any]) -> list[Tree]:
    return list(map(Tree.from_json, trees))


def _weighted_trees(trees: Objects) -> list[WeightedTree]:
    return [WeightedTree(Tree.from_json(it["tree"]), logarithm(it["log_weight"])) for it in trees]


class Answer(Record):
    """What was asked about a word. It is true if the word is in the language."""

    accepted = Field[bool | None]("None if a word of a batch has no answer.")
    error = Field[str | None]("Why a word of a batch has no answer.")
    count = Field[int | float | None]("How many trees it has: an int, or `math.inf`.", _count)
    tree = Field[Tree | None]("Its first tree, or with `best` its heaviest.", Tree.from_json)
    trees = Field[list[Tree] | None]("Its first trees.", _trees)
    best_trees = Field[list[WeightedTree] | None]("Its heaviest trees.", _weighted_trees)
    spanned_tree = Field[dict[str, Any] | None]("Its tree, with the bytes of each node.")
    ambiguities = Field[Objects | None]("Each smallest part that has two trees.")
    marginals = Field[Objects | None]("How often each label is expected over each span.")
    derivation = Field[list[Tokens] | None]("The forms from the start symbol to the word.")
    table = Field[list[list[Tokens]] | None]("The CYK table, by length and then by start.")
    next = Field[Tokens | None]("The tokens that can follow it.")
    error_at = Field[int | None]("How many tokens of a rejected word could begin a word.")
    expected = Field[Tokens | None]("The tokens that could have come after those.")

    @property
    def log_weight(self) -> float | None:
        """The natural logarithm of the weight of its heaviest tree."""
        return logarithm(self["log_weight"]) if "log_weight" in self else None

    @property
    def log_total_weight(self) -> float | None:
        """The natural logarithm of the weight of all its trees."""
        return logarithm(self["log_total_weight"]) if "log_total_weight" in self else None

    def __bool__(self) -> bool:
        return bool(self.accepted)


class Facts(Record):
    """What `Grammar.check` found. It is true if every requirement is met."""

    empty = Field[bool]("Whether the language has no word.")
    finite = Field[bool]("Whether it has only finitely many.")
    nullable = Field[list[str]]("The nonterminals that derive the empty word.")
    useless = Field[list[str]]("The nonterminals that are in no tree.")
    undefined = Field[list[str]]("The nonterminals that have no rules.")
    left_recursive = Field[list[str]]("The left-recursive nonterminals.")
    unit_cycles = Field[list[list[str]]]("The groups of nonterminals that derive one another.")
    forms = Field[list[str]]("The normal forms that it is in.")
    first = Field[dict[str, Tokens] | None]("The FIRST sets, with `sets`.")
    follow = Field[dict[str, Tokens] | None]("The FOLLOW sets, with `sets`.")
    ll1 = Field[bool | None]("Whether it is LL(1), with `sets`.")
    lr_conflicts = Field[dict[str, Any] | None]("The conflicts of its LALR(1) table.")
    automaton = Field[dict[str, Any] | None]("The facts about an automaton.")

    @property
    def unmet(self) -> Objects:
        """Each requirement that fails, with the reason."""
        return list(self._fields.get("unmet", ()))

    def __bool__(self) -> bool:
        return not self.unmet


class _Search(Record):
    witness = Field[Tokens | None]("The tokens of the word that was found.")
    text = Field[str | None]("That word as source text, if there is a lexer.")
    proved = Field[bool]("Whether the verdict holds for words of every length.")
    checked_length = Field[int | None]("No witness has this many tokens or fewer.")
    method = Field[str]("How the verdict was reached.")

    def __bool__(self) -> bool:
        raise TypeError("a search may prove nothing: look at `witness`, `verdict` and `proved`")


class Comparison(_Search):
    """How two languages compare."""

    verdict = Field[str]("equal, agree or different; or disjoint, none-found or overlap.")
    side = Field[str | None]("Which language has the witness: first or second.", key="in")


class Ambiguity(_Search):
    """Whether some word has two trees."""

    verdict = Field[str]("unambiguous, none-found or ambiguous.")
    trees = Field[list[Tree]]("Two trees of the witness.", _trees)
    fork = Field[dict[str, Any] | None]("Where they part, and by which rules.")
    ambiguities = Field[Objects | None]("Each distinct ambiguity, with `all`.")


class Counts(Record):
    """How many words and trees there are of one length."""

    length = Field[int]("The number of tokens.")
    words = Field[int | float | None]("How many distinct words have it.", _count)
    trees = Field[int | float | None]("How many trees they have, or `math.inf`.", _count)


class Grade(Record):
    """How one submission fares."""

    file = Field[str]("Its name.")
    verdict = Field[str]("equal, agree, different, unreadable or unknown.")
    witness = Field[Tokens | None]("A word that it gets wrong.")
    wrongly = Field[str | None]("Whether it accepted or rejected that word.")
    score = Field[float | None]("Its partial credit, from 0 to 1.")
    tests = Field[dict[str, int] | None]("How many labelled words it passed, of how many.")
    feedback = Field[dict[str, Any] | None]("Words that it gets wrong, and perhaps an edit.")
    unmet = Field[Objects]("Each requirement that fails, with the reason.")
    doubtful = Field[bool]("Whether the row rests on a doubtful reading.")
    notes = Field[list[str]]("What was noticed in reading it.")


class Marks(Record):
    """One student's marks for an assignment."""

    student = Field[str]("The student's name.")
    points = Field[float]("The points earned.")
    max_points = Field[float]("The points on offer.")
    questions = Field[Objects]("The points and comments for each question.")


class Orders(Record):
    """How some orders of passes do on some grammars."""

    grammars = Field[Objects]("For each grammar, the sizes that each order gives.")
    regressions = Field[list[str]]("Each result that has grown since the baseline.")
    baseline: str
    """The text of a baseline with these sizes."""

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "baseline": self.baseline}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self.baseline = state["baseline"]

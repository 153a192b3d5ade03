"""A grammar, and the jobs on one."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native, _rules
from ._answers import Ambiguity, Answer, Comparison, Counts, Facts, Orders
from ._errors import Diagnostic, diagnostic
from ._forest import Forest
from ._options import (
    Limits,
    Path,
    Questions,
    Word,
    all_questions,
    as_list,
    as_settings,
    read_file,
)
from ._pictures import Picture, Tables
from ._record import PICKLE_VERSION, check_version
from ._rules import CharClass, Nonterminal, Rule

if TYPE_CHECKING:
    from typing_extensions import Unpack

Acceptance = Literal["final-state", "empty-stack"]

_MOST_RULES_DRAWN = 300
_MOST_RULES_SHOWN = 5000


class Grammar:
    """A grammar, an automaton or a regular expression. Every job takes any of them.

    `read`, `load`, `from_rules`, `from_nltk` and `induce` make one. It never changes, so threads
    can share it, and it can be pickled. A word is text, a list of tokens, or a `pathlib.Path`.
    """

    def __init__(
        self, native: _native.Grammar, limits: dict[str, str], source: dict[str, Any] | None = None
    ) -> None:
        self._native, self._limits, self._source = native, limits, source
        self.trace: list[dict[str, Any]] | None = None
        """The steps by which it was made, if the job was asked for them."""

    @property
    def name(self) -> str:
        """What messages call it."""
        return str(self._outline["name"])

    @property
    def kind(self) -> str:
        """grammar, nfa (which every DFA is), pda or regex."""
        return str(self._outline["kind"])

    @property
    def start(self) -> str:
        """The start symbol."""
        return str(self._outline["start"])

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Warnings and notes from reading it."""
        return list(map(diagnostic, self._outline["diagnostics"]))

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Its rules, or those of a grammar for a machine's language."""
        return tuple(map(_rules.from_json, json.loads(self._native.rules())["rules"]))

    def with_limits(self, **limits: Unpack[Limits]) -> Grammar:
        """The same grammar under other limits, which hold for its jobs and their results."""
        settings = self._limits | as_settings(limits, Limits)
        return Grammar(self._native.with_limits(settings), settings, self._source)

    # Parsing

    def accepts(self, word: Word) -> bool:
        """Whether a word is in the language. `word in grammar` is the same."""
        return _native.accepts(self._native, word)

    __contains__ = accepts

    def accepts_all(self, words: Iterable[Word]) -> list[bool]:
        """Whether each word is in the language, worked out on every core."""
        return _native.accepts_all(self._native, words)

    def parse(self, word: Word, *, unknown: str | None = None) -> Forest:
        """The trees of a word. Raises `Rejected`, with the place, if it has none.

        Any token that the grammar lacks is read as `unknown`, if that is given.
        """
        _native.answer(self._native, word, all_questions({"unknown": unknown}), True)
        return Forest(self, list(word) if isinstance(word, list) else word, unknown)

    def answer(self, word: Word, **questions: Unpack[Questions]) -> Answer:
        """Answers several questions about a word in one pass. A rejection is an answer too."""
        return Answer(_native.answer(self._native, word, all_questions(questions), False))

    def answer_all(self, words: Iterable[Word], **questions: Unpack[Questions]) -> list[Answer]:
        """Answers for each word, on every core. One that reaches a limit spoils only its own."""
        return list(map(Answer, _native.answer_all(self._native, words, all_questions(questions))))

    def tables(
        self,
        method: Literal["ll1", "lr0", "slr1", "lalr1", "lr1"] = "lalr1",
        word: str | None = None,
    ) -> Tables:
        """A parse table, and the parser's steps on a word."""
        return Tables(self, method, word)

    # The whole language

    def check(
        self,
        require: str | Iterable[str] = (),
        *,
        sets: bool = False,
        conflicts: bool = False,
        rounds: bool = False,
    ) -> Facts:
        """Describes it, and holds it to requirements such as `cnf`, `ll1` or `no-useless`."""
        return Facts(_native.check(self._native, as_list(require), sets, conflicts, rounds))

    def equiv(self, other: Grammar, *, max_length: int | None = None) -> Comparison:
        """Looks for the shortest word that is in only one of the two languages."""
        return Comparison(_native.compare("equiv", self._native, _of(other), max_length))

    def subset(self, other: Grammar, *, max_length: int | None = None) -> Comparison:
        """Looks for the shortest word of this language that the other lacks."""
        return Comparison(_native.compare("subset", self._native, _of(other), max_length))

    def overlap(self, other: Grammar, *, max_length: int | None = None) -> Comparison:
        """Looks for the shortest word that is in both languages."""
        return Comparison(_native.compare("overlap", self._native, _of(other), max_length))

    def ambiguity(self, *, max_length: int | None = None, all: bool = False) -> Ambiguity:
        """Looks for the shortest word with two trees, or with `all` for each distinct ambiguity."""
        return Ambiguity(_native.ambiguity(self._native, max_length, all))

    def words(self, max_length: int | None = None) -> Iterator[list[str]]:
        """The tokens of each word, the shortest first."""
        return map(json.loads, _items(_native.words(self._native, max_length)))

    def counts(
        self, max_length: int, of: Literal["both", "words", "trees"] = "both"
    ) -> Iterator[Counts]:
        """How many words and trees there are of each length. Trees are much cheaper to count."""
        return map(Counts, _items(_native.counts(self._native, max_length, of)))

    def sample(
        self, length: int | None = None, *, by_weight: bool = False, seed: int = 0
    ) -> Iterator[list[str]]:
        """Endless random words: of one length with every tree equally likely, or by weight."""
        return map(json.loads, _items(_native.sample(self._native, length, by_weight, seed)))

    def texts(self, words: Iterable[Sequence[str]], *, seed: int | None = None) -> list[str | None]:
        """Text that is cut into each list of tokens, or None where the lexer allows none. With a
        seed, a lexer's tokens are spelled at random."""
        return _native.texts(self._native, list(words), seed)

    # Rewriting

    def cnf(self, order: str | Iterable[str] = "compact", *, trace: bool = False) -> Grammar:
        """Its Chomsky normal form, by a named order or a list of passes."""
        return self._made(*_native.transform(self._native, ",".join(as_list(order)), True, trace))

    def gnf(self, *, trace: bool = False) -> Grammar:
        """Its Greibach normal form."""
        return self._made(*_native.transform(self._native, None, False, trace))

    def transform(self, passes: str | Iterable[str], *, trace: bool = False) -> Grammar:
        """The result of any passes in any order."""
        return self._made(*_native.transform(self._native, ",".join(as_list(passes)), False, trace))

    def combine(
        self,
        operation: str,
        other: Grammar | None = None,
        *,
        token: str | None = None,
        alphabet: str = "",
    ) -> Grammar:
        """A closure: union, concat, star, plus, reverse, prefix, suffix, substitute, intersect,
        minus or complement. `|`, `+`, `&` and `-` are union, concat, intersect and minus."""
        second = None if other is None else _of(other)
        return self._made(_native.combine(operation, self._native, second, token, alphabet))

    def __or__(self, other: Grammar) -> Grammar:
        return self.combine("union", other)

    def __add__(self, other: Grammar) -> Grammar:
        return self.combine("concat", other)

    def __and__(self, other: Grammar) -> Grammar:
        return self.combine("intersect", other)

    def __sub__(self, other: Grammar) -> Grammar:
        return self.combine("minus", other)

    def convert(
        self,
        to: Literal["cfg", "nfa", "dfa", "min-dfa", "regex", "pda", "right-linear", "left-linear"],
        *,
        complete: bool = False,
        accept: Acceptance | None = None,
        trace: bool = False,
    ) -> Grammar:
        """Another kind of machine or grammar for the language."""
        wish = _wish(to, complete=complete, accept=accept, trace=trace)
        return self._made(*_native.convert(self._native, wish))

    def train(
        self, words: Iterable[str | Sequence[str]], *, rounds: int = 10, unknown: str | None = None
    ) -> Training:
        """Learns its weights from plain words, by inside-outside."""
        listed = as_list(words)
        spelled = iter(self.texts(word for word in listed if not isinstance(word, str)))
        texts = []
        for word in listed:
            text = word if isinstance(word, str) else next(spelled)
            if text is None:
                raise ValueError(f"the lexer cuts no text into the tokens {word!r}")
            texts.append(text)
        native, log_likelihoods, skipped = _native.train(self._native, texts, rounds, unknown)
        return Training(self._made(native), log_likelihoods, [line - 1 for line in skipped])

    # Writing and drawing

    def write(self, to: str = "cfg", *, drop_weights: bool = False) -> str:
        """The text of a file, in any notation of `kasami convert --to`."""
        return _native.write(self._native, _wish(to, drop_weights=drop_weights), False)

    def to_json(self) -> dict[str, Any]:
        """Its JSON, which `read` takes back. That of an expression is its grammar's."""
        kind = self.kind if self.kind in ("nfa", "pda") else "json"
        fields: dict[str, Any] = json.loads(_native.write(self._native, _wish(kind), True))
        return fields

    def to_nltk(self) -> Any:
        """A copy as an `nltk.CFG`, or an `nltk.PCFG` if it has weights. NLTK must be installed."""
        import nltk

        is_weighted = any(rule.weight is not None for rule in self.rules)
        kind = nltk.PCFG if is_weighted else nltk.CFG
        has_classes = any(isinstance(it, CharClass) for rule in self.rules for it in rule.rhs)
        if has_classes or not self._outline["is_plain"]:
            # The writer spells classes out, and warns of what else is lost.
            return kind.fromstring(self.write("nltk"))
        productions = []
        for name, symbols, weight in self.rules:
            lhs = nltk.Nonterminal(name)
            rhs = [
                nltk.Nonterminal(it.name) if isinstance(it, Nonterminal) else it for it in symbols
            ]
            if is_weighted:
                probability = 1.0 if weight is None else weight
                productions.append(nltk.ProbabilisticProduction(lhs, rhs, prob=probability))
            else:
                productions.append(nltk.Production(lhs, rhs))
        return kind(nltk.Nonterminal(self.start), productions)

    def draw(
        self,
        view: Literal["automaton", "tree", "table", "units"] | None = None,
        word: str | None = None,
    ) -> Picture:
        """A word's tree or CYK table, its automaton, or the graph of its unit rules. The default
        is the word's tree, or else the automaton."""
        view = view or ("automaton" if word is None else "tree")
        if (view in ("tree", "table")) != (word is not None):
            raise TypeError("a `word` is needed for a tree or a table, and only for those")
        return Picture(partial(self._drawn, view, word or ""))

    def report(
        self,
        words: Iterable[str] = (),
        *,
        title: str | None = None,
        order: str = "bin-first",
        show_orders: bool = False,
    ) -> str:
        """The text of an HTML page about it, to hand out."""
        return _native.report(self._native, title or self.name, as_list(words), order, show_orders)

    def __str__(self) -> str:
        return self.write("cfg" if self.kind == "grammar" else self.kind)

    def __repr__(self) -> str:
        size = f"{self._outline['rules']} rules" if self.kind == "grammar" else self.kind
        return f"<Grammar {self.name!r}: {size}>"

    def _repr_svg_(self) -> str | None:
        is_drawn = self.kind != "grammar" and self._outline["rules"] <= _MOST_RULES_DRAWN
        return self.draw().svg if is_drawn else None

    def _repr_html_(self) -> str | None:
        is_shown = self.kind == "grammar" and self._outline["rules"] <= _MOST_RULES_SHOWN
        return _rules.html(self.rules, self.start) if is_shown else None

    # A pickle holds text and how to read it, since that is what every later release can read.

    def __getstate__(self) -> dict[str, Any]:
        source = self._source
        if source is None:
            # JSON keeps the order of the rules, by which tables number them.
            is_grammar = self.kind == "grammar"
            kind = "json" if is_grammar else self.kind
            settings = {"format": kind} | ({"style": self._outline["style"]} if is_grammar else {})
            file = (self.name, self.write(kind).encode())
            source = {"file": file, "settings": settings, "lexer": None, "files": []}
        return {"version": PICKLE_VERSION, **source, "limits": self._limits, "trace": self.trace}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state["version"])
        self._source = {key: state[key] for key in ("file", "settings", "lexer", "files")}
        self._limits, self.trace = state["limits"], state["trace"]
        # It was within the limits once, but what a job made was never held to those of reading.
        settings = state["settings"] | dict.fromkeys(Limits.__annotations__, str(2**62))
        native, _ = _native.read(state["file"], settings, state["lexer"], state["files"])
        self._native = native.with_limits(self._limits)

    @cached_property
    def _outline(self) -> dict[str, Any]:
        outline: dict[str, Any] = json.loads(self._native.outline())
        return outline

    def _drawn(self, view: str, word: str, medium: str) -> str:
        return _native.draw(self._native, view, word, medium)

    def _made(self, native: _native.Grammar, traced: str | None = None) -> Grammar:
        grammar = Grammar(native, self._limits)
        grammar.trace = None if traced is None else json.loads(traced)["trace"]
        return grammar


class Training(NamedTuple):
    """What `Grammar.train` learnt."""

    grammar: Grammar
    log_likelihoods: list[float]
    """That of the words, before each round."""
    skipped: list[int]
    """The positions of the words that have no tree."""


def orders(
    grammars: Grammar | Iterable[Grammar],
    orders: Iterable[str] = (),
    *,
    baseline: Path | None = None,
) -> Orders:
    """Compares orders of passes, or else the standard ones, and their sizes with a baseline's."""
    natives = list(map(_of, [grammars] if isinstance(grammars, Grammar) else grammars))
    text, sizes = _native.orders(
        natives, as_list(orders), read_file(baseline) if baseline else None
    )
    report = Orders(text)
    report.baseline = sizes
    return report


def _of(grammar: Grammar) -> _native.Grammar:
    if not isinstance(grammar, Grammar):
        raise TypeError(f"expected a Grammar, and not {type(grammar).__name__}: see `kasami.read`")
    return grammar._native


def _wish(to: str, **choices: object) -> dict[str, object]:
    return {
        "to": to,
        "complete": False,
        "drop_weights": False,
        "accept": None,
        "trace": False,
    } | choices


def _items(stream: _native.Stream) -> Iterator[str]:
    """The pieces grow, so that little is worked out beyond what is taken."""
    most = 1
    while piece := stream.take(most):
        yield from piece
        most = min(2 * most, 4096)

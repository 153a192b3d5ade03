from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TypeAlias, final

__all__ = [
    "VERSION",
    "Grammar",
    "Stream",
    "accepts",
    "accepts_all",
    "ambiguity",
    "answer",
    "answer_all",
    "check",
    "combine",
    "compare",
    "convert",
    "counts",
    "draw",
    "draw_tree",
    "grade",
    "gradebook",
    "gradescope",
    "induce",
    "orders",
    "read",
    "report",
    "run_command",
    "sample",
    "tables",
    "texts",
    "train",
    "transform",
    "words",
    "write",
]

_File: TypeAlias = tuple[str, bytes]
_Path: TypeAlias = str | PathLike[str]
_Word: TypeAlias = str | Sequence[str] | PathLike[str]
_Settings: TypeAlias = dict[str, str]
_Fields: TypeAlias = Mapping[str, object]

VERSION: str

@final
class Grammar:
    def with_limits(self, limits: _Settings) -> Grammar: ...
    def outline(self) -> str: ...
    def rules(self) -> str: ...

@final
class Stream:
    def take(self, most: int) -> list[str]: ...

def run_command(arguments: list[str]) -> int: ...
def read(
    file: _File, settings: _Settings, lexer: _File | None, given: list[_File] | None
) -> tuple[Grammar, list[_File]]: ...
def accepts(grammar: Grammar, word: _Word) -> bool: ...
def accepts_all(grammar: Grammar, words: Iterable[_Word]) -> list[bool]: ...
def answer(grammar: Grammar, word: _Word, asked: _Fields, insist: bool) -> str: ...
def answer_all(grammar: Grammar, words: Iterable[_Word], asked: _Fields) -> list[str]: ...
def check(
    grammar: Grammar, require: list[str], sets: bool, conflicts: bool, rounds: bool
) -> str: ...
def compare(relation: str, first: Grammar, second: Grammar, max_length: int | None) -> str: ...
def ambiguity(grammar: Grammar, max_length: int | None, all: bool) -> str: ...
def words(grammar: Grammar, longest: int | None) -> Stream: ...
def counts(grammar: Grammar, longest: int, counted: str) -> Stream: ...
def sample(grammar: Grammar, length: int | None, by_weight: bool, seed: int) -> Stream: ...
def texts(grammar: Grammar, words: list[Sequence[str]], seed: int | None) -> list[str | None]: ...
def transform(
    grammar: Grammar, passes: str | None, must_reach_cnf: bool, trace: bool
) -> tuple[Grammar, str | None]: ...
def combine(
    operation: str, first: Grammar, second: Grammar | None, token: str | None, alphabet: str
) -> Grammar: ...
def convert(grammar: Grammar, wish: _Fields) -> tuple[Grammar, str | None]: ...
def write(grammar: Grammar, wish: _Fields, as_json: bool) -> str: ...
def orders(
    grammars: list[Grammar], orders: list[str], baseline: _File | None
) -> tuple[str, str]: ...
def induce(
    files: list[_File],
    parent: bool,
    markov: int | None,
    rare: int,
    function_tags: bool,
    limits: _Settings,
) -> Grammar: ...
def train(
    grammar: Grammar, words: list[str], rounds: int, unknown: str | None
) -> tuple[Grammar, list[float], list[int]]: ...
def draw(grammar: Grammar, view: str, word: str, medium: str) -> str: ...
def draw_tree(nodes: list[tuple[str, list[str | None]]], leaves: list[str], medium: str) -> str: ...
def tables(grammar: Grammar, method: str, word: str | None, form: str) -> str: ...
def report(
    grammar: Grammar, title: str, words: list[str], order: str, show_orders: bool
) -> str: ...
def grade(
    grammars: list[Grammar],
    paths: list[_Path],
    reference: Grammar | None,
    tests: _File | None,
    rules: _Fields,
) -> list[str]: ...
def gradebook(assignment: _Path, folder: _Path, rules: _Fields) -> list[str]: ...
def gradescope(assignment: _Path, folder: _Path, rules: _Fields) -> str: ...

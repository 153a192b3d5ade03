"""Times one peer's parser.

Usage: parse.py nltk|nltk-viterbi|lark|pyformlang JOB.json

`xtask/src/driver.rs` describes the job and the answer. Preparing the grammar is not timed.
"""

import json
import math
import resource
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Job:
    start: str
    rules: list[list[str]]
    weights: list[float]
    letters: list[str]
    words: list[list[int]]


# Gives 1 or 0 for a word; or the log weight of its best tree, and 1 if it has none.
Parser = Callable[[list[str]], float]

NO_TREE = 1.0


def nltk_symbol(name: str) -> object:
    from nltk.grammar import Nonterminal

    return Nonterminal(name) if name.startswith("n:") else name


def with_nltk(job: Job) -> Parser:
    from nltk.grammar import CFG, Production
    from nltk.parse import chart

    rules = [Production(nltk_symbol(lhs), list(map(nltk_symbol, rhs))) for lhs, *rhs in job.rules]
    grammar = CFG(nltk_symbol(job.start), rules)
    # The first is NLTK's fastest, but refuses empty rules.
    kind = chart.LeftCornerChartParser if grammar.is_nonempty() else chart.ChartParser
    parser = kind(grammar, max_time=None)

    def accepts(word: list[str]) -> float:
        edges = parser.chart_parse(word).select(start=0, end=len(word), lhs=grammar.start())
        return float(any(edge.is_complete() for edge in edges))

    return accepts


def with_nltk_viterbi(job: Job) -> Parser:
    from nltk.grammar import PCFG, ProbabilisticProduction
    from nltk.parse import ViterbiParser

    rules = [
        ProbabilisticProduction(nltk_symbol(lhs), list(map(nltk_symbol, rhs)), prob=weight)
        for (lhs, *rhs), weight in zip(job.rules, job.weights)
    ]
    parser = ViterbiParser(PCFG(nltk_symbol(job.start), rules), max_time=None)
    return lambda word: next((math.log(tree.prob()) for tree in parser.parse(word)), NO_TREE)


def with_lark(job: Job) -> Parser:
    from lark import Lark, Token, UnexpectedInput
    from lark.lexer import Lexer

    names: dict[str, str] = {}

    def symbol(name: str) -> str:
        return names.setdefault(name, f"{'n' if name.startswith('n:') else 'T'}{len(names)}")

    class Tokens(Lexer):
        def __init__(self, _configuration: object) -> None:
            pass

        # Lark hands a custom lexer whatever was given to `parse`, which its types do not say.
        def lex(self, word: list[str]) -> Iterator[Token]:  # type: ignore[override]
            return (Token(symbol(name), name) for name in word)

    bodies: dict[str, list[str]] = {}
    for lhs, *rhs in job.rules:
        bodies.setdefault(symbol(lhs), []).append(" ".join(map(symbol, rhs)))
    lines = [f"{lhs}: {' | '.join(alternatives)}" for lhs, alternatives in bodies.items()]
    lines.append("%declare " + " ".join(name for name in names.values() if name.startswith("T")))
    parser = Lark("\n".join(lines), start=symbol(job.start), lexer=Tokens, ambiguity="forest")

    def accepts(word: list[str]) -> float:
        try:
            parser.parse(word)
        except UnexpectedInput:
            return 0.0
        return 1.0

    return accepts


def with_pyformlang(job: Job) -> Parser:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    def symbol(name: str) -> object:
        return Variable(name) if name.startswith("n:") else Terminal(name)

    rules = {Production(symbol(lhs), list(map(symbol, rhs))) for lhs, *rhs in job.rules}
    grammar = CFG(start_symbol=symbol(job.start), productions=rules)
    grammar.to_normal_form()  # It keeps the result.
    return lambda word: float(grammar.contains(map(symbol, word)))


PEERS: dict[str, Callable[[Job], Parser]] = {
    "nltk": with_nltk,
    "nltk-viterbi": with_nltk_viterbi,
    "lark": with_lark,
    "pyformlang": with_pyformlang,
}


def main(peer: str, path: str) -> None:
    job = Job(**json.loads(Path(path).read_text(encoding="utf-8")))
    parse = PEERS[peer](job)
    rejected = NO_TREE if peer == "nltk-viterbi" else 0.0
    # NLTK raises an error on a token that the grammar lacks, so no peer is given such a word.
    words = [
        [job.letters[letter] for letter in word] if len(job.letters) not in word else None
        for word in job.words
    ]
    began = time.perf_counter()
    answers = [rejected if word is None else parse(word) for word in words]
    seconds = time.perf_counter() - began
    peak_kib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "answers": answers, "peak_kib": peak_kib}))


if __name__ == "__main__":
    main(*sys.argv[1:])

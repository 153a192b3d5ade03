"""Times one peer's conversion to Chomsky normal form.

Usage: cnf.py nltk|pyformlang GRAMMAR.json

The file holds a start symbol and rules, each a left side and then its right side. A terminal
begins with "t:" and a nonterminal with "n:". Only the conversion is timed. The answer is one line
of JSON: seconds, rules and size, or the peer's reason for refusing.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

Rules = list[list[str]]

# The seconds taken, and the length of each right side of the result.
Conversion = tuple[float, list[int]]


def with_nltk(start: str, rules: Rules) -> Conversion:
    from nltk.grammar import CFG, Nonterminal, Production

    def symbol(name: str) -> object:
        return Nonterminal(name) if name.startswith("n:") else name

    productions = [Production(symbol(lhs), [symbol(part) for part in rhs]) for lhs, *rhs in rules]
    grammar = CFG(symbol(start), productions)
    began = time.perf_counter()
    result = grammar.chomsky_normal_form()
    seconds = time.perf_counter() - began
    assert result.is_chomsky_normal_form()
    return seconds, [len(rule.rhs()) for rule in result.productions()]


def with_pyformlang(start: str, rules: Rules) -> Conversion:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    def symbol(name: str) -> object:
        return Variable(name) if name.startswith("n:") else Terminal(name)

    productions = {Production(symbol(lhs), [symbol(part) for part in rhs]) for lhs, *rhs in rules}
    grammar = CFG(start_symbol=symbol(start), productions=productions)
    began = time.perf_counter()
    result = grammar.to_normal_form()
    seconds = time.perf_counter() - began
    assert result.is_normal_form()
    return seconds, [len(rule.body) for rule in result.productions]


PEERS: dict[str, Callable[[str, Rules], Conversion]] = {
    "nltk": with_nltk,
    "pyformlang": with_pyformlang,
}


def main(peer: str, path: str) -> None:
    grammar = json.loads(Path(path).read_text(encoding="utf-8"))
    try:
        seconds, lengths = PEERS[peer](grammar["start"], grammar["rules"])
    except (ValueError, RecursionError) as refusal:
        print(json.dumps({"refusal": str(refusal)}))
        return
    size = len(lengths) + sum(lengths)
    print(json.dumps({"seconds": seconds, "rules": len(lengths), "size": size}))


if __name__ == "__main__":
    main(*sys.argv[1:])

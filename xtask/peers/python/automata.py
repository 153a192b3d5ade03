"""Times pyformlang's determinising and minimising of an automaton.

Usage: automata.py GRAMMAR.json

The file holds the automaton as a strongly right-linear grammar: a start symbol, and rules that are
each a state, a letter and a state, or an accepting state alone. Building the automaton is not
timed. The answer is one line of JSON: seconds, and the states of the result.
"""

import json
import sys
import time
from pathlib import Path

from pyformlang.finite_automaton import NondeterministicFiniteAutomaton


def main(path: str) -> None:
    grammar = json.loads(Path(path).read_text(encoding="utf-8"))
    # pyformlang names a set of states by joining their names, so short names spare it work.
    numbers: dict[str, int] = {}

    def state(name: str) -> int:
        return numbers.setdefault(name, len(numbers))

    automaton = NondeterministicFiniteAutomaton()
    automaton.add_start_state(state(grammar["start"]))
    for source, *move in grammar["rules"]:
        if move:
            automaton.add_transition(state(source), move[0], state(move[1]))
        else:
            automaton.add_final_state(state(source))
    began = time.perf_counter()
    minimal = automaton.to_deterministic().minimize()
    seconds = time.perf_counter() - began
    print(json.dumps({"seconds": seconds, "states": len(minimal.states)}))


if __name__ == "__main__":
    main(*sys.argv[1:])

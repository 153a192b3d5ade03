"""Times a peer on a workload with weights.

Usage: weighted.py vienna|nltk-induce WORKLOAD.json

The workload is as `xtask/src/bench/workloads.rs` serialises it.
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Workload = dict[str, Any]


def with_vienna(workload: Workload) -> Callable[[], list[float]]:
    """Its model is one of energies, and far richer, so it gives no answer to compare."""
    import RNA

    def fold() -> list[float]:
        for strand in workload["words"]:
            compound = RNA.fold_compound(strand.upper())
            _, energy = compound.mfe()
            if workload["task"] == "Marginals":
                compound.exp_params_rescale(energy)
                compound.pf()
        return []

    return fold


def with_nltk(workload: Workload) -> Callable[[], list[float]]:
    """Gives the weights, in the order of the rules' text."""
    from nltk import Nonterminal, Tree, induce_pcfg

    def induce() -> list[float]:
        rules = []
        for path in workload["source"]["Treebank"]["files"]:
            for tree in Tree.fromstring(f"(FILE {Path(path).read_text(encoding='utf-8')})"):
                for node in tree.subtrees(lambda node: not node.label().startswith("-")):
                    node.set_label(node.label().split("-")[0])
                rules += tree.productions()
        grammar = induce_pcfg(Nonterminal("ROOT"), rules)
        weights = {
            " ".join(map(str, [rule.lhs(), *rule.rhs()])): rule.prob()
            for rule in grammar.productions()
        }
        return [weights[text] for text in sorted(weights)]

    return induce


def main(peer: str, path: str) -> None:
    workload = json.loads(Path(path).read_text(encoding="utf-8"))
    work = {"vienna": with_vienna, "nltk-induce": with_nltk}[peer](workload)
    began = time.perf_counter()
    answers = work()
    seconds = time.perf_counter() - began
    peak_kib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps({"seconds": seconds, "answers": answers, "peak_kib": peak_kib}))


if __name__ == "__main__":
    main(*sys.argv[1:])

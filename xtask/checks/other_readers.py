"""Checks what `kasami convert` writes with other people's readers.

    pip install nltk abnf llguidance
    python xtask/checks/other_readers.py target/release/kasami GRAMMAR...

Each grammar is converted for NLTK, Python's abnf and llguidance. The reader must load the result.
It must then accept words drawn from the grammar, and judge damaged copies as `kasami parse` does.
"""

import json
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from typing import Any

import abnf
import llguidance
import nltk
from llguidance.gbnf_to_lark import gbnf_to_lark

Word = list[str]
Accepts = Callable[[Word], bool]
Json = dict[str, Any]

SAMPLES = 12
LONGEST = 40
CHARACTER = r"\\x..|\\u....|\\.|."


def kasami(*args: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.argv[1], *args], capture_output=True, encoding="utf-8")


def load_nltk(text: str, _by_words: bool) -> Accepts:
    is_weighted = text.rstrip().endswith("]")
    parser = nltk.EarleyChartParser((nltk.PCFG if is_weighted else nltk.CFG).fromstring(text))
    grammar = parser.grammar()

    def accepts(word: Word) -> bool:
        try:
            chart = parser.chart_parse(word)
        except ValueError:  # A token that the grammar lacks.
            return False
        return any(chart.select(start=0, end=len(word), is_complete=True, lhs=grammar.start()))

    return accepts


def load_abnf(text: str, by_words: bool) -> Accepts | None:
    class Rule(abnf.Rule):  # type: ignore[misc]  # abnf has no types.
        pass

    Rule.load_grammar(text)

    def accepts(word: Word) -> bool:
        try:
            Rule(text.split()[0]).parse_all("".join(word))
        except abnf.ParseError:
            return False
        return True

    return None if by_words else accepts


class Bytes:
    """A vocabulary with a token for each byte."""

    eos_token_id = 256
    bos_token_id = None
    tokens = [bytes([byte]) for byte in range(256)] + [b"<eos>"]
    special_token_ids = [256]

    def __call__(self, text: bytes | str) -> list[int]:
        return list(text if isinstance(text, bytes) else text.encode())


def by_characters(lark: str) -> str:
    """Makes each lexeme one character.

    llguidance turns strings and regular rules into lexemes, and matches those greedily. It then
    rejects some words of a GBNF grammar, llama.cpp's own examples included.
    """

    def split(found: re.Match[str]) -> str:
        if found[1]:
            return "(" + " ".join(f'"{it}"' for it in re.findall(CHARACTER, found[1])) + ")"
        return found[0] if found[0].startswith("/") else found[0].lower()

    return re.sub(r'"((?:\\.|[^"\\])*)"|/\[(?:\\.|[^]\\])*]/|\w+', split, lark)


def load_gbnf(text: str, by_words: bool) -> Accepts:
    tokenizer = llguidance.LLTokenizer(llguidance.TokenizerWrapper(Bytes()))
    lark = gbnf_to_lark(text)
    if error := llguidance.LLMatcher.validate_grammar(lark, tokenizer):
        raise ValueError(error)
    grammar = by_characters(lark)

    def accepts(word: Word) -> bool:
        matcher = llguidance.LLMatcher(tokenizer, grammar, log_level=0)
        spelt = "".join(token + " " * by_words for token in word)
        return bool(matcher.consume_tokens(list(spelt.encode())) and matcher.is_accepting())

    return accepts


def draw(grammar: Json, rng: random.Random) -> Word | None:
    """A word by random leftmost derivation, unless that takes too long."""
    word: Word = []
    pending: list[Json] = [{"n": grammar["start"]}]
    for _ in range(10 * LONGEST):
        if not pending:
            return word if len(word) <= LONGEST else None
        symbol = pending.pop()
        if "t" in symbol:
            word.append(symbol["t"])
        elif "class" in symbol:
            first, last = rng.choice(symbol["class"])
            word.append(chr(rng.choice([max(first, 1), last])))
        elif rules := [rule for rule in grammar["rules"] if rule["lhs"] == symbol["n"]]:
            pending += reversed(rng.choice(rules)["rhs"])
        else:
            return None
    return None


def cases(path: str, by_words: bool) -> list[tuple[Word, bool]]:
    grammar = json.loads(kasami("convert", path, "--to", "json").stdout)
    rng = random.Random(0)
    drawn = [word for _ in range(8 * SAMPLES) if (word := draw(grammar, rng))][:SAMPLES]
    damaged = [word[:cut] + word[cut + 1 :] for word in drawn for cut in [rng.randrange(len(word))]]

    def is_accepted(word: Word) -> bool:
        return kasami("parse", path, "--", (" " * by_words).join(word)).returncode == 0

    return [(word, True) for word in drawn] + [(word, is_accepted(word)) for word in damaged]


def main() -> int:
    tally: Counter[str] = Counter()
    for path in sys.argv[2:]:
        facts = kasami("check", path, "--json")
        if facts.returncode != 0:
            continue
        by_words = json.loads(facts.stdout)["split"] == "words"
        is_left_recursive = bool(json.loads(facts.stdout)["left_recursive"])
        words = cases(path, by_words)
        for target, load in [("nltk", load_nltk), ("abnf", load_abnf), ("gbnf", load_gbnf)]:
            flags = [] if target == "nltk" else ["--drop-weights"]
            converted = kasami("convert", path, "--to", target, *flags)
            if converted.returncode != 0:
                tally[f"{target}: refused by Kasami"] += 1
                continue
            try:
                accepts = load(converted.stdout, by_words)
                tally[f"{target}: loaded"] += 1
                # Python's abnf descends recursively, and stops at a name that has no rule.
                is_beyond = is_left_recursive or json.loads(facts.stdout)["undefined"]
                if accepts is None or (target == "abnf" and is_beyond):
                    continue
                wrong = [(word, answer) for word, answer in words if accepts(word) != answer]
                tally[f"{target}: words agreed"] += len(words) - len(wrong)
                if wrong:
                    raise ValueError(f"{len(wrong)} words, such as {wrong[0]}")
            except Exception as error:
                tally["failures"] += 1
                print(f"{path} as {target}: {str(error)[:300]}")
    for label, count in sorted(tally.items()):
        print(f"{count:>6}  {label}")
    return 1 if tally["failures"] else 0


if __name__ == "__main__":
    sys.exit(main())

import math
import pickle
from itertools import islice, product
from pathlib import Path

import pytest

import kasami
from kasami import Tree

SUMS = "E -> E+E | a"


def test_membership_is_right_for_every_short_word_however_it_is_given():
    grammar = kasami.read("S -> aSbS | bSaS | ε")
    words = ["".join(word) for length in range(9) for word in product("ab", repeat=length)]
    right = [word.count("a") == word.count("b") for word in words]
    assert [word in grammar for word in words] == right
    assert [grammar.accepts(tuple(word)) for word in words] == right
    assert grammar.accepts_all(iter(words)) == right
    assert list(map(bool, grammar.answer_all(words))) == right


def test_a_short_word_that_takes_long_is_still_answered():
    rules = [f"N{i} -> N{j} N{(i + j) % 40}" for i in range(40) for j in range(40)]
    grammar = kasami.read("\n".join([*rules, *(f"N{i} -> 'a'" for i in range(40))]))
    assert grammar.accepts("a")
    assert grammar.accepts(["a"] * 200)
    assert not grammar.accepts(["a"] * 199 + ["b"])


def test_counts_are_ints_of_any_size():
    assert kasami.read(SUMS).parse("a" + "+a" * 40).count() == math.comb(80, 40) // 41
    assert kasami.read("S -> AS | ε\nA -> a | B\nB -> a").parse("a" * 20_000).count() == 2**20_000


def test_trees_come_one_at_a_time_even_without_end():
    assert len(set(map(str, kasami.read(SUMS).parse("a+a+a+a+a")))) == 14
    endless = kasami.read("S -> SS | a | ε").parse("a")
    assert len(set(map(str, islice(endless, 50)))) == 50


def test_weights():
    forest = kasami.read("S -> A [0.25] | B [0.75]\nA -> 'a' [1]\nB -> 'a' [1]").parse("a")
    ranked = [(str(tree), math.exp(weight)) for tree, weight in forest.best_trees()]
    assert ranked == [("(S (B a))", pytest.approx(0.75)), ("(S (A a))", pytest.approx(0.25))]
    assert forest.log_total_weight() == pytest.approx(0)
    assert forest.marginals()["A", 0, 1] == pytest.approx(0.25)


def test_training_finds_the_frequencies():
    grammar = kasami.read("S -> 'a' [0.5] | 'b' [0.5]")
    with pytest.warns(kasami.KasamiWarning):
        trained, log_likelihoods, skipped = grammar.train(["a", ["a"], "c", "a", "b"], rounds=2)
    assert [rule.weight for rule in trained.rules] == pytest.approx([0.75, 0.25])
    assert log_likelihoods[0] == pytest.approx(4 * math.log(0.5))
    assert skipped == [2]


def test_training_takes_names_of_tokens_and_words_with_line_ends():
    grammar = kasami.read("%token NUM /[0-9]+/\n%token NL /\\n/\nS -> NUM | NUM NL NUM")
    trained, _, skipped = grammar.train([["NUM"], "1\n2", "3", ["NUM"]], rounds=1)
    assert [rule.weight for rule in trained.rules] == pytest.approx([0.75, 0.25])
    assert skipped == []


def test_a_tree_may_be_as_deep_as_its_word_is_long():
    word = ['"]'] * 30_000
    answer = kasami.read("""S -> '"]' S | 'é'""").answer([*word, "é"], tree=True, spans=True)
    assert answer.tree.leaves() == [*word, "é"]
    assert answer.spanned_tree["children"][0]["text"] == '"]'
    assert pickle.loads(pickle.dumps(answer.tree)) == answer.tree
    assert Tree.from_json(answer.tree.to_json()) == answer.tree
    assert str(answer.tree).endswith("é" + ")" * 30_001)


def test_a_fold_goes_from_left_to_right():
    seen = []
    Tree("S", [Tree("A", ["a"]), "b", Tree("C")]).fold(lambda *node: seen.append(node) or node[0])
    assert seen == [("A", ["a"]), ("C", []), ("S", ["A", "b", "C"])]


def test_a_split_antlr_grammar_parses_files_and_writes_them(tmp_path):
    (tmp_path / "L.g4").write_text("lexer grammar L; N: [0-9]+; P: '+'; S: ' ' -> skip;")
    (tmp_path / "P.g4").write_text("parser grammar P; options { tokenVocab = L; } e: N ('+' N)*;")
    (tmp_path / "sum").write_bytes("12 + 3".encode("utf-16"))
    grammar = kasami.load(tmp_path / "P.g4")
    assert grammar.parse(tmp_path / "sum").tree() == Tree("e", ["12", "+", "3"])
    assert all(grammar.accepts_all(grammar.texts(islice(grammar.sample(5), 9), seed=1)))

    (tmp_path / "L.g4").unlink()
    assert pickle.loads(pickle.dumps(grammar)).accepts("1+2")


def test_what_is_no_word_is_refused():
    grammar = kasami.read(SUMS)
    for wrong in [None, 3, b"a", [1]]:
        with pytest.raises(TypeError):
            grammar.accepts(wrong)
    with pytest.raises(TypeError, match="not one str"):
        grammar.accepts_all("aa")
    with pytest.raises(FileNotFoundError):
        grammar.accepts(Path("missing"))

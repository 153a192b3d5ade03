import pickle

import pytest

import kasami


def test_a_mistake_in_a_grammar_has_its_place():
    with pytest.raises(kasami.InputError, match=r"^g\.abnf:2:") as caught:
        kasami.read('a = "x"\nb = ("y"\n', name="g.abnf")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.code) == ("g.abnf", 2, "unclosed")
    assert str(error.diagnostics[0]) == str(caught.value)


def test_a_rejection_says_what_was_expected():
    with pytest.raises(kasami.Rejected, match="1:3: unexpected") as caught:
        kasami.read("E -> E+E | a").parse("a++")
    error = caught.value
    assert (error.position, error.column, error.found, error.expected) == (2, 3, "+", ("a",))


def test_a_limit_names_its_keyword_and_can_be_raised():
    grammar = kasami.read("(a|b)*a(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)", format="regex", max_states=100)
    with pytest.raises(kasami.LimitError, match="with `max_states=`"):
        grammar.convert("dfa")
    roomy = grammar.with_limits(max_states=1000)
    assert roomy.convert("min-dfa").check().automaton["states"] == 128


def test_a_limit_spoils_only_its_own_word_of_a_batch():
    grammar = kasami.read("S -> SS | a").with_limits(max_steps=100_000)
    short, long = grammar.answer_all(["aaa", "a" * 3000], count=True)
    assert (short.count, long.accepted, long["limit"]) == (2, None, True)


def test_a_warning_points_at_the_caller():
    with pytest.warns(kasami.KasamiWarning, match="precedence") as caught:
        kasami.read("%left '+'\nE -> E '+' E | 'a'").cnf()
    assert caught[0].filename == __file__


def test_bad_usage_names_the_choices():
    grammar = kasami.read("S -> a")
    with pytest.raises(TypeError, match="choose from .*max_steps"):
        kasami.read("S -> a", steps=1)
    with pytest.raises(ValueError, match="`max_steps` must be a whole number"):
        grammar.with_limits(max_steps=-1)
    with pytest.raises(ValueError, match="`to` cannot be `turing`: choose from .*min-dfa"):
        grammar.convert("turing")
    with pytest.raises(ValueError, match="cnf"):
        grammar.check("pretty")
    with pytest.raises(TypeError, match="kasami.read"):
        grammar.equiv("S -> b")


def test_a_folder_with_no_submissions_is_an_error_but_for_one_student(tmp_path):
    homework = "docs/examples/homework/homework.toml"
    with pytest.raises(kasami.InputError, match="holds no submissions"):
        kasami.grade(tmp_path, kasami.read("S -> a"))
    with pytest.raises(kasami.InputError, match="holds no submissions"):
        kasami.gradebook(homework, tmp_path)
    assert kasami.gradescope(homework, tmp_path)["score"] == 0


def test_a_search_is_not_mistaken_for_a_yes():
    with pytest.raises(TypeError, match="witness"):
        bool(kasami.read("S -> a").equiv(kasami.read("S -> b")))


def test_a_panic_becomes_an_exception_and_the_package_goes_on():
    # No public call is known to panic, and no `Tree` is without nodes.
    with pytest.raises(kasami.InternalError):
        kasami._native.draw_tree([], [], "svg")
    assert kasami.read("S -> a").accepts("a")

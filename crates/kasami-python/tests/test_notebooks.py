from xml.etree import ElementTree

import kasami

MARKUP = """S -> '<script>' S | '&' | S '&'"""


def text_of(markup):
    return list(ElementTree.fromstring(f"<div>{markup}</div>").itertext())


def test_markup_in_names_stays_text():
    grammar = kasami.read(MARKUP)
    assert "<script>" in text_of(grammar._repr_html_())
    assert "<script>" in text_of(grammar.parse("<script> &")._repr_svg_())
    tables = grammar.tables("slr1")
    assert any("<script>" in text for text in text_of(tables._repr_html_()))
    assert "<mark>" in tables._repr_html_()
    assert any("<script>" in text for text in text_of(tables.draw()._repr_svg_()))


def test_an_automaton_is_drawn_and_a_grammar_is_set():
    automaton = kasami.read("ab*", format="regex").convert("min-dfa")
    assert {"a", "b"} <= set(text_of(automaton._repr_svg_()))
    assert automaton._repr_html_() is None
    assert kasami.read(MARKUP)._repr_svg_() is None


def test_the_start_symbol_is_set_first():
    assert text_of(kasami.read("A -> a\nS -> AA", start="S")._repr_html_())[0] == "S"


def test_a_tree_is_drawn_as_its_grammar_draws_it():
    grammar = kasami.load("fixtures/textbook/all-nullable.cfg")
    word = "".join(list(grammar.words(4))[-1])
    ours, its = grammar.parse(word).tree().draw(), grammar.draw(word=word)
    assert (ours.svg, ours.dot, ours.latex) == (its.svg, its.dot, its.latex)

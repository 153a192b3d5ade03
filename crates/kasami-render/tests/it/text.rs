use insta::assert_snapshot;
use kasami_core::Limits;
use kasami_cyk::{Parser, Table};
use kasami_render::text;
use kasami_testkit::{grammar, word};

fn tree(rules: &str, text: &str) -> String {
    let grammar = grammar(rules);
    let tree = Parser::new(&grammar).parse(text).unwrap().unwrap().tree().unwrap();
    text::tree(&grammar, &tree, &word(text))
}

#[test]
fn a_small_tree_is_drawn_from_the_top_with_wide_characters_aligned() {
    assert_snapshot!(tree("E -> E+E | (E) | FG; F -> 日; G -> 本 | ε", "(日本+日)+日"));
}

#[test]
fn a_wide_tree_is_an_outline() {
    let picture = tree("S -> TTTTTTTTT; T -> abcd", &"abcd".repeat(9));
    assert!(picture.starts_with("S\n├─ T\n│  ├─ a\n") && picture.ends_with("\n   └─ d\n"));
}

#[test]
fn a_deep_tree_takes_linear_space() {
    let picture = tree("S -> (S) | ε", &("(".repeat(500) + &")".repeat(500)));
    assert_eq!(picture, format!("{}(S){}\n", "(S '(' ".repeat(500), " ')')".repeat(500)));
}

#[test]
fn a_table_stands_on_its_tokens() {
    let grammar = grammar("S -> AB | BC; A -> BA | a; B -> CC | 本; C -> AB | a");
    let tokens = word("本aa本a");
    let table = Table::new(&grammar, &tokens, &Limits::default()).unwrap();
    assert_snapshot!(text::table(&grammar, &tokens, |start, end| table.cell(start, end)));
}

#[test]
fn white_space_is_spelt_out() {
    assert_eq!(text::visible("a b\n\u{1b}\u{a0}é"), r"a␣b\n\u{1b}\u{a0}é");
}

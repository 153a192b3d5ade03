use insta::assert_snapshot;
use kasami_core::{Grammar, GrammarBuilder, Limits, Symbol};
use kasami_cyk::{Parser, Table};
use kasami_render::Picture;
use kasami_testkit::{grammar, word};

/// What XML, HTML, DOT or TeX would take for markup.
const HOSTILE: [&str; 9] =
    ["</script>", "<b>", "&amp;", "\"'", r"\N\", "50%", "a_b^c", "]]>", "{$#~}"];

/// Each hostile text is both a nonterminal and the token that it derives.
pub(crate) fn hostile_grammar() -> Grammar {
    let mut builder = GrammarBuilder::new();
    let start = builder.nonterminal("S");
    let parts = HOSTILE.map(|text| {
        let (nonterminal, token) = (builder.nonterminal(text), builder.terminal(text));
        builder.rule(nonterminal, [Symbol::from(token)]);
        builder.rule(start, [Symbol::from(nonterminal)]);
        Symbol::from(nonterminal)
    });
    builder.rule(start, parts);
    builder.build(start)
}

/// The texts of an SVG image, each with the box that a fixed-width font gives it.
pub(crate) fn texts(svg: &str) -> Vec<(String, [f64; 4])> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let placed = |node: roxmltree::Node<'_, '_>| {
        let [x, y] = ["x", "y"].map(|it| node.attribute(it).unwrap().parse::<f64>().unwrap());
        let text = node.text().unwrap_or_default();
        let half = unicode_width::UnicodeWidthStr::width(text) as f64 * 4.5;
        (text.to_owned(), [x - half, y - 12.0, x + half, y + 4.0])
    };
    texts.map(placed).collect()
}

#[track_caller]
pub(crate) fn assert_no_labels_overlap(svg: &str) {
    let texts = texts(svg);
    for (index, (first, a)) in texts.iter().enumerate() {
        for (second, b) in &texts[..index] {
            let is_apart = a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
            assert!(is_apart, "`{first}` and `{second}` overlap in\n{svg}");
        }
    }
}

fn with_tree_and_table(grammar: &Grammar, tokens: &[&str], check: impl Fn(Picture<'_>)) {
    let tree = Parser::new(grammar).parse(tokens).unwrap().unwrap().tree().unwrap();
    check(Picture::tree(grammar, &tree, tokens));
    let table = Table::new(grammar, tokens, &Limits::default()).unwrap();
    check(Picture::table(grammar, tokens, |start, end| table.cell(start, end)));
}

#[test]
fn symbols_stay_text_in_svg() {
    with_tree_and_table(&hostile_grammar(), &HOSTILE, |picture| {
        let shown = texts(&picture.svg());
        for symbol in HOSTILE {
            assert!(shown.iter().any(|(text, _)| text == symbol), "{symbol}");
        }
        assert_no_labels_overlap(&picture.svg());
    });
}

#[test]
fn symbols_stay_text_in_dot_and_latex() {
    let grammar = hostile_grammar();
    let tree = Parser::new(&grammar).parse(&HOSTILE[..]).unwrap().unwrap().tree().unwrap();
    let picture = Picture::tree(&grammar, &tree, &HOSTILE);
    let (dot, latex) = (picture.dot(), picture.latex());
    let tokens = dot.lines().filter(|line| line.contains("blue"));
    let tokens = tokens.chain(latex.lines().filter(|line| line.contains("blue")));
    assert_snapshot!(tokens.collect::<Vec<_>>().join("\n"));
}

#[test]
fn wide_and_long_labels_do_not_overlap() {
    let grammar = grammar("E -> E+E | (E) | FG; F -> 日; G -> 本 | ε");
    let tokens = word("(日本+日)+日本");
    let tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    with_tree_and_table(&grammar, &tokens, |picture| assert_no_labels_overlap(&picture.svg()));
}

#[test]
fn what_is_too_large_becomes_a_sentence() {
    with_tree_and_table(&grammar("S -> aS | ε"), &["a"; 1_500], |picture| {
        assert_eq!(texts(&picture.svg()).len(), 1);
        for text in [picture.svg(), picture.dot(), picture.latex()] {
            assert!(text.contains("too large"));
        }
    });
}

#[test]
fn rival_trees_mark_the_node_at_which_they_part() {
    let grammar = grammar("S -> xE; E -> E+E | a");
    let tokens = word("xa+a+a");
    let parser = Parser::new(&grammar);
    let forest = parser.parse(&tokens).unwrap().unwrap();
    let trees: Vec<_> = forest.trees().map(Result::unwrap).collect();
    for picture in Picture::rival_trees(&grammar, [&trees[0], &trees[1]], &tokens) {
        let dot = picture.dot();
        let marked: Vec<_> = dot.lines().filter(|line| line.contains("shape=box")).collect();
        assert!(matches!(marked[..], [line] if line.contains(r#""E""#) && line.contains("n0 ->")));
    }
}

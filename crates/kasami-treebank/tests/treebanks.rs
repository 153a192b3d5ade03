//! Small treebanks, and the grammars and trees that come of them.

use kasami_core::{Grammar, Problem};
use kasami_cyk::Parser;
use kasami_treebank::{InduceOptions, Treebank, brackets};

fn induce(text: &str, choose: impl FnOnce(&mut InduceOptions)) -> Grammar {
    let (mut treebank, mut options) = (Treebank::default(), InduceOptions::default());
    treebank.read(text).unwrap();
    choose(&mut options);
    treebank.induce(&options).unwrap()
}

fn rules(grammar: &Grammar) -> Vec<String> {
    let mut rules: Vec<String> = grammar.rules().map(|rule| format!("{rule:?}")).collect();
    rules.sort();
    rules
}

fn best(grammar: &Grammar, sentence: &str) -> Option<String> {
    let tree = Parser::new(grammar).parse(sentence).unwrap().ok()?.best_tree().unwrap();
    Some(brackets(grammar, &tree, &sentence.split(' ').collect::<Vec<_>>()))
}

#[test]
fn headers_tags_and_empty_elements_are_left_out() {
    let text = "*x* a header (with brackets *x*\r\n\
        ( (S (NP-SBJ-1 (-NONE- *))\r\n   (VP (VB go) (PRN=2 (-LRB- -LRB-) (S (NP (-NONE- *T*-1)))))) )\n\
        (())\n( (-NONE- *) )\n# the second\n((S(VP(VB go))))";
    assert_eq!(
        rules(&induce(text, |_| {})),
        [
            "-LRB- -> '-LRB-' [1]",
            "PRN -> -LRB- [1]",
            "ROOT -> S [1]",
            "S -> VP [1]",
            "VB -> 'go' [1]",
            "VP -> VB PRN [0.5]",
            "VP -> VB [0.5]",
        ]
    );
    let tagged = induce("(S (NP-SBJ-1 a) (PP-LOC=2 b))", |options| options.function_tags = true);
    assert_eq!(rules(&tagged)[2], "S -> NP-SBJ PP-LOC [1]");
}

#[test]
fn the_roots_give_the_start_symbol() {
    let start_rules = |text| {
        let grammar = induce(text, |_| {});
        grammar.rules_of(grammar.start()).map(|rule| rule.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(start_rules("(S a) (S b)"), ["S -> 'a'", "S -> 'b'"]);
    assert_eq!(start_rules("(S a) (NP b)"), ["ROOT -> S", "ROOT -> NP"]);
    assert_eq!(start_rules("( (S a)) (TOP (X b)) (Y c)"), ["TOP -> S", "TOP -> X", "TOP -> Y"]);
}

const TREES: [&str; 3] = [
    "(ROOT (S (NP (D the) (A big) (A old) (N dog)) (VP (V saw) (NP (N cats))) (. .)))",
    "(ROOT (S (NP (N cats)) (VP (V saw) (NP (D the) (N dog)) (X^Y now)) (. .)))",
    "(ROOT (NP (NP (N cats)) (E)))",
];

#[test]
fn trees_keep_their_labels_and_shape_under_every_option() {
    let mut treebank = Treebank::default();
    treebank.read(&TREES[..2].join("\n")).unwrap();
    for parent in [false, true] {
        for markov in [None, Some(0), Some(1), Some(2), Some(9)] {
            let grammar = induce(&TREES.join("\n"), |options| {
                (options.parent, options.markov) = (parent, markov)
            });
            for lhs in grammar.used_nonterminals() {
                let sum: f64 = grammar.rules_of(lhs).map(|rule| rule.weight().unwrap().get()).sum();
                assert!((sum - 1.0).abs() < 1e-12);
            }
            for (tree, sentence) in TREES.iter().zip(treebank.sentences()) {
                let parser = Parser::new(&grammar);
                let forest = parser.parse(&sentence).unwrap().unwrap();
                let mut trees = forest.best_trees().take(5_000);
                assert!(trees.any(|found| brackets(&grammar, &found.unwrap(), &sentence) == *tree));
            }
        }
    }
}

#[test]
fn a_short_memory_allows_new_right_sides_and_a_long_one_changes_no_weight() {
    let sentence = "the old big old dog saw cats .";
    let with = |markov| induce(&TREES[..2].join("\n"), |options| options.markov = markov);
    assert_eq!(best(&with(None), sentence), None);
    assert_eq!(
        best(&with(Some(1)), sentence).unwrap(),
        "(ROOT (S (NP (D the) (A old) (A big) (A old) (N dog)) (VP (V saw) (NP (N cats))) (. .)))"
    );
    let [plain, long] = [None, Some(9)].map(|markov| {
        let parser = Parser::new(&with(markov));
        parser.parse("the dog saw cats now .").unwrap().unwrap().log_total_weight().unwrap()
    });
    assert!((plain - long).abs() < 1e-12);
}

#[test]
fn parents_split_phrases_and_not_parts_of_speech() {
    let grammar = induce(TREES[0], |options| options.parent = true);
    assert!(rules(&grammar).contains(&"VP^S -> V NP^VP [1]".to_owned()));
}

#[test]
fn rare_words_become_one_token() {
    let grammar = induce("(N a) (N a) (N b) (N c)", |options| options.rare = 1);
    assert_eq!(rules(&grammar), ["N -> 'UNK' [0.5]", "N -> 'a' [0.5]"]);
    assert_eq!(grammar.unknown(), Some("UNK"));
    assert_eq!(induce("(N a) (N a)", |options| options.rare = 1).unknown(), None);
}

#[test]
fn errors_name_their_place_and_add_nothing() {
    for (text, problem, offset) in [
        ("(S a) (S (NP b)\n(S c)", Problem::Unclosed, 6),
        ("(S a))", Problem::Unclosed, 5),
        ("(S a) word", Problem::Syntax, 6),
        ("( (S a)\n( (S b))", Problem::Syntax, 8),
    ] {
        let mut treebank = Treebank::default();
        let error = treebank.read(text).unwrap_err();
        assert_eq!((error.problem(), error.span().unwrap().range().start), (problem, offset));
        assert!(treebank.is_empty());
    }
}

#[test]
fn a_deep_tree_does_not_recurse() {
    let text = format!("{}a{}", "(S ".repeat(100_000), ")".repeat(100_000));
    assert_eq!(induce(&text, |_| {}).rules().len(), 2);
}

//! `induce`, `train`, `sample --by-weight`, and what `parse` says of weights.

use std::fs;

use serde_json::{Value, json};

use crate::support::{json, run, stderr, stdout};

const TREEBANK: &str = "docs/examples/train.mrg";
const PAIRS: &str = "S -> S S [0.2] | 'a' S [0.3] | 'a' [0.5]";

fn is_near(number: &Value, truth: f64) -> bool {
    (number.as_f64().unwrap() - truth).abs() < 1e-12
}

#[test]
fn the_best_trees_and_marginals_are_in_the_json() {
    let answer = json(&["parse", "-", "aa", "--k-best", "5", "--marginals"], PAIRS);
    let trees = answer["best_trees"].as_array().unwrap();
    assert_eq!(trees.len(), 2);
    assert_eq!(trees[0]["tree"], json!(["S", "a", ["S", "a"]]));
    assert!(
        is_near(&trees[0]["log_weight"], 0.15f64.ln())
            && is_near(&trees[1]["log_weight"], 0.05f64.ln())
    );

    let first = &answer["marginals"][1];
    assert_eq!(
        [&first["symbol"], &first["start"], &first["end"]],
        [&json!("S"), &json!(0), &json!(1)]
    );
    assert!(is_near(&first["expected"], 0.25));

    let rejected = run(&["parse", "-", "b", "--k-best", "5", "--marginals", "--json"], PAIRS);
    let rejected: Value = serde_json::from_slice(&rejected.stdout).unwrap();
    assert_eq!([&rejected["best_trees"], &rejected["marginals"]], [&json!([]); 2]);
}

#[test]
fn best_with_trees_points_to_k_best() {
    assert!(
        stderr(&["parse", "-", "aa", "--best", "--trees", "2"], PAIRS, 0).contains("--k-best 2")
    );
}

#[test]
fn unknown_tokens_are_shown_as_written() {
    let grammar = "S -> 'the' N; N -> 'UNK'";
    let answer = json(&["parse", "-", "the yak", "--tree", "--table", "--unknown", "UNK"], grammar);
    assert_eq!(answer["tree"], json!(["S", "the", ["N", "yak"]]));
    assert_eq!(answer["table"][1], json!([["S"]]));
    stderr(&["parse", "-", "the yak"], grammar, 1);
    assert!(stderr(&["parse", "-", "the yak", "--unknown", "?"], grammar, 2).contains("no `?`"));
}

#[test]
fn brackets_keep_one_line_for_each_word() {
    let output = run(&["parse", "-", "(a)", "((", "--tree-format", "brackets"], "S -> (S) | a");
    assert_eq!(output.stdout, b"(S -LRB- (S a) -RRB-)\n(())\n");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("`((` has no tree"));
}

#[test]
fn an_induced_grammar_keeps_its_conventions_through_json_and_training() {
    let folder = tempfile::tempdir().unwrap();
    let lines = folder.path().join("lines.txt");
    fs::write(&lines, "she saw a nebula\nshe saw a comet with a tail\n").unwrap();
    let induced = stdout(&["induce", TREEBANK, "--parent", "--markov", "1", "--rare", "1"], "");
    let as_json = stdout(&["convert", "-", "--to", "json"], &*induced);
    let trained = stdout(&["train", "-", "--lines", lines.to_str().unwrap()], &*as_json);
    for grammar in [induced, as_json, trained] {
        assert_eq!(
            stdout(
                &["parse", "-", "she saw a quasar", "--best", "--tree-format", "brackets"],
                &*grammar
            ),
            "(ROOT (S (NP (PRP she)) (VP (VBD saw) (NP (DT a) (NN quasar)))))\n"
        );
        let answer = json(&["parse", "-", "she saw a comet with a tail", "--marginals"], grammar);
        let marginals = answer["marginals"].as_array().unwrap().iter();
        let comet: Vec<_> =
            marginals.filter(|each| each["start"] == 2 && each["end"] == 4).collect();
        assert!(
            comet.len() == 1 && comet[0]["symbol"] == "NP" && is_near(&comet[0]["expected"], 1.0)
        );
    }
}

#[test]
fn a_broken_treebank_is_an_error_with_its_place() {
    assert!(stderr(&["induce", TREEBANK, "-"], "(S a)\n(S (NP b)\n", 2).contains("<stdin>:2:1"));
    assert!(stderr(&["induce", "-"], "", 2).contains("no trees"));
}

#[test]
fn training_reports_its_rounds_and_the_lines_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("g.cfg");
    fs::write(&grammar, "S -> aS | b").unwrap();
    let args = ["train", grammar.to_str().unwrap(), "--lines", "-", "--rounds", "2"];
    let trained = json(&args, "aaab\nba\n\n");
    assert_eq!(
        (&trained["rules"][0]["weight"], &trained["skipped_lines"]),
        (&json!(0.75), &json!([2, 3]))
    );
    assert!(is_near(&trained["log_likelihoods"][1], (0.75f64.powi(3) * 0.25).ln()));

    let notes = stderr(&args, "aaab\nba\n\n", 0);
    assert!(
        notes.contains("2 of 3 lines have no tree")
            && notes.contains("round 1: log-likelihood -2.772589")
    );
    assert!(stderr(&args, "ba\n", 2).contains("no line has a tree"));
}

#[test]
fn training_gives_the_same_bytes_on_any_threads() {
    let rna = "docs/examples/rna.pcfg";
    let strands = stdout(&["sample", rna, "--by-weight", "--length", "12", "-n", "600"], "");
    let train = |threads| {
        stdout(&["train", rna, "--lines", "-", "--rounds", "1", "--threads", threads], &*strands)
    };
    assert_eq!(train("1"), train("3"));
}

#[test]
fn sampling_says_how_it_takes_the_weights() {
    let by_weight = ["sample", "-", "--by-weight", "-n", "20"];
    assert_eq!(stdout(&by_weight, "S -> a [1.0] | b [0.0]"), "a\n".repeat(20));
    assert!(stderr(&by_weight, "S -> SS [0.6] | a [0.4]", 0).contains("only 0.6667"));
    assert!(stderr(&by_weight, "S -> SS [2.0] | a [3.0]", 2).contains("--length"));
    assert!(stderr(&by_weight, "S -> aS [1.0]", 1).contains("ever ends"));
    assert!(stderr(&by_weight, "S -> [a-z] S [0.5] | 'x' [0.5]", 0).contains("share"));
    assert!(stderr(&["sample", "-", "--length", "2"], PAIRS, 0).contains("--by-weight"));
}

#[test]
fn sampling_by_weight_draws_only_words_of_the_language() {
    for (grammar, format, words) in [
        ("%nonassoc '<'\nE -> E '<' E | 'a'", "cfg", ["a", "a<a"]),
        ("%nonassoc '<'\nE -> E '<' E [0.5] | 'a' [0.5]", "cfg", ["a", "a<a"]),
        ("grammar G; s: A EOF B | A | B EOF; A: 'a'; B: 'b';", "antlr", ["a", "b"]),
    ] {
        let drawn =
            stdout(&["sample", "-", "--by-weight", "-n", "40", "--format", format], grammar);
        let distinct: std::collections::BTreeSet<&str> = drawn.lines().collect();
        assert_eq!(Vec::from_iter(distinct), words, "{grammar}");
    }
}

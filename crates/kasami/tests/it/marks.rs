//! Labelled words, scores, feedback and assignments.

use std::collections::BTreeSet;

use kasami::grade::{Detail, LabelledWords, Options, Row, Verdict};
use kasami::{Document, Grader, Word};
use kasami_testkit::{all_words, arbitrary_grammar, language, seeded};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::grade::{folder, grade};
use crate::support::kasami;

fn row(reference: &str, answer: &str, choose: impl FnOnce(&mut Options)) -> Row {
    let mut options = Options::default();
    options.score = true;
    choose(&mut options);
    Grader::new(Document::from_text(reference).unwrap(), options).grade("answer", answer.as_bytes())
}

fn score(reference: &str, answer: &str) -> f64 {
    row(reference, answer, |_| ()).score.unwrap()
}

fn rows(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

const EVERYTHING: &str = "S -> aS | bS | ε";

#[test]
fn a_near_miss_is_far_above_accepting_everything_or_nothing() {
    let sparse = ("S -> aSb | ε", "S -> aSb | ab");
    let dense = ("(a|b)*aba(a|b)*", "(a|b)*aba(a|b)+");
    let by_length = ("((a|b)(a|b))*", "((a|b)(a|b))+");
    for (reference, near) in [sparse, dense, by_length] {
        assert!((0.6..1.0).contains(&score(reference, near)), "{near}");
        for lazy in [EVERYTHING, "S -> aS | bS | ε | c", "S -> aS"] {
            assert_eq!(score(reference, lazy), 0.0, "{lazy}");
        }
        assert_eq!(score(reference, reference), 1.0);
    }
    assert!(score(EVERYTHING, "S -> aS | bS | a | b") > 0.9);
    assert_eq!((score("a*", "a*|b"), score("a*", EVERYTHING)), (0.96, 0.15));
    assert_eq!(score("a*", &format!("a*|{}", "b".repeat(20))), 0.99);
}

#[test]
fn scores_follow_the_documented_formula() {
    let texts =
        ["S -> aSb | ε", "S -> aSb | SS | ε", "S -> aSa | bSb | a | b | ε", "(ab|b)*", "b*a?b*"];
    let words = BTreeSet::from_iter(all_words("ab", 12));
    let languages = texts.map(|text| {
        let parser = Document::from_text(text).unwrap().parser();
        BTreeSet::from_iter(
            words.iter().filter(|word| parser.accepts(&*word.concat()).unwrap()).cloned(),
        )
    });
    let mark = |due: &BTreeSet<Word>, given: &BTreeSet<Word>| {
        let (right, all) = (due & given, due | given);
        let count = |set: &BTreeSet<Word>, length| {
            set.iter().filter(|word| word.len() == length).count() as f64
        };
        let lengths = (0..=12).filter(|&length| count(&all, length) > 0.0);
        let shares =
            Vec::from_iter(lengths.map(|length| count(&right, length) / count(&all, length)));
        shares.iter().sum::<f64>() / shares.len() as f64
    };
    for (reference, due) in texts.iter().zip(&languages) {
        for (answer, given) in texts.iter().zip(&languages) {
            let expected = mark(due, given).min(mark(&(&words - due), &(&words - given)));
            assert!((score(reference, answer) - expected).abs() < 0.0051, "{reference}, {answer}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_empty_word_is_ignored_and_no_other(first in arbitrary_grammar(), second in arbitrary_grammar()) {
        let wrong = &language(&first, 5) ^ &language(&second, 5);
        let shortest_other = wrong.iter().map(Vec::len).filter(|&length| length > 0).min();
        let [strict, lenient] = [false, true].map(|ignore_empty| {
            let mut options = Options::default();
            (options.search.max_length, options.ignore_empty) = (Some(5), ignore_empty);
            Grader::new(Document::from_grammar("", first.clone()), options)
                .grade_document(&Document::from_grammar("", second.clone()))
        });
        assert_eq!(lenient.mistake.map(|mistake| mistake.witness.len()), shortest_other);
        assert_eq!(strict.only_empty.is_some(), !wrong.is_empty() && shortest_other.is_none());
    }
}

#[test]
fn feedback_has_words_each_way_and_an_edit() {
    let remarks = |reference, answer| {
        row(reference, answer, |options| options.feedback = Detail::Edit).remarks()
    };
    assert_eq!(
        remarks("S -> aSb | ε", "S -> aSa | ε"),
        [
            "wrongly rejected: `ab`, `aabb`, `aaabbb`",
            "wrongly accepted: `aa`, `aaaa`, `aaaaaa`",
            "to make it right, change the rule `S -> aSa` to `S -> aSb`",
        ]
    );
    let edit = |reference, answer| {
        remarks(reference, answer).join("; ").split_once("right, ").map(|parts| parts.1.to_owned())
    };
    for (reference, answer, expected) in [
        ("S -> aSb | ε", "S -> aSb | SS | ε", "remove the rule `S -> SS`"),
        ("S -> aSb | c | ε", "S -> aSb | ε", "add the rule `S -> c`"),
        (
            "a*",
            "%dfa\n%start p\n%accept q\np a -> q\nq a -> q",
            "make the state `p` accepting; differs only on the empty word",
        ),
        ("a+", "%dfa\n%start p\n%accept q\np a -> q", "add the transition `p a -> p`"),
    ] {
        assert_eq!(edit(reference, answer).as_deref(), Some(expected));
    }
    assert_eq!(edit("S -> aSb | ε", "S -> bSa | b"), None);
    let dfa = row("a+", "%dfa\n%start p\n%accept q\np a -> q", |options| {
        (options.feedback, options.require) = (Detail::Edit, vec!["dfa".parse().unwrap()]);
    });
    assert_eq!(dfa.feedback.unwrap().edit.unwrap(), "add the transition `q a -> q`");
}

#[test]
fn labels_are_read_in_their_usual_spellings() {
    let read = |text: &str| LabelledWords::read("words", text.as_bytes(), &Default::default());
    for text in [
        "1\n01 1\n#1 0\n",
        "# Question 1\r\nλ\taccept\r\n\r\n01\tAccepted\r\n#1\treject",
        "word,label\n,true\n\"01\",TRUE\n#1,false",
        "ε: yes\n01: yes\n#1: no\n01: yes",
        "+\n+ 01\n- 011",
        r#"{"": true, "01": 1, "0": "reject"}"#,
        r#"[{"testCases": [{"": true, "ShowTestCase": true}, {"01": true}, {"0": false}]}]"#,
    ] {
        let grader = Grader::with_key(None, read(text).ok(), Options::default()).unwrap();
        let results = |answer: &str| json!(grader.grade("answer", answer.as_bytes()).tests);
        assert_eq!(results("S -> 0S1 | ε"), json!({"passed": 3, "total": 3}), "{text}");
        assert_eq!(results("S -> 0S1 | 01"), json!({"passed": 2, "total": 3}), "{text}");
    }
    let greek = LabelledWords::read("", b"\xe5 1", &Default::default()).unwrap();
    assert_eq!(greek.diagnostics()[0].code(), "encoding");
    let error = |text| read(text).unwrap_err().to_string();
    assert_eq!(error("ab 1\nabb\nb 0"), "words:2:1: this line has no label");
    assert_eq!(error("ab 1\nab 0"), "words:2:1: `ab` is labelled both ways");
    assert_eq!(error("# Nothing yet."), "words: there is no labelled word");
}

#[test]
fn a_form_among_the_words_of_an_exercise_is_a_requirement() {
    let exercise = br#"[{"testCases": [{"regular-grammar": true}, {"ab": true}]}]"#;
    let tests = LabelledWords::read("", exercise, &Default::default()).unwrap();
    let grader = Grader::with_key(None, Some(tests), Options::default()).unwrap();
    let answers = ["S -> aS | b", "S -> Sb | a", "S -> aSb | ab", "a*b"];
    let passes = answers.map(|answer| grader.grade("", answer.as_bytes()).has_passed());
    assert_eq!(passes, [true, true, false, false]);
}

#[test]
fn answers_with_a_lexer_of_their_own_are_held_to_the_texts() {
    let sums = |name: &str, pattern: &str| {
        format!("%token {name} /{pattern}/\nS -> {name} | S '+' {name}")
    };
    let graded = |name, pattern| row(&sums("NUM", "[0-9]+"), &sums(name, pattern), |_| ());
    assert_eq!(graded("INT", "[0-9][0-9]*").verdict, Verdict::Equal);
    let wrong = graded("NUM", "[0-8]+");
    assert_eq!((wrong.verdict, wrong.score, wrong.doubtful), (Verdict::Different, Some(0.0), true));
    assert_eq!(wrong.mistake.unwrap().witness, ["9"]);
}

#[test]
fn a_label_beyond_the_search_still_counts() {
    let tests = LabelledWords::read("", b"aaaa 1", &Default::default()).unwrap();
    let mut options = Options::default();
    options.search.max_length = Some(2);
    let grader = Grader::with_key(Document::from_text("a*").ok(), Some(tests), options).unwrap();
    assert_eq!(grader.grade("", b"S -> a | aa | \"\"").verdict, Verdict::Different);
}

#[test]
fn tests_work_with_or_without_a_reference() {
    let folder = folder(&[
        ("key.cfg", "S -> aSb | ε"),
        ("words.txt", "ab 1\naab 1\nb 0"),
        ("all/one.cfg", "T -> aTb | ε"),
    ]);
    for paths in [&["all"][..], &["all/one.cfg"], &["key.cfg", "all", "--no-reference"]] {
        let (code, lines) =
            grade(&folder, &[&["--tests", "words.txt", "--json", "--score"], paths].concat());
        let row = &rows(&lines)[0];
        assert_eq!(
            json!([code, row["tests"]["passed"], row["witness"], row["score"]]),
            json!([1, 2, ["a", "a", "b"], 0.5])
        );
    }
    let output = kasami(&["grade", "key.cfg", "all", "--tests", "words.txt"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let warning = String::from_utf8(output.stderr).unwrap();
    assert!(
        warning.contains("`aab` is labelled as accepted, but the reference key.cfg rejects it")
    );
    assert!(warning.contains("words.txt:2:1"), "{warning}");
    assert!(output.stdout.starts_with(b"all/one.cfg  equal       passes 2 of 2 tests"));
}

const ASSIGNMENT: [(&str, &str); 2] = [
    ("key.cfg", "S -> aSb | ε"),
    (
        "hw.toml",
        "version = 1\n\
         [[question]]\nname = 'q1'\npoints = 2\nreference = 'key.cfg'\n\
         [[question]]\nname = 'q2'\npoints = 7\nreference = 'key.cfg'\nscore = true\nfeedback = 'none'\n",
    ),
];
const RIGHT: &str = "T -> aTb | ε";

#[test]
fn each_platforms_files_find_their_student() {
    let uploads = [
        ("in/=A1/deep/Q1.cfg", RIGHT),
        ("in/=A1/q2.cfg", "\0\0\u{1}\0"),
        ("in/Bo B_71_assignsubmission_file_/q2.cfg", RIGHT),
        ("in/Bo B_72_assignsubmission_file_q1.cfg", RIGHT),
        ("in/HW_cy_attempt_2026-01-02-10-00-00.txt", "Name: Cy"),
        ("in/HW_cy_attempt_2026-01-02-10-00-00_q1.cfg", "S -> a"),
        ("in/HW_cy_attempt_2026-01-03-09-00-00_q1.cfg", RIGHT),
        ("in/di_LATE_15_901_q1-2.cfg", RIGHT),
        ("in/di_15_902_my_q2.cfg", "S -> aSb | ab"),
        ("in/ed_e_q1.cfg", RIGHT),
        ("in/ed_e_q1.png", "\0\0\u{1}\0"),
        ("in/index.html", ""),
    ];
    let folder = folder(&[&ASSIGNMENT[..], &uploads].concat());
    std::fs::create_dir(folder.path().join("in/Al_70_assignsubmission_file_")).unwrap();
    let (code, sheet) = grade(&folder, &["--assignment", "hw.toml", "in", "--csv"]);
    assert!(sheet.contains("'=A1,2,0,2,q2,"), "an unreadable file is for review: {sheet}");
    let points = sheet.lines().map(|line| Vec::from_iter(line.split(',').take(4)).join(","));
    assert_eq!(
        Vec::from_iter(points),
        [
            "student,q1,q2,total",
            "'=A1,2,0,2",
            "Al_70,0,0,0",
            "Bo B_71,0,7,7",
            "Bo B_72,2,0,2",
            "HW_cy,2,0,2",
            "di_15,2,6.02,8.02",
            "ed_e,2,0,2",
        ]
    );
    assert_eq!(code, 1);
}

#[test]
fn gradescope_gets_plain_text_and_only_the_feedback_that_was_chosen() {
    let uploads =
        [("in/q1.cfg", "S -> aSb | ε | ba"), ("in/q2.cfg", "S -> aSb | ab"), ("none/.keep", "")];
    let folder = folder(&[&ASSIGNMENT[..], &uploads].concat());
    let results = |path| {
        let (code, text) = grade(&folder, &["--assignment", "hw.toml", path, "--gradescope"]);
        assert_eq!(code, 0);
        rows(&text).remove(0)
    };
    let test = |name, score: f64, max_score: f64, output| {
        json!({
            "name": name, "name_format": "text", "score": score, "max_score": max_score,
            "status": "failed", "output": output, "output_format": "text",
        })
    };
    let tests = [
        test("q1", 0.0, 2.0, "wrongly accepted: `ba`, `abab`, `aababb`"),
        test("q2", 6.02, 7.0, "the language is not the right one"),
    ];
    assert_eq!(results("in"), json!({"score": 6.02, "tests": tests}));
    assert_eq!(results("none")["tests"][1], test("q2", 0.0, 7.0, "no file is named like `q2.*`"));
}

#[test]
fn a_mistake_in_an_assignment_has_its_place() {
    for (from, to, place, message) in [
        ("version = 1", "version = 2\nnew = 1", "1:11", "reads only version 1"),
        ("version = 1", "", "1:1", "begins with `version = 1`"),
        ("score =", "scores =", "10:1", "unknown field `scores`"),
        ("'q2'", "'q1'", "7:8", "two questions have this name"),
        ("points = 2", "points = -2", "4:10", "points must be"),
        ("score = true", "require = ['fda']", "10:12", "`fda` is none of"),
        ("reference = 'key.cfg'", "", "3:8", "needs a `reference`"),
    ] {
        let text = ASSIGNMENT[1].1.replacen(from, to, 1);
        let open = |name: &str| Ok((name.to_owned(), RIGHT.into()));
        let read =
            kasami::grade::Assignment::read("hw", text.as_bytes(), &Options::default(), open);
        let error = read.unwrap_err().to_string();
        assert!(error.starts_with(&format!("hw:{place}:")) && error.contains(message), "{error}");
    }
}

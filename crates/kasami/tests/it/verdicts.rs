//! An exit code that CI can trust: 0 only for a yes that means something.

use std::fs;
use std::process::Stdio;

use tempfile::TempDir;

use crate::support::{json, kasami, run, stderr, stdout};

const ANBN: &str = "fixtures/textbook/anbn.cfg";
const SUMS: &str = "fixtures/textbook/expressions.cfg";
const PALINDROMES: &str = "fixtures/textbook/palindromes.cfg";

fn file(folder: &TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

#[track_caller]
fn code_into_closed_pipe(args: &[&str]) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = kasami(args).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!(String::from_utf8(output.stderr).unwrap(), "");
    output.status.code()
}

#[test]
fn a_closed_pipe_does_not_change_the_answer() {
    let no: [&[&str]; 7] = [
        &["parse", ANBN, "ab", "aabb", "ba"],
        &["equiv", ANBN, PALINDROMES],
        &["equiv", ANBN, PALINDROMES, "--json"],
        &["overlap", ANBN, SUMS, "--max-length", "4"],
        &["ambiguity", SUMS],
        &["check", SUMS, "--require", "cnf"],
        &["grade", ANBN, PALINDROMES, "--csv"],
    ];
    for args in no {
        assert_eq!(code_into_closed_pipe(args), Some(1), "{args:?}");
    }
    let yes: [&[&str]; 4] = [
        &["parse", ANBN, "ab", "aabb"],
        &["equiv", ANBN, ANBN],
        &["words", ANBN, "--limit", "100000"],
        &["draw", ANBN, "--json"],
    ];
    for args in yes {
        assert_eq!(code_into_closed_pipe(args), Some(0), "{args:?}");
    }
}

#[test]
fn a_list_that_is_cut_off_is_no_yes() {
    let folder = tempfile::tempdir().unwrap();
    let code = |lines: &str| {
        code_into_closed_pipe(&["parse", ANBN, "--lines", &file(&folder, "words", lines)])
    };
    assert_eq!(code(&("ab\n".repeat(100_000) + "ba\n")), Some(141));
    assert_eq!(code("ba\nab\n"), Some(1));
    assert_eq!(code("ab\n"), Some(0));
}

#[test]
fn a_search_that_is_cut_too_short_is_no_pass() {
    let require = |grammar: &str, limit: &str, amount: &str| {
        run(&["check", "-", "--require", "no-ambiguity", limit, amount], grammar).status.code()
    };
    for amount in ["10", "1000", "3000", "10000", "30000", "100000", "1M"] {
        assert_ne!(require("E -> E+E | a", "--max-steps", amount), Some(0), "{amount}");
        assert_ne!(require("E -> E+E | a", "--max-memory", amount), Some(0), "{amount}");
    }
    assert_eq!(require("E -> E+E | a", "--max-steps", "1000"), Some(3));

    let folder = tempfile::tempdir().unwrap();
    let long = file(&folder, "long.cfg", "S -> aSb | aaaaabbbbb");
    let other = file(&folder, "other.cfg", "S -> aSb | aaaabbbbbb");
    for args in [&["equiv", &long, &other][..], &["overlap", &long, &long], &["ambiguity", SUMS]] {
        let said = stderr(&[args, &["--max-steps", "300"]].concat(), "", 3);
        assert!(said.contains("`--max-steps`"), "{said}");
    }
    stderr(&["grade", &long, &other, "--max-steps", "300"], "", 3);
}

#[test]
fn a_pass_says_how_far_it_looked() {
    let args = ["check", PALINDROMES, "--require", "no-ambiguity", "--max-steps", "2M"];
    let grounds = &json(&args, "")["ambiguity"];
    let length = grounds["checked_length"].as_u64().unwrap();
    assert!(length >= 6 && grounds["proved"] == false);
    assert!(stdout(&args, "").contains(&format!("none up to length {length}, ")));
    assert!(stdout(&["check", ANBN, "--require", "no-ambiguity"], "").contains("none, proved by"));

    let args =
        ["grade", PALINDROMES, PALINDROMES, "--require", "no-ambiguity", "--max-length", "9"];
    assert!(stdout(&args, "").contains("no ambiguity up to length 9"));
}

#[test]
fn repetition_is_ll1_as_it_was_written() {
    let is_ll1 = |format: &str, grammar: &str| {
        run(&["check", "-", "--format", format, "--require", "ll1"], grammar).status.success()
    };
    assert!(is_ll1("iso-ebnf", r#"list = "a", {",", "a"};"#));
    assert!(is_ll1("abnf", r#"list = 1*("," / ";") "." 2*3"-" *("+" ["!"])"#));
    assert!(!is_ll1("iso-ebnf", r#"list = {"a", ","}, "a";"#));
    assert!(!is_ll1("abnf", r#"list = 1*"," ",""#));
    assert!(!is_ll1("iso-ebnf", r#"list = "a" | list, ",", "a";"#));
}

#[test]
fn a_grammar_cannot_hide_its_own_faults() {
    for (requirement, grammar) in [
        ("no-left-recursion", "%hidden E\nE -> E+a | a"),
        ("no-left-recursion", "%hidden E\nS -> E\nE -> Ea | ε"),
        ("ll1", "%hidden E\nS -> E\nE -> Ea | ε"),
        ("no-useless", "%hidden U\nS -> a\nU -> b"),
        ("no-undefined", "%hidden U\nS -> a | U"),
    ] {
        let output = run(&["check", "-", "--require", requirement], grammar);
        assert_eq!(output.status.code(), Some(1), "{requirement}: {grammar}");
    }
    assert!(stdout(&["report", "-"], "%hidden U\nS -> a\nU -> b").contains("Unreachable"));
    stdout(&["check", "-", "--format", "abnf", "--require", "no-left-recursion"], r#"a = *"x""#);
}

/// `c` gets any number of trees from a chain of nonterminals that each double them.
#[test]
fn no_number_of_trees_hides_a_word() {
    let prime_of_the_first_release = 65_082_041_453_726_981u64;
    for trees in [prime_of_the_first_release, (1 << 61) - 1, 1 << 56] {
        let bits = (0..64).filter(|bit| trees >> bit & 1 == 1);
        let powers: Vec<String> = bits.map(|bit| format!("D{bit}")).collect();
        let mut grammar = format!("S -> 'a' S 'b' | '' | {}\nD0 -> 'c'\n", powers.join(" | "));
        for bit in 1..=trees.ilog2() {
            grammar += &format!("D{bit} -> D{0} | E{bit}\nE{bit} -> D{0}\n", bit - 1);
        }
        let output = run(&["equiv", "-", ANBN, "--max-length", "12"], grammar);
        assert!(output.stdout.starts_with(b"different: `c` is in"), "{trees}");
    }
}

#[test]
fn grades_do_not_depend_on_the_threads() {
    let grade = |threads: &str| {
        let args = ["grade", PALINDROMES, "docs/examples/submissions", "--max-memory", "200K"];
        kasami(&args).env("RAYON_NUM_THREADS", threads).output().unwrap().stdout
    };
    assert!(String::from_utf8(grade("1")).unwrap().contains("no difference up to length"));
    assert_eq!(grade("1"), grade("5"));
}

#[test]
fn every_command_that_reads_a_file_takes_every_limit() {
    let overview = stdout(&["--help"], "");
    let listed = overview.split_once("Commands:\n").unwrap().1.split_once("\n\n").unwrap().0;
    let lines = listed.lines().filter(|line| !line.starts_with("   "));
    for command in lines.filter_map(|line| line.split_whitespace().next()) {
        if ["help", "man", "completions"].contains(&command) {
            continue;
        }
        let help = stdout(&[command, "--help"], "");
        for limit in ["rules", "states", "memory", "steps", "file-size", "nesting"] {
            assert!(help.contains(&format!("--max-{limit} ")), "{command} lacks --max-{limit}");
        }
    }
    let long = "a+".repeat(300) + "a";
    assert!(
        stderr(&["parse", SUMS, &long, "--count", "--max-steps", "1000"], "", 3)
            .contains("--max-steps")
    );
}

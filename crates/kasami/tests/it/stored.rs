//! What a release wrote opens, whole, in every later one.
//!
//! `tests/stored` has a folder for each release, with files that its own command wrote. Beside each
//! is the JSON that the release made of it. They are never regenerated.

use std::fs;

use crate::support::{ROOT, run, stderr};

#[test]
fn every_stored_file_means_what_it_meant() {
    let mut opened = 0;
    for release in fs::read_dir(format!("{ROOT}/crates/kasami/tests/stored")).unwrap() {
        for entry in fs::read_dir(release.unwrap().path()).unwrap() {
            let file = entry.unwrap().path().display().to_string();
            let twin = format!("{file}.json");
            let Ok(expected) = fs::read_to_string(&twin) else { continue };
            let kind = match file.rsplit('.').next() {
                Some("cfg") => "cfg",
                Some("pda") => "pda",
                _ => "nfa",
            };
            for stored in [&file, &twin] {
                let output = run(&["convert", stored, "--to", kind, "--json"], "");
                assert_eq!(String::from_utf8(output.stderr).unwrap(), "", "{stored}");
                assert_eq!(String::from_utf8(output.stdout).unwrap(), expected, "{stored}");
                opened += 1;
            }
        }
    }
    assert!(opened >= 16);
}

#[test]
fn a_stored_baseline_still_guards() {
    let baseline = "crates/kasami/tests/stored/7e54b53/baseline.json";
    let guard = |grammar| ["orders", grammar, "--order", "sipser", "--baseline", baseline];
    assert_eq!(stderr(&guard("fixtures/textbook/anbn.cfg"), "", 0), "");
    assert!(stderr(&guard("fixtures/textbook/twins.cfg"), "", 1).contains("not in the baseline"));
}

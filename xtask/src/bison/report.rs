//! The rules and the table in a report of Bison's, and an LR parser that follows them.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use kasami_core::ConflictCounts;

#[derive(Default)]
pub(super) struct Report {
    /// By number. Rule 0 is Bison's own, and ends in the end of the input.
    rules: BTreeMap<usize, Rule>,
    /// For each state, what each symbol or `$default` leads to.
    rows: Vec<HashMap<String, Action>>,
    pub(super) conflicts: ConflictCounts,
}

pub(super) struct Rule {
    pub(super) lhs: String,
    rhs: Vec<String>,
    pub(super) is_useless: bool,
}

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Reject,
}

/// Settling the conflicts of a cyclic grammar can make Bison's parser reduce for ever.
const MOST_STEPS: usize = 20_000;

impl Report {
    /// Runs Bison on a grammar.
    pub(super) fn of(text: &str) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("grammar.y"), text)?;
        let mut bison = Command::new("bison");
        bison.args(["-v", "--report-file=report", "-Flr.type=lalr", "-Wnone", "grammar.y"]);
        if text.contains("api.header.include") {
            bison.arg("--header");
        }
        let output =
            bison.env("LC_ALL", "C").current_dir(&folder).output().context("cannot run `bison`")?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Self::read(&fs::read_to_string(folder.path().join("report"))?)
    }

    fn read(text: &str) -> Result<Self> {
        let (mut report, mut heading, mut lhs) = (Self::default(), "", String::new());
        for line in text.lines().filter(|line| !line.is_empty()) {
            let words = words(line);
            if !line.starts_with(' ') {
                heading = line;
                match words[..] {
                    ["State", _] => report.rows.push(HashMap::new()),
                    ["State", _, "conflicts:", ref counts @ ..] => report.add_conflicts(counts)?,
                    _ => {}
                }
            } else if matches!(heading, "Grammar" | "Rules useless in grammar") {
                if let Some(name) = words[1].strip_suffix(':') {
                    lhs = name.into();
                }
                let rhs =
                    words[2..].iter().filter(|&&word| word != "%empty").map(|&word| word.into());
                let rule =
                    Rule { lhs: lhs.clone(), rhs: rhs.collect(), is_useless: heading != "Grammar" };
                report.rules.insert(words[0].parse()?, rule);
            } else if let Some(row) = report.rows.last_mut() {
                // Items are passed over, and so are the actions that lost, which stand in brackets.
                let action = match words[1..] {
                    ["shift,", "and", "go", "to", "state", to] | ["go", "to", "state", to] => {
                        Action::Go(to.parse()?)
                    }
                    ["reduce", "using", "rule", rule, _] => Action::Reduce(rule.parse()?),
                    ["accept"] => Action::Accept,
                    ["error", "(nonassociative)"] => Action::Reject,
                    _ => continue,
                };
                row.entry(words[0].into()).or_insert(action);
            }
        }
        Ok(report)
    }

    fn add_conflicts(&mut self, counts: &[&str]) -> Result<()> {
        for pair in counts.chunks(2) {
            let count: usize = pair[0].parse()?;
            if pair[1].starts_with("shift") {
                self.conflicts.shift_reduce += count;
            } else {
                self.conflicts.reduce_reduce += count;
            }
        }
        Ok(())
    }

    pub(super) fn states(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn written_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.values().filter(|rule| is_written(&rule.lhs))
    }

    fn end(&self) -> &str {
        &self.rules[&0].rhs[1]
    }

    /// To Kasami that is a token like any other, so words cannot be compared.
    pub(super) fn has_end_in_a_rule(&self) -> bool {
        self.written_rules().any(|rule| rule.rhs.iter().any(|symbol| symbol == self.end()))
    }

    /// The tree of a word in [brackets](super::brackets), with no recovery from errors.
    pub(super) fn parse(&self, word: &[&str]) -> Option<String> {
        let mut stack = vec![(0, String::new())];
        let mut input = word.iter().copied().chain([self.end()]).peekable();
        for _ in 0..MOST_STEPS {
            let row = &self.rows[stack.last()?.0];
            match *input.peek().and_then(|&next| row.get(next)).or(row.get("$default"))? {
                Action::Go(state) => {
                    input.next();
                    stack.push((state, " .".into()));
                }
                Action::Reduce(number) => {
                    let Rule { lhs, rhs, .. } = &self.rules[&number];
                    let children: String =
                        stack.drain(stack.len() - rhs.len()..).map(|(_, tree)| tree).collect();
                    let Action::Go(state) = self.rows[stack.last()?.0][lhs] else { return None };
                    stack.push((
                        state,
                        if is_written(lhs) { format!(" ({lhs}{children})") } else { String::new() },
                    ));
                }
                Action::Accept => return Some(stack.swap_remove(1).1),
                Action::Reject => return None,
            }
        }
        None
    }
}

impl Rule {
    pub(super) fn written_symbols(&self) -> impl Iterator<Item = &str> {
        self.rhs.iter().map(String::as_str).filter(|symbol| is_written(symbol))
    }
}

/// Bison's own nonterminals start with `$` or `@`.
fn is_written(symbol: &str) -> bool {
    !symbol.starts_with(['$', '@'])
}

/// Splits at spaces, but not inside a name such as `"end of line"` or `' '`.
fn words(line: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let closer = if matches!(first, '"' | '\'') { format!("{first} ") } else { " ".into() };
        let end = rest[1..].find(&closer).map_or(rest.len(), |at| at + closer.len());
        words.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    words
}

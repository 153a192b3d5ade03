//! `kasami ambiguity`.

use std::io::{self, Write};
use std::path::PathBuf;

use kasami_core::{Grammar, RuleId};
use kasami_language::{Answer, Fork, Verdict, Word};
use kasami_render::text as draw;
use kasami_syntax::Printer;
use serde::Serialize;

use crate::args::{LimitArgs, ReadArgs};
use crate::input::Input;
use crate::outcome::Outcome;
use crate::output::OutputArgs;
use crate::search::{DepthArgs, Summary, grounds, require_depth};
use crate::tree_json;
use crate::words::Spelling;

type Found = kasami_language::Ambiguity;

/// Rules at fault that the text shows. The JSON has them all.
const MOST_RULES: usize = 12;

/// Find the shortest word with two trees, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Ambiguity {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    #[command(flatten)]
    depth: DepthArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// All but the trees, which can be too deep for serde.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<&'a Word>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fork: Option<ForkJson<'a>>,
}

#[derive(Serialize)]
struct ForkJson<'a> {
    nonterminal: &'a str,
    start: usize,
    end: usize,
    rules: [String; 2],
    at_fault: Vec<String>,
}

const EXAMPLES: &str = "\
Examples:
  kasami ambiguity expressions.cfg
  kasami ambiguity c.y --max-length 15 --json

It exits with 1 if it finds a word with two trees.";

impl Ambiguity {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let input = Input::load(&self.grammar, &self.read, &limits)?;
        let grammar = &input.grammar;
        let answer = self.depth.run(&limits, |search| search.ambiguity(grammar))?;
        let printer = Printer::new(grammar, input.print_style());
        let rule = |id: RuleId| printer.rule(grammar.rule(id)).to_string();
        self.output.write(|out| {
            if self.output.json {
                return Ok(out.write_all(&self.json(grammar, &answer, rule)?)?);
            }
            Ok(write_text(out, grammar, &answer, rule)?)
        })?;
        let is_clear = answer.witness().is_none();
        require_depth(answer)?;
        Ok(is_clear.into())
    }

    fn json(
        &self,
        grammar: &Grammar,
        answer: &Answer<Found>,
        rule: impl Fn(RuleId) -> String,
    ) -> io::Result<Vec<u8>> {
        let verdict = match answer.verdict {
            Verdict::Proved => "unambiguous",
            Verdict::NoneFound => "none-found",
            Verdict::Found { .. } => "ambiguous",
        };
        let found = answer.witness();
        let mut line = serde_json::to_vec(&Json {
            summary: self.depth.summary(answer, verdict),
            witness: found.map(|found| &found.word),
            fork: found.map(|Found { fork, .. }| ForkJson {
                nonterminal: grammar.name(fork.nonterminal),
                start: fork.tokens.start,
                end: fork.tokens.end,
                rules: fork.rules.map(&rule),
                at_fault: fork.at_fault.iter().copied().map(&rule).collect(),
            }),
        })?;
        line.pop();
        line.extend(br#","trees":["#);
        if let Some(Found { word, trees: [first, second], .. }) = found {
            tree_json::write(&mut line, grammar, first, word)?;
            line.push(b',');
            tree_json::write(&mut line, grammar, second, word)?;
        }
        line.extend(b"]}\n");
        Ok(line)
    }
}

fn write_text(
    out: &mut dyn Write,
    grammar: &Grammar,
    answer: &Answer<Found>,
    rule: impl Fn(RuleId) -> String,
) -> io::Result<()> {
    let (grounds, length) = (grounds(answer), answer.checked_length);
    let Found { word, trees, fork, .. } = match &answer.verdict {
        Verdict::Proved => return writeln!(out, "unambiguous\n{grounds}"),
        Verdict::NoneFound => {
            return writeln!(out, "no ambiguity up to length {length}\n{grounds}");
        }
        Verdict::Found { witness, .. } => witness,
    };
    let spelling = Spelling::of(&[grammar]);
    writeln!(out, "ambiguous: {} has two trees\n{grounds}", spelling.quoted(word))?;
    let pictures = trees.each_ref().map(|tree| draw::tree(grammar, tree, word));
    if pictures[0] == pictures[1] {
        writeln!(out, "\n{}\nboth trees look like this one", pictures[0])?;
    } else {
        writeln!(out, "\n{}\n{}", pictures[0], pictures[1])?;
    }

    let Fork { nonterminal, tokens, rules, at_fault, .. } = fork;
    let place = match (tokens.start, tokens.end) {
        _ if tokens.len() == word.len() => String::new(),
        (0, 0) => " at the start".to_owned(),
        (start, end) if start == end => format!(" after token {end}"),
        (start, end) if start + 1 == end => format!(" at token {end}"),
        (start, end) => format!(" at tokens {} to {end}", start + 1),
    };
    let (name, part) = (grammar.name(*nonterminal), spelling.quoted(&word[tokens.clone()]));
    writeln!(out, "they part where {name} derives {part}{place}")?;
    if rules[0] == rules[1] {
        writeln!(out, "  by {}, cut in two ways", rule(rules[0]))?;
    } else {
        writeln!(out, "  by {}\n  or {}", rule(rules[0]), rule(rules[1]))?;
    }
    let others: Vec<RuleId> = at_fault.iter().copied().filter(|id| !rules.contains(id)).collect();
    if !others.is_empty() {
        writeln!(out, "below that, they differ in")?;
    }
    others.iter().take(MOST_RULES).try_for_each(|&id| writeln!(out, "  {}", rule(id)))?;
    match others.len().saturating_sub(MOST_RULES) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more, which `--json` lists"),
    }
}

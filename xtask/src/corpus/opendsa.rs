//! The solutions and automata of OpenDSA's exercises agree with their labelled words.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use kasami_automata::{Machine, NfaBuilder, Regex, Syntax};
use kasami_core::{Grammar, Limits, Split};
use kasami_cyk::Parser;
use kasami_syntax::{ReadOptions, Style};
use serde_json::{Map, Value};

use super::{files, text};

/// Keys among the test cases that are not words.
const FLAGS: [&str; 4] = ["ShowTestCase", "left-linear", "right-linear", "regular-grammar"];

pub(super) fn check(corpus: &Path) -> Result<String> {
    let (mut exercises, mut words, mut wrong) = (0, 0, Vec::new());
    for path in files(&corpus.join("exercises/opendsa"))? {
        let name = path.file_stem().unwrap_or_default().display();
        for exercise in serde_json::from_str::<Vec<Value>>(&text(&path)?)? {
            let Some(grammar) = solution(&exercise).with_context(|| name.to_string())? else {
                continue;
            };
            let parser = Parser::new(&grammar);
            let cases: Vec<Map<String, Value>> =
                serde_json::from_value(exercise["testCases"].clone())?;
            for (word, label) in
                cases.iter().flatten().filter(|(key, _)| !FLAGS.contains(&key.as_str()))
            {
                words += 1;
                if Some(parser.recognize(word)?.is_ok()) != label.as_bool() {
                    wrong.push(format!("{name} `{word}`"));
                }
            }
            exercises += 1;
        }
    }
    ensure!(words > 0 && wrong.is_empty(), "these labels disagree: {}", wrong.join(", "));
    Ok(format!("{exercises} solutions agree with their {words} labelled words"))
}

/// The exercise's grammar, expression or automaton, if it gives one.
fn solution(exercise: &Value) -> Result<Option<Grammar>> {
    let limits = Limits::default();
    match (&exercise["solution"], exercise["graph"]["nodes"].as_array()) {
        (Value::Array(rules), _) => {
            let rules = rules.iter().filter_map(Value::as_object).flatten();
            let lines = rules.map(|(lhs, rhs)| Some(format!("{lhs} -> {}\n", rhs.as_str()?)));
            let mut options = ReadOptions::default();
            (options.style, options.split) = (Some(Style::Packed), Some(Split::Chars));
            let text: String = lines.collect::<Option<_>>().context("a rule is not text")?;
            Ok(Some(kasami_syntax::read(&text, &options)?.grammar))
        }
        (Value::String(text), _) if !text.is_empty() => {
            let (regex, _) = Regex::read(text, Syntax::Jflap, &limits)?;
            Ok(Some(Machine::Expression(regex).to_grammar(&limits)?))
        }
        (_, Some(nodes)) if !nodes.is_empty() => {
            automaton(nodes, &exercise["graph"]["edges"]).context("the graph is broken").map(Some)
        }
        _ => Ok(None),
    }
}

fn automaton(nodes: &[Value], edges: &Value) -> Option<Grammar> {
    let mut builder = NfaBuilder::new();
    let states: Vec<_> = nodes.iter().map(|_| builder.fresh_state()).collect();
    let marked = |mark| {
        nodes.iter().zip(&states).filter(move |(node, _)| node[mark] == true).map(|(_, &it)| it)
    };
    marked("f").for_each(|state| builder.accept(state));
    for edge in edges.as_array()? {
        let [from, to] =
            ["start", "end"].map(|end| states.get(edge[end].as_u64()? as usize).copied());
        for label in edge["weight"].as_str()?.split("<br>") {
            builder.transition(from?, (label != "&lambda;").then(|| label.into()), to?);
        }
    }
    Some(builder.build(marked("i").next()?).to_grammar())
}

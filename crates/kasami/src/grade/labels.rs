//! Lists of words, each labelled as in or out of a language.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use kasami_core::analysis::Form;
use kasami_core::{Diagnostic, Problem, ReadError};
use serde_json::Value;

use crate::check::Unmet;
use crate::spelling::printable;
use crate::{Document, Error, Parser, ReadOptions, Result, Source};

const YES: [&str; 10] = ["1", "+", "true", "t", "yes", "y", "accept", "accepted", "a", "in"];
const NO: [&str; 10] = ["0", "-", "false", "f", "no", "n", "reject", "rejected", "r", "out"];
const EMPTY_WORDS: [&str; 4] = ["ε", "ϵ", "λ", "Λ"];
const HEADINGS: [&str; 3] = ["word", "input", "string"];

/// What OpenDSA lists among the words of an exercise, and the forms of which it asks for one.
const DEMANDS: [Demand; 3] = [
    ("right-linear", &[Form::RightLinear]),
    ("left-linear", &[Form::LeftLinear]),
    ("regular-grammar", &[Form::RightLinear, Form::LeftLinear]),
];

type Demand = (&'static str, &'static [Form]);

/// Words that an answer must accept or reject.
#[derive(Clone, Debug)]
pub struct LabelledWords {
    source: Arc<Source>,
    pub(super) words: Vec<LabelledWord>,
    demands: Vec<Demand>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(super) struct LabelledWord {
    pub(super) text: String,
    pub(super) is_member: bool,
    /// Its line, unless it comes from JSON.
    place: Option<Range<usize>>,
}

/// Where the lines of a file have their labels.
#[derive(Clone, Copy)]
enum Layout {
    After(&'static str),
    Last,
    First,
}

impl LabelledWords {
    /// Reads lines such as `ab 1` and `aab,reject`, a JSON object of words and truth values, or
    /// an exercise of OpenDSA.
    ///
    /// # Errors
    ///
    /// If a line has no label, a word has both labels, or there is no word.
    pub fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let (source, guess) = Source::decode(name, bytes, options.encoding, &options.limits)?;
        let source = Arc::new(source);
        let is_named_json = name.to_lowercase().ends_with(".json");
        let mut demands = Vec::new();
        let words = match serde_json::from_str::<Value>(&source.text) {
            Ok(json) if json.is_object() || json.is_array() => from_json(&json, &mut demands),
            Err(error) if is_named_json => Err(Problem::Syntax.error(error.to_string()).into()),
            _ => from_lines(&source.text),
        };
        match words.and_then(|words| distinct(words, options)) {
            Ok(words) => Ok(Self { source, words, demands, diagnostics: Vec::from_iter(guess) }),
            Err(error) if error.diagnostic().span().is_some() => Err(error.within(source)),
            Err(error) => {
                let error = error.diagnostic();
                Err(error.problem().error(format!("{name}: {}", error.message())).into())
            }
        }
    }

    /// The file's name and text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Notes from reading it, with their places in the [source](Self::source). In a
    /// [grader](super::Grader::tests), also a warning for each word that was left out.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Leaves out each word whose label the reference contradicts.
    pub(super) fn reconcile(
        &mut self,
        reference: &Document,
        options: &super::Options,
    ) -> Result<()> {
        let parser = Parser::within(reference, options.search.limits);
        let mut kept = Vec::new();
        for word in &self.words {
            let is_ignored = options.ignore_empty && word.text.is_empty();
            if is_ignored || parser.accepts_text(&word.text)? == word.is_member {
                kept.push(word.clone());
                continue;
            }
            let (label, verb) =
                if word.is_member { ("accepted", "rejects") } else { ("rejected", "accepts") };
            let (quoted, name) = (word.quoted(), reference.name());
            let message =
                format!("{quoted} is labelled as {label}, but the reference {name} {verb} it");
            let hint = "one of the two is wrong. The word is left out of the tests";
            self.diagnostics
                .push(word.locate(Problem::WrongLabel.warning(message).with_hint(hint)));
        }
        self.words = kept;
        Ok(())
    }

    /// The forms that the file asks for, and that an answer does not have.
    pub(super) fn unmet(&self, answer: &Document) -> Vec<Unmet> {
        let mut unmet = Vec::new();
        for &(name, forms) in &self.demands {
            let is_in = |form: &Form| form.violations(answer.grammar()).next().is_none();
            if answer.machine().is_some() || !forms.iter().any(is_in) {
                let names: Vec<&str> = forms.iter().map(|form| form.name()).collect();
                let reason = format!("it is not a {} grammar", names.join(" or "));
                unmet.push(Unmet { requirement: name.to_owned(), reason });
            }
        }
        unmet
    }
}

impl LabelledWord {
    fn quoted(&self) -> String {
        match &*self.text {
            "" => "the empty word".to_owned(),
            text => format!("`{}`", printable(text)),
        }
    }

    fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.place.clone() {
            Some(place) => diagnostic.at(place),
            None => diagnostic,
        }
    }
}

impl Layout {
    /// A file has the first of these that fits all its lines.
    const ALL: [Self; 6] = [
        Self::After(","),
        Self::After(":"),
        Self::After("->"),
        Self::Last,
        Self::After(";"),
        Self::First,
    ];

    fn split(self, line: &str) -> Option<(&str, bool)> {
        let (word, label) = match self {
            Self::After(mark) => line.rsplit_once(mark)?,
            Self::Last => line.rsplit_once(char::is_whitespace).unwrap_or(("", line)),
            Self::First => {
                let (label, word) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
                (word, label)
            }
        };
        Some((unquoted(word), truth(label)?))
    }
}

fn truth(label: &str) -> Option<bool> {
    let is_label = |known: &&str| known.eq_ignore_ascii_case(unquoted(label));
    let is_yes = YES.iter().any(is_label);
    (is_yes || NO.iter().any(is_label)).then_some(is_yes)
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// `#` is a token in many exercises, so `#a 1` and `# 1` are words.
fn is_comment(line: &str) -> bool {
    let is_word =
        |layout: &Layout| layout.split(line).is_some_and(|(word, _)| !word.starts_with("# "));
    line.starts_with('#') && !Layout::ALL.iter().any(is_word)
}

fn is_heading(line: &str) -> bool {
    let first = unquoted(line.split([',', ';', '\t', ' ']).next().unwrap_or_default());
    HEADINGS.iter().any(|heading| heading.eq_ignore_ascii_case(first))
        && Layout::ALL.iter().all(|layout| layout.split(line).is_none())
}

fn from_lines(text: &str) -> Result<Vec<LabelledWord>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for whole in text.split_inclusive('\n') {
        let line = whole.trim();
        if !(line.is_empty() || is_comment(line) || lines.is_empty() && is_heading(line)) {
            lines.push((line, start..start + whole.trim_end().len()));
        }
        start += whole.len();
    }
    let misfits =
        |layout: &Layout| lines.iter().filter(|(line, _)| layout.split(line).is_none()).count();
    let layout = Layout::ALL.into_iter().min_by_key(misfits).unwrap_or(Layout::Last);
    let (mut words, mut errors) = (Vec::new(), Vec::new());
    for (line, place) in lines {
        match layout.split(line) {
            Some((text, is_member)) => {
                words.push(LabelledWord { text: text.to_owned(), is_member, place: Some(place) });
            }
            None => {
                let hint = "write every line in the same way, such as `ab 1` or `aab 0`";
                errors.push(
                    Problem::Syntax.error("this line has no label").at(place).with_hint(hint),
                );
            }
        }
    }
    if errors.is_empty() { Ok(words) } else { Err(ReadError::Invalid(errors).into()) }
}

fn from_json(json: &Value, demands: &mut Vec<Demand>) -> Result<Vec<LabelledWord>> {
    let refusal = |message: &str| Error::from(Problem::Unsupported.error(message));
    let mut groups = json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice);
    if let Some(cases) = groups.first().and_then(|first| first["testCases"].as_array()) {
        if groups.len() > 1 {
            return Err(refusal("this holds several exercises, and each needs a file of its own"));
        }
        if groups[0].get("grammar").is_some() {
            return Err(refusal(
                "the tests of this exercise are requirements on a form, not words",
            ));
        }
        groups = cases;
    }
    let mut words = Vec::new();
    for group in groups {
        let group = group.as_object().ok_or_else(|| refusal(r#"expected `{"ab": true}`"#))?;
        for (text, label) in group.iter().filter(|&(key, _)| key != "ShowTestCase") {
            if let Some(&demand) = DEMANDS.iter().find(|(name, _)| name == text) {
                demands.push(demand);
                continue;
            }
            let is_member = truth(&label.to_string())
                .ok_or_else(|| refusal(&format!("`{}` has no label", printable(text))))?;
            words.push(LabelledWord { text: text.clone(), is_member, place: None });
        }
    }
    Ok(words)
}

/// Each word once, with the empty word written as nothing.
fn distinct(words: Vec<LabelledWord>, options: &ReadOptions) -> Result<Vec<LabelledWord>> {
    let (mut labels, mut kept) = (HashMap::new(), Vec::new());
    for mut word in words {
        if EMPTY_WORDS.contains(&&*word.text) || options.epsilon.as_ref() == Some(&word.text) {
            word.text.clear();
        }
        match labels.insert(word.text.clone(), word.is_member) {
            None => kept.push(word),
            Some(earlier) if earlier == word.is_member => {}
            Some(_) => {
                let message = format!("{} is labelled both ways", word.quoted());
                return Err(word.locate(Problem::WrongLabel.error(message)).into());
            }
        }
    }
    if kept.is_empty() {
        return Err(Problem::EmptyDocument.error("there is no labelled word").into());
    }
    Ok(kept)
}

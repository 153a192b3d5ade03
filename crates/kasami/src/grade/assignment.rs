//! The assignment file: several questions, each with its key and its points.

use std::ops::Range;
use std::sync::Arc;

use kasami_core::{Diagnostic, Problem};
use serde::Deserialize;
use toml::Spanned;

use super::roster::Pattern;
use super::{Detail, Grader, LabelledWords, Options};
use crate::{Choice, Document, Error, Result, Source};

/// The version of the format.
const VERSION: u32 = 1;

/// Several questions, against which any number of threads can grade.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub(super) questions: Vec<Question>,
    warnings: Vec<(Source, Vec<Diagnostic>)>,
}

#[derive(Clone, Debug)]
pub(super) struct Question {
    pub(super) name: String,
    pub(super) points: f64,
    pub(super) pattern: Pattern,
    pub(super) grader: Grader,
}

/// Read first, since another version may have other keys.
#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct AssignmentToml {
    #[serde(rename = "version")]
    _version: u32,
    feedback: Option<Spanned<String>>,
    score: Option<bool>,
    question: Vec<QuestionToml>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct QuestionToml {
    name: Spanned<String>,
    points: Spanned<f64>,
    file: Option<Spanned<String>>,
    reference: Option<String>,
    tests: Option<String>,
    #[serde(default)]
    require: Vec<Spanned<String>>,
    ignore_empty: Option<bool>,
    max_length: Option<u64>,
    score: Option<bool>,
    feedback: Option<Spanned<String>>,
}

impl Assignment {
    /// Reads an assignment file. `options` hold wherever it is silent, and `open` gives the name
    /// and the bytes of each file that it mentions.
    ///
    /// # Errors
    ///
    /// With the first mistake in it, or in a reference or a list of words.
    pub fn read(
        name: &str,
        bytes: &[u8],
        options: &Options,
        mut open: impl FnMut(&str) -> Result<(String, Vec<u8>)>,
    ) -> Result<Self> {
        let source = Arc::new(Source::decode(name, bytes, None, &options.read.limits)?.0);
        let file = parse(&source)?;
        let mut assignment = Self { questions: Vec::new(), warnings: Vec::new() };
        for question in &file.question {
            let (name, points) = (question.name.get_ref(), *question.points.get_ref());
            if assignment.question_names().any(|earlier| earlier == name) {
                return Err(invalid(&source, question.name.span(), "two questions have this name"));
            }
            if !(0.0..=1e9).contains(&points) {
                let message = "points must be a number from 0 to a billion";
                return Err(invalid(&source, question.points.span(), message));
            }
            let pattern = match &question.file {
                Some(glob) => Pattern::new(glob.get_ref()),
                None => Pattern::new(&format!("{}.*", globset::escape(name))),
            };
            let place = question.file.as_ref().unwrap_or(&question.name).span();
            let pattern = pattern.map_err(|message| invalid(&source, place, message))?;
            let options = question.options(&file, options.clone(), &source)?;
            if question.reference.is_none() && question.tests.is_none() {
                let message = "this question needs a `reference`, or `tests`";
                return Err(invalid(&source, question.name.span(), message));
            }
            let grader = assignment.grader(question, options, &mut open)?;
            assignment.questions.push(Question { name: name.clone(), points, pattern, grader });
        }
        Ok(assignment)
    }

    fn grader(
        &mut self,
        question: &QuestionToml,
        options: Options,
        open: &mut impl FnMut(&str) -> Result<(String, Vec<u8>)>,
    ) -> Result<Grader> {
        let (mut reference, mut tests) = (None, None);
        if let Some(path) = &question.reference {
            let (name, bytes) = open(path)?;
            let document = Document::read(&name, &bytes, &options.read)?;
            self.warnings.push((document.source().clone(), document.diagnostics().to_vec()));
            reference = Some(document);
        }
        if let Some(path) = &question.tests {
            let (name, bytes) = open(path)?;
            tests = Some(LabelledWords::read(&name, &bytes, &options.read)?);
        }
        let grader = Grader::with_key(reference, tests, options)?;
        if let Some(tests) = grader.tests() {
            self.warnings.push((tests.source().clone(), tests.diagnostics().to_vec()));
        }
        Ok(grader)
    }

    /// What the instructor should see before any mark: the warnings on each reference and list of
    /// words, with the text that they lie in.
    pub fn warnings(&self) -> &[(Source, Vec<Diagnostic>)] {
        &self.warnings
    }

    /// The questions, in order.
    pub fn question_names(&self) -> impl Iterator<Item = &str> {
        self.questions.iter().map(|question| &*question.name)
    }

    /// The most memory that marking one student keeps.
    pub fn most_bytes(&self) -> u64 {
        self.questions.iter().map(|question| question.grader.most_bytes()).max().unwrap_or(0)
    }
}

impl QuestionToml {
    fn options(
        &self,
        file: &AssignmentToml,
        mut options: Options,
        source: &Arc<Source>,
    ) -> Result<Options> {
        for name in &self.require {
            let refusal = |error: Error| invalid(source, name.span(), error.to_string());
            options.require.push(name.get_ref().parse().map_err(refusal)?);
        }
        if let Some(name) = self.feedback.as_ref().or(file.feedback.as_ref()) {
            let refusal = || invalid(source, name.span(), "feedback is `none`, `words` or `edit`");
            options.feedback = Detail::named(name.get_ref()).ok_or_else(refusal)?;
        }
        options.score = self.score.or(file.score).unwrap_or(options.score);
        options.ignore_empty = self.ignore_empty.unwrap_or(options.ignore_empty);
        options.search.max_length = self.max_length.or(options.search.max_length);
        Ok(options)
    }
}

fn parse(source: &Arc<Source>) -> Result<AssignmentToml> {
    let syntax = |error: toml::de::Error| {
        let diagnostic = Problem::Syntax.error(error.message()).at(error.span().unwrap_or(0..0));
        Error::from(diagnostic).within(Arc::clone(source))
    };
    match toml::from_str::<Header>(&source.text).map_err(syntax)?.version {
        Some(version) if *version.get_ref() == VERSION => {
            toml::from_str(&source.text).map_err(syntax)
        }
        Some(version) => {
            let message = format!("this release reads only version {VERSION} of assignment files");
            Err(invalid(source, version.span(), message))
        }
        None => {
            Err(invalid(source, 0..0, format!("an assignment begins with `version = {VERSION}`")))
        }
    }
}

fn invalid(source: &Arc<Source>, place: Range<usize>, message: impl Into<String>) -> Error {
    Error::from(Problem::InvalidValue.error(message).at(place)).within(Arc::clone(source))
}

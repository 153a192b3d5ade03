//! From bytes to a grammar: the one way in, whatever they hold.

mod companions;
mod format;
mod options;
mod quoter;
mod source;

use std::sync::Arc;

use kasami_automata::{FromGrammarError, Machine, Nfa, Syntax, expression};
use kasami_core::{
    Alphabet, Diagnostic, Grammar, Limits, Problem, ReadError, Severity, Split, Tokens,
};
use kasami_jflap::Content;
use kasami_lexer::Lexer;
use kasami_syntax::{Notation, Printer, Style};

use crate::{Error, Parser, Result, json};
pub use companions::Companions;
pub use format::Format;
pub use options::ReadOptions;
pub(crate) use quoter::Quoter;
pub use source::Source;

/// A grammar, an automaton or a regular expression, and how it was read. It has a grammar
/// whichever it is, so every job takes every document. Clones are cheap.
///
/// ```
/// use kasami::{Document, ReadOptions};
///
/// let document = Document::read("even.regex", b"(aa)*", &ReadOptions::default())?;
/// assert!(document.machine().is_some());
/// assert!(document.parser().accepts("aaaa")?);
/// # Ok::<(), kasami::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    grammar: Arc<Grammar>,
    machine: Option<Arc<Machine>>,
    format: Format,
    style: Option<Style>,
    source: Arc<Source>,
    diagnostics: Arc<[Diagnostic]>,
    incompatibilities: Arc<[Diagnostic]>,
    /// Somebody said that only white space separates tokens.
    is_split_given: bool,
}

/// What a format's reader gives.
struct Reading {
    content: Content,
    style: Option<Style>,
    diagnostics: Vec<Diagnostic>,
    incompatibilities: Vec<Diagnostic>,
}

impl Document {
    /// Reads a file's bytes. Its name is for messages, and its extension helps to tell the format.
    ///
    /// # Errors
    ///
    /// With every independent mistake in the text, or if a limit is reached.
    pub fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let (source, guess) = Source::decode(name, bytes, options.encoding, &options.limits)?;
        Self::of_source(source, guess, options)
    }

    /// Reads text that has no name, with the default options.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn from_text(text: &str) -> Result<Self> {
        Self::read("<text>", text.as_bytes(), &ReadOptions::default())
    }

    /// A grammar that a program built, or that a job gave.
    pub fn from_grammar(name: &str, grammar: Grammar) -> Self {
        Self {
            grammar: Arc::new(grammar),
            machine: None,
            format: Format::Text(Notation::Native),
            style: None,
            source: Arc::new(Source { name: name.to_owned(), text: String::new() }),
            diagnostics: Arc::new([]),
            incompatibilities: Arc::new([]),
            is_split_given: false,
        }
    }

    /// An automaton or an expression that a program built, or that a job gave.
    ///
    /// # Errors
    ///
    /// If its grammar would pass a limit.
    pub fn from_machine(name: &str, machine: Machine, limits: &Limits) -> Result<Self> {
        let format = match machine {
            Machine::Expression(_) => Format::Expression(Syntax::Programmers),
            _ => Format::Automaton,
        };
        let plain = Self::from_grammar(name, machine.to_grammar(limits)?);
        Ok(Self { machine: Some(Arc::new(machine)), format, ..plain })
    }

    fn of_source(source: Source, guess: Option<Diagnostic>, options: &ReadOptions) -> Result<Self> {
        let source = Arc::new(source);
        let extension = Format::extension_of(&source.name);
        let format =
            options.format.unwrap_or_else(|| Format::detect(extension.as_deref(), &source.text));
        let failure = |error: Error| error.after(guess.clone()).within(Arc::clone(&source));
        let Reading { content, style, diagnostics, incompatibilities } =
            read_as(format, extension.as_deref(), &source, options)
                .map_err(|error| failure(error.into()))?;
        let (grammar, machine) = match content {
            Content::Grammar(grammar) => (grammar, None),
            Content::Machine(machine) => {
                let grammar = machine.to_grammar(&options.limits);
                (grammar.map_err(|error| failure(error.into()))?, Some(Arc::new(machine)))
            }
        };
        let diagnostics = guess.into_iter().chain(diagnostics).collect();
        let format = if format == Format::Text(Notation::Nltk) {
            Format::Text(Notation::Native)
        } else {
            format
        };
        let is_split_given =
            options.split.is_some() || source.text.lines().any(|line| line.starts_with("%split"));
        Ok(Self {
            grammar: Arc::new(grammar),
            machine,
            format,
            style,
            source,
            diagnostics,
            incompatibilities: incompatibilities.into(),
            is_split_given,
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Its grammar, or one for the language of its machine.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The automaton or expression, if it holds one.
    pub fn machine(&self) -> Option<&Machine> {
        self.machine.as_deref()
    }

    /// The format that it was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Its style, if it was read in the native notation or was given one.
    pub fn style(&self) -> Option<Style> {
        self.style
    }

    /// Its name and its text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Warnings and notes from reading it, with their places in the [source](Self::source).
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Notes on what Kasami has read, and the format's own tool would refuse.
    pub fn incompatibilities(&self) -> &[Diagnostic] {
        &self.incompatibilities
    }

    /// The first sign that its author may have meant something else than was read.
    pub fn doubt(&self) -> Option<&Diagnostic> {
        let is_warning = |each: &&Diagnostic| {
            each.severity() == Severity::Warning && each.problem() != Problem::RepeatedRule
        };
        self.diagnostics
            .iter()
            .find(is_warning)
            .or_else(|| self.diagnostics.iter().find(|each| each.problem().is_doubt()))
    }

    /// Compiles its grammar's lexer, if that has one.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or a program has built rules that are broken.
    pub fn lexer(&self, limits: &Limits) -> Result<Option<Lexer>> {
        Ok(self.grammar.lexer().map(|rules| Lexer::new(rules, limits)).transpose()?)
    }

    /// The tokens of a typed word, for a job that does not parse it first. Those of a lexer are
    /// given by their names, and text that has no token as it is. One that the grammar lacks is
    /// its token for unknown ones, if it has that.
    pub fn tokens_of(&self, text: &str, alphabet: &Alphabet) -> Tokens {
        let limits = Limits::default();
        if let Ok(Some(lexer)) = self.lexer(&limits)
            && let Ok(lexed) = lexer.cut(text, &limits)
        {
            let names = lexed.tokens.iter().map(|&token| lexer.name(token).to_owned());
            let rest = lexed.fault.map(|fault| format!("⟨{}⟩", &text[fault.bytes]));
            return Tokens::join(names.chain(rest), Split::Words);
        }
        let plain = Tokens::cut(text, self.grammar.split(), alphabet);
        let is_known = |token: &str| alphabet.letter_of(token).is_some();
        if plain.iter().all(is_known) {
            return plain;
        }
        let Some(unknown) = self.grammar.unknown() else {
            return self.recut(text, alphabet).unwrap_or(plain);
        };
        let tokens = plain.iter().map(|token| if is_known(token) { token } else { unknown });
        Tokens::join(tokens, self.grammar.split())
    }

    /// A word cut otherwise than at its white space alone, if that finds more of the terminals.
    pub(crate) fn recut(&self, text: &str, alphabet: &Alphabet) -> Option<Tokens> {
        let is_of_words = self.grammar.split() == Split::Words && self.grammar.lexer().is_none();
        is_of_words.then(|| Tokens::recut(text, alphabet, !self.is_split_given))?
    }

    /// Compiles a parser for its grammar.
    pub fn parser(&self) -> Parser {
        Parser::new(self)
    }

    /// The style in which to print its grammar, and those made from it.
    pub fn print_style(&self) -> Style {
        let is_from_a_course = self.machine.is_some() || self.format == Format::Jflap;
        self.style.unwrap_or(if is_from_a_course { Style::Packed } else { Style::default() })
    }

    /// Prints its grammar, or one rule of it, in the native notation.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.grammar, self.print_style())
    }

    /// Its finite automaton, or one made from its expression or its grammar.
    ///
    /// # Errors
    ///
    /// If the rules do not show that the language is regular, or a limit is reached.
    pub fn to_nfa(&self, limits: &Limits) -> Result<Nfa> {
        let obstacle = match self.machine() {
            Some(Machine::Finite(nfa)) => return Ok(nfa.clone()),
            Some(Machine::Expression(regex)) => return Ok(regex.to_nfa(limits)?),
            _ => match Nfa::from_grammar(&self.grammar, limits) {
                Ok(nfa) => return Ok(nfa),
                Err(FromGrammarError::Limit(exceeded)) => return Err(exceeded.into()),
                Err(obstacle) => obstacle,
            },
        };
        let why = match self.machine {
            Some(_) => "the grammar of this pushdown automaton has rules that are neither \
                        left-linear nor right-linear"
                .to_owned(),
            None => obstacle.to_string(),
        };
        let message = format!("cannot make a finite automaton of {}: {why}", self.name());
        let hint = "the language may be regular all the same. A grammar converts if each group of \
                    mutually recursive nonterminals is all left-linear or all right-linear";
        Err(Problem::NotRegular.error(message).with_hint(hint).into())
    }

    pub(crate) fn shared_grammar(&self) -> Arc<Grammar> {
        Arc::clone(&self.grammar)
    }

    /// Sets the [style to print in](Self::print_style).
    #[must_use]
    pub fn with_style(self, style: Style) -> Self {
        Self { style: Some(style), ..self }
    }

    /// Its rules, with neither a lexer nor an order, and a warning for each that this loses.
    pub(crate) fn without_lexer_and_order(
        &self,
        limits: &Limits,
        losses: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (grammar, name) = (self.grammar(), self.name());
        if grammar.lexer().is_some() {
            let message =
                format!("the lexer of {name} is dropped, so each token is written as its name");
            losses.push(
                Problem::Lossy.warning(message).with_hint("the native notation and JSON keep it"),
            );
        }
        if grammar.order().chooses {
            let message = format!(
                "the order of alternatives in {name} is dropped, so a word may have more trees"
            );
            losses.push(Problem::Lossy.warning(message));
        }
        Ok(match (grammar.order().is_empty(), grammar.lexer()) {
            (true, None) => self.clone(),
            (true, Some(_)) => self.with_grammar(grammar.clone().without_lexer()),
            (false, _) => {
                self.with_grammar(kasami_lr::Plain::unordered(grammar, limits)?.without_lexer())
            }
        })
    }

    /// The same document with another grammar for its language.
    pub(crate) fn with_grammar(&self, grammar: Grammar) -> Self {
        Self { grammar: Arc::new(grammar), ..self.clone() }
    }
}

fn read_as(
    format: Format,
    extension: Option<&str>,
    Source { name, text }: &Source,
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    if let Some(refusal) =
        extension.filter(|_| options.format.is_none()).and_then(kasami_syntax::refuse_extension)
    {
        return Err(ReadError::Invalid(vec![refusal]));
    }
    if let Some(lexer) = options.lexer.as_ref().filter(|_| !matches!(format, Format::Text(_))) {
        let message =
            format!("{} cannot be the lexer of a file in the format {}", lexer.name, format.name());
        let hint = "convert the file to a grammar in the native notation first";
        return Err(ReadError::Invalid(vec![Problem::Usage.error(message).with_hint(hint)]));
    }
    let (mut style, mut incompatibilities) = (None, Vec::new());
    let (content, diagnostics) = match format {
        Format::Text(notation) => {
            let open = |other: &str| companions::open(name, other, options);
            let reading =
                kasami_syntax::read_with(text, &options.for_grammars(Some(notation)), &open)?;
            (style, incompatibilities) = (reading.style, reading.incompatibilities);
            (Content::Grammar(reading.grammar), reading.diagnostics)
        }
        Format::Json if json::machine::is_machine(text) => {
            (Content::Machine(json::machine::read(text, &options.for_machines())?), Vec::new())
        }
        Format::Json => {
            let (grammar, warnings) = json::grammar::read(text, &options.for_grammars(None))?;
            // JSON has no style of its own to print in.
            style = options.style;
            (Content::Grammar(grammar), warnings)
        }
        Format::Automaton => {
            let (machine, warnings) = kasami_automata::read(text, &options.for_machines())?;
            (Content::Machine(machine), warnings)
        }
        Format::Jflap => kasami_jflap::read(text, options.manner(), &options.for_machines())?,
        Format::Expression(syntax) => {
            let is_guess = options.format.is_none();
            let (regex, notes) = expression::read(text, syntax, is_guess, &options.for_machines())?;
            (Content::Machine(Machine::Expression(regex)), notes)
        }
    };
    Ok(Reading { content, style, diagnostics, incompatibilities })
}

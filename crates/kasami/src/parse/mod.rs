//! Parsing words.

mod answer;
mod expected;
mod input;
mod json;
mod marginals;
mod mistake;
mod run;
mod spans;

use std::sync::{Arc, OnceLock};

use kasami_core::{
    Alphabet, Code, Diagnostic, Direction, Grammar, Hint, Limits, ParseTree, Problem, TerminalId,
    Tokens, Tree,
};
use kasami_cyk::{Engine, FormParser, Word};
use kasami_descent::Descent;
use kasami_syntax::{Encoding, FileOffsets};

use crate::spelling::without_epsilon;
use crate::{Document, Result, Source};
pub use answer::{Answer, LogWeights, WeightedTree};
use expected::Dictionary;
pub use expected::Expected;
use input::{Input, Scanner};
pub use json::Unanswered;
pub use marginals::{Marginal, Marginals};
pub use mistake::Mistake;
use run::Runner;
pub use run::{Configuration, Run};
pub use spans::{AmbiguousPart, SpannedTree};

/// A document, compiled for parsing. It borrows nothing, any number of threads can share it, and
/// clones are cheap. Its results borrow nothing either.
///
/// ```
/// let parser = kasami::Document::from_text("S -> aSb | ε")?.parser();
/// assert_eq!(parser.tree("aabb")?.nodes().count(), 7);
///
/// let error = parser.tree("abb").unwrap_err();
/// assert_eq!(error.to_string(), "1:3: unexpected `b`; expected the end");
/// # Ok::<(), kasami::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    document: Document,
    alphabet: Arc<Alphabet>,
    dictionary: Arc<Dictionary>,
    limits: Limits,
    scanner: Result<Option<Arc<Scanner>>>,
    /// What finds the tree, if the order of alternatives chooses it.
    descent: Result<Option<Arc<Descent>>>,
    /// With a descent, only a rejection or a question about all trees needs it compiled.
    compiled: Arc<(Limits, OnceLock<kasami_cyk::Parser>)>,
    /// What was compiled, with this parser's own settings.
    engine: OnceLock<kasami_cyk::Parser>,
    /// What a token that the grammar lacks is read as.
    unknown: Option<Arc<str>>,
    questions: Questions,
    form_parser: Option<Arc<FormParser>>,
    runner: Option<Arc<Runner>>,
}

/// What is asked about each word, besides whether it is in the language.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Questions {
    /// One tree.
    pub tree: bool,
    /// That tree, with the bytes of each node.
    pub spans: bool,
    /// Each smallest part of the word that has two trees.
    pub ambiguities: bool,
    /// The first so many trees.
    pub trees: Option<usize>,
    /// The exact number of trees.
    pub count: bool,
    /// The heaviest tree with its log weight, and the total over all trees.
    pub best: bool,
    /// The heaviest so many trees.
    pub k_best: Option<usize>,
    /// How often each label is expected over each span.
    pub marginals: bool,
    /// The CYK table.
    pub table: bool,
    /// The steps from the start symbol to the word.
    pub derivation: Option<Direction>,
    /// The tokens that can come after the word.
    pub next: bool,
    /// An automaton's run.
    pub run: bool,
    /// Lets the word hold nonterminals, and asks only how few steps derive it, and by which
    /// derivation.
    pub form: bool,
}

/// Where a word came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin<'a> {
    /// Somebody typed it, so a lone `ε` is the empty word.
    #[default]
    Typed,
    /// It was typed on this line of a list, counting from 1.
    Line(usize),
    /// It is the whole of a file with this name, exactly as it is.
    File(&'a str),
}

impl Parser {
    /// Compiles a document's grammar, in time about linear in its size. If the grammar has a
    /// [token for unknown ones](Grammar::unknown), they are read as that.
    pub fn new(document: &Document) -> Self {
        Self::within(document, Limits::default())
    }

    /// Like [`new`](Self::new), under limits that hold for compiling too: precedence needs an
    /// LALR(1) automaton.
    pub fn within(document: &Document, limits: Limits) -> Self {
        let grammar = document.grammar();
        let scanner = |lexer| Arc::new(Scanner::new(lexer, grammar));
        let descent = grammar.order().chooses.then(|| Descent::new(grammar, &limits)).transpose();
        let plain = Self {
            unknown: None,
            document: document.clone(),
            alphabet: Arc::new(grammar.alphabet()),
            dictionary: Arc::new(Dictionary::new(document.shared_grammar())),
            limits,
            scanner: document.lexer(&limits).map(|lexer| lexer.map(scanner)),
            descent: descent.map(|it| it.flatten().map(Arc::new)).map_err(Into::into),
            compiled: Arc::new((limits, OnceLock::new())),
            engine: OnceLock::new(),
            questions: Questions::default(),
            form_parser: None,
            runner: None,
        };
        if !matches!(plain.descent, Ok(Some(_))) {
            plain.engine();
        }
        let own = grammar.unknown();
        own.and_then(|token| plain.clone().with_unknown(token).ok()).unwrap_or(plain)
    }

    /// Reads every token that the grammar lacks as this one. Trees still show it as it was written.
    ///
    /// # Errors
    ///
    /// If the grammar lacks this one too.
    pub fn with_unknown(self, token: &str) -> Result<Self> {
        if self.grammar().lexer().is_some() {
            let error = Problem::Usage.error("a grammar with a lexer has no unknown tokens");
            return Err(error.with_hint("give the lexer a last rule that matches them").into());
        }
        let Some(engine) = self.engine().clone().with_unknown(token) else {
            let message = format!("the grammar has no {} to read unknown tokens as", Code(token));
            return Err(Problem::Usage.error(message).into());
        };
        Ok(Self { engine: engine.into(), unknown: Some(token.into()), ..self })
    }

    /// Forces a way to fill the chart. All give the same answers.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        if engine == Engine::default() && self.engine.get().is_none() {
            return self;
        }
        Self { engine: self.engine().clone().with_engine(engine).into(), ..self }
    }

    /// Replaces the default limits, which hold for each word. Call it before
    /// [`asking`](Self::asking).
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        let engine = self.engine.get().map(|engine| engine.clone().with_limits(limits));
        Self { limits, engine: engine.map(OnceLock::from).unwrap_or_default(), ..self }
    }

    /// Sets what [`answer`](Self::answer) finds out.
    ///
    /// # Errors
    ///
    /// If a run is asked of a grammar, or a limit is reached.
    pub fn asking(mut self, questions: Questions) -> Result<Self> {
        self.scanner.clone().and(self.descent.clone())?;
        (self.form_parser, self.runner) = (None, None);
        if questions.form {
            self.form_parser = Some(Arc::new(FormParser::new(self.grammar(), *self.limits())));
        }
        if questions.run {
            self.runner = Some(Arc::new(Runner::new(&self.document, self.limits())?));
        }
        Ok(Self { questions, ..self })
    }

    /// Notes on the questions, which hold for every word.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        let Questions { best, k_best, marginals, trees, .. } = self.questions;
        if (best || k_best.is_some() || marginals) && !self.grammar().is_weighted() {
            notes.push(Problem::Weights.note("the grammar has no weights, so every tree weighs 1"));
        }
        if let Some(trees) = trees.filter(|_| best && k_best.is_none()) {
            let hint = Hint::from("for the heaviest, pass ").setting("k-best", trees);
            let message = "the further trees are the first ones, and not the next best";
            notes.push(Problem::Weights.note(message).with_hint(hint));
        }
        if self.grammar().order().chooses && matches!(self.descent, Ok(None)) {
            let message = "the left recursion is not direct, or a loop can go round without a token, \
                           so the order of alternatives does not choose among trees";
            notes.push(Problem::Ignored.note(message).with_hint("ANTLR refuses such a grammar"));
        }
        if self.grammar().precedence().chooses()
            && (self.form_parser.is_some() || self.questions.table)
        {
            notes.push(
                Problem::Ignored
                    .note("forms and the table are about the rules alone, without precedence"),
            );
        }
        if let Some(token) = self
            .grammar()
            .unknown()
            .filter(|_| self.unknown.is_none() && self.grammar().lexer().is_none())
        {
            let message =
                format!("no rule has {}, so unknown tokens are not read as it", Code(token));
            notes.push(Problem::Ignored.warning(message));
        }
        notes
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        self.document.grammar()
    }

    /// The limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// What is asked about each word.
    pub fn questions(&self) -> &Questions {
        &self.questions
    }

    /// The parser beneath, for forests, lazy trees and words that come a token at a time. It knows
    /// no lexer, and takes tokens by their names.
    pub fn engine(&self) -> &kasami_cyk::Parser {
        let (limits, compiled) = &*self.compiled;
        let compile = || kasami_cyk::Parser::within(self.document.shared_grammar(), *limits);
        self.engine.get_or_init(|| compiled.get_or_init(compile).clone().with_limits(self.limits))
    }

    /// Whether a word is in the language. It is text, a list of tokens, or
    /// [terminals by their ids](kasami_cyk::Terminals).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn accepts(&self, word: impl Word) -> Result<bool> {
        if let Some(text) = kasami_cyk::text_of(&word).filter(|_| self.grammar().lexer().is_some())
        {
            let input = self.input(text)?;
            let Some(terminals) = input.scanned() else { return Ok(false) };
            return match self.descent.clone()? {
                Some(descent) => Ok(descent.tree(terminals, &self.limits)?.is_some()),
                None => Ok(self.engine().accepts(kasami_cyk::Terminals(terminals))?),
            };
        }
        Ok(self.engine().accepts(word)?)
    }

    /// Whether a text is in the language. Unlike [`accepts`](Self::accepts), it finds the tokens of
    /// `id+id`, as [`tree`](Self::tree) and [`answer`](Self::answer) do.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn accepts_text(&self, text: &str) -> Result<bool> {
        if self.accepts(text)? {
            return Ok(true);
        }
        self.recut(text).map_or(Ok(false), |tokens| self.accepts(tokens.iter().collect::<Vec<_>>()))
    }

    /// The first tree of a text.
    ///
    /// # Errors
    ///
    /// With the [mistake](crate::Error::mistake) if it is not in the language, or if a limit is
    /// reached.
    pub fn tree(&self, text: &str) -> Result<ParseTree> {
        match self.first_tree(&self.input(text)?) {
            Err(error)
                if error.limit().is_none()
                    && let Some(tokens) = self.recut(text) =>
            {
                self.tree_of_tokens(tokens)
            }
            outcome => outcome,
        }
    }

    /// The first tree of tokens that are already apart.
    ///
    /// # Errors
    ///
    /// As for [`tree`](Self::tree).
    pub fn tree_of_tokens(&self, tokens: Tokens) -> Result<ParseTree> {
        self.first_tree(&Input::Cut(tokens.into()))
    }

    /// The first tree of what a lexer found: a terminal for each token. The tree's leaves have
    /// the tokens' own text, so a terminal `NUMBER` can stand for `12`.
    ///
    /// # Errors
    ///
    /// As for [`tree`](Self::tree), or if there is not one terminal for each token.
    pub fn tree_of_terminals(&self, terminals: &[TerminalId], tokens: Tokens) -> Result<ParseTree> {
        if terminals.len() != tokens.len() {
            let message = format!("{} terminals for {} tokens", terminals.len(), tokens.len());
            return Err(Problem::Usage.error(message).into());
        }
        let tree = match self.tree_by_order(Some(terminals))? {
            Some(tree) => tree,
            None => match self.engine().parse(kasami_cyk::Terminals(terminals))? {
                Ok(forest) => forest.tree()?,
                Err(rejection) => return Err(Mistake::among(self, &rejection, &tokens).into()),
            },
        };
        Ok(ParseTree::new(self.document.shared_grammar(), tokens, tree))
    }

    /// Answers the [questions](Self::asking) about one word. A rejection is an answer too.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the best tree is asked for and there is none.
    pub fn answer(&self, text: &str, origin: Origin<'_>) -> Result<Answer> {
        self.answer_at(self.word(text, origin), origin, &FileOffsets::default())
    }

    /// Like [`answer`](Self::answer), for a file's text and the bytes that it was
    /// [decoded](Source::decode_exactly) from. Spans count those bytes, which may be left empty
    /// if they are the text's own.
    ///
    /// # Errors
    ///
    /// As for [`answer`](Self::answer).
    pub fn answer_file(
        &self,
        file: &Source,
        bytes: &[u8],
        encoding: Option<Encoding>,
    ) -> Result<Answer> {
        let has_spans = self.questions.spans || self.questions.ambiguities;
        let offsets =
            if has_spans { FileOffsets::new(bytes, encoding) } else { FileOffsets::default() };
        self.answer_at(&file.text, Origin::File(&file.name), &offsets)
    }

    /// Like [`answer`](Self::answer), for tokens that are already apart.
    ///
    /// # Errors
    ///
    /// As for [`answer`](Self::answer).
    pub fn answer_tokens(&self, tokens: Tokens) -> Result<Answer> {
        if let Some(forms) = &self.form_parser {
            return Answer::of_form(self, forms, tokens.text(), Origin::Typed);
        }
        Answer::new(self, &Input::Cut(tokens.into()), Origin::Typed, &FileOffsets::default())
    }

    fn answer_at(&self, text: &str, origin: Origin<'_>, offsets: &FileOffsets) -> Result<Answer> {
        if let Some(forms) = &self.form_parser {
            return Answer::of_form(self, forms, text, origin);
        }
        let answer = Answer::new(self, &self.input(text)?, origin, offsets)?;
        if !answer.accepted
            && let Some(tokens) = self.recut(text)
        {
            return Answer::new(self, &Input::Cut(tokens.into()), origin, offsets);
        }
        Ok(answer)
    }

    /// The word that a text stands for.
    pub fn word<'a>(&self, text: &'a str, origin: Origin<'_>) -> &'a str {
        match origin {
            Origin::Typed | Origin::Line(_) => without_epsilon(text, &self.alphabet),
            Origin::File(_) => text,
        }
    }

    /// What the terminals are matched with, for each token of a text.
    pub(crate) fn names(&self, text: &str) -> Result<Vec<String>> {
        Ok(self.input(text)?.names(self).into_iter().map(str::to_owned).collect())
    }

    /// The token that the grammar sees.
    fn read_as<'a>(&'a self, token: &'a str) -> &'a str {
        self.unknown
            .as_deref()
            .filter(|_| self.alphabet.letter_of(token).is_none())
            .unwrap_or(token)
    }

    /// Only a word that is rejected is cut again, so that this costs an accepted one nothing.
    fn recut(&self, text: &str) -> Option<Tokens> {
        // With an unknown token, every piece is a token already.
        self.document.recut(text, &self.alphabet).filter(|_| self.unknown.is_none())
    }

    fn input<'a>(&'a self, text: &'a str) -> Result<Input<'a>> {
        match &self.scanner {
            Ok(Some(scanner)) => scanner.scan(text, &self.limits),
            Ok(None) => Ok(Input::Split(text)),
            Err(error) => Err(error.clone()),
        }
    }

    /// The tree that the order of alternatives chooses, if it does and the word has one.
    fn tree_by_order(&self, word: Option<&[TerminalId]>) -> Result<Option<Tree>> {
        match (self.descent.as_ref().map_err(Clone::clone)?, word) {
            (Some(descent), Some(word)) => Ok(descent.tree(word, &self.limits)?),
            _ => Ok(None),
        }
    }

    fn first_tree(&self, input: &Input<'_>) -> Result<ParseTree> {
        let tree = match self.tree_by_order(input.terminals(self).as_deref())? {
            Some(tree) => tree,
            None => {
                input.parse(self)?.map_err(|rejection| input.mistake(self, &rejection))?.tree()?
            }
        };
        Ok(ParseTree::new(self.document.shared_grammar(), input.tokens(self), tree))
    }
}

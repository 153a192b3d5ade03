//! Asking the parser everything that is wanted about one word.

use std::fmt;
use std::ops::Range;

use kasami_core::{FormItem, Limit, LimitExceeded, Tree};
use kasami_cyk::{BestTreeError, Count, Expected, Forest, FormParser, PushError, Rejection, Table};

use super::judge::Judge;
use super::run::Run;

/// What was found. Whatever was not asked for is absent.
#[derive(Debug, Default)]
pub(super) struct Answer<'a> {
    pub(super) text: &'a str,
    /// Empty unless something is drawn with them.
    pub(super) tokens: Vec<&'a str>,
    pub(super) is_accepted: bool,
    pub(super) mistake: Option<Mistake>,
    pub(super) count: Option<Count>,
    pub(super) tree: Option<Tree>,
    pub(super) trees: Vec<Tree>,
    pub(super) log_weights: Option<LogWeights>,
    pub(super) steps: Option<usize>,
    pub(super) derivation: Option<Vec<Vec<&'a str>>>,
    pub(super) table: Option<Table>,
    pub(super) run: Option<Run<'a>>,
    /// Absent too if no word begins with this one.
    pub(super) next: Option<Expected>,
}

/// A rejection, and its place in the text.
#[derive(Debug)]
pub(super) struct Mistake {
    pub(super) rejection: Rejection,
    /// The wrong token; empty at the end of the word.
    pub(super) place: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LogWeights {
    pub(super) best: f64,
    pub(super) total: f64,
}

/// Why one word has no answer. The others still get theirs.
#[derive(Debug)]
pub(super) enum Trouble {
    Limit(LimitExceeded),
    Invalid(String),
}

impl<'a> Answer<'a> {
    pub(super) fn new(judge: &'a Judge, text: &'a str) -> Result<Self, Trouble> {
        let mut answer = Self { text, ..Self::default() };
        if let Some(parser) = &judge.form_parser {
            answer.derive_form(judge, parser)?;
            return Ok(answer);
        }
        let asked = judge.questions;
        let tokens = || judge.grammar.split().tokens(text, &judge.alphabet);
        let shows_tree =
            asked.tree || asked.best || asked.trees.is_some() || asked.derivation.is_some();
        if shows_tree || asked.table || asked.next || asked.run {
            answer.tokens = tokens().map(|token| token.text).collect();
        }
        let verdict = if shows_tree || asked.count {
            judge.parser.parse(text)?.map(Some)
        } else {
            judge.parser.recognize(text)?.map(|()| None)
        };
        answer.is_accepted = verdict.is_ok();
        match verdict {
            Ok(None) => {}
            Ok(Some(forest)) => answer.read_forest(judge, &forest)?,
            Err(rejection) => {
                let token = tokens().nth(rejection.position());
                let place =
                    token.map_or(text.len()..text.len(), |it| it.offset..it.offset + it.text.len());
                answer.mistake = Some(Mistake { rejection, place });
                answer.count = asked.count.then(|| Count::Finite(0u8.into()));
            }
        }
        if asked.table {
            // Printed, each cell takes about this many bytes.
            judge.limits.check(
                Limit::Memory,
                32 * (answer.tokens.len() as u64).pow(2),
                "the table",
            )?;
            answer.table = Some(Table::new(&judge.grammar, text, &judge.limits)?);
        }
        if let Some(runner) = &judge.runner {
            answer.run = runner.run(&answer.tokens, answer.is_accepted, &judge.limits)?;
        }
        if asked.next {
            answer.next = next_after(judge, &answer.tokens)?;
        }
        Ok(answer)
    }

    fn read_forest(&mut self, judge: &'a Judge, forest: &Forest<'_>) -> Result<(), Trouble> {
        let asked = judge.questions;
        self.count = asked.count.then(|| forest.count()).transpose()?;
        if asked.best {
            let tree = forest.best_tree()?;
            let best = tree.log_weight(&judge.grammar);
            self.log_weights = Some(LogWeights { best, total: forest.log_total_weight()? });
            self.tree = Some(tree);
        } else if asked.tree || asked.derivation.is_some() {
            self.tree = Some(forest.tree()?);
        }
        if let Some((direction, tree)) = asked.derivation.zip(self.tree.as_ref()) {
            self.derivation = Some(self.spell(judge, tree.derivation(&judge.grammar, direction))?);
        }
        self.tree.take_if(|_| !asked.tree && !asked.best);

        let mut rules = 0;
        for tree in forest.trees().take(asked.trees.unwrap_or(0)) {
            let tree = tree?;
            rules += tree.rules().len() as u64;
            judge.limits.check(Limit::Memory, rules * PRINTED_BYTES, "printing the trees")?;
            self.trees.push(tree);
        }
        Ok(())
    }

    fn derive_form(&mut self, judge: &'a Judge, parser: &FormParser) -> Result<(), Trouble> {
        let (form, tokens): (Vec<_>, _) = parser.symbols(self.text).unzip();
        self.tokens = tokens;
        if let Some(derivation) = parser.derive(&form)? {
            self.is_accepted = true;
            self.steps = Some(derivation.steps());
            let forms = judge.questions.derivation.map(|direction| derivation.forms(direction));
            self.derivation = forms.map(|forms| self.spell(judge, forms)).transpose()?;
        }
        Ok(())
    }

    /// A derivation is quadratic in the word.
    fn spell(
        &self,
        judge: &'a Judge,
        forms: impl Iterator<Item = Vec<FormItem>>,
    ) -> Result<Vec<Vec<&'a str>>, LimitExceeded> {
        let name = |item| match item {
            FormItem::Nonterminal(nonterminal) => judge.grammar.name(nonterminal),
            FormItem::Token(position) => self.tokens[position],
        };
        let mut symbols = 0;
        let spell = |form: Vec<FormItem>| {
            symbols += form.len() as u64;
            judge.limits.check(
                Limit::Memory,
                symbols * PRINTED_BYTES,
                "printing the derivation",
            )?;
            Ok(form.into_iter().map(name).collect())
        };
        forms.map(spell).collect()
    }
}

/// About what one node of a tree, or one symbol of a form, takes to keep and to print.
pub(super) const PRINTED_BYTES: u64 = 64;

fn next_after(judge: &Judge, tokens: &[&str]) -> Result<Option<Expected>, LimitExceeded> {
    let mut prefix = judge.parser.prefix();
    match tokens.iter().try_for_each(|token| prefix.push(token)) {
        Ok(()) => Ok(Some(prefix.expected())),
        Err(PushError::Limit(exceeded)) => Err(exceeded),
        Err(_) => Ok(None),
    }
}

impl From<LimitExceeded> for Trouble {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl From<BestTreeError> for Trouble {
    fn from(error: BestTreeError) -> Self {
        match error {
            BestTreeError::Limit(exceeded) => Self::Limit(exceeded),
            other => Self::Invalid(other.to_string()),
        }
    }
}

impl fmt::Display for Trouble {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(exceeded) => exceeded.fmt(out),
            Self::Invalid(message) => out.write_str(message),
        }
    }
}

//! Asking the parser everything that is wanted about one word.

use std::sync::Arc;

use kasami_core::{FormItem, Grammar, Limit, ParseTree, Tokens, Tree};
use kasami_cyk::{Count, Forest, FormParser, PushError, Table};

use super::{Expected, Marginals, Mistake, Origin, Parser, Run};
use crate::Result;

/// About what one node of a tree, or one symbol of a form, takes to keep and to print.
pub(super) const PRINTED_BYTES: u64 = 64;

/// What was found about one word. Whatever was not [asked for](super::Questions) is absent.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the word is in the language.
    pub accepted: bool,
    /// The name of its file, if it is a whole one.
    pub file: Option<String>,
    /// Its tokens, if anything else here refers to them.
    pub tokens: Option<Arc<Tokens>>,
    /// Where it goes wrong.
    pub mistake: Option<Mistake>,
    /// The number of its trees.
    pub count: Option<Count>,
    /// Its first tree, or its best if that was asked for.
    pub tree: Option<ParseTree>,
    /// Its first trees.
    pub trees: Option<Vec<ParseTree>>,
    /// What its trees weigh.
    pub log_weights: Option<LogWeights>,
    /// Its heaviest trees, heaviest first.
    pub best_trees: Option<Vec<WeightedTree>>,
    /// How often each label is expected over each span.
    pub marginals: Option<Marginals>,
    /// The fewest steps that derive a form.
    pub steps: Option<usize>,
    /// The sentential forms from the start symbol to the word.
    pub derivation: Option<Vec<Vec<String>>>,
    /// The CYK table.
    pub table: Option<Table>,
    /// The run.
    pub run: Option<Run>,
    /// What can come next. It is `Some(None)` if no word begins with this one.
    pub next: Option<Option<Expected>>,
    pub(super) grammar: Option<Arc<Grammar>>,
}

/// Natural logarithms of the weights of a word's trees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LogWeights {
    /// Of the heaviest.
    pub best: f64,
    /// Of their sum.
    pub total: f64,
}

/// A tree and the natural logarithm of its weight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WeightedTree {
    /// The tree.
    pub tree: ParseTree,
    /// It never rises from one tree of a list to the next, not even by rounding.
    pub log_weight: f64,
}

impl Answer {
    /// `recut` has the tokens, unless they are those of the grammar's split.
    pub(super) fn new(
        parser: &Parser,
        text: &str,
        recut: Option<Tokens>,
        origin: Origin<'_>,
    ) -> Result<Self> {
        let asked = &parser.questions;
        let mut answer = Self::blank(origin);
        if let Some(form_parser) = &parser.form_parser {
            answer.derive_form(parser, form_parser, text)?;
            return Ok(answer);
        }
        let reads_trees = asked.tree
            || asked.best
            || asked.trees.is_some()
            || asked.derivation.is_some()
            || asked.k_best.is_some()
            || asked.marginals;
        if reads_trees || asked.table || asked.next || asked.run {
            answer.tokens = Some(Arc::new(recut.clone().unwrap_or_else(|| parser.cut(text))));
        }
        answer.trees = asked.trees.map(|_| Vec::new());
        answer.best_trees = asked.k_best.map(|_| Vec::new());
        answer.marginals = asked.marginals.then(|| Marginals::none(parser));
        let verdict = if let Some(tokens) = &recut {
            parser.engine.parse(tokens.iter().collect::<Vec<_>>())?.map(Some)
        } else if reads_trees || asked.count {
            parser.engine.parse(text)?.map(Some)
        } else {
            parser.engine.recognize(text)?.map(|()| None)
        };
        answer.accepted = verdict.is_ok();
        match verdict {
            Ok(None) => {}
            Ok(Some(forest)) => answer.read_forest(parser, &forest)?,
            Err(rejection) => {
                let mut tokens = parser.grammar().split().tokens(text, &parser.alphabet);
                let position = rejection.position();
                let bytes = match &recut {
                    Some(tokens) => {
                        (position < tokens.len()).then(|| tokens.bytes(position..position + 1))
                    }
                    None => tokens.nth(position).map(|token| token.bytes()),
                };
                let mut mistake = Mistake::new(parser, &rejection, text, bytes);
                if let Origin::Line(line) = origin {
                    mistake.line = line;
                }
                answer.mistake = Some(mistake);
                answer.count = asked.count.then(|| Count::Finite(0u8.into()));
            }
        }
        if let Some(tokens) = answer.tokens.clone() {
            answer.follow_tokens(parser, &tokens)?;
        }
        Ok(answer)
    }

    fn blank(origin: Origin<'_>) -> Self {
        Self {
            accepted: false,
            file: if let Origin::File(name) = origin { Some(name.to_owned()) } else { None },
            tokens: None,
            mistake: None,
            count: None,
            tree: None,
            trees: None,
            log_weights: None,
            best_trees: None,
            marginals: None,
            steps: None,
            derivation: None,
            table: None,
            run: None,
            next: None,
            grammar: None,
        }
    }

    fn read_forest(&mut self, parser: &Parser, forest: &Forest<'_>) -> Result<()> {
        let (asked, grammar) = (&parser.questions, parser.grammar());
        if asked.count {
            self.count = Some(forest.count()?);
        }
        let Some(tokens) = self.tokens.clone() else { return Ok(()) };
        let joined =
            |tree: Tree| ParseTree::new(parser.document.shared_grammar(), tokens.clone(), tree);
        let mut tree = None;
        if asked.best {
            let (best, total) = forest.best_tree_and_log_total()?;
            self.log_weights = Some(LogWeights { best: best.log_weight(grammar), total });
            tree = Some(best);
        } else if asked.tree || asked.derivation.is_some() {
            tree = Some(forest.tree()?);
        }
        if let (Some(direction), Some(tree)) = (asked.derivation, &tree) {
            let forms = tree.derivation(grammar, direction);
            self.derivation = Some(spell(parser, &tokens, forms)?);
        }
        if asked.tree || asked.best {
            self.tree = tree.map(joined);
        }
        let mut rules = 0;
        let mut afford = |tree: &Tree| {
            rules += tree.rules().len() as u64;
            parser.limits().check(Limit::Memory, rules * PRINTED_BYTES, "printing the trees")
        };
        if let (Some(most), Some(trees)) = (asked.trees, &mut self.trees) {
            for tree in forest.trees().take(most) {
                let tree = tree?;
                afford(&tree)?;
                trees.push(joined(tree));
            }
        }
        if let (Some(most), Some(trees)) = (asked.k_best, &mut self.best_trees) {
            let mut log_weight = f64::INFINITY;
            for tree in forest.best_trees().take(most) {
                let tree = tree?;
                afford(&tree)?;
                log_weight = log_weight.min(tree.log_weight(grammar));
                trees.push(WeightedTree { tree: joined(tree), log_weight });
            }
        }
        if asked.marginals {
            self.marginals = Some(Marginals::new(parser, forest)?);
        }
        Ok(())
    }

    /// The questions that a rejected word has answers to as well.
    fn follow_tokens(&mut self, parser: &Parser, tokens: &Tokens) -> Result<()> {
        let (asked, limits) = (&parser.questions, parser.limits());
        if asked.table {
            // Printed, each cell takes about this many bytes.
            limits.check(Limit::Memory, 32 * (tokens.len() as u64).pow(2), "the table")?;
            let word: Vec<&str> = tokens.iter().map(|token| parser.read_as(token)).collect();
            self.table = Some(Table::new(parser.grammar(), word, limits)?);
            self.grammar = Some(parser.document.shared_grammar());
        }
        if let Some(runner) = &parser.runner {
            let tokens: Vec<&str> = tokens.iter().collect();
            self.run = Some(runner.run(&tokens, self.accepted, limits)?);
        }
        if asked.next {
            let mut prefix = parser.engine.prefix();
            self.next = Some(match tokens.iter().try_for_each(|token| prefix.push(token)) {
                Ok(()) => Some(Expected::new(parser, prefix.expected())),
                Err(PushError::Limit(exceeded)) => return Err(exceeded.into()),
                Err(_) => None,
            });
        }
        Ok(())
    }

    fn derive_form(&mut self, parser: &Parser, forms: &FormParser, text: &str) -> Result<()> {
        let (form, tokens): (Vec<_>, Vec<&str>) = forms.symbols(text).unzip();
        let Some(derivation) = forms.derive(&form)? else { return Ok(()) };
        self.accepted = true;
        self.steps = Some(derivation.steps());
        if let Some(direction) = parser.questions.derivation {
            let tokens = Tokens::join(tokens, parser.grammar().split());
            self.derivation = Some(spell(parser, &tokens, derivation.forms(direction))?);
        }
        Ok(())
    }
}

/// A derivation is quadratic in the word.
fn spell(
    parser: &Parser,
    tokens: &Tokens,
    forms: impl Iterator<Item = Vec<FormItem>>,
) -> Result<Vec<Vec<String>>> {
    let name = |item| match item {
        FormItem::Nonterminal(nonterminal) => parser.grammar().label(nonterminal).to_owned(),
        FormItem::Token(position) => tokens.get(position).to_owned(),
    };
    let (mut spelled, mut symbols) = (Vec::new(), 0);
    for form in forms {
        symbols += form.len() as u64;
        parser.limits().check(Limit::Memory, symbols * PRINTED_BYTES, "printing the derivation")?;
        spelled.push(form.into_iter().map(name).collect());
    }
    Ok(spelled)
}

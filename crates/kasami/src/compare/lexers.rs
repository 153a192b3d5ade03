//! Comparing two grammars that both have a lexer, as languages of texts.
//!
//! The rules are compared as languages of tokens, and the lexers as automata. Either may suggest a
//! text, which counts only once one parser accepts it and the other does not.

use std::collections::{HashMap, HashSet};

use kasami_core::analysis::ShortestWords;
use kasami_core::{Effect, Grammar, GrammarBuilder, Limits, Symbol, Terminal, Tokens};
use kasami_language::{Method, Side};
use kasami_lr::Plain;
use serde::Serialize;

use super::{Comparison, Verdict, unranked};
use crate::spelling::quoted_text;
use crate::{Document, Grounds, Parser, Result, TextWriter};

/// No longer word is built around a token.
const MOST_TOKENS: usize = 1_000;
const NOT_COMPARED: &str = "the lexers were not compared: tokens are matched by their names";

/// What is known of two grammars' lexers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Lexers {
    /// They cut every text alike.
    Same,
    /// Some text has other tokens in one than in the other.
    Different,
    /// They were compared, and neither was shown.
    Undecided,
    /// Tokens were only matched by their names.
    NotCompared,
}

impl Comparison {
    /// Whether the verdict rests on trying texts, as the search of the rules says nothing about them.
    pub fn rests_on_texts(&self) -> bool {
        matches!(self.lexers, Some(Lexers::Different | Lexers::Undecided))
            && self.grounds.method == Method::Sampling
            && self.grounds.checked_length == Some(0)
    }

    /// What is known of the lexers in a sentence, if either grammar has one.
    pub fn about_lexers(&self) -> Option<String> {
        let outcome = match (self.lexers?, &self.lexers_differ_on) {
            (_, Some(text)) => &format!("and differ on {}", quoted_text(text)),
            (Lexers::Same, _) if self.witness.is_some() && self.text.is_none() => {
                "and are the same, but no text was found for these tokens"
            }
            (Lexers::Same, _) => "and cut every text alike",
            (Lexers::Undecided, _) => "without a proof either way",
            _ => return Some(NOT_COMPARED.to_owned()),
        };
        Some(format!("the lexers were compared too, {outcome}"))
    }
}

struct Party {
    document: Document,
    writer: TextWriter,
    parser: Parser,
    side: Side,
}

/// `rules` compares the languages of tokens. A witness is looked for on the given sides.
pub(crate) fn compare(
    [first, second]: [&Document; 2],
    sides: &[Side],
    limits: &Limits,
    rules: impl FnOnce([&Grammar; 2]) -> Result<Comparison>,
) -> Result<Comparison> {
    if first.grammar().lexer().is_none() || second.grammar().lexer().is_none() {
        let lexers = not_compared([first, second]);
        return Ok(Comparison { lexers, ..rules([first.grammar(), second.grammar()])? });
    }
    let mut first = Party::new(first, Side::First, limits)?;
    let second = Party::new(second, Side::Second, limits)?.named_like(&mut first, limits)?;
    let mut parties = [first, second];
    let found = rules([parties[0].document.grammar(), parties[1].document.grammar()])?;
    let (lexers, suspects) =
        match parties[0].writer.lexer().compare(parties[1].writer.lexer(), limits) {
            _ if parties[0].document.grammar().lexer() == parties[1].document.grammar().lexer() => {
                (Lexers::Same, Vec::new())
            }
            Ok(kasami_lexer::Comparison::Same) => (Lexers::Same, Vec::new()),
            Ok(kasami_lexer::Comparison::Different(texts)) => (Lexers::Different, texts),
            Err(exceeded) if exceeded.is_cancelled() => return Err(exceeded.into()),
            _ => (Lexers::Undecided, Vec::new()),
        };
    let mut found =
        Comparison { lexers: Some(lexers), lexers_differ_on: suspects.first().cloned(), ..found };

    if let Some(word) = &found.witness {
        let own = usize::from(found.side == Some(Side::Second));
        match parties[own].writer.write(word)? {
            Some(tokens) if !parties[1 - own].parser.accepts(tokens.text())? => {
                return Ok(found.shown_as(&tokens));
            }
            None if lexers == Lexers::Same => return Ok(found),
            _ => {}
        }
    }
    if lexers == Lexers::Same {
        return Ok(found);
    }
    let unproved = Grounds {
        checked_length: Some(0),
        method: Method::Sampling,
        proved: false,
        shortest: None,
        limit: None,
    };
    let mut texts = Vec::new();
    for party in &mut parties {
        texts.extend(party.texts_around(&suspects, limits)?);
    }
    texts.sort_by_key(String::len);
    for text in texts {
        let accepts = [parties[0].parser.accepts(&text)?, parties[1].parser.accepts(&text)?];
        let own = &parties[usize::from(accepts[1])];
        if accepts[0] != accepts[1] && sides.contains(&own.side) {
            (found.verdict, found.side) = (Verdict::Different, Some(own.side));
            found.grounds = Grounds { shortest: Some(false), ..unproved };
            let places = own.writer.lexer().cut(&text, limits)?.places;
            return Ok(found.shown_as(&Tokens::at(&text, places)));
        }
    }
    let grounds = if found.witness.is_some() || found.grounds.proved {
        unproved
    } else {
        found.grounds.clone()
    };
    Ok(Comparison { verdict: Verdict::Agree, grounds, witness: None, side: None, ..found })
}

pub(super) fn not_compared(documents: [&Document; 2]) -> Option<Lexers> {
    documents.iter().any(|each| each.grammar().lexer().is_some()).then_some(Lexers::NotCompared)
}

impl Comparison {
    fn shown_as(self, tokens: &Tokens) -> Self {
        let witness = Some(tokens.iter().map(str::to_owned).collect());
        Self { witness, text: Some(tokens.text().to_owned()), ..self }
    }
}

impl Party {
    fn new(document: &Document, side: Side, limits: &Limits) -> Result<Self> {
        let parser = Parser::within(document, *limits);
        let document =
            document.with_grammar(unranked(document.grammar()).into_owned()).writable(limits)?;
        let writer = TextWriter::new(&document, limits)?.expect("it has a lexer");
        Ok(Self { parser, document, writer, side })
    }

    /// A token that the other lacks takes the name of one that only the other has, if both have the
    /// same plainest text. An edit may have renamed it, or written `'+'` for `PLUS`.
    fn named_like(mut self, other: &mut Self, limits: &Limits) -> Result<Self> {
        let (own, theirs) = (self.tokens(), other.tokens());
        let mut by_text = HashMap::new();
        for name in theirs.iter().filter(|&name| self.writer.lexer().token(name).is_none()) {
            if let Some(text) = other.writer.example(name)? {
                by_text.entry(text).or_insert(name);
            }
        }
        let mut names = HashMap::new();
        for name in own.iter().filter(|&name| other.writer.lexer().token(name).is_none()) {
            if let Some(new) = self.writer.example(name)?.and_then(|text| by_text.remove(&text)) {
                names.insert(&**name, &**new);
            }
        }
        if names.is_empty() {
            return Ok(self);
        }
        let renamed = renamed(&*Plain::rules_for(self.document.grammar(), limits)?, &names);
        let document = self.document.with_grammar(renamed);
        let writer = TextWriter::new(&document, limits)?.expect("it has a lexer");
        Ok(Self { document, writer, ..self })
    }

    fn tokens(&self) -> Vec<String> {
        let lexer = self.writer.lexer();
        lexer.tokens().map(|token| lexer.name(token).to_owned()).collect()
    }

    /// Short texts of the language, with each suspect in place of its first token or beside a token.
    fn texts_around(&mut self, suspects: &[String], limits: &Limits) -> Result<Vec<String>> {
        let grammar = &*Plain::rules_for(self.document.grammar(), limits)?;
        let shortest = ShortestWords::new(grammar);
        let spell = |symbols: &[Symbol]| -> Vec<String> {
            let word = shortest.word(symbols).take(MOST_TOKENS);
            word.map(|id| grammar.terminal(id).to_string()).collect()
        };
        let (mut texts, mut seen) = (Vec::new(), HashSet::new());
        for suspect in suspects {
            let lexer = self.writer.lexer();
            let first = lexer
                .cut(suspect, limits)?
                .tokens
                .first()
                .map(|&token| lexer.name(token).to_owned());
            let around = first.as_ref().and_then(|name| shortest.around(grammar.token(name)?));
            let (word, at) = match (around, first) {
                (Some((before, after)), Some(name)) => {
                    let before = spell(&before);
                    let at = before.len();
                    ([before, vec![name], spell(&after)].concat(), at)
                }
                _ => (spell(&[grammar.start().into()]), 0),
            };
            let Some(tokens) = self.writer.write(&word)? else { continue };
            let token = tokens.bytes(at..tokens.len().min(at + 1));
            let end = tokens.text().len();
            for place in [token.clone(), token.start..token.start, token.end..token.end, end..end] {
                let mut text = tokens.text().to_owned();
                text.replace_range(place, suspect);
                if seen.insert(text.clone()) {
                    texts.push(text);
                }
            }
        }
        Ok(texts)
    }
}

/// Plain rules and their lexer, with other names for some tokens.
fn renamed(grammar: &Grammar, names: &HashMap<&str, &str>) -> Grammar {
    let mut lexer = grammar.lexer().cloned().unwrap_or_default();
    let literals = lexer.literals.extract_if(.., |literal| names.contains_key(&**literal));
    let rules = literals.map(|literal| {
        let pattern = kasami_lexer::pattern::of_text(&literal);
        kasami_core::LexerRule::new("", Some(pattern), Effect::Token(literal))
    });
    let rules: Vec<_> = rules.collect();
    lexer.rules.splice(..0, rules);
    for rule in &mut lexer.rules {
        if let Some(&new) = rule.token().and_then(|name| names.get(name)) {
            rule.effect = Effect::Token(new.to_owned());
        }
    }
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    builder.set_lexer(lexer);
    for rule in grammar.rules() {
        let mut rhs = rule.rhs().to_vec();
        for symbol in &mut rhs {
            if let Some(Terminal::Token(name)) = symbol.as_terminal().map(|id| grammar.terminal(id))
                && let Some(new) = names.get(&**name)
            {
                *symbol = builder.token(new).into();
            }
        }
        builder.rule(rule.lhs(), rhs);
    }
    builder.build(grammar.start())
}

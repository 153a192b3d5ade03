//! Shorthand means what it says: each word has as many trees as the expression has matches.

use kasami_core::Grammar;
use kasami_syntax::{Notation, read};
use kasami_testkit::{Forest, all_words, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{options, reading};

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Text(&'static str),
    Sequence(Vec<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
}

pub(crate) fn pattern() -> impl Strategy<Value = Pattern> {
    select(&["a", "b", "ab"][..]).prop_map(Pattern::Text).prop_recursive(4, 12, 3, |inner| {
        let repeat = (inner.clone(), 0..3usize, prop::option::of(0..4usize));
        prop_oneof![
            1 => vec(inner.clone(), 2..4).prop_map(Pattern::Sequence),
            1 => (inner.clone(), inner).prop_map(|(one, other)| Pattern::Either(one.into(), other.into())),
            2 => repeat.prop_map(|(body, min, more)| Pattern::Repeat(body.into(), min, more.map(|more| min + more))),
        ]
    })
}

impl Pattern {
    pub(crate) fn grammar(&self, notation: Notation) -> (Grammar, bool) {
        let definer = if notation == Notation::Abnf { "=" } else { "::=" };
        let text = format!("root {definer} {}", self.spell(notation == Notation::Abnf));
        let reading = read(&text, &options(notation)).unwrap();
        (reading.grammar, !reading.diagnostics.is_empty())
    }

    fn spell(&self, is_abnf: bool) -> String {
        let spell = |part: &Self| part.spell(is_abnf);
        match self {
            Self::Text(text) => format!("{}\"{text}\"", if is_abnf { "%s" } else { "" }),
            Self::Sequence(parts) => parts.iter().map(spell).collect::<Vec<_>>().join(" "),
            Self::Either(one, other) => {
                format!("({} {} {})", spell(one), if is_abnf { '/' } else { '|' }, spell(other))
            }
            Self::Repeat(body, min, max) => {
                let (body, max) = (spell(body), max.map(|max| max.to_string()).unwrap_or_default());
                if is_abnf {
                    format!("{min}*{max}({body})")
                } else {
                    format!("({body}){{{min},{max}}}")
                }
            }
        }
    }

    /// Whether some repeated part matches ε, which makes the expression itself ambiguous.
    fn repeats_nothing(&self) -> bool {
        match self {
            Self::Text(_) => false,
            Self::Sequence(parts) => parts.iter().any(Self::repeats_nothing),
            Self::Either(one, other) => one.repeats_nothing() || other.repeats_nothing(),
            Self::Repeat(body, ..) => body.repeats_nothing() || body.matches("") > 0,
        }
    }

    /// In how many ways it matches, counting no more repetitions than could matter.
    fn matches(&self, text: &str) -> u64 {
        fn in_a_row(parts: &[&Pattern], text: &str) -> u64 {
            let Some((first, rest)) = parts.split_first() else { return text.is_empty().into() };
            let ways = (0..=text.len())
                .map(|cut| (first.matches(&text[..cut]), cut))
                .filter(|&(ways, _)| ways > 0);
            ways.fold(0, |sum: u64, (ways, cut)| {
                sum.saturating_add(ways.saturating_mul(in_a_row(rest, &text[cut..])))
            })
        }
        match self {
            Self::Text(own) => (*own == text).into(),
            Self::Sequence(parts) => in_a_row(&parts.iter().collect::<Vec<_>>(), text),
            Self::Either(one, other) => one.matches(text).saturating_add(other.matches(text)),
            &Self::Repeat(ref body, min, max) => {
                (min..=max.unwrap_or(usize::MAX).min(text.len().max(min)))
                    .map(|times| in_a_row(&vec![&**body; times], text))
                    .fold(0, u64::saturating_add)
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn trees_are_matches(pattern in pattern(), notation in select(&[Notation::Abnf, Notation::Gbnf][..])) {
        let (grammar, has_merged_rules) = pattern.grammar(notation);
        for word in all_words("ab", 4) {
            let (forest, matches) = (Forest::new(&grammar, &word), pattern.matches(&word.concat()));
            prop_assert_eq!(forest.accepts(), matches > 0, "{:?}", word);
            if !has_merged_rules && !pattern.repeats_nothing() {
                prop_assert_eq!(forest.count(), Some(matches.into()), "{:?}", word);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_difference_keeps_the_words_and_trees_that_are_left(whole in pattern(), except in pattern()) {
        let (whole_text, except_text) = (whole.spell(false), except.spell(false));
        let text = format!("a ::= (b - ({except_text}))\nb ::= {whole_text}");
        let grammar = read(&text, &options(Notation::W3cEbnf)).unwrap().grammar;
        let (alone, _) = whole.grammar(Notation::Gbnf);
        for word in all_words("ab", 4) {
            let is_left = whole.matches(&word.concat()) > 0 && except.matches(&word.concat()) == 0;
            let forest = Forest::new(&grammar, &word);
            prop_assert_eq!(forest.accepts(), is_left, "{:?} in {}", word, text);
            if is_left {
                prop_assert_eq!(forest.count(), Forest::new(&alone, &word).count(), "{}", text);
            }
        }
    }
}

#[test]
fn size_is_linear_in_the_counts_and_helpers_are_hidden() {
    let grammar = reading("a = 100*200(100*200(100\"long text\"))").grammar;
    assert!(grammar.size().symbols < 1200, "{:?}", grammar.size());
    assert_eq!(grammar.nonterminals().filter(|&id| !grammar.is_hidden(id)).count(), 1);
}

#[test]
fn an_empty_copy_counts_however_it_is_repeated() {
    let trees = |repeat: &str| {
        let text = format!("root ::= (\"a\" | \"\"){repeat}");
        Forest::new(&reading(&text).grammar, &[]).count()
    };
    assert_eq!([trees("*"), trees("+"), trees("{2,}")], [None, None, None]);
    assert_eq!([trees("?"), trees("{0,2}")], [Some(2u8.into()), Some(3u8.into())]);
}

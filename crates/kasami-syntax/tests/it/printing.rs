//! Whatever is printed reads back.

use kasami_core::{CharClass, Grammar, GrammarBuilder, Split, Symbol, Terminal, Weight};
use kasami_syntax::{Printer, Style};
use kasami_testkit::{arbitrary_grammar, arbitrary_weighted_grammar, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::reading;

const PIECES: &[&str] = &[
    "S", "A", "a", "e", "1", "0", ".", "_", "'", "\"", "`", "\\", " ", "\n", "\r", "\0", "|", "#",
    ";", "[", "]", "->", "::=", "ε", "eps", "%", "%start", "$", "₁", "’", "“", "<", ">", "-", "/",
    "n", "\u{a0}", "\u{feff}", "Rules:", "=", "é", "^", "{", "}",
];

fn hostile_text() -> impl Strategy<Value = String> {
    vec(select(PIECES), 0..4).prop_map(|pieces| pieces.concat())
}

/// Grammars whose names and terminals are made of what means something to some reader.
pub(crate) fn hostile_grammar() -> impl Strategy<Value = Grammar> {
    let class = (hostile_text(), any::<bool>()).prop_filter_map("empty", |(members, negate)| {
        let class = CharClass::new(members.chars().map(|member| member..=member))?;
        Some(Terminal::from(if negate { class.complement()? } else { class }))
    });
    let terminal =
        prop_oneof![3 => hostile_text().prop_map(|token| Terminal::from(&*token)), 1 => class];
    let rule = (0..3usize, vec(0..6usize, 0..4), select(&[0.0, 1.0, 0.1, 12.0, 1e-9, 1e300][..]));
    let split = select(&[None, None, Some(Split::Chars), Some(Split::Words)][..]);
    (vec(hostile_text(), 3), vec(terminal, 3), vec(rule, 0..5), split, any::<[bool; 2]>()).prop_map(
        |(names, terminals, rules, split, [is_weighted, hides])| {
            let mut builder = GrammarBuilder::new();
            let names: Vec<_> = names.iter().map(|name| builder.nonterminal(name)).collect();
            let mut symbols: Vec<Symbol> = names.iter().map(|&name| name.into()).collect();
            symbols.extend(terminals.into_iter().map(|it| Symbol::from(builder.terminal(it))));
            for (lhs, rhs, weight) in rules {
                let weight = Weight::new(weight).filter(|_| is_weighted);
                builder.rule(names[lhs], rhs.into_iter().map(|at| symbols[at])).weight(weight);
            }
            split.into_iter().for_each(|split| builder.set_split(split));
            if hides {
                builder.hide(names[1]);
            }
            builder.build(names[0])
        },
    )
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn printing_then_reading_is_the_identity(
        grammar in prop_oneof![4 => hostile_grammar(), 1 => arbitrary_grammar(), 1 => arbitrary_weighted_grammar()],
    ) {
        for &style in Style::ALL {
            let text = Printer::new(&grammar, style).to_string();
            prop_assert_eq!(&reading(&text).grammar, &grammar, "{}", text);
        }
    }
}

#[test]
fn text_keeps_its_style_when_that_is_safe() {
    for text in [
        "S_0 -> T_aA_1 | ε\nA_1 -> S_0T_b | 0A_11\nT_a -> a\nT_b -> b\n",
        "S -> aS [0.25] | ε [0.75]\n",
        "Expr -> Expr + id | id\n",
        "%split chars\nS -> 'a' [0-9] | $'\\n'\n",
        "%start S\n",
    ] {
        let reading = reading(text);
        assert_eq!(Printer::new(&reading.grammar, reading.style.unwrap()).to_string(), text);
    }
}

#[test]
fn packed_symbols_that_would_merge_are_quoted() {
    let grammar = reading("A_1 -> A_1 '0' | A_10\nA_10 -> 'a'").grammar;
    assert_eq!(Printer::new(&grammar, Style::Packed).style(), Style::Quoted);
}

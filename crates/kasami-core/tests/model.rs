//! Building grammars, classes, alphabets, tokens and trees.

use kasami_core::id::Id;
use kasami_core::{
    Alphabet, CharClass, Direction, FormItem, Grammar, GrammarBuilder, RuleId, Split, Terminal,
    Tree,
};
use kasami_testkit::{grammar, seeded};
use proptest::collection::vec;
use proptest::prelude::*;

fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules().map(|rule| format!("{rule:?}")).collect()
}

#[test]
fn a_repeated_rule_is_merged_and_its_weights_add() {
    assert_eq!(rules(&grammar("S -> a @0.25 | b | a @0.5")), ["S -> 'a' [0.75]", "S -> 'b' [1]"]);
    assert_eq!(rules(&grammar("S -> a | a")), ["S -> 'a'"]);
}

#[test]
fn a_fresh_name_avoids_tokens_and_names_that_come_later() {
    let mut builder = GrammarBuilder::new();
    let fresh = [builder.fresh_nonterminal("A"), builder.fresh_nonterminal("A")];
    let start = builder.nonterminal("A");
    builder.nonterminal("A_1");
    builder.token("A_3");
    let grammar = builder.build(start);
    assert_eq!(fresh.map(|id| grammar.name(id)), ["A_2", "A_4"]);
}

#[test]
fn splitting_by_characters_spells_out_long_tokens() {
    let mut builder = GrammarBuilder::new();
    let s = builder.nonterminal("S");
    let [no, n, o, empty] = ["no", "n", "o", ""].map(|token| builder.token(token).into());
    builder.rule(s, [no, empty]);
    builder.rule(s, [n, o]);
    assert_eq!(rules(&builder.clone().build(s)), ["S -> 'no'", "S -> 'n' 'o'"]);

    builder.set_split(Split::Chars);
    let (grammar, repeats) = builder.build_noting_repeats(s);
    assert_eq!((rules(&grammar), repeats.len()), (vec!["S -> 'n' 'o'".to_owned()], 1));
}

#[test]
fn equality_goes_by_names() {
    assert_eq!(grammar("S -> A | b; A -> a"), grammar("S -> A; A -> a; S -> b"));
    assert_ne!(grammar("S -> A | b; A -> a"), grammar("S -> b | A; A -> a"));
    assert_ne!(grammar("S -> a"), grammar("S -> a; A -> a"));
}

#[test]
fn loose_characters_skip_only_the_white_space_that_no_terminal_matches() {
    let alphabet = Alphabet::new(&[Terminal::from("é"), Terminal::from("\t")]);
    let cut = |split: Split| -> Vec<_> {
        split.tokens(" éé\tx", &alphabet).map(|token| (token.offset, token.text)).collect()
    };
    assert_eq!(cut(Split::Words), [(1, "éé"), (6, "x")]);
    assert_eq!(cut(Split::LooseChars), [(1, "é"), (3, "é"), (5, "\t"), (6, "x")]);
    assert_eq!(cut(Split::Chars).len(), 5);
}

#[test]
fn classes_step_over_the_surrogates() {
    let low = CharClass::new(['\0'..='\u{d7ff}']).unwrap();
    let high = low.complement().unwrap();
    assert_eq!(high.first(), '\u{e000}');
    let all = CharClass::new(low.ranges().chain(high.ranges())).unwrap();
    assert_eq!((all.ranges().count(), all.count(), all.complement()), (1, 0x11_0000 - 0x800, None));
    assert_eq!(all.difference(&'"'.into()).unwrap().to_string(), "[^\"]");
}

#[test]
fn derivations_leave_hidden_nonterminals_out() {
    let plain = grammar("S -> AH; A -> a; H -> bA");
    let mut builder = GrammarBuilder::with_symbols_of(&plain);
    plain.rules().for_each(|rule| builder.keep(rule));
    builder.hide(plain.nonterminal("H").unwrap());
    let hidden = builder.build(plain.start());

    let tree = Tree::from_leftmost([0, 1, 2, 1].map(RuleId::from_index).to_vec());
    let forms = |grammar: &Grammar, direction| {
        let show = |item: FormItem| match item {
            FormItem::Nonterminal(id) => grammar.name(id).to_owned(),
            FormItem::Token(position) => "aba"[position..=position].to_owned(),
        };
        let forms = tree.derivation(grammar, direction);
        forms.map(|form| form.into_iter().map(show).collect()).collect::<Vec<String>>().join(" ")
    };
    assert_eq!(forms(&plain, Direction::Leftmost), "S AH aH abA aba");
    assert_eq!(forms(&plain, Direction::Rightmost), "S AH AbA Aba aba");
    assert_eq!(forms(&hidden, Direction::Leftmost), "S AbA abA aba");
}

fn class() -> impl Strategy<Value = CharClass> {
    let letter = || proptest::char::range('a', 'h');
    vec((letter(), letter()), 1..4).prop_map(|ends| {
        CharClass::new(ends.into_iter().map(|(a, b)| a.min(b)..=a.max(b))).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn class_difference_is_set_difference(a in class(), b in class()) {
        let expected = a.ranges().flatten().filter(|&c| !b.contains(c));
        prop_assert_eq!(a.difference(&b), CharClass::new(expected.map(|c| c..=c)));
    }

    #[test]
    fn tokens_share_a_letter_when_no_terminal_tells_them_apart(classes in vec(class(), 0..5)) {
        let terminals: Vec<Terminal> = classes.into_iter().map(Terminal::from).collect();
        let alphabet = Alphabet::new(&terminals);
        let tokens: Vec<String> = ('`'..='i').map(String::from).collect();
        let matching = |token| terminals.iter().map(|t| t.matches(token)).collect::<Vec<_>>();
        for a in &tokens {
            for b in &tokens {
                let share = alphabet.letter_of(a) == alphabet.letter_of(b);
                prop_assert_eq!(share, matching(a) == matching(b));
            }
            for terminal in &terminals {
                let letters = alphabet.letters_in(terminal);
                let is_listed = alphabet.letter_of(a).is_some_and(|letter| letters.contains(&letter));
                prop_assert_eq!(is_listed, terminal.matches(a));
            }
        }
    }
}

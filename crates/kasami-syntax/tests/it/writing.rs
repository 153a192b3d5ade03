//! Writing other notations.

use kasami_core::{Grammar, Split};
use kasami_syntax::{Notation, Target, WriteError, read, write};
use kasami_testkit::{arbitrary_grammar, language, seeded};
use proptest::prelude::*;

use crate::printing::hostile_grammar;
use crate::repetition::pattern;
use crate::support::{options, reading};

#[track_caller]
fn written(text: &str, target: Target) -> String {
    write(&reading(text).grammar, target).unwrap().text
}

fn has_small_classes(grammar: &Grammar) -> bool {
    grammar
        .used_terminals()
        .filter_map(|id| grammar.terminal(id).as_class())
        .all(|class| class.count() < 10)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn what_is_written_reads_back_with_the_same_language(
        grammar in prop_oneof![
            2 => hostile_grammar(),
            1 => arbitrary_grammar(),
            1 => pattern().prop_map(|pattern| pattern.grammar(Notation::Gbnf).0),
        ],
    ) {
        let grammar = grammar.without_unused_symbols();
        let pairs = [(Target::Nltk, Notation::Native), (Target::Abnf, Notation::Abnf), (Target::Gbnf, Notation::Gbnf), (Target::Bnf, Notation::Bnf)];
        for (target, notation) in pairs {
            let text = match write(&grammar, target) {
                Ok(written) => written.text,
                Err(refusal) => {
                    prop_assert!(target != Target::Abnf || matches!(refusal, WriteError::Weighted(_)));
                    continue;
                }
            };
            let mut options = options(notation);
            options.split = Some(grammar.split());
            options.style = Some(kasami_syntax::Style::Quoted);
            let back = read(&text, &options).map_err(|error| TestCaseError::fail(format!("{error} in {text}")))?;
            let adds_spaces = target == Target::Gbnf && grammar.split() == Split::Words;
            if has_small_classes(&grammar) && !adds_spaces {
                prop_assert_eq!(language(&back.grammar, 4), language(&grammar, 4), "{}", text);
            }
        }
    }
}

#[test]
fn shorthand_comes_back() {
    let abnf =
        "a = 1*DIGIT *(\",\" [a / \"nil\"]) 2*4(%s\"x\" a) 3a *5(a / %x00-1F) 1*(\"<\" a) CRLF\n";
    assert_eq!(written(abnf, Target::Abnf), abnf);
    let gbnf = "root ::= \"null\"? (\"a\" | [^\"\\\\])* [0-9]{2,} (\"-\" root){0,3}\n";
    assert_eq!(written(gbnf, Target::Gbnf), gbnf);
}

#[test]
fn gbnf_keeps_clear_of_the_bounds_of_llama_cpp() {
    let expected = "root ::= \"x\"{1000} \"x\"{500} root-1\nroot-1 ::= \"x\"{0,999} | \"x\"{1000} \"x\"{0,30}\n";
    assert_eq!(written("root ::= \"x\"{1500,2530}", Target::Gbnf), expected);
}

#[test]
fn gbnf_refuses_what_llama_cpp_would() {
    let refusal = |text| write(&reading(text).grammar, Target::Gbnf).unwrap_err();
    assert_eq!(refusal("S -> ASa | b\nA -> ε"), WriteError::LeftRecursive("S".into()));
    assert!(matches!(refusal("root ::= (\"a\"?)*"), WriteError::LeftRecursive(_)));
    assert_eq!(refusal("S -> a | B"), WriteError::Undefined("B".into()));
    assert_eq!(refusal("S -> 'a' [1.0]"), WriteError::Weighted(Target::Gbnf));
    assert!(matches!(refusal("S -> aS"), WriteError::Inexpressible(_)));
}

#[test]
fn names_are_kept_apart() {
    assert_eq!(written("S -> 'a' A_1 `A₁`", Target::Nltk), "S -> 'a' A_1 A\n");
    assert_eq!(written("S -> 'a' `$eps`", Target::Nltk), "S -> 'a' eps_1\n");
    let text = "S -> s digit root S'\ns -> 'a'\ndigit -> 'b'\nroot -> 'c'\nS' -> 'd'";
    assert!(written(text, Target::Abnf).starts_with("S = s-1 digit-1 root S-prime\n"));
    assert!(
        written(text, Target::Gbnf).starts_with("root ::= S\nS ::= s-1 digit root-1 S-prime\n")
    );
}

#[test]
fn tokens_stay_apart_in_gbnf() {
    assert_eq!(
        written("root -> 'the' 'dog' | [0-9]", Target::Gbnf),
        "root ::= \"the dog \" | ([0-9] \" \")\n"
    );
}

#[test]
fn nltk_gets_only_what_it_can_read() {
    assert_eq!(
        written("S -> [a-b] S | ε | \"'\"", Target::Nltk),
        "S -> class S |  | \"'\"\nclass -> 'a' | 'b'\n"
    );
    assert_eq!(written("S -> 'a' [1e-7] | ε [1.0]", Target::Nltk), "S -> 'a' [0.0000001] | [1]\n");
    for text in ["S -> 'a' [0.5]", "S -> 'a' [^a]", "S -> 'a' [\\n]"] {
        assert!(matches!(
            write(&reading(text).grammar, Target::Nltk),
            Err(WriteError::Inexpressible(_))
        ));
    }
}

#[test]
fn latex_escapes_its_special_characters() {
    let expected = r"\begin{align*}
  S_{0}' &\to \texttt{\{}\,\textit{my\_list}\,\texttt{\textbackslash{}} \mid \varepsilon
\end{align*}
";
    assert_eq!(written("S_0' -> '{' my_list '\\' | ε", Target::Latex), expected);
}

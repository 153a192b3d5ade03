//! What `--to` takes.

use kasami_syntax::Target;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// The native notation
    Cfg,
    /// What NLTK's `CFG.fromstring` or `PCFG.fromstring` reads
    Nltk,
    /// The ABNF of RFC 5234 and RFC 7405
    Abnf,
    /// The GBNF of llama.cpp, with left recursion removed
    Gbnf,
    /// BNF with angle brackets
    Bnf,
    /// JSON, which Kasami also reads
    Json,
    /// An `align*` environment
    Latex,
    /// A JFLAP file of the same kind: a grammar, an automaton or an expression
    #[value(alias = "jff")]
    Jflap,
    /// A finite automaton, perhaps with choices and ε-moves
    Nfa,
    /// A deterministic automaton, by the subset construction
    Dfa,
    /// The deterministic automaton with the fewest states
    MinDfa,
    /// A regular expression as programmers write it, with `|` for union
    Regex,
    /// A regular expression with `+` for union
    TextbookRegex,
    /// A pushdown automaton
    Pda,
    /// A grammar with only the rules `A -> a B` and `A -> ε`
    RightLinear,
    /// A grammar with only the rules `A -> B a` and `A -> ε`
    LeftLinear,
}

impl Kind {
    /// The notation of another program, if that is what this is.
    pub(super) fn target(self) -> Option<Target> {
        match self {
            Self::Nltk => Some(Target::Nltk),
            Self::Abnf => Some(Target::Abnf),
            Self::Gbnf => Some(Target::Gbnf),
            Self::Bnf => Some(Target::Bnf),
            Self::Latex => Some(Target::Latex),
            _ => None,
        }
    }
}

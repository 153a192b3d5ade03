//! What a document can be converted to.

use kasami_syntax::Target;

use crate::choice::choices;

choices! {
    /// A notation, or a kind of machine or grammar.
    pub enum Kind {
        Cfg = "cfg": "The native notation",
        Nltk = "nltk": "What NLTK's `CFG.fromstring` or `PCFG.fromstring` reads",
        Abnf = "abnf": "The ABNF of RFC 5234 and RFC 7405",
        Gbnf = "gbnf": "The GBNF of llama.cpp, with left recursion removed",
        Bnf = "bnf": "BNF with angle brackets",
        Json = "json": "JSON, which Kasami also reads",
        Latex = "latex": "An `align*` environment",
        Jflap = "jflap" | "jff": "A JFLAP file of the same kind: a grammar, an automaton or an expression",
        Nfa = "nfa": "A finite automaton, perhaps with choices and ε-moves",
        Dfa = "dfa": "A deterministic automaton, by the subset construction",
        MinDfa = "min-dfa": "The deterministic automaton with the fewest states",
        Table = "table": "A finite automaton as a transition table",
        Regex = "regex": "A regular expression as programmers write it, with `|` for union",
        TextbookRegex = "textbook-regex": "A regular expression with `+` for union",
        Pda = "pda": "A pushdown automaton",
        RightLinear = "right-linear": "A grammar with only the rules `A -> a B` and `A -> ε`",
        LeftLinear = "left-linear": "A grammar with only the rules `A -> B a` and `A -> ε`",
    }
}

impl Kind {
    /// Whether it is a notation for grammars other than the native one and JFLAP's.
    pub fn is_foreign_notation(self) -> bool {
        self == Self::Json || self.target().is_some()
    }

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

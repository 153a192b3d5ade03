//! The terminals that an automaton reads.

use std::ops::Index;

use kasami_core::id::{Id, IdVec};
use kasami_core::{GrammarBuilder, Split, Terminal, TerminalId, define_id};

use crate::Interner;

define_id! {
    /// One of the [`Labels`] of an automaton.
    pub(crate) struct LabelId;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Labels(Interner<Terminal>);

impl Labels {
    pub(crate) fn intern(&mut self, terminal: Terminal) -> LabelId {
        let terminal = match terminal {
            Terminal::Class(class) => class.into(),
            token => token,
        };
        LabelId::from_index(self.0.insert_full(terminal).0)
    }

    /// Like [`intern`](Self::intern), but an empty token is no label.
    pub(crate) fn intern_read(&mut self, read: Option<Terminal>) -> Option<LabelId> {
        let read = read.filter(|read| !matches!(read, Terminal::Token(token) if token.is_empty()));
        read.map(|terminal| self.intern(terminal))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &Terminal> + Clone {
        self.0.iter()
    }

    pub(crate) fn implied_split(&self) -> Split {
        Split::infer(&self.0)
    }

    /// Under a split by characters, replaces the longer tokens by their characters, and says what
    /// each old label has become.
    pub(crate) fn spell_out(&mut self, split: Split) -> Option<IdVec<LabelId, Vec<LabelId>>> {
        (split != Split::Words && self.implied_split() == Split::Words).then(|| {
            let written = std::mem::take(&mut self.0);
            let spell = |label| match label {
                Terminal::Token(token) => token.chars().map(|it| self.intern(it.into())).collect(),
                class => vec![self.intern(class)],
            };
            written.into_iter().map(spell).collect()
        })
    }

    /// Makes each label a terminal of a grammar.
    pub(crate) fn add_to(&self, builder: &mut GrammarBuilder) -> IdVec<LabelId, TerminalId> {
        self.iter().map(|label| builder.terminal(label.clone())).collect()
    }
}

impl Index<LabelId> for Labels {
    type Output = Terminal;

    fn index(&self, label: LabelId) -> &Terminal {
        &self.0[label.index()]
    }
}

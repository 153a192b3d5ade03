//! What llama.cpp would refuse.

use kasami_core::id::IdVec;
use kasami_core::{Code, Grammar, NonterminalId, Problem, analysis};

use crate::Diagnostic;
use crate::extended::{Bracket, Node, Spanned, Token};
use crate::write::as_llama_expands_it;

/// Its search for left recursion gives up at this depth, in the builds that have a limit.
const DEEPEST_CHAIN: usize = 256;
const LARGEST_COUNT: u64 = 2000;

/// A note for each kind of spelling that only Kasami reads.
pub(super) fn in_tokens(text: &str, tokens: &[Spanned<'_>]) -> Vec<Diagnostic> {
    let (mut notes, mut depth) = (Vec::<Diagnostic>::new(), 0usize);
    for (at, &(start, ref token, end)) in tokens.iter().enumerate() {
        let written = &text[start..end];
        let before = at.checked_sub(1).map(|before| &tokens[before]);
        let breaks_line =
            depth == 0 && before.is_some_and(|&(.., end)| text[end..start].contains(['\n', '\r']));
        let what = match token {
            Token::Atom(Node::Name(name)) if name.contains('_') => "`_` in a name",
            Token::Atom(_) if written.starts_with(['“', '”']) => "curly quotes",
            Token::Atom(_) if has_unknown_escape(written) => {
                "an escape other than `\\n \\r \\t \\x \\u \\U \\\\ \\\" \\[ \\] \\-`"
            }
            Token::Postfix(_) if written[1..].trim_start().starts_with(',') => {
                "a count with no lower bound"
            }
            Token::Postfix(count) if count.min > LARGEST_COUNT => "a count above 2,000",
            Token::Bar
                if breaks_line && !matches!(before, Some((_, Token::Defines | Token::Bar, _))) =>
            {
                "a `|` at the start of a line, outside brackets"
            }
            Token::Defines if breaks_line => "a line break before `::=`",
            _ => {
                depth = match token {
                    Token::Open(Bracket::Round) => depth + 1,
                    Token::Close(Bracket::Round) => depth.saturating_sub(1),
                    _ => depth,
                };
                continue;
            }
        };
        let note = refuses(what).at(start..end);
        if notes.iter().all(|other| other.message() != note.message()) {
            notes.push(note);
        }
    }
    notes
}

fn has_unknown_escape(written: &str) -> bool {
    written
        .replace("\\\\", "")
        .split('\\')
        .skip(1)
        .any(|after| !after.starts_with(|next| "nrtxuU\"[]-".contains(next)))
}

pub(super) fn in_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let expanded = as_llama_expands_it(grammar);
    let name = |id: NonterminalId| Code(expanded.name(id));
    let undefined = analysis::undefined(grammar)
        .first()
        .map(|&id| refuses(&format!("{}, which has no rules", name(id))));
    let recursion = analysis::left_recursive_groups(&expanded)
        .first()
        .map(|group| refuses(&format!("the left recursion of {}", name(group[0]))));
    undefined
        .into_iter()
        .chain(
            recursion.or_else(|| {
                long_chain(&expanded).map(|message| Problem::Incompatible.note(message))
            }),
        )
        .collect()
}

fn refuses(what: &str) -> Diagnostic {
    Problem::Incompatible.note(format!("llama.cpp refuses {what}"))
}

/// The message for a grammar without left recursion in which too many rules each begin with the next.
pub(crate) fn long_chain(grammar: &Grammar) -> Option<String> {
    let nullable = analysis::nullable(grammar);
    let mut users: IdVec<NonterminalId, Vec<NonterminalId>> = grammar.per_nonterminal(Vec::new());
    let mut waiting = grammar.per_nonterminal(0usize);
    for rule in grammar.rules() {
        for corner in rule.rhs().iter().map_while(|symbol| symbol.as_nonterminal()) {
            users[corner].push(rule.lhs());
            waiting[rule.lhs()] += 1;
            if !nullable.contains(corner) {
                break;
            }
        }
    }
    let mut depths = grammar.per_nonterminal(0);
    let mut ready: Vec<NonterminalId> =
        grammar.nonterminals().filter(|&id| waiting[id] == 0).collect();
    while let Some(corner) = ready.pop() {
        for &user in &users[corner] {
            depths[user] = depths[user].max(depths[corner] + 1);
            waiting[user] -= 1;
            if waiting[user] == 0 {
                ready.push(user);
            }
        }
    }
    let deepest = grammar
        .nonterminals()
        .max_by_key(|&id| depths[id])
        .filter(|&id| depths[id] > DEEPEST_CHAIN)?;
    Some(format!(
        "{} begins a chain of {} rules, and builds of llama.cpp that allow {DEEPEST_CHAIN} refuse it",
        Code(grammar.name(deepest)),
        depths[deepest]
    ))
}

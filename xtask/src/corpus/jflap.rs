//! Every JFLAP file is read or is refused for a true reason, and what is read survives being
//! written and read again.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use kasami_automata::{Nfa, Operation, ReadOptions};
use kasami_core::{Grammar, Limits};
use kasami_cyk::Parser;
use kasami_jflap::{Manner, read, write};
use kasami_testkit::all_words;

use super::{files, text};

/// Languages that may not be regular are compared on about this many of the shortest words.
const WORDS: usize = 2_000;

pub(super) fn check(corpus: &Path) -> Result<String> {
    let (mut survived, mut refused) = (0, 0);
    for path in files(&corpus.join("jflap"))?.into_iter().chain(files(&corpus.join("jflap8"))?) {
        let text = text(&path)?;
        let [meant, strict] = [Manner::AsMeant, Manner::Strict]
            .map(|manner| is_read(&text, manner).with_context(|| path.display().to_string()));
        *if meant? & strict? { &mut survived } else { &mut refused } += 1;
    }
    Ok(format!(
        "{survived} files keep their language when written and read; {refused} are rightly refused"
    ))
}

fn is_read(text: &str, manner: Manner) -> Result<bool> {
    let (limits, options) = (Limits::default(), ReadOptions::default());
    let content = match read(text, manner, &options) {
        Ok((content, _)) => content,
        Err(refusal) if is_true(&refusal.to_string(), text) => return Ok(false),
        Err(refusal) => bail!("it is refused: {refusal}"),
    };
    let (written, _) = write(&content, &limits)?;
    let (back, _) = read(&written, Manner::AsMeant, &options)?;
    compare(&content.to_grammar(&limits)?, &back.to_grammar(&limits)?)?;
    Ok(true)
}

/// Looks for the cause of a refusal in the bare text.
fn is_true(refusal: &str, text: &str) -> bool {
    let mut lefts = text.split("<left>").skip(1).filter_map(|rest| rest.split('<').next());
    (refusal.contains("no initial state")
        && !text.contains("<initial")
        && !text.contains("start_state"))
        || (refusal.contains("not context-free") && lefts.any(|left| left.chars().count() > 1))
}

fn compare(first: &Grammar, second: &Grammar) -> Result<()> {
    let limits = Limits::default();
    if let (Ok(a), Ok(b)) = (Nfa::from_grammar(first, &limits), Nfa::from_grammar(second, &limits))
    {
        let (a, b) = (a.determinise(&limits)?, b.determinise(&limits)?);
        let witness = a.witness(Operation::SymmetricDifference, &b, &limits)?;
        ensure!(witness.is_none(), "the copy differs on {witness:?}");
        return Ok(());
    }
    let terminals =
        [first, second].into_iter().flat_map(|it| it.used_terminals().map(|id| it.terminal(id)));
    let alphabet = kasami_core::Alphabet::new(terminals);
    let letters: String =
        alphabet.letters().map(|it| alphabet.terminal(it).first_token()).collect();
    let (a, b) = (Parser::new(first), Parser::new(second));
    for word in all_words(&letters, WORDS.ilog(alphabet.len().max(2)) as usize + 1) {
        let word = word.concat();
        ensure!(
            a.recognize(&word)?.is_ok() == b.recognize(&word)?.is_ok(),
            "the copy differs on `{word}`"
        );
    }
    Ok(())
}

//! Every JFLAP file is read or is refused for a true reason, and what is read survives being
//! written and read again.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use kasami_automata::ReadOptions;
use kasami_core::{Grammar, Limits};
use kasami_jflap::{Manner, read, write};
use kasami_language::Search;

use super::{files, text};

/// Languages that are not proved equal are compared up to this length.
const LENGTH: u64 = 12;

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
    let answer = Search::new().up_to(LENGTH).difference(first, second)?;
    ensure!(answer.witness().is_none(), "the copy differs on {:?}", answer.witness());
    answer.shortfall.map_or(Ok(()), |exceeded| Err(exceeded.into()))
}

//! Fitting terminals and names into JFLAP's symbols, which are single characters.

use kasami_core::{CharClass, Code, Diagnostic, Hint, Problem, Terminal};
use rustc_hash::FxHashSet;

use super::{WriteError, inexpressible};

/// JFLAP has no classes, so each member takes a rule or a transition. It is unusable past this many.
const MOST_MEMBERS: usize = 256;

/// The characters that a terminal matches, if they are few enough to list.
pub(super) fn members(terminal: &Terminal) -> Result<CharClass, WriteError> {
    let text = terminal.to_string();
    let class = terminal.as_class().ok_or_else(|| long_token(&text))?;
    if class.count() > MOST_MEMBERS {
        let message =
            format!("JFLAP has no classes, and {} has too many members to list", Code(&text));
        return Err(inexpressible(message));
    }
    Ok(class)
}

pub(super) fn long_token(token: &str) -> WriteError {
    let message =
        format!("JFLAP's terminals are characters, and {} is a token of several", Code(token));
    WriteError::Inexpressible(
        Problem::Inexpressible
            .error(message)
            .with_hint(Hint::from("").setting("split", "chars").text(" spells tokens out")),
    )
}

/// One character for each name: its own, its initial, or else a capital that is still free. The
/// capitals of other alphabets follow `Z`, since JFLAP takes any capital for a variable.
pub(super) fn abbreviate(names: &[&str], is_fit: impl Fn(char) -> bool) -> Option<Vec<char>> {
    let mut taken = FxHashSet::default();
    let mut claim = |wish: Option<char>| wish.filter(|&it| is_fit(it) && taken.insert(it));
    let own: Vec<_> = names.iter().map(|name| claim(name.parse().ok())).collect();
    let initial =
        |name: &str| name.chars().find(char::is_ascii_alphabetic).map(|it| it.to_ascii_uppercase());
    let wished: Vec<_> = own
        .into_iter()
        .zip(names)
        .map(|(own, name)| own.or_else(|| claim(initial(name))))
        .collect();
    let mut spare = ('A'..='Я').filter(|&it| it.is_uppercase() && it != 'Λ');
    wished.into_iter().map(|wish| wish.or_else(|| spare.find_map(|it| claim(Some(it))))).collect()
}

/// Says which names changed.
pub(super) fn renaming(names: &[&str], letters: &[char]) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 12;
    let changed = names.iter().zip(letters).filter(|&(name, &letter)| name.parse() != Ok(letter));
    let mut changes: Vec<String> =
        changed.map(|(name, letter)| format!("{} is `{letter}`", Code(name))).collect();
    if changes.len() > MOST_NAMED {
        changes.truncate(MOST_NAMED);
        changes.push("and so on".to_owned());
    }
    (!changes.is_empty()).then(|| {
        Problem::Renamed.note(format!("JFLAP's symbols are one character: {}", changes.join(", ")))
    })
}

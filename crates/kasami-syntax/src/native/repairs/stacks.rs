//! Rules that take several lines and have no `|` to join them.

use kasami_core::Problem;
use kasami_core::reading::{Doubt, Edits, Evidence, is_prose};
use rustc_hash::FxHashSet;

use super::{Page, Repair};
use crate::native::headers::is_heading;
use crate::native::layout::{find_arrow, is_comment};
use crate::native::names::{is_bar, is_blank, is_empty_word, is_packed_name, trim, words};

/// A left side, and the lines below it.
struct Stack<'t> {
    name: &'t str,
    arrow: &'t str,
    /// What follows the arrow on its line.
    rest: &'t str,
    line: &'t str,
    /// With their indents.
    below: Vec<&'t str>,
}

/// A line for each alternative: Pierce's `t ::=` with its column of glosses, and the `Name:` and
/// `one of` of the specifications of C and Java.
pub(super) fn alternatives(page: &Page<'_>) -> Option<Repair> {
    page.diagnostics.first()?;
    let stacks = stacks(page);
    let has_bars = page.lines().any(|line| line.contains(is_bar));
    let is_specification = page.layout.rules.is_empty()
        && !page.lines().any(|line| line.starts_with(is_bar) && line.len() > 1)
        && !stacks.iter().all(|stack| is_packed_name(stack.name));
    let names: FxHashSet<&str> = stacks.iter().map(|stack| stack.name).collect();
    let (mut edits, mut first) = (Edits::default(), None);
    for stack in stacks.iter().filter(|stack| !stack.below.is_empty()) {
        let (is_list, has_glosses) = (is_one_of(stack.rest), stack.has_glosses());
        let has_own = !(stack.rest.is_empty() || is_list || has_glosses);
        if has_bars && (has_own || !(is_list || has_glosses || page.layout.rules.is_empty())) {
            continue;
        }
        first.get_or_insert(trim(stack.below[stack.below.len().min(2) - 1]));
        edits.replace(page.place(stack.arrow), " →");
        let mut done = page.place(if has_own { stack.rest } else { stack.arrow }).end;
        for (nth, &line) in stack.below.iter().enumerate() {
            let mut symbols = trim(line);
            if !is_specification {
                symbols = trim(symbols.strip_prefix(is_bar).unwrap_or(symbols));
            }
            if has_glosses {
                symbols = trim(&symbols[..wide_gap(symbols)?]);
            }
            // A line that is indented further goes on with the one above.
            let is_new = trim(line).starts_with(is_bar) || indent(line) <= indent(stack.below[0]);
            let joint = if is_new && (nth > 0 || has_own) { " | " } else { " " };
            edits.replace(done..page.place(symbols).start, joint);
            for (position, word) in words(symbols).enumerate() {
                let bar = if is_list && position > 0 { "| " } else { "" };
                let word_as_meant =
                    if is_specification { quoted(word, &names) } else { word.to_owned() };
                edits.replace(page.place(word), format!("{bar}{word_as_meant}"));
            }
            done = page.place(symbols).end;
        }
        edits.replace(done..page.place(stack.below.last()?).end, "");
    }
    let meant = "an alternative, since each has a line of its own";
    let doubt = Doubt::new(Problem::DoubtfulLayout, page.text(), page.place(first?), meant);
    Some(Repair::new(doubt.literally("it stands"), Evidence::Strong, edits))
}

/// Where bars part the alternatives, an indented line without one goes on with the line above.
pub(super) fn wrapped(page: &Page<'_>) -> Option<Repair> {
    page.diagnostics.first()?;
    let (mut edits, mut first) = (Edits::default(), None);
    for stack in stacks(page).iter().filter(|stack| !stack.rest.ends_with(':')) {
        let mut above = stack.line;
        for &line in &stack.below {
            let is_open = above.trim_end().ends_with(|last| is_bar(last) || last == '\\');
            if !is_open && indent(line) > indent(stack.line) && !trim(line).starts_with(is_bar) {
                first.get_or_insert(trim(line));
                edits.replace(page.place(above).end..page.place(trim(line)).start, " ");
            }
            above = line;
        }
    }
    let meant = "the rest of the line above";
    let doubt = Doubt::new(Problem::DoubtfulLayout, page.text(), page.place(first?), meant);
    Some(Repair::new(doubt.literally("it stands"), Evidence::Strong, edits))
}

fn stacks<'t>(page: &Page<'t>) -> Vec<Stack<'t>> {
    let (mut stacks, mut is_open) = (Vec::<Stack<'t>>::new(), false);
    for line in page.text().lines().filter(|line| !trim(line).is_empty()) {
        if is_comment(trim(line)) {
            continue;
        }
        if let Some(stack) = head(page, line) {
            is_open = words(stack.name).nth(1).is_none();
            stacks.push(stack);
            continue;
        }
        let Some(stack) = stacks.last_mut().filter(|_| is_open) else { continue };
        // Pasting may have lost every indent.
        let is_flat = (stack.rest.is_empty() || is_one_of(stack.rest))
            && stack.below.first().is_none_or(|&first| indent(first) == indent(stack.line))
            && !is_heading(trim(line));
        let is_sentence = page.layout.is_sentence(line) && trim(line).ends_with(['.', ':']);
        is_open = (indent(line) > indent(stack.line) || is_flat)
            && !is_sentence
            && !(trim(line).starts_with('%') && trim(line)[1..].starts_with(char::is_alphabetic))
            && find_arrow(line).is_none();
        if is_open && stack.below.is_empty() && stack.rest.is_empty() && is_one_of(trim(line)) {
            stack.rest = trim(line);
        } else if is_open {
            stack.below.push(line);
        }
    }
    stacks
}

/// A colon is an arrow only in a text that has no other, and with no alternative after it.
fn head<'t>(page: &Page<'_>, line: &'t str) -> Option<Stack<'t>> {
    let has_arrows = !page.layout.rules.is_empty();
    let (at, length) = if has_arrows {
        find_arrow(line).map(|(at, arrow)| (at, arrow.len()))?
    } else {
        let at = line.find(':')?;
        (at, line[at..].len() - line[at..].trim_start_matches(':').len())
    };
    let (name, arrow, rest) =
        (trim(&line[..at]), &line[at..at + length], trim(&line[at + length..]));
    let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(is_in_name);
    let is_bare = (rest.is_empty() || is_one_of(rest)) && !is_heading(trim(line));
    (has_arrows || (is_name && is_bare)).then(|| Stack {
        name,
        arrow,
        rest,
        line,
        below: Vec::new(),
    })
}

impl Stack<'_> {
    /// Whether what follows the arrow is like `terms:`, and heads a column.
    fn has_glosses(&self) -> bool {
        let column = self.line.trim_end().chars().count().saturating_sub(self.rest.chars().count());
        let is_far = self.below.iter().all(|line| wide_gap(trim(line)).is_some())
            && wide_gap(self.rest).is_none()
            && column > indent(self.below[0]) + 4;
        words(self.rest).any(is_prose) && (self.rest.ends_with(':') || is_far)
    }
}

fn is_one_of(text: &str) -> bool {
    matches!(text, "one of" | "(one of)")
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}

fn indent(line: &str) -> usize {
    line.chars()
        .take_while(|&next| is_blank(next))
        .map(|next| if next == '\t' { 8 } else { 1 })
        .sum()
}

fn wide_gap(text: &str) -> Option<usize> {
    [text.rfind("  "), text.rfind('\t')].into_iter().flatten().max()
}

/// A word of a specification in the quoted style, since `;` and `|` are terminals there. A bracket
/// is an operator only where it touches what it holds, as in `{, Name}` and `[Name]`.
fn quoted(word: &str, names: &FxHashSet<&str>) -> String {
    let core = word.trim_start_matches(['[', '{']).trim_end_matches([']', '}']);
    if core.is_empty() {
        return word.chars().map(|bracket| format!("'{bracket}' ")).collect();
    }
    let (openers, closers) = word.split_once(core).unwrap_or_default();
    let optional = ["_opt", "-opt", "ₒₚₜ", "opt"].iter().find_map(|end| core.strip_suffix(end));
    let symbol = |text: &str| {
        let is_token = text.chars().all(is_in_name) || !text.contains(char::is_alphanumeric);
        let is_bare = names.contains(text) || is_empty_word(text) || text.contains(['\'', '"']);
        if is_token && !is_bare { format!("'{text}'") } else { text.to_owned() }
    };
    // Pasting has lost the subscript of `expressionopt`, but `adopt` is a word.
    let is_marked =
        |stem: &&str| names.contains(stem) || stem.len() > 4 || core.len() > stem.len() + 3;
    let inside = match optional.filter(is_marked).filter(|_| !names.contains(core)) {
        Some(stem) => format!("({})?", symbol(stem)),
        None => symbol(core),
    };
    "(".repeat(openers.len()) + &inside + &closers.replace(']', ")?").replace('}', ")*")
}

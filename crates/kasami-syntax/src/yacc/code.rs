//! Finding the end of embedded C, C++, Java, D or Go. Each function takes the text after the
//! opening mark, and counts the closing mark in its length.

pub(super) fn braced_length(code: &str) -> Option<usize> {
    let mut depth = 1usize;
    let closing = significant(code).find(|&(_, byte)| {
        depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        depth == 0
    });
    closing.map(|(at, _)| at + 1)
}

pub(super) fn prologue_length(code: &str) -> Option<usize> {
    significant(code)
        .map(|(at, _)| at)
        .find(|&at| code.as_bytes()[at..].starts_with(b"%}"))
        .map(|at| at + 2)
}

pub(super) fn tag_length(tag: &str) -> Option<usize> {
    let mut depth = 1usize;
    let closing = tag.match_indices(['<', '>']).find(|&(at, mark)| {
        let closes = mark == ">" && !tag[..at].ends_with('-');
        depth = depth + usize::from(mark == "<") - usize::from(closes);
        depth == 0
    });
    closing.map(|(at, _)| at + 1)
}

/// The bytes that are outside comments, strings and character constants, with their offsets.
fn significant(code: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let byte = *code.as_bytes().get(at)?;
            let skipped = if byte.is_ascii() { insignificant_length(code, at) } else { 0 };
            at += skipped.max(1);
            if skipped == 0 {
                return Some((at - 1, byte));
            }
        }
    })
}

fn insignificant_length(all: &str, at: usize) -> usize {
    let code = &all[at..];
    // `STR"("` is a macro before a string, and no raw string.
    let may_be_raw = || {
        let prefix = all[..at].rsplit(|next: char| !next.is_alphanumeric() && next != '_').next();
        matches!(prefix, Some("" | "L" | "u" | "U" | "u8"))
    };
    let through = |from: usize, closer: &str| {
        code[from..].find(closer).map_or(code.len(), |end| from + end + closer.len())
    };
    match code.as_bytes() {
        [b'/', b'*', ..] => through(2, "*/"),
        [b'/', b'/', ..] => through(2, "\n"),
        [b'R', b'"', b'(', ..] if may_be_raw() => through(3, ")\""),
        [b'`', ..] => code[1..].find('`').map_or(0, |end| end + 2),
        [b'"', ..] => quoted_length(code.as_bytes()),
        [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => quoted_length(code.as_bytes()),
        // Any other `'` has no brace in it, or is a digit separator or a lifetime.
        _ => 0,
    }
}

/// The length of a string, which ends with its line at the latest.
fn quoted_length(code: &[u8]) -> usize {
    let mut at = 1;
    while at < code.len() && code[at] != code[0] && code[at] != b'\n' {
        at += if code[at] == b'\\' { 2 } else { 1 };
    }
    code.len().min(at + 1)
}

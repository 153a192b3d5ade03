//! Breaking long rules over lines.

const WIDTH: usize = 100;

/// Appends `head a | b | c` and a line end. Where a line would be too wide, `wrap` stands between
/// two alternatives in place of `bar`.
pub(super) fn push_rule(
    text: &mut String,
    head: &str,
    alternatives: impl IntoIterator<Item = String>,
    bar: &str,
    wrap: &str,
) {
    text.push_str(head);
    let mut column = head.chars().count();
    for (index, alternative) in alternatives.into_iter().enumerate() {
        let width = alternative.chars().count();
        if index > 0 && column + bar.len() + width > WIDTH {
            text.push_str(wrap);
            column = wrap.lines().last().map_or(0, str::len);
        } else if index > 0 {
            text.push_str(bar);
            column += bar.len();
        }
        text.push_str(&alternative);
        column += width;
    }
    text.push('\n');
}

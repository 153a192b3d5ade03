//! How people, fonts and PDFs spell the signs of the field.

/// The arrows of a rule. Longer ones come before those that they end with.
pub const ARROWS: [&str; 9] = ["-->", "->", "→", "::=", "⟶", "=>", "⇒", "–>", "—>"];

/// What is an arrow only between a left side and a right side. The last five are how the arrows
/// of Wingdings, Symbol and old TeX fonts paste, and what a code page makes of one.
pub const WEAK_ARROWS: [&str; 12] =
    [":=", ":-", "- >", "=", ":", ">", "à", "è", "®", "Æ", "!", "?"];

/// The empty word as one letter.
pub const EMPTY_LETTERS: [char; 8] = ['ε', 'ϵ', 'λ', 'Λ', 'ɛ', '𝜀', '𝜖', '𝜆'];

/// The empty word by name.
pub const EMPTY_NAMES: [&str; 3] = ["epsilon", "eps", "lambda"];

/// What is hardly ever anything but the empty word, where it stands alone.
pub const LIKELY_EMPTY: &[&str] = &[
    "∈",
    "∊",
    "€",
    "Є",
    "є",
    "Ɛ",
    "Ԑ",
    "ԑ",
    "ℇ",
    "ℰ",
    "ƛ",
    "⋋",
    "∧",
    "⋀",
    "Ʌ",
    "έ",
    "ἐ",
    "ɜ",
    "Epsilon",
    "EPSILON",
    "Eps",
    "EPS",
    "Lambda",
    "LAMBDA",
    "empty",
    "Empty",
    "EMPTY",
    "(empty)",
    "<empty>",
    "<epsilon>",
    "\\e",
];

/// What some courses write for the empty word, and others for a terminal. `?` is what a code page
/// makes of `ε`, and `"` what an old PDF does.
pub const MAYBE_EMPTY: [&str; 8] = ["e", "&", "_", "@", "^", "~", "?", "\""];

/// The empty language.
pub const EMPTY_SETS: [char; 3] = ['∅', 'ø', 'Ø'];

/// What is often typed for `∅`.
pub const LIKELY_EMPTY_SETS: [char; 4] = ['φ', 'ϕ', 'Φ', 'ɸ'];

/// What begins an item of a list.
pub const BULLETS: &str = "•◦▪▫■□●○‣⁃∙·❖➢➤►▶✓§";

/// Each sign, and the characters that only look like it. Those from U+F000 on are how Word stores
/// the fonts Symbol and Wingdings.
pub(super) const LOOK_ALIKES: &[(&str, &str)] = &[
    ("→", "➔➙➛➜➝➞➟➠➡⭢⮕⇾⇢⇨⇀↠↦⟼⟹￫🠂🠆🠊🠒🠖🡒🡢🡪🡲🡺\u{f0ae}\u{f0de}\u{f0e0}\u{f0e8}\u{f0f0}"),
    ("ε", "ǫ\u{f065}\u{0f}"),
    ("λ", "\u{f06c}"),
    ("Λ", "\u{f04c}"),
    ("∅", "⌀⦰\u{f0c6}"),
    ("|", "¦ǀ⏐⎮⎢⎜❘┃︱丨\u{f0bd}\u{f0ef}\u{f0e7}\u{f07c}"),
    ("-", "−‐‑‒–"),
    ("*", "∗⁎⋆\u{f02a}"),
    ("::=", "⩴"),
    (":=", "≔"),
    (":", "∶"),
    ("∪", "⋃\u{f0c8}"),
    ("∈", "\u{f0ce}"),
    ("φ", "\u{f066}"),
    ("δ", "\u{f064}"),
    ("Σ", "∑\u{f053}\u{f0e5}"),
    ("Γ", "\u{f047}"),
    ("′", "ʹ´\u{f0a2}"),
    ("⟨", "\u{2329}\u{3008}\u{f0e1}"),
    ("⟩", "\u{232a}\u{3009}\u{f0f1}"),
    ("•", "\u{f0b7}\u{f0a7}\u{f0d8}\u{f076}\u{f0fc}"),
    (
        "",
        "\u{ad}\u{200c}\u{200d}\u{200e}\u{200f}\u{202a}\u{202c}\u{2061}\u{2062}\u{2063}\u{fe0e}\u{fe0f}〖〗",
    ),
];

/// Signs that paste as several characters: TeX's long arrows, the bar of Word's equations, UTF-8
/// that was taken for Windows-1252, and HTML. Longer spellings come first.
pub(super) const SEQUENCES: &[(&str, &str)] = &[
    ("−−→", "→"),
    ("−→", "→"),
    ("-→", "→"),
    ("–→", "→"),
    ("=⇒", "→"),
    ("--->", "→"),
    ("−>", "→"),
    ("∶∶=", "::="),
    ("┤|", "|"),
    ("â†’", "→"),
    ("Îµ", "ε"),
    ("Î»", "λ"),
    ("âˆ…", "∅"),
    ("&rarr;", "→"),
    ("-&gt;", "→"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&nbsp;", " "),
];

/// Cyrillic and Greek letters, over the Latin ones that they cannot be told from.
pub(super) const HOMOGLYPHS: [&str; 2] =
    ["АВСЕНКМОРТХЅасеорхуΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABCEHKMOPTXSaceopxyABEZHIKMNOPTYX"];

/// LaTeX's commands for signs and spaces.
pub(super) const COMMANDS: &[(&str, &[&str])] = &[
    (
        "→",
        &[
            "to",
            "rightarrow",
            "longrightarrow",
            "Rightarrow",
            "Longrightarrow",
            "mapsto",
            "longmapsto",
            "implies",
            "textrightarrow",
            "rarr",
            "ra",
        ],
    ),
    ("::=", &["Coloneqq"]),
    ("|", &["mid", "vert", "textbar", "alt"]),
    ("ε", &["epsilon", "varepsilon", "eps"]),
    ("λ", &["lambda"]),
    ("Λ", &["Lambda"]),
    ("∅", &["emptyset", "varnothing"]),
    ("φ", &["phi", "varphi"]),
    ("∪", &["cup"]),
    ("·", &["cdot", "circ"]),
    ("*", &["ast", "star"]),
    ("×", &["times"]),
    ("÷", &["div"]),
    ("¬", &["neg", "lnot"]),
    ("∧", &["wedge", "land"]),
    ("∨", &["vee", "lor"]),
    ("≤", &["le", "leq"]),
    ("≥", &["ge", "geq"]),
    ("⊥", &["bot", "perp"]),
    ("Σ", &["Sigma"]),
    ("Γ", &["Gamma"]),
    ("δ", &["delta"]),
    ("⟨", &["langle"]),
    ("⟩", &["rangle"]),
    ("…", &["dots", "ldots", "cdots"]),
    ("'", &["prime"]),
    ("{", &["lbrace"]),
    ("}", &["rbrace"]),
    ("<", &["lt", "textless"]),
    (">", &["gt", "textgreater"]),
    ("\\", &["backslash", "textbackslash"]),
    ("^", &["textasciicircum"]),
    ("~", &["textasciitilde"]),
    (" ", &["textvisiblespace"]),
    ("  ", &["quad", "qquad"]),
    ("\n", &["item", "newline", "par"]),
    (
        "",
        &[
            "left",
            "right",
            "big",
            "Big",
            "bigm",
            "nonumber",
            "notag",
            "hline",
            "toprule",
            "midrule",
            "bottomrule",
            "centering",
            "noindent",
            "displaystyle",
            "xspace",
        ],
    ),
];

/// LaTeX's commands that only choose a font.
pub(super) const FONTS: &[&str] = &[
    "text",
    "textit",
    "textbf",
    "textrm",
    "textsf",
    "textsc",
    "texttt",
    "emph",
    "mbox",
    "mathit",
    "mathbf",
    "mathrm",
    "mathsf",
    "mathtt",
    "boldsymbol",
    "underline",
    "operatorname",
    "ensuremath",
    "mathrel",
    "mathbin",
    "tt",
    "bf",
    "it",
    "rm",
    "sf",
];

/// Whether a word is the empty word, unless it is declared to be something else.
pub fn is_empty_word(word: &str) -> bool {
    word.strip_prefix(EMPTY_LETTERS) == Some("") || EMPTY_NAMES.contains(&word)
}

/// Whether a word that stands alone could be meant as the empty word.
pub fn may_be_empty(word: &str) -> bool {
    MAYBE_EMPTY.contains(&word) || LIKELY_EMPTY.contains(&word)
}

/// Whether a word is a sign for the empty set, or looks like one.
pub fn may_be_empty_set(word: &str) -> bool {
    word.strip_prefix(EMPTY_SETS).or_else(|| word.strip_prefix(LIKELY_EMPTY_SETS)) == Some("")
}

/// Whether a character can only have come from a font, an encoding or a superscript that was lost,
/// or from a slide's rulings, ticks and pointers.
pub fn is_debris(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{fffc}' | '\u{fffd}' | '²' | '³' | '¹' | '⁰'..='ⁿ')
        || matches!(character, 'ᴬ'..='ᵡ' | '˚' | '─'..='■' | '✓'..='✘' | '➔'..='➾' | '☞')
}

//! A scene as a LaTeX document that pdfLaTeX, XeLaTeX and LuaLaTeX all compile.

use unicode_width::UnicodeWidthChar;

use super::scene::{Point, Scene, Shape, rounded};
use crate::figure::Role;

/// A column of 10-point typewriter type is 5.25 points wide, and 9 pixels.
const POINTS_PER_PIXEL: f64 = 5.25 / super::scene::COLUMN;

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi";

pub(super) fn write(scene: &Scene) -> String {
    let (corner, size) = scene.bounds();
    let [width, height] = [size.x, size.y].map(|pixels| (pixels * POINTS_PER_PIXEL).ceil() + 2.0);
    let shapes: String = scene.shapes.iter().map(|shape| command(shape, corner) + "\n").collect();
    format!(
        r"\documentclass{{article}}
\usepackage[paperwidth={width}pt,paperheight={height}pt,margin=0pt]{{geometry}}
\usepackage{{tikz}}
\pagestyle{{empty}}
\begin{{document}}
\noindent
\begin{{tikzpicture}}[x={POINTS_PER_PIXEL:.4}pt,y=-{POINTS_PER_PIXEL:.4}pt,>=stealth,font=\ttfamily,anchor=mid,inner sep=0pt]
\useasboundingbox (0,0) rectangle ({},{});
{shapes}\end{{tikzpicture}}
\end{{document}}
",
        rounded(size.x),
        rounded(size.y),
    )
}

fn command(shape: &Shape, origin: Point) -> String {
    let at =
        |point: Point| format!("({},{})", rounded(point.x - origin.x), rounded(point.y - origin.y));
    match *shape {
        Shape::Text { centre, ref text, role } => {
            let colour = match role {
                Role::Name => "black",
                Role::Token => "blue!70!black",
                Role::Faint => "gray",
                Role::Marked => "red!70!black",
            };
            let text: String = text.chars().map(typeset).collect();
            format!(r"\node[text={colour}] at {} {{{text}}};", at(centre))
        }
        Shape::Curve { from, ref through, has_arrow } => {
            let curve = |&[a, b, end]: &[Point; 3]| {
                format!(" .. controls {} and {} .. {}", at(a), at(b), at(end))
            };
            let curves: String = through.iter().map(curve).collect();
            format!(r"\draw{} {}{curves};", if has_arrow { "[->]" } else { "" }, at(from))
        }
        Shape::Cell { corner, size, is_filled } => {
            let fill = if is_filled { "[fill=blue!7]" } else { "" };
            format!(r"\draw{fill} {} rectangle {};", at(corner), at(corner + size))
        }
        Shape::Ellipse { centre, radii } => {
            format!(
                r"\draw[fill=blue!7] {} ellipse ({} and {});",
                at(centre),
                rounded(radii.x),
                rounded(radii.y)
            )
        }
    }
}

/// One character, no wider than its columns. What the standard fonts lack is shown by its code.
pub(crate) fn typeset(character: char) -> String {
    let math = |formula: &str| format!(r"\makebox[0.525em]{{$\scriptstyle {formula}$}}");
    match character {
        // The typewriter font has each of these in its ASCII place. The group also stops ligatures.
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' | '-' | '\'' => {
            format!(r"{{\char{}}}", u32::from(character))
        }
        ' '..='~' => character.into(),
        'À'..='ÿ' if !"Ð×Þð÷þ".contains(character) => character.into(),
        'α'..='ξ' => {
            let name = GREEK.split(' ').nth(character as usize - 'α' as usize).unwrap_or_default();
            format!(r"\makebox[0.525em]{{$\{name}$}}")
        }
        '₀'..='₉' => math(&format!("_{}", character as u32 - '₀' as u32)),
        '→' => math(r"\to"),
        '•' => math(r"\bullet"),
        '∅' => math(r"\emptyset"),
        '⊣' => math(r"\dashv"),
        '␣' => math(r"\sqcup"),
        _ => {
            let ems = 0.525 * character.width().unwrap_or(1).max(1) as f64;
            format!(r"\resizebox{{{ems}em}}{{1ex}}{{{:04X}}}", u32::from(character))
        }
    }
}

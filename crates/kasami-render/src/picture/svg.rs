//! A scene as SVG.

use std::fmt::Write;

use super::scene::{FONT_SIZE, Point, Scene, Shape, rounded};
use crate::figure::Role;

/// The classes are prefixed because, inside a page, a picture's styles apply to the whole page.
/// Without CSS the attributes give the light colours.
const DARK: &str = "@media (prefers-color-scheme:dark){\
    .k-page{fill:#171b21}.k-name{fill:#e3e7ec}.k-token{fill:#7cc0ff}.k-faint{fill:#98a2ae}\
    .k-marked{fill:#ffb085}.k-line{stroke:#8994a2}.k-head{fill:#8994a2}.k-filled{fill:#253243}}";
const LINE: &str = r##"stroke="#6b7684" stroke-width="1.2""##;
const HEAD_LENGTH: f64 = 9.0;

pub(super) fn write(scene: &Scene) -> String {
    let (corner, size) = scene.bounds();
    let (width, height) = (size.x.ceil(), size.y.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" \
         font-family=\"ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace\">\n\
         <title>{}</title>\n<style>{DARK}</style>\n\
         <rect class=\"k-page\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        escape(&scene.title),
    );
    for shape in &scene.shapes {
        writeln!(svg, "{}", element(shape, corner)).expect("writing to a string cannot fail");
    }
    svg + "</svg>\n"
}

fn element(shape: &Shape, origin: Point) -> String {
    let place = |point: Point| (rounded(point.x - origin.x), rounded(point.y - origin.y));
    let pair = |point: &Point| format!("{},{}", place(*point).0, place(*point).1);
    match *shape {
        Shape::Text { centre, ref text, role } => {
            let (x, y) = place(centre + Point { x: 0.0, y: 0.33 * FONT_SIZE });
            let look = match role {
                Role::Name => r##"class="k-name" fill="#1c2128""##,
                Role::Token => r##"class="k-token" fill="#0b5cad" font-weight="bold""##,
                Role::Faint => r##"class="k-faint" fill="#66707c""##,
                Role::Marked => r##"class="k-marked" fill="#b23c00" font-weight="bold""##,
            };
            format!(r#"<text x="{x}" y="{y}" {look}>{}</text>"#, escape(text))
        }
        Shape::Curve { from, ref through, has_arrow } => {
            let curves: Vec<String> = through.as_flattened().iter().map(pair).collect();
            let path = format!("M{} C{}", pair(&from), curves.join(" "));
            let head = through.last().filter(|_| has_arrow).map(|&[_, control, tip]| {
                let corners = arrow_head(control, tip).each_ref().map(pair).join(" ");
                format!(r##"<polygon class="k-head" points="{corners}" fill="#6b7684"/>"##)
            });
            format!(
                r#"<path class="k-line" d="{path}" fill="none" {LINE}/>{}"#,
                head.unwrap_or_default()
            )
        }
        Shape::Cell { corner, size, is_filled } => {
            let ((x, y), width, height) = (place(corner), rounded(size.x), rounded(size.y));
            let look = match is_filled {
                true => r##"class="k-line k-filled" fill="#e8f1fb""##,
                false => r#"class="k-line" fill="none""#,
            };
            format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {look} {LINE}/>"#)
        }
        Shape::Ellipse { centre, radii } => {
            let ((x, y), rx, ry) = (place(centre), rounded(radii.x), rounded(radii.y));
            let look = r##"class="k-line k-filled" fill="#e8f1fb""##;
            format!(r#"<ellipse cx="{x}" cy="{y}" rx="{rx}" ry="{ry}" {look} {LINE}/>"#)
        }
    }
}

/// A marker would need an id, and two pictures in one page would share it.
fn arrow_head(from: Point, tip: Point) -> [Point; 3] {
    let back = (from - tip).unit() * HEAD_LENGTH;
    let side = back.turned_left() * 0.4;
    [tip, tip + back + side, tip + back - side]
}

/// Also serves Graphviz's HTML-like labels. XML has no way to write its two non-characters.
pub(super) fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

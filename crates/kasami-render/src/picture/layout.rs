//! Where the parts of trees and tables go.

use super::scene::{COLUMN, LINE, Point, Scene, Shape, text_size};
use crate::figure::{Columns, LabelledTree, Role, Triangle};

const LEVEL: f64 = 48.0;
const PADDING: f64 = 7.0;

pub(super) fn tree(tree: &LabelledTree<'_>) -> Scene {
    let columns = Columns::new(tree);
    let centre = |node| Point {
        x: columns.anchors[node] as f64 * COLUMN * 1.15,
        y: tree.nodes[node].depth as f64 * LEVEL,
    };
    let clearance = Point { x: 0.0, y: LINE / 2.0 + 1.0 };
    let mut scene = Scene::new("Parse tree");
    for (id, node) in tree.nodes.iter() {
        if let Some(parent) = node.parent {
            let (from, to) = (centre(parent) + clearance, centre(id) - clearance);
            scene.shapes.push(Shape::Curve {
                from,
                through: vec![[from, to, to]],
                has_arrow: false,
            });
        }
        if node.role == Role::Marked {
            let size = text_size(&node.label) + Point { x: 2.0 * PADDING, y: 2.0 };
            scene.shapes.push(Shape::Cell {
                corner: centre(id) - size * 0.5,
                size,
                is_filled: true,
            });
        }
        scene.text(centre(id), &node.label, node.role);
    }
    scene
}

pub(super) fn table(triangle: &Triangle<'_>) -> Scene {
    let widths = triangle.widths().map(|width| width.max(3) as f64 * COLUMN + 2.0 * PADDING);
    let mut right = 0.0;
    let spans: Vec<(f64, f64)> = widths
        .map(|width| {
            right += width;
            (right - width, width)
        })
        .collect();
    let mut scene = Scene::new("CYK table");
    let mut top = 0.0;
    for row in &triangle.rows {
        let height = row.height() as f64 * LINE + 2.0 * PADDING;
        scene.text(
            Point { x: -2.0 * COLUMN, y: top + height / 2.0 },
            &row.length.to_string(),
            Role::Faint,
        );
        for (lines, &(left, width)) in row.cells.iter().zip(&spans) {
            let (corner, size) = (Point { x: left, y: top }, Point { x: width, y: height });
            scene.shapes.push(Shape::Cell { corner, size, is_filled: !lines.is_empty() });
            scene.lines(corner + size * 0.5, lines, Role::Name);
        }
        top += height;
    }
    for (token, &(left, width)) in triangle.tokens.iter().zip(&spans) {
        scene.text(
            Point { x: left + width / 2.0, y: top + PADDING + LINE / 2.0 },
            token,
            Role::Token,
        );
    }
    scene
}

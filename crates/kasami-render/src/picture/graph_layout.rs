//! Where the parts of a graph go. Nothing else knows that graphlay decides it.

use graphlay::{Edge, LayoutOptions, Margins, Node, NodeId, RankConstraint, RoutingStyle, Size};
use kasami_core::id::Id;

use super::scene::{LINE, Point, Scene, Shape, text_size};
use crate::figure::{Graph, Role, VertexId};

const MOST_VERTICES: usize = 120;
const MOST_ARROWS: usize = 300;

const RADIUS: f64 = 21.0;
/// Between the two rings of an accepting state.
const RING: f64 = 4.0;
const LOOP_HEIGHT: f64 = 28.0;
/// How far before and after a corner of a route the bend begins and ends.
const BEND: f64 = 30.0;

/// The error is a message to show in place of the picture.
pub(super) fn lay_out(graph: &Graph) -> Result<Scene, String> {
    let (vertices, arrows) = (graph.vertices.len(), graph.arrows.len());
    if vertices > MOST_VERTICES || arrows > MOST_ARROWS {
        return Err(format!(
            "{vertices} nodes and {arrows} arrows are too many to draw. DOT has them all."
        ));
    }
    let routed: Vec<_> = graph.arrows.iter().filter(|((from, to), _)| from != to).collect();
    let id = |vertex: VertexId| NodeId(vertex.index() as u32);
    let mut input = graphlay::Graph::new();
    input.nodes.extend(graph.vertices.ids().map(|vertex| node(graph, vertex)));
    input.edges.extend(routed.iter().map(|&(&(from, to), label)| Edge {
        label_size: (!label.is_empty()).then(|| size(label_size(label))),
        ..Edge::new(id(from), id(to))
    }));
    if let Some(start) = graph.start {
        // The start arrow comes from a node that is not drawn.
        let nowhere =
            Node { size: Size::new(1.0, 1.0), rank: RankConstraint::First, ..Node::default() };
        input.edges.push(Edge { weight: 100.0, ..Edge::new(NodeId(vertices as u32), id(start)) });
        input.nodes.push(nowhere);
    }
    let mut options = LayoutOptions::layered_default();
    options.routing.style = RoutingStyle::Diagonal;
    options.spacing.layer_gap = 44.0;
    options.spacing.bundle_lane_gap = 12.0;
    let layout =
        graphlay::layout(&input, &options).map_err(|error| format!("No layout: {error}."))?;

    let mut scene = Scene::new(if graph.start.is_some() { "Automaton" } else { "Unit rules" });
    for route in &layout.edges {
        scene.shapes.extend(arrow(&route.points.iter().map(point).collect::<Vec<_>>()));
    }
    for ((id, vertex), placement) in graph.vertices.iter().zip(&layout.nodes) {
        let (centre, radii) = (point(&placement.center), radii(&vertex.label));
        scene.shapes.push(Shape::Ellipse { centre, radii });
        if vertex.is_accepting {
            scene.shapes.push(Shape::Ellipse { centre, radii: radii - Point { x: RING, y: RING } });
        }
        scene.text(centre, &vertex.label, Role::Name);
        if let Some(label) = graph.arrows.get(&(id, id)) {
            draw_loop(&mut scene, centre, radii, label);
        }
    }
    for ((_, label), route) in routed.iter().zip(&layout.edges) {
        route.label_anchor.iter().for_each(|anchor| scene.lines(point(anchor), label, Role::Token));
    }
    Ok(scene)
}

fn node(graph: &Graph, vertex: VertexId) -> Node {
    let body = radii(&graph.vertices[vertex].label) * 2.0;
    let margin = graph.arrows.get(&(vertex, vertex)).map_or_else(Margins::default, |label| {
        let overhang = (label_size(label).x - body.x).max(0.0) / 2.0;
        let above = LOOP_HEIGHT + label_size(label).y;
        Margins { along_neg: overhang, along_pos: overhang, cross_neg: above, cross_pos: 0.0 }
    });
    Node { size: size(body), shape: graphlay::Shape::Ellipse, margin, ..Node::default() }
}

fn radii(label: &str) -> Point {
    Point { x: (text_size(label).x * 0.55 + RING + 6.0).max(RADIUS), y: RADIUS }
}

fn label_size(lines: &[String]) -> Point {
    let width = lines.iter().map(|line| text_size(line).x).fold(0.0, f64::max);
    Point { x: width + 4.0, y: lines.len() as f64 * LINE }
}

/// graphlay's loops are square, so it is only asked to leave room above the vertex.
fn draw_loop(scene: &mut Scene, centre: Point, radii: Point, label: &[String]) {
    let half_width = 9.0;
    let rim = -radii.y * (1.0 - (half_width / radii.x).powi(2)).sqrt();
    let at = |x, y| centre + Point { x, y };
    let reach = rim - LOOP_HEIGHT * 4.0 / 3.0;
    let through = vec![[at(-26.0, reach), at(26.0, reach), at(half_width, rim)]];
    scene.shapes.push(Shape::Curve { from: at(-half_width, rim), through, has_arrow: true });
    scene.lines(at(0.0, rim - LOOP_HEIGHT - 1.0 - label_size(label).y / 2.0), label, Role::Token);
}

/// A route with its corners rounded.
fn arrow(route: &[Point]) -> Option<Shape> {
    let (&from, &to) = (route.first()?, route.last()?);
    let mut through = Vec::new();
    let mut pen = from;
    for corner in route.windows(3) {
        let towards = |neighbour: Point| {
            let leg = neighbour - corner[1];
            corner[1] + leg * (BEND / leg.x.hypot(leg.y)).min(0.45)
        };
        let (before, after) = (towards(corner[0]), towards(corner[2]));
        through.push([pen, before, before]);
        through.push([before * 0.4 + corner[1] * 0.6, after * 0.4 + corner[1] * 0.6, after]);
        pen = after;
    }
    through.push([pen, (pen + to) * 0.5, to]);
    Some(Shape::Curve { from, through, has_arrow: true })
}

fn point(point: &graphlay::Point) -> Point {
    Point { x: point.x, y: point.y }
}

fn size(size: Point) -> Size {
    Size::new(size.x, size.y)
}

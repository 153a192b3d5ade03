//! Automata and the unit graph as scenes.

mod links;
mod placement;

use super::scene::{LINE, Point, Scene, Shape, text_size};
use crate::figure::{Graph, Role};
use links::Link;
use placement::{Placement, Room};

const MOST_VERTICES: usize = 120;
const MOST_ARROWS: usize = 300;

const RADIUS: f64 = 21.0;
/// Between the two rings of an accepting state.
const RING: f64 = 4.0;
const LOOP_HEIGHT: f64 = 28.0;
const START_ARROW: f64 = 30.0;
/// How far each of two opposite arrows keeps from the route that they share.
const LANE: f64 = 7.0;
/// A route that ran level for less than this would turn too sharply.
const LEAST_LEVEL: f64 = 30.0;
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
    let links = links::of(graph);
    let rooms = graph.vertices.iter().map(|(id, vertex)| Room {
        body: radii(&vertex.label) * 2.0,
        above: graph.arrows.get(&(id, id)).map_or_else(Point::default, |label| {
            label_size(label) + Point { x: 0.0, y: LOOP_HEIGHT + LANE }
        }),
        before: if graph.start == Some(id) { START_ARROW } else { 0.0 },
    });
    let placement = Placement::new(rooms, links.iter().map(|link| (link.ends, room_for(link))))?;

    let mut scene = Scene::new(if graph.start.is_some() { "Automaton" } else { "Unit rules" });
    let outline =
        |id| Outline { centre: placement.centres[id], radii: radii(&graph.vertices[id].label) };
    for (link, route) in links.iter().zip(&placement.routes) {
        let lane = lane_of(link);
        let [left, right] = link.ends.map(outline);
        if let Some(label) = link.forward {
            scene.shapes.push(arrow(left, route.corners.iter(), right, lane));
            let rise = Point { x: 0.0, y: lane + label_size(label).y / 2.0 + 1.0 };
            scene.lines(route.label - rise, label, Role::Token);
        }
        if let Some(label) = link.backward {
            scene.shapes.push(arrow(right, route.corners.iter().rev(), left, lane));
            let drop = Point { x: 0.0, y: lane + label_size(label).y / 2.0 + 1.0 };
            scene.lines(route.label + drop, label, Role::Token);
        }
    }
    for (id, vertex) in graph.vertices.iter() {
        let Outline { centre, radii } = outline(id);
        scene.shapes.push(Shape::Ellipse { centre, radii });
        if vertex.is_accepting {
            scene.shapes.push(Shape::Ellipse { centre, radii: radii - Point { x: RING, y: RING } });
        }
        scene.text(centre, &vertex.label, Role::Name);
        if let Some(label) = graph.arrows.get(&(id, id)) {
            draw_loop(&mut scene, outline(id), label);
        }
        if graph.start == Some(id) {
            let tip = centre - Point { x: radii.x, y: 0.0 };
            scene.shapes.push(rounded_path(&[tip - Point { x: START_ARROW, y: 0.0 }, tip]));
        }
    }
    Ok(scene)
}

/// The ellipse of a vertex.
#[derive(Clone, Copy)]
struct Outline {
    centre: Point,
    radii: Point,
}

impl Outline {
    fn rim_towards(self, direction: Point) -> Point {
        let reach = (direction.x / self.radii.x).hypot(direction.y / self.radii.y);
        self.centre + direction * reach.recip()
    }
}

fn radii(label: &str) -> Point {
    Point { x: (text_size(label).x * 0.55 + RING + 6.0).max(RADIUS), y: RADIUS }
}

fn label_size(lines: &[String]) -> Point {
    let width = lines.iter().map(|line| text_size(line).x).fold(0.0, f64::max);
    Point { x: width + 4.0, y: lines.len() as f64 * LINE }
}

fn lane_of(link: &Link<'_>) -> f64 {
    if link.forward.and(link.backward).is_some() { LANE } else { 0.0 }
}

/// The route runs through the middle, so a label on one side needs as much room on the other.
fn room_for(link: &Link<'_>) -> Point {
    let [first, second] = [link.forward, link.backward].map(|it| label_size(it.unwrap_or(&[])));
    Point {
        x: first.x.max(second.x).max(LEAST_LEVEL),
        y: 2.0 * (first.y.max(second.y) + lane_of(link)) + 1.0,
    }
}

fn draw_loop(scene: &mut Scene, Outline { centre, radii }: Outline, label: &[String]) {
    let half_width = 9.0;
    let rim = -radii.y * (1.0 - (half_width / radii.x).powi(2)).sqrt();
    let at = |x, y| centre + Point { x, y };
    let reach = rim - LOOP_HEIGHT * 4.0 / 3.0;
    let through = vec![[at(-26.0, reach), at(26.0, reach), at(half_width, rim)]];
    scene.shapes.push(Shape::Curve { from: at(-half_width, rim), through, has_arrow: true });
    scene.lines(at(0.0, rim - LOOP_HEIGHT - 1.0 - label_size(label).y / 2.0), label, Role::Token);
}

/// An arrow that keeps `lane` to the left of its route.
fn arrow<'a>(
    from: Outline,
    corners: impl Iterator<Item = &'a Point>,
    to: Outline,
    lane: f64,
) -> Shape {
    let route: Vec<Point> =
        [from.centre].into_iter().chain(corners.copied()).chain([to.centre]).collect();
    let leftwards = |from: Point, to: Point| (to - from).unit().turned_left();
    let end = |outline: Outline, next: Point, left: Point| {
        outline.rim_towards((next - outline.centre).unit() * RADIUS + left * (0.8 * lane))
    };
    let last = route.len() - 1;
    let mut path = vec![end(from, route[1], leftwards(route[0], route[1]))];
    path.extend(route.windows(3).map(|corner| {
        let left = leftwards(corner[0], corner[1]) + leftwards(corner[1], corner[2]);
        corner[1] + left.unit() * lane
    }));
    path.push(end(to, route[last - 1], leftwards(route[last - 1], route[last])));
    rounded_path(&path)
}

/// An arrow along two or more points.
fn rounded_path(points: &[Point]) -> Shape {
    let (from, to) = (points[0], points[points.len() - 1]);
    let mut through = Vec::new();
    let mut pen = from;
    for corner in points.windows(3) {
        let towards = |neighbour: Point| {
            let leg = neighbour - corner[1];
            corner[1] + leg * (BEND / leg.length()).min(0.45)
        };
        let (before, after) = (towards(corner[0]), towards(corner[2]));
        through.push([pen, before, before]);
        through.push([before * 0.4 + corner[1] * 0.6, after * 0.4 + corner[1] * 0.6, after]);
        pen = after;
    }
    through.push([pen, (pen + to) * 0.5, to]);
    Shape::Curve { from, through, has_arrow: true }
}

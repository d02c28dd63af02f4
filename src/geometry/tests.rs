use std::f64::consts::PI;

use super::*;

fn shape<const D: usize>(outline: Outline<D>) -> Result<Shape<D>, String> {
    Shape::new(outline, &Bounds { min: Vector::zeros(), max: Vector::repeat(10.0) }, 10.0)
}

fn points<const D: usize>(points: &[[f64; D]]) -> Vec<Vector<D>> {
    points.iter().map(|&point| point.into()).collect()
}

fn line(corners: &[[f64; 2]]) -> Result<Shape<2>, String> {
    shape(Outline::Polyline(points(corners)))
}

fn arc(center: [f64; 2], radius: f64, start_degrees: f64, end_degrees: f64) -> Shape<2> {
    shape(Outline::Arc { center: center.into(), radius, start_degrees, end_degrees }).unwrap()
}

fn polygon(corners: &[[f64; 3]]) -> Result<Shape<3>, String> {
    shape(Outline::Polygon(points(corners)))
}

fn disc(center: [f64; 3], normal: [f64; 3], radius: f64) -> Shape<3> {
    shape(Outline::Disc { center: center.into(), normal: normal.into(), radius }).unwrap()
}

#[test]
fn a_clipped_polyline_keeps_its_place_along_the_whole() {
    let bent = line(&[[2.0, 5.0], [2.0, 5.0], [2.0, 15.0], [7.0, 15.0], [7.0, 0.0]]).unwrap();
    assert_eq!(bent.measure(), 15.0);
    let foot = bent.closest(&Vector::from([8.0, 6.0]));
    assert!((foot.along - 0.8).abs() < 1e-15);
    assert_eq!((foot.position, foot.normal()), (Vector::from([7.0, 6.0]), Vector::from([1.0, 0.0])));
    let [tip] = bent.tips()[..] else { panic!("the other end is on a side") };
    assert_eq!((tip.foot.position, tip.outward), (Vector::from([2.0, 5.0]), Vector::from([0.0, -1.0])));
    assert_eq!(bent.tessellate(&|_| Spacing::even(1.0)).elements.len(), 15);
}

#[test]
fn an_arc_has_the_normal_of_its_direction_and_a_circle_has_no_tips() {
    for (start, end, inward) in [(10.0, 100.0, 1.0_f64), (100.0, 10.0, -1.0)] {
        let quarter = arc([5.0, 5.0], 2.0, start, end);
        let foot = quarter.closest(&Vector::from([8.0, 9.0]));
        assert!((quarter.measure() - PI).abs() < 1e-5);
        assert!((foot.normal() - inward * (Vector::from([5.0, 5.0]) - foot.position).normalize()).norm() < 1e-8);
        assert_eq!(quarter.tips().len(), 2);
    }
    let circle = arc([5.0, 5.0], 2.0, 30.0, 390.0);
    let tessellation = circle.tessellate(&|_| Spacing::even(0.25));
    assert!(circle.tips().is_empty() && tessellation.depths.iter().all(|&depth| depth == 0.5));
    assert_eq!(tessellation.elements.len(), (4.0 * PI / 0.25).ceil() as usize);
}

#[test]
fn a_spline_is_natural() {
    // With equal chords x is linear in the parameter, and y = 1.5 t − 0.5 t³ on the first span.
    let bow = shape(Outline::Spline(points(&[[1.0, 1.0], [2.0, 2.0], [3.0, 1.0]]))).unwrap();
    let on = Vector::from([1.5, 1.6875]);
    assert!((bow.closest(&on).position - on).norm() < 1e-6);
    assert!((bow.tips()[0].outward + Vector::from([1.0, 1.5]).normalize()).norm() < 1e-12);
}

#[test]
fn bad_outlines_say_what_is_wrong() {
    // A strip of five triangles with half a twist.
    let vertices = points(&[[1.0, 1.0, 1.0], [5.0, 1.0, 2.0], [6.0, 5.0, 1.0], [3.0, 8.0, 4.0], [1.0, 4.0, 7.0]]);
    let triangles = (0..5).map(|first| [first, (first + 1) % 5, (first + 2) % 5]).collect();
    for (error, words) in [
        (line(&[[11.0, 1.0], [12.0, 5.0]]).err(), "outside the domain"),
        (line(&[[0.0, 1.0], [1e-12, 5.0]]).err(), "on a side"),
        (line(&[[1.0, 1.0], [1.0, 1.0]]).err(), "no length"),
        (line(&[[1.0, 1.0], [5.0, 3.0], [3.0, 2.0]]).err(), "stretch of itself"),
        (line(&[[1.0, 1.0], [1e300, 1.0]]).err(), "very far"),
        (polygon(&[[1.0, 1.0, 1.0], [2.0, 2.0, 2.0], [3.0, 3.0, 3.0]]).err(), "no area"),
        (polygon(&[[1.0, 1.0, 1.0], [5.0, 1.0, 1.0], [5.0, 5.0, 2.0], [1.0, 5.0, 1.0]]).err(), "not flat"),
        (polygon(&[[1.0, 1.0, 1.0], [5.0, 1.0, 1.0], [1.0, 5.0, 1.0], [3.0, 5.0, 1.0]]).err(), "cross"),
        (shape(Outline::Surface { vertices, triangles }).err(), "cannot be oriented"),
    ] {
        assert!(error.as_ref().is_some_and(|error| error.contains(words)), "{error:?} lacks {words}");
    }
}

#[test]
fn surfaces_have_their_area_and_normal() {
    let ell = [[1.0, 1.0], [3.0, 1.0], [12.0, 1.0], [12.0, 3.0], [3.0, 3.0], [3.0, 6.0], [1.0, 6.0]];
    let vertices = points(&[[1.0, 1.0, 4.0], [3.0, 1.0, 4.0], [3.0, 3.0, 4.0], [1.0, 3.0, 4.0]]);
    let mixed = shape(Outline::Surface { vertices, triangles: vec![[0, 1, 2], [0, 3, 2]] });
    for (surface, area, normal) in [
        (polygon(&ell.map(|[x, y]| [x, 4.0, y])).unwrap(), 24.0, Vector::from([0.0, -1.0, 0.0])),
        (disc([5.0, 0.0, 5.0], [3.0, 0.0, 4.0], 2.0), 2.0 * PI, Vector::from([0.6, 0.0, 0.8])),
        (mixed.unwrap(), 4.0, Vector::from([0.0, 0.0, 1.0])),
    ] {
        let tessellation = surface.tessellate(&|_| Spacing::even(0.5));
        let triangle = |element: &[usize; 3]| Simplex::new(&element.map(|point| tessellation.points[point].position));
        let drawn: Vector<3> = tessellation.elements.iter().map(|element| triangle(element).area_vector()).sum();
        assert!((surface.measure() / area - 1.0).abs() < 1e-4 && (drawn / area - normal).norm() < 1e-4);
        assert!(tessellation.points.iter().all(|point| (point.normal() - normal).norm() < 1e-12));
        assert!(
            tessellation.depths.contains(&0.5) && tessellation.depths.iter().all(|depth| (0.0..=0.5).contains(depth))
        );
    }
}

#[test]
fn triangles_stay_joined_where_the_level_rises_and_falls() {
    let square = polygon(&[[1.0, 1.0, 4.0], [9.0, 1.3, 4.0], [8.7, 9.0, 4.0], [1.0, 9.0, 4.0]]).unwrap();
    let level = |at: &Vector<3>| (at.x.floor() + at.y.floor()) as u8 % 2;
    let cut = square.tessellate(&|at| Spacing { level: level(at), ..Spacing::even(0.9) });
    let edges = cut.elements.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let distinct: std::collections::BTreeSet<_> = edges.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    // Euler's formula for a disc, which an edge with a point of its neighbour's on it would break.
    assert_eq!(cut.points.len() + cut.elements.len(), distinct.len() + 1);
    for [a, b] in distinct.iter().map(|ends| ends.map(|end| cut.points[end].position)) {
        assert!((b - a).norm() <= 1.51 * 0.9 / f64::from(1 + level(&(0.5 * (a + b)))));
    }
}

#[test]
fn cracks_overlap_only_along_a_stretch_or_a_piece() {
    let curves = [
        line(&[[1.0, 1.0], [4.0, 2.0]]).unwrap(),
        line(&[[4.0, 2.0], [7.0, 3.0]]).unwrap(),
        line(&[[1.0, 1.001], [4.0, 1.999]]).unwrap(),
        arc([5.0, 7.0], 1.0, 0.0, 180.0),
        line(&[[3.0, 8.0], [7.0, 8.0]]).unwrap(),
        arc([5.0, 7.0], 1.0, 47.0, -20.0),
        line(&[[8.5, 3.5], [5.5, 2.5]]).unwrap(),
    ];
    assert_eq!(overlaps(&curves.each_ref()), [[3, 5], [1, 6]]);
    let surfaces = [
        polygon(&[[1.0, 1.0, 1.0], [4.0, 1.0, 4.0], [4.0, 4.0, 4.0], [1.0, 4.0, 1.0]]).unwrap(),
        polygon(&[[4.0, 1.0, 4.0], [8.0, 1.0, 8.0], [8.0, 4.0, 8.0], [4.0, 4.0, 4.0]]).unwrap(),
        disc([3.0, 3.0, 3.0], [0.0, 0.0, 1.0], 2.0),
        disc([7.0, 4.0, 7.0], [1.0, 0.0, -1.0], 1.0),
    ];
    assert_eq!(overlaps(&surfaces.each_ref()), [[1, 3]]);
}

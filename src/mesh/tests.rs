use super::*;
use crate::{
    control::Control,
    geometry::{Bounds, Outline, Shape, Vector},
};

const CELLS: usize = 10;

/// On cells of size 1.
fn mesh<const D: usize>(outlines: Vec<Outline<D>>) -> SplitMesh<D> {
    let domain = Bounds { min: Vector::zeros(), max: Vector::repeat(CELLS as f64) };
    let shapes: Vec<_> =
        outlines.into_iter().map(|outline| Shape::new(outline, &domain, domain.size().amax()).unwrap()).collect();
    let cracks: Vec<_> = shapes.iter().map(|shape| Cut { shape, lengthen: false }).collect();
    let edges = RockEdges { shapes: &[], owners: &[], differs: &|_, _| false };
    SplitMesh::new(
        Grid::Tensor(TensorGrid::new(&domain.max, [CELLS; D], &domain, 1.2)),
        &cracks,
        &edges,
        &Control::default(),
    )
    .unwrap()
}

/// The cracks that are unseen, those that are extended, and the pairs that are crowded.
fn shortfalls<const D: usize>(mesh: &SplitMesh<D>) -> String {
    format!("{:?} {:?} {:?}", mesh.shortfalls.unseen, mesh.shortfalls.extended, mesh.shortfalls.crowded.keys())
}

const NONE: &str = "{} {} []";

fn lines(lines: &[&[[f64; 2]]]) -> SplitMesh<2> {
    mesh(lines.iter().map(|points| Outline::Polyline(points.iter().map(|&point| point.into()).collect())).collect())
}

/// How many sets of cells share no node.
fn compartments<const D: usize>(mesh: &SplitMesh<D>) -> usize {
    let mut labels: Vec<usize> = (0..mesh.node_count()).collect();
    loop {
        let before = labels.clone();
        for nodes in mesh.corners.chunks(1 << D) {
            let least = nodes.iter().map(|&node| labels[node as usize]).min().unwrap();
            nodes.iter().for_each(|&node| labels[node as usize] = least);
        }
        if labels == before {
            return labels.iter().enumerate().filter(|&(node, &label)| node == label).count();
        }
    }
}

fn projections<const D: usize>(mesh: &SplitMesh<D>) -> Vec<Vector<D>> {
    mesh.gaps.keys().map(|&vertex| mesh.projection(vertex)).collect()
}

fn projects_to<const D: usize>(mesh: &SplitMesh<D>, point: [f64; D]) -> bool {
    projections(mesh).iter().any(|projection| (projection - Vector::from(point)).norm() < 1e-9)
}

#[test]
fn a_graded_grid_fills_its_domain_and_grows_no_faster_than_asked() {
    let (size, core) =
        (Vector::from([100.0, 7.0]), Bounds { min: Vector::from([40.0, 0.0]), max: Vector::from([43.0, 6.9]) });
    for growth in [1.0, 1.05, 1.2, 3.0] {
        let grid = TensorGrid::new(&size, [6, 4], &core, growth);
        assert_eq!(
            (grid.widths().each_ref().map(Vec::len), grid.domain().max),
            (TensorGrid::planned_shape(&size, [6, 4], &core, growth), size)
        );
        let first = grid.lines()[0].iter().position(|&line| line == 40.0).unwrap();
        let widths = &grid.widths()[0];
        assert_eq!(widths[first..first + 6], [0.5; 6]);
        assert!(widths[..=first].windows(2).all(|pair| pair[0] <= growth * pair[1] * (1.0 + 1e-9)));
        assert!(widths[first..].windows(2).all(|pair| pair[1] <= growth * pair[0] * (1.0 + 1e-9)));
        assert!(grid.lines()[0].windows(2).zip(widths).all(|(ends, width)| (ends[1] - ends[0] - width).abs() < 1e-9));
    }
}

#[test]
fn the_queries_of_a_grid_agree_with_its_geometry() {
    let domain = Bounds { min: Vector::zeros(), max: Vector::from([3.0, 1.0, 4.0]) };
    let grid = Grid::Tensor(TensorGrid::new(&domain.max, [3, 1, 4], &domain, 1.0));
    let apart = |one: usize, other: usize| grid.centre(other) - grid.centre(one);
    let pairs = (0..12).flat_map(|lower| (lower + 1..12).map(move |upper| [lower, upper]));
    let touching: Vec<_> = pairs.filter(|&[lower, upper]| apart(lower, upper).norm() == 1.0).collect();
    assert_eq!(grid.inner_faces().collect::<Vec<_>>(), touching);
    for cell in 0..12 {
        assert_eq!(grid.neighbours(cell).count(), touching.iter().filter(|pair| pair.contains(&cell)).count());
        assert!(grid.neighbours(cell).all(|(axis, other)| apart(cell, other)[axis].abs() == 1.0));
        for (axis, end) in [(0, 0), (1, 1), (2, 0), (2, 1)] {
            let is_on_side = (grid.centre(cell)[axis] - domain.max[axis] * end as f64).abs() == 0.5;
            assert_eq!(grid.is_boundary_cell(cell, axis, end), is_on_side);
            assert_eq!(grid.boundary_cells(axis, end).any(|other| other == cell), is_on_side);
        }
    }
}

#[test]
fn vertices_are_projected_on_tips_exits_and_junctions() {
    let mesh = lines(&[&[[-1.0, 2.2], [7.3, 6.35]], &[[4.0, 4.7], [5.2, 1.3]]]);
    assert!([[0.0, 2.7], [7.3, 6.35], [4.0, 4.7], [5.2, 1.3]].into_iter().all(|point| projects_to(&mesh, point)));
    let is_on_a_crack =
        |point: &Vector<2>| mesh.shapes.iter().any(|shape| (shape.closest(point).position - point).norm() < 1e-12);
    assert!(projections(&mesh).iter().all(is_on_a_crack));
    assert_eq!(shortfalls(&mesh), NONE);
}

#[test]
fn joints_do_not_leak_wherever_they_lie() {
    let mut random = fastrand::Rng::with_seed(1);
    for trial in 0..400 {
        let mut coordinate =
            || if trial % 2 == 0 { 3.0 + 4.0 * random.f64() } else { f64::from(random.u8(6..14)) / 2.0 };
        let [x, y, left, right, top] = [(); 5].map(|()| coordinate());
        let tee = lines(&[&[[0.0, left], [x, y], [10.0, right]], &[[x, y + 1e-12], [top, 10.0]]]);
        let chain = lines(&[&[[0.0, left], [x - 1e-12, y]], &[[10.0, right], [x + 1e-12, y]]]);
        assert!(compartments(&tee) >= 3 && compartments(&chain) >= 2, "trial {trial}");
    }
}

#[test]
fn surfaces_that_abut_and_cross_do_not_leak() {
    let mut random = fastrand::Rng::with_seed(2);
    for trial in 0..20 {
        let mut coordinate =
            || if trial % 2 == 0 { 3.0 + 4.0 * random.f64() } else { f64::from(random.u8(6..14)) / 2.0 };
        let [x, z, top] = [(); 3].map(|()| coordinate());
        let floor =
            Outline::Disc { center: Vector::from([x, 5.0, z]), normal: Vector::from([0.1, -0.2, 1.0]), radius: 30.0 };
        let wall = [[x, 0.0, z - 1.0], [x, 10.0, z + 1.0], [top, 10.0, 12.0], [top, 0.0, 10.0]].map(Vector::from);
        let across = Outline::Disc {
            center: Vector::from([5.0, top, 5.0]),
            normal: Vector::from([0.0, 1.0, 0.0]),
            radius: 30.0,
        };
        let mesh = mesh(vec![floor, Outline::Polygon(wall.to_vec()), across]);
        assert_eq!((compartments(&mesh), &shortfalls(&mesh)[..]), (6, NONE), "trial {trial}");
    }
}

#[test]
fn the_rim_of_a_surrogate_lands_on_the_true_rim() {
    let (center, normal) = (Vector::from([5.1, 4.8, 5.0]), Vector::from([2.0, 3.0, 6.0]) / 7.0);
    let mesh = mesh(vec![Outline::Disc { center, normal, radius: 3.3 }]);
    for &vertex in mesh.gaps.keys() {
        let offset = mesh.projection(vertex) - center;
        assert!(offset.dot(&normal).abs() < 1e-12);
        assert!(mesh.copies.contains(&(vertex as u32)) || (offset.norm() - 3.3).abs() < 1e-4);
    }
    assert!(mesh.copies.len() > 20 && mesh.gaps.len() > mesh.copies.len() + 20);
}

#[test]
fn a_hairpin_crosses_twice_and_a_graze_does_not() {
    let hairpin = lines(&[&[[1.0, 5.1], [8.0, 5.15], [1.0, 5.2]]]);
    let upward = |face: &SurrogateFace<2>| face.crossings.iter().map(|crossing| crossing.upward).collect::<Vec<_>>();
    assert!(hairpin.faces.len() == 7 && hairpin.faces.iter().all(|face| upward(face) == [true, false]));
    let graze = lines(&[&[[1.0, 4.6], [5.0, 5.55], [9.0, 4.6]]]);
    assert!(graze.faces.iter().all(|face| face.axis == 1 && upward(face) == [true]) && shortfalls(&graze) == NONE);
}

#[test]
fn what_the_mesh_cannot_show_is_noted() {
    for (mesh, noted) in [
        (lines(&[&[[5.1, 5.1], [5.3, 5.2]]]), "{0} {} []"),
        (lines(&[&[[5.0, 5.0], [9.7, 6.0]]]), "{} {(0, (0, 1))} []"),
        (lines(&[&[[1.0, 5.1], [8.0, 5.15], [1.0, 5.2]]]), "{} {} [[0, 0]]"),
        (lines(&[&[[1.0, 5.45], [8.0, 5.5], [1.0, 5.55]]]), "{} {} [[0, 0]]"),
        (lines(&[&[[1.0, 5.1], [8.0, 5.1]], &[[1.0, 5.12], [8.0, 5.12]]]), "{} {} [[0, 1]]"),
        (lines(&[&[[1.0, 5.49], [8.0, 5.49]], &[[1.0, 5.51], [8.0, 5.51]]]), "{} {} [[0, 1]]"),
    ] {
        assert_eq!(shortfalls(&mesh), noted);
    }
    assert!(projects_to(&lines(&[&[[5.0, 5.0], [9.8, 6.2]]]), [10.0, 6.25]));
}

#[test]
fn a_point_is_read_from_its_own_side_and_on_a_crack_from_the_plus_side() {
    let (up, down) = (lines(&[&[[0.0, 5.3], [10.0, 5.3]]]), lines(&[&[[10.0, 5.3], [0.0, 5.3]]]));
    let row = |mesh: &SplitMesh<2>, x: f64, y: f64| {
        let around = mesh.surroundings(&Vector::from([x, y]));
        around.nearest_visible(&around.offset_points(&Vector::from([x, y]))[0], |_| true).unwrap() / CELLS
    };
    for x in [0.0, 4.2, 10.0] {
        assert_eq!([row(&up, x, 5.29), row(&up, x, 5.31), row(&up, x, 5.3), row(&down, x, 5.3)], [4, 5, 5, 4]);
    }
}

#[test]
fn a_thin_wedge_leaves_no_cell_cut_off() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut moved = 0;
    for trial in 0..400 {
        let centre = Vector::<3>::from_fn(|_, _| 4.0 + 2.0 * random.f64());
        let normal = Vector::<3>::from_fn(|_, _| random.f64() - 0.5).normalize();
        let normals = [normal, normal + Vector::from_fn(|_, _| 0.6 * (random.f64() - 0.5))];
        let (count, cells) = if trial % 40 == 0 {
            let mesh = mesh(normals.map(|normal| Outline::Disc { center: centre, normal, radius: 3.0 }).to_vec());
            (compartments(&mesh), mesh.moved.len())
        } else {
            let ends = |normal: Vector<3>| [-3.0, 3.0].map(|reach| centre.xy() + reach * normal.xy().normalize());
            let mesh = mesh(normals.map(|normal| Outline::Polyline(ends(normal).to_vec())).to_vec());
            (compartments(&mesh), mesh.moved.len())
        };
        assert_eq!(count, 1, "trial {trial}");
        moved += cells;
    }
    assert!(moved > 50);
}

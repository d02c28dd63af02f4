//! A 3D crack seen face on, coloured by what happens on it.

use std::{collections::HashMap, rc::Rc};

use nalgebra::{Matrix3, Vector3};

use super::{
    chart::{BLACK, ChartAxis, ColourScale, Figure, Heatmap, Line, Panel, Pen, Polygons, Rect, format_number},
    crack_quantity::CrackQuantity,
    wording::{describe_range, in_words},
};
use crate::export::Layout;

/// What a fault's map shows, where the fault has it and no one quantity is picked.
const SHOWN: [&str; 12] = [
    "coulomb_stress",
    "coulomb_stress_change",
    "slip_tendency",
    "crack_pressure",
    "pressure_plus",
    "pressure_minus",
    "opening",
    "slip",
    "normal_traction",
    "shear_traction",
    "flux",
    "flow_along",
];

pub fn figure(
    title: String,
    layout: &Layout,
    triangles: &[&[u32]],
    mut quantities: Vec<CrackQuantity>,
    limits: [Option<f64>; 2],
) -> Figure {
    if quantities.len() > 1 {
        let rank = |quantity: &CrackQuantity| SHOWN.iter().position(|name| *name == quantity.name);
        quantities.retain(|quantity| rank(quantity).is_some());
        quantities.sort_by_key(rank);
    }
    let mut own: Vec<_> = triangles.concat();
    own.sort_unstable();
    own.dedup();
    let position = |point: u32| Vector3::from(layout.cracks.points[point as usize]);
    let centre = own.iter().map(|&point| position(point)).sum::<Vector3<f64>>() / own.len() as f64;
    let edge = |ring: &[u32], end: usize| position(ring[end]) - position(ring[0]);
    let (directions, names) = directions(triangles.iter().map(|ring| edge(ring, 1).cross(&edge(ring, 2))));
    let polygons = Rc::new(Polygons {
        points: own.iter().map(|&point| directions.map(|along| along.dot(&(position(point) - centre)))).collect(),
        corners: triangles.concat().iter().map(|point| own.partition_point(|other| other < point) as u32).collect(),
        ends: (1..=triangles.len() as u32).map(|count| 3 * count).collect(),
    });
    let bounds = Rect::around(polygons.points.iter().copied());
    let window = bounds.grown(0.03 * bounds.size()[0].max(bounds.size()[1]));
    let unit = &layout.units.length;
    let mut blank = Panel::map([0, 1].map(|axis| ChartAxis::new(names[axis], unit).within(window.range(axis))));
    blank.lines.push(rim(&polygons));

    let panel = |quantity: CrackQuantity| {
        let values: Vec<_> = own.iter().map(|&point| quantity.values[point as usize]).collect();
        let scale = ColourScale::fit(values.clone(), false);
        // Zero is failure, so red always means that the fault is past it.
        let scale =
            if quantity.name.starts_with("coulomb_stress") { scale.about_zero() } else { scale }.limited(limits);
        let name = in_words(&quantity.name);
        let title = format!("{name}: {}", describe_range(&scale, &quantity.unit));
        let heatmap = Heatmap { polygons: polygons.clone(), values, scale, bar: ChartAxis::new(name, quantity.unit) };
        Panel { heatmap: Some(heatmap), ..blank.clone() }.titled(title)
    };
    let triple = |vector: Vector3<f64>, resolution: f64| {
        vector.iter().map(|it| format_number((it / resolution).round() * resolution)).collect::<Vec<_>>().join(", ")
    };
    let resolution = 10_f64.powf(window.size()[0].log10().floor() - 2.0);
    let (middle, [right, up]) = (triple(centre, resolution), directions.map(|direction| triple(direction, 0.01)));
    let note = format!("projected on its mean plane, about ({middle}) {unit}; right is ({right}) and up is ({up})");
    Figure { title, notes: vec![note], panels: quantities.into_iter().map(panel).collect() }
}

/// The map's right and up, with their names, from the triangles' area vectors. A dipping fault is seen from its plus side.
fn directions(areas: impl Iterator<Item = Vector3<f64>>) -> ([Vector3<f64>; 2], [&'static str; 2]) {
    // The main direction of the normals: their plain sum would vanish on a closed surface.
    let (mut spread, mut sum) = (Matrix3::zeros(), Vector3::zeros());
    for area in areas {
        spread += area * area.try_normalize(0.0).unwrap_or_default().transpose();
        sum += area;
    }
    // Power iteration from the largest column, which picks the same direction on every run where two are equal.
    let start = spread.column(spread.diagonal().imax()).into_owned();
    let normal = (0..30).fold(start, |normal, _| (spread * normal).try_normalize(0.0).unwrap_or_default());
    let normal = if normal.dot(&sum) < 0.0 { -normal } else { normal };
    match Vector3::z().cross(&normal).try_normalize(1e-3) {
        Some(strike) => ([strike, normal.cross(&strike)], ["along strike", "up dip"]),
        None => ([Vector3::x(), Vector3::y()], ["along x", "along y"]),
    }
}

/// The edges that only one triangle has.
fn rim(polygons: &Polygons) -> Line {
    let edges = || {
        let sides = polygons.corners.chunks_exact(3).flat_map(|it| [[it[0], it[1]], [it[1], it[2]], [it[2], it[0]]]);
        sides.map(|[from, to]| [from.min(to), from.max(to)])
    };
    let mut counts = HashMap::new();
    edges().for_each(|edge| *counts.entry(edge).or_insert(0) += 1);
    let lone = edges().filter(|edge| counts[edge] == 1);
    Line::new(lone.map(|edge| edge.map(|end| polygons.points[end as usize]).to_vec()).collect(), Pen::new(BLACK, 1.0))
}

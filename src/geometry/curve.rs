//! Cuts 2D outlines into segments.

use super::{Simplex, Vector, facet::Facet, turned};

/// How far a smooth curve's segments may stray from it, as a part of its size: far under a cell of any mesh.
const SAG: f64 = 1e-6;
/// The most segments that one curve gets, beyond one for each of its points. It bounds the memory.
const MOST_SEGMENTS: f64 = 1e5;

/// Segments in order, and how far they stray from the true curve.
pub struct Curve<const D: usize> {
    pub facets: Vec<Facet<D>>,
    pub sag: f64,
}

pub fn polyline<const D: usize>(points: &[Vector<D>], tolerance: f64) -> Result<Curve<D>, String> {
    let points = distinct(points, tolerance)?;
    let facets = points.windows(2).map(|ends| Facet::flat(ends, turned(&(ends[1] - ends[0])).normalize()));
    Ok(Curve::new(facets.collect(), 0.0))
}

/// `extent` is the size of the domain.
pub fn arc<const D: usize>(
    center: &Vector<D>,
    radius: f64,
    [start, end]: [f64; 2],
    extent: f64,
) -> Result<Curve<D>, String> {
    let sweep = end - start;
    if radius <= 0.0 || sweep == 0.0 {
        return Err("has no length; give a radius above 0, and an end angle that differs from the start".into());
    }
    if sweep.abs() > 360.0 + 1e-9 {
        return Err("runs over itself; keep the end angle within 360 degrees of the start".into());
    }
    // A chord over the angle θ sags by r θ² / 8.
    let widest = (8.0 * SAG * (extent / radius).min(1.0)).sqrt();
    let count = (sweep.abs().to_radians() / widest).ceil().clamp(16.0, MOST_SEGMENTS);
    let sample = |step: usize| {
        let (sine, cosine) = (start % 360.0 + sweep * step as f64 / count).to_radians().sin_cos();
        let outward = Vector::from_fn(|axis, _| [cosine, sine, 0.0][axis]);
        (center + radius * outward, -sweep.signum() * outward)
    };
    let mut samples: Vec<_> = (0..=count as usize).map(sample).collect();
    if sweep.abs() > 360.0 - 1e-9 {
        samples[count as usize] = samples[0];
    }
    Ok(Curve::smooth(&samples, radius * (sweep.to_radians() / count).powi(2) / 8.0))
}

/// The natural cubic spline through the points, by chord length.
pub fn spline<const D: usize>(points: &[Vector<D>], tolerance: f64) -> Result<Curve<D>, String> {
    let points = distinct(points, tolerance)?;
    let chords: Vec<f64> = points.windows(2).map(|ends| (ends[1] - ends[0]).norm()).collect();
    let bends = second_derivatives(&points, &chords);
    // A step s of the parameter sags by at most |x″| s² / 8.
    let allowed = 0.25 * SAG * chords.iter().sum::<f64>();
    let needs = |span: usize| chords[span] * (bends[span].norm().max(bends[span + 1].norm()) / (8.0 * allowed)).sqrt();
    let thinning = ((0..chords.len()).map(needs).sum::<f64>() / MOST_SEGMENTS).max(1.0);
    let sample = |span: usize, b: f64| {
        let (a, chord, step) = (1.0 - b, chords[span], points[span + 1] - points[span]);
        let bow = (a * a * a - a) * bends[span] + (b * b * b - b) * bends[span + 1];
        let swing = (1.0 - 3.0 * a * a) * bends[span] + (3.0 * b * b - 1.0) * bends[span + 1];
        let tangent = (step / chord + swing * chord / 6.0).try_normalize(1e-12).unwrap_or(step / chord);
        (a * points[span] + b * points[span + 1] + bow * chord * chord / 6.0, turned(&tangent))
    };
    let mut samples = vec![sample(0, 0.0)];
    for span in 0..chords.len() {
        let count = (needs(span) / thinning).ceil().max(1.0);
        samples.extend((1..=count as usize).map(|step| sample(span, step as f64 / count)));
    }
    Ok(Curve::smooth(&samples, allowed * thinning * thinning))
}

/// Solves the spline's tridiagonal system, with none at either end.
fn second_derivatives<const D: usize>(points: &[Vector<D>], chords: &[f64]) -> Vec<Vector<D>> {
    let slope = |span: usize| (points[span + 1] - points[span]) / chords[span];
    let (mut bends, mut upper) = (vec![Vector::zeros(); points.len()], vec![0.0; points.len()]);
    for knot in 1..chords.len() {
        let pivot = 2.0 * (chords[knot - 1] + chords[knot]) - chords[knot - 1] * upper[knot - 1];
        upper[knot] = chords[knot] / pivot;
        bends[knot] = (6.0 * (slope(knot) - slope(knot - 1)) - chords[knot - 1] * bends[knot - 1]) / pivot;
    }
    for knot in (1..chords.len()).rev() {
        bends[knot] = bends[knot] - upper[knot] * bends[knot + 1];
    }
    bends
}

/// Drops repeated points, and closes a line whose ends differ only by rounding.
fn distinct<const D: usize>(points: &[Vector<D>], tolerance: f64) -> Result<Vec<Vector<D>>, String> {
    let mut points = points.to_vec();
    points.dedup_by(|next, kept| (*next - *kept).norm() <= tolerance);
    let [first, .., last] = points.as_mut_slice() else {
        return Err("has no length; give at least two different points".into());
    };
    if (*last - *first).norm() <= tolerance {
        *last = *first;
    }
    Ok(points)
}

impl<const D: usize> Curve<D> {
    fn new(mut facets: Vec<Facet<D>>, sag: f64) -> Self {
        let length: f64 = facets.iter().map(Facet::measure).sum();
        let mut passed = 0.0;
        for facet in &mut facets {
            facet.along = [passed / length, (passed + facet.measure()) / length];
            passed += facet.measure();
        }
        Self { facets, sag }
    }

    /// From points and their normals.
    fn smooth(samples: &[(Vector<D>, Vector<D>)], sag: f64) -> Self {
        let facets = samples.windows(2).map(|ends| Facet {
            simplex: Simplex::new(&[ends[0].0, ends[1].0]),
            normals: [ends[0].1, ends[1].1],
            along: [0.0; 2],
        });
        Self::new(facets.collect(), sag)
    }
}

//! Gauss rules on the unit cube and its faces.

use crate::geometry::Vector;

/// Points on `[0, 1]` with their weights.
pub type Rule = &'static [(f64, f64)];

pub const GAUSS_2: Rule = &[(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];
pub const GAUSS_3: Rule =
    &[(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// The product rule on the unit cube. Its weights sum to 1.
pub fn on_cube<const D: usize>(rule: Rule) -> impl Iterator<Item = (Vector<D>, f64)> {
    product(rule, None)
}

/// The product rule on the cube's face at 0 along `axis`. Its weights sum to 1.
pub fn on_face<const D: usize>(rule: Rule, axis: usize) -> impl Iterator<Item = (Vector<D>, f64)> {
    product(rule, Some(axis))
}

fn product<const D: usize>(rule: Rule, skipped: Option<usize>) -> impl Iterator<Item = (Vector<D>, f64)> {
    let count = rule.len().pow(D as u32 - u32::from(skipped.is_some()));
    (0..count).map(move |mut rest| {
        let (mut point, mut weight) = (Vector::zeros(), 1.0);
        for axis in (0..D).filter(|&axis| Some(axis) != skipped) {
            let (place, share) = rule[rest % rule.len()];
            point[axis] = place;
            weight *= share;
            rest /= rule.len();
        }
        (point, weight)
    })
}

//! Which way a grid's indices run on the map, by its `COORD`, `MAPAXES`, `ZCORN` and `GDORIENT`.

use nalgebra::{Matrix2, Vector2};

use super::deck::{Keyword, is_in, items, numbers_at};
use crate::case::files::{repeats::Flaw, values::Axes};

/// An index that runs within so many degrees of an axis runs along it.
const ALIGNED: f64 = 2.0;

fn find<'a>(keywords: &'a [Keyword], name: &str) -> Option<&'a Keyword<'a>> {
    keywords.iter().rfind(|keyword| keyword.is(name))
}

/// Whether `COORD`, if there is one, has the pillars of a grid of this shape.
pub fn has_pillars_of(keywords: &[Keyword], [ni, nj, _]: [usize; 3]) -> bool {
    find(keywords, "COORD").is_none_or(|coord| numbers_at(coord.data(), []).0 == 6 * (ni + 1) * (nj + 1))
}

/// For a case of this `dimension`. In 2D, a grid of one layer is a map, and any other a vertical section.
///
/// A flaw says why the file leaves it open.
pub fn axes<'a>(keywords: &'a [Keyword], shape: [usize; 3], dimension: usize) -> Result<Axes, Flaw<'a>> {
    let (ways, source) = ways(keywords, shape)?;
    check_layers(keywords, shape)?;
    let doubt = |detail: String| Flaw { word: source, detail };
    if dimension == 2 && shape[2] > 1 {
        // A section may have any bearing, but one that runs west or south may be drawn either way.
        let way = ways.column(usize::from(shape[0] == 1));
        if shape[0] * shape[1] > 1 && way[way.iamax()] < 0.0 {
            return Err(doubt("its section runs to the west or the south, so the case's x may run either way".into()));
        }
        return Ok(Axes(vec![(0, false), (1, true)]));
    }
    let [i, j] = [0, 1].map(|index| {
        let (way, axis) = (ways.column(index), ways.column(index).iamax());
        match way[1 - axis].abs().atan2(way[axis].abs()).to_degrees() {
            ..=ALIGNED => Ok((axis, way[axis] < 0.0)),
            turn => Err(doubt(format!("its {} runs {turn:.0} degrees off the map's axes", ["I", "J"][index]))),
        }
    });
    match [i?, j?, (2, true)] {
        [i, j, _] if i.0 == j.0 => Err(doubt("its I and J run the same way".into())),
        all => Ok(Axes(all[..dimension].into())),
    }
}

/// The directions of I and J on the map as columns, and the keyword that last turned them.
fn ways<'a>(keywords: &'a [Keyword], shape: [usize; 3]) -> Result<(Matrix2<f64>, Option<&'a str>), Flaw<'a>> {
    let (coord, map_axes) = (find(keywords, "COORD"), find(keywords, "MAPAXES"));
    let local = coord.map_or(Ok(Matrix2::identity()), |coord| pillar_ways(coord, shape))?;
    let turn = map_axes.map_or(Ok(Matrix2::identity()), map_ways)?;
    let is_on_map = |unit: &&Keyword| items(unit.data()).get(1).is_some_and(|word| is_in(word, "MAP"));
    if let Some(unit) = find(keywords, "GRIDUNIT").filter(is_on_map).filter(|_| !turn.is_identity(1e-3)) {
        return Err(Flaw::at(unit.name, "its GRIDUNIT says that it lies on the map already, but its MAPAXES turns it"));
    }
    let ways = turn * local;
    if let Some(orient) = find(keywords, "GDORIENT") {
        let says = |word: &str| items(orient.data()).iter().any(|item| is_in(item, word));
        // With depth as the third axis, a right-handed J runs south where I runs east.
        let is_contrary = says(if ways.determinant() > 0.0 { "RIGHT" } else { "LEFT" });
        if says("DEC UP") {
            return Err(Flaw::at(orient.name, "its GDORIENT has DEC or UP, which not every program heeds"));
        } else if is_contrary && coord.is_none() && shape[1] > 1 {
            return Err(Flaw::at(orient.name, "its GDORIENT mirrors it, and neither COORD nor MAPAXES says the same"));
        }
    }
    Ok((ways, map_axes.filter(|_| !turn.is_identity(1e-3)).or(coord).map(|keyword| keyword.name)))
}

/// Of two directions, if they have lengths.
fn normalized<'a>(keyword: &Keyword<'a>, ways: Option<[Vector2<f64>; 2]>) -> Result<Matrix2<f64>, Flaw<'a>> {
    let unit = ways.map(|ways| Matrix2::from_columns(&ways.map(|way| way.normalize())));
    let flaw = || Flaw::at(keyword.name, format!("its {} is incomplete, or spans no area", keyword.name));
    unit.filter(|unit| unit.determinant().abs() > 1e-3).ok_or_else(flaw)
}

/// A point on the y axis, the origin, and a point on the x axis.
fn map_ways<'a>(map_axes: &Keyword<'a>) -> Result<Matrix2<f64>, Flaw<'a>> {
    match numbers_at(map_axes.data(), [0, 1, 2, 3, 4, 5]) {
        // Some programs write zeros for no axes at all.
        (6, Some([0.0, 0.0, 0.0, 0.0, 0.0, 0.0])) => Ok(Matrix2::identity()),
        (count, points) => {
            let ways = |[x1, y1, x2, y2, x3, y3]: [f64; 6]| [[x3 - x2, y3 - y2], [x1 - x2, y1 - y2]].map(Vector2::from);
            normalized(map_axes, points.filter(|_| count == 6).map(ways))
        }
    }
}

/// From the tops of the four pillars at the grid's corners.
fn pillar_ways<'a>(coord: &Keyword<'a>, [ni, nj, _]: [usize; 3]) -> Result<Matrix2<f64>, Flaw<'a>> {
    let pillars = [0, ni, (ni + 1) * nj, (ni + 1) * nj + ni];
    let (count, tops) = numbers_at::<8>(coord.data(), std::array::from_fn(|item| 6 * pillars[item / 2] + item % 2));
    let ways = |tops: [f64; 8]| {
        let [first, along_i, along_j, last] =
            std::array::from_fn(|corner| Vector2::new(tops[2 * corner], tops[2 * corner + 1]));
        [along_i - first + last - along_j, along_j - first + last - along_i]
    };
    normalized(coord, tops.filter(|_| count == 6 * (ni + 1) * (nj + 1)).map(ways))
}

/// `ZCORN` may fall since the layers count upwards, or since it holds heights.
fn check_layers<'a>(keywords: &'a [Keyword], [ni, nj, nk]: [usize; 3]) -> Result<(), Flaw<'a>> {
    let Some(zcorn) = find(keywords, "ZCORN").filter(|_| nk > 1) else { return Ok(()) };
    // The first corner, the middle cell's and the last, on the first surface and on the last.
    let (corners, last) = ([0, 4 * ni * (nj / 2) + 2 * (ni / 2), 4 * ni * nj - 1], 4 * ni * nj * (2 * nk - 1));
    match numbers_at::<6>(zcorn.data(), std::array::from_fn(|item| corners[item % 3] + last * (item / 3))).1 {
        Some(depths) if depths[3..].iter().sum::<f64>() < depths[..3].iter().sum() => {
            Err(Flaw::at(zcorn.name, "its ZCORN falls from the first layer to the last, so either may be the top"))
        }
        _ => Ok(()),
    }
}

//! A well's path, and the stretches of it that are open.

use super::{
    coordinates::CoordinateMap,
    files::{self, DataFile},
    keys::PathKeys,
    limits::Counted,
    reader::Node,
    text::shown,
};
use crate::{
    geometry::Vector,
    model::{Station, WellPath},
};

pub fn read<const D: usize>(node: &Node, map: &CoordinateMap<D>) -> Option<WellPath<D>> {
    if !node.value.is_object() {
        return listed(node, |point| map.inside(point)).map(|stations| WellPath(vec![stations]));
    }
    node.object(PathKeys::ALL)?;
    let (kind, given) = node.one_of(&[PathKeys::points, PathKeys::file])?;
    let stations = match kind == PathKeys::points {
        true => listed(&given, |point| map.point(point))?,
        false if D == 2 => return given.refuse("goes only with a 3D case; list the path's points"),
        false => files::well_path::read(&DataFile::open(node, PathKeys::file, PathKeys::unit)?, map)?,
    };
    let whole = Station::ends(&stations).map(|end| end.depth);
    let open = node.or(PathKeys::open, vec![whole], |open| stretches(open, whole))?;
    let path = open_part(&stations, &open, map).map_err(|error| format!("{error}, or keep that part out of \"open\""));
    node.get(PathKeys::open).unwrap_or(given).accept(path)
}

fn listed<const D: usize>(node: &Node, point: impl FnMut(&Node) -> Option<Vector<D>>) -> Option<Vec<Station<D>>> {
    let mut points = node.list(Counted::Points, point)?;
    points.dedup();
    if points.len() < 2 { node.refuse("needs at least 2 different points") } else { Some(Station::along(&points)) }
}

/// Ranges of measured depth within the `whole`, in order.
fn stretches(node: &Node, whole: [f64; 2]) -> Option<Vec<[f64; 2]>> {
    if node.value.as_array().is_none_or(Vec::is_empty) {
        return node.expected("a list of one or more pairs of measured depths, such as [[2400, 2440]]");
    }
    let (mut reached, rounding) = (f64::NEG_INFINITY, 1e-6 * (whole[1] - whole[0]));
    node.list(Counted::Points, |pair| {
        let [from, to] = pair.array("measured depths", Node::quantity)?;
        if from < whole[0] - rounding || to > whole[1] + rounding {
            let [first, last] = whole.map(shown);
            pair.refuse(format!(
                "reaches beyond the path, whose measured depths run from {first} to {last}; shorten it"
            ))
        } else if to <= from + rounding {
            pair.refuse("must end at a larger measured depth than it starts at")
        } else if from < std::mem::replace(&mut reached, to) {
            pair.refuse("starts before the end of the stretch before it; sort the list, and join those that overlap")
        } else {
            Some([from, to])
        }
    })
}

/// The parts in these ranges of measured depth, which must lie in the domain.
pub fn open_part<const D: usize>(
    stations: &[Station<D>],
    open: &[[f64; 2]],
    map: &CoordinateMap<D>,
) -> Result<WellPath<D>, String> {
    let admit = |Station { position, depth }| match map.admit(position) {
        Ok(position) => Ok(Station { position, depth }),
        Err(error) if stations.len() == 1 => Err(error),
        Err(error) => Err(format!("at a measured depth of {}, the path {error}", shown(depth))),
    };
    let part = |&range: &[f64; 2]| match Station::between(stations, range) {
        part if part.len() == 1 && stations.len() > 1 => {
            Err(format!("the stretch from {} has no length; lengthen it", shown(range[0])))
        }
        part => part.into_iter().map(admit).collect(),
    };
    open.iter().map(part).collect::<Result<_, _>>().map(WellPath)
}

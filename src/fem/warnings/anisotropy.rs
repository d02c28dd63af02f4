//! Rock whose permeability differs by axis, beside surfaces that slant across the axes.

use crate::{
    fem::{element::Element, face::FaceView, space::Space},
    geometry::{Simplex, Vector},
    model::{MODERATE_CONTRAST, Region},
    wording::{coordinates, named},
};

/// The flow sees each width over the root of its permeability. In cells that it sees this long, the flow along a sand that
/// dips at 10° and is six cells thick is off by 2.4%, and in cells five times as long by a third.
const LONGEST_CELL: f64 = 6.0;
/// The share by which the resistance along a dipping layer may exceed that of its most permeable axis.
const EXCESS_RESISTANCE: f64 = 0.1;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let (model, mesh) = (space.model, space.mesh);
    let mut faces = (0..mesh.faces.len()).map(|face| FaceView::new(space, face));
    let tilted = model.regions.iter().filter(|region| excess_resistance(space, region) > EXCESS_RESISTANCE);
    vec![
        faces.find(has_long_cell).filter(|_| mesh.grid.leaves().is_none()).map(|view| {
            format!(
                "beside a slanting edge or crack, as near {}, the cells are too long along the less permeable axis, so the \
                 flow there may be off by 3% to 30% or more; make each width about proportional to the root of its permeability",
                coordinates(&(model.origin + view.position(&Vector::zeros())), view.smallest_width())
            )
        }),
        named("layer", tilted.map(|region| &region.name)).map(|names| {
            format!(
                "the permeabilities of {names} hold along the grid's axes, not along the bedding, so at that dip the low \
                 vertical one slows the flow along it by over {:.0}%; if the bedding is meant, raise the vertical one",
                100.0 * EXCESS_RESISTANCE
            )
        }),
    ]
}

/// Only the axes that the surface slants across count, and not a side that is tight beside the other.
fn has_long_cell<const D: usize>(view: &FaceView<'_, D>) -> bool {
    let is_long = |cell: &Element<D>| {
        let chord = view.chord_area(&view.middle());
        let spread = |values: Vector<D>| {
            let slanted = || (0..D).filter(|&axis| chord[axis].abs() > 0.01 * chord.norm()).map(|axis| values[axis]);
            slanted().fold(0.0, f64::max) / slanted().fold(f64::INFINITY, f64::min)
        };
        let seen = spread(cell.size.component_div(&cell.rock.mobility.map(f64::sqrt)));
        seen > LONGEST_CELL.max(spread(cell.size))
    };
    (0..2).any(|side| {
        let [own, other] = [side, 1 - side].map(|side| view.element(side).rock.mobility);
        own.min() < own.max() && other.max() < MODERATE_CONTRAST * own.max() && is_long(view.element(side))
    })
}

/// `(k_h/k_v − 1) sin² dip` of a layer's rock, with the mean over its horizons. 0 for other shapes.
fn excess_resistance<const D: usize>(space: &Space<'_, D>, region: &Region<D>) -> f64 {
    let (Some(material), true) = (&region.material, region.shape.is_layer()) else { return 0.0 };
    let permeability = material.permeability_at(&space.model.in_window(&region.shape.bounds().centre()));
    let ratio = permeability.max() / permeability[D - 1];
    if ratio == 1.0 {
        return 0.0;
    }
    let facets = region.shape.boundary(&space.model.domain()).concat();
    let (mut tilt, mut map) = (0.0, 0.0);
    for area in facets.iter().map(Simplex::area_vector).filter(|area| area[D - 1] != 0.0) {
        tilt += area[D - 1].abs() * (1.0 - area[D - 1].powi(2) / area.norm_squared());
        map += area[D - 1].abs();
    }
    (ratio - 1.0) * tilt / map
}

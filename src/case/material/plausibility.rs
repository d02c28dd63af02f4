//! Warns of values that no rock or fluid has, which mostly come from a number in another unit.

use crate::{
    case::{
        keys::{MaterialKeys, TableKeys},
        quantity,
        reader::Node,
        text::{quoted, shown},
    },
    model::{Crack, Dimension, Material, Profile, Property, Stiffness, Storage, Unit, Units},
};

/// All in SI units.
pub struct Plausible {
    range: [f64; 2],
    /// Of the units that would put a number in the range, the one that comes nearest to this is named.
    typical: f64,
    units: &'static [&'static str],
    /// What a value under the range is, and one over it.
    verdicts: [&'static str; 2],
}

/// A longer domain is taken to be in metres.
const LARGEST_SCALED: f64 = 50.0;
const PRESSURES: &[&str] = &["Pa", "kPa", "MPa", "GPa", "bar", "psi"];
/// From next to none, as is given to leave the fluid alone in control, to what wide fractures in the field have shown.
pub const TOUGHNESS: Plausible = Plausible {
    range: [5e3, 1e9],
    typical: 1e6,
    units: &["MPa m^0.5", "psi in^0.5", "Pa m^0.5"],
    verdicts: ["no rock is this brittle", "no rock is this tough"],
};
/// From soft mud to diamond.
const MODULUS: Plausible = Plausible {
    range: [1e5, 1.2e12],
    typical: 2e10,
    units: PRESSURES,
    verdicts: ["no rock is this soft", "no rock is this stiff"],
};
/// From a gas at low pressure to pores that store next to nothing.
const BIOT_MODULUS: Plausible =
    Plausible { range: [1e4, 1e14], typical: 1e10, units: PRESSURES, verdicts: [STORAGE[1], STORAGE[0]] };
const COMPRESSIBILITY: Plausible = Plausible {
    range: [1e-14, 1e-4],
    typical: 2e-10,
    units: &["1/Pa", "1/MPa", "1/GPa", "1/bar", "1/psi"],
    verdicts: STORAGE,
};
/// From mercury to a gas at low pressure.
const FLUID_COMPRESSIBILITY: Plausible = Plausible {
    range: [3e-11, 1e-4],
    typical: 5e-10,
    verdicts: ["no fluid is this stiff", "no fluid is this compressible"],
    ..COMPRESSIBILITY
};
const STORAGE: [&str; 2] = ["no rock stores this little", "no rock stores this much"];
/// From far below rock salt, as a seal may be given, to the 5000 darcies of a clean gravel.
const PERMEABILITY: Plausible = Plausible {
    range: [1e-30, 5e-9],
    typical: 1e-14,
    units: &["m2", "mD", "D"],
    verdicts: ["no rock is this tight", "no rock is this permeable"],
};
/// From hydrogen to bitumen.
const VISCOSITY: Plausible = Plausible {
    range: [5e-6, 2e3],
    typical: 1e-3,
    units: &["Pa s", "cP"],
    verdicts: ["no fluid is this thin", "no pore fluid is this viscous"],
};
/// From pumice to an ore.
const DENSITY: Plausible = Plausible {
    range: [300.0, 1e4],
    typical: 2500.0,
    units: &["kg/m3", "g/cm3"],
    verdicts: ["no rock is this light", "no rock is this heavy"],
};
pub const APERTURE: Plausible = Plausible {
    range: [1e-8, 0.05],
    typical: 1e-4,
    units: &["m", "mm", "um"],
    verdicts: ["no crack is this tight", "no crack in rock is this wide"],
};
/// From the laboratory to a large earthquake.
pub const SLIP_DISTANCE: Plausible = Plausible {
    range: [1e-7, 5.0],
    typical: 1e-3,
    units: &["m", "mm", "um"],
    verdicts: ["no friction changes over so little slip", "no friction changes over so much slip"],
};
pub const REFERENCE_VELOCITY: Plausible = Plausible {
    range: [1e-10, 0.01],
    typical: 1e-6,
    units: &["m/s", "um/s"],
    verdicts: ["friction is seldom measured at so low a rate", "friction is seldom measured at so high a rate"],
};
pub const CREEP_VELOCITY: Plausible = Plausible {
    range: [0.0, 1e-3],
    typical: 1e-10,
    units: &["m/s", "um/s", "mm/year"],
    verdicts: ["", "no fault creeps this fast"],
};
/// The crust weighs 2 GPa at its deepest.
pub const STRESS: Plausible = Plausible {
    range: [0.0, 5e9],
    typical: 5e7,
    units: PRESSURES,
    verdicts: ["", "no rock in the crust bears this much"],
};

impl Plausible {
    fn holds(&self, si: f64) -> bool {
        (self.range[0]..=self.range[1]).contains(&si)
    }

    /// Of a property of a crack. A small domain may be that of a case in pure numbers.
    pub fn doubt_profile(&self, node: &Node, profile: &Profile) {
        if let (Profile::Uniform(value), true) = (profile, node.reader.site.get().extent > LARGEST_SCALED) {
            self.doubt(node, *value);
        }
    }

    /// `value` is what the node gives, in the case's units.
    pub fn doubt(&self, node: &Node, value: f64) {
        let dimension = node.measure.dimension;
        let si = value.abs() * node.units().in_si(dimension);
        if si == 0.0 || self.holds(si) {
            return;
        }
        let (number, unit) = as_written(node, value);
        let fits = self.units.iter().filter_map(|&name| Some((name, number.abs() * Unit::parse(name).ok()?.factor)));
        let misfit = |fit: &(&str, f64)| (fit.1 / self.typical).ln().abs();
        let remedy = match fits.filter(|fit| self.holds(fit.1)).min_by(|a, b| misfit(a).total_cmp(&misfit(b))) {
            Some((name, _)) if node.value.is_object() => {
                format!("if the table is in {name}, give it \"unit\": {name:?}")
            }
            Some((name, _)) => format!("if it is in {name}, write \"{} {name}\"", shown(number)),
            None => "check the number and its unit".into(),
        };
        let origin = match unit {
            Some(unit) => format!("its unit is {}", quoted(unit)),
            None => format!("a bare number is in {}", node.units().label(dimension)),
        };
        let (verdict, in_si) = (self.verdicts[usize::from(si > self.range[1])], Units::si().label(dimension));
        let what = if node.value.is_object() { "its median" } else { "this" };
        node.warn(&format!("{verdict}: {origin}, so {what} is {si:.2e} {in_si}; {remedy}"));
    }
}

/// The number that stands for `value` in the case, and its unit if it has one.
fn as_written<'a>(node: &Node<'a>, value: f64) -> (f64, Option<&'a str>) {
    if let Some((number, unit)) = node.value.as_str().and_then(|text| quantity::split(text.trim())) {
        return (number, Some(unit));
    }
    let unit = node.value[TableKeys::unit.name].as_str();
    let factor = unit.and_then(|unit| Unit::parse(unit).ok()).map(|unit| unit.factor);
    (factor.map_or(value, |factor| value * node.units().in_si(node.measure.dimension) / factor), unit)
}

/// A table is judged by the median of its values above 0.
fn median<const D: usize>(property: &Property<D>) -> f64 {
    let values = property.values();
    let mut sample: Vec<_> =
        values.iter().step_by(values.len() / 1000 + 1).copied().filter(|&value| value > 0.0).collect();
    sample.sort_by(f64::total_cmp);
    sample.get(sample.len() / 2).copied().unwrap_or_default()
}

/// A case that is scaled to pure numbers names no unit, and none of its rock's sizes is a real rock's. Its domain is
/// small, or its modulus is 1. It is left alone.
pub fn doubt_material<const D: usize>(node: &Node, material: &Material<D>) {
    let (Stiffness::ShearModulus(modulus) | Stiffness::YoungsModulus(modulus)) = &material.stiffness;
    let (Storage::Compressibility(storage) | Storage::BiotModulus(storage) | Storage::Pores([_, storage])) =
        &material.storage;
    let properties = [
        (MaterialKeys::shear_modulus, &MODULUS, modulus),
        (MaterialKeys::youngs_modulus, &MODULUS, modulus),
        (MaterialKeys::compressibility, &COMPRESSIBILITY, storage),
        (MaterialKeys::biot_modulus, &BIOT_MODULUS, storage),
        (MaterialKeys::fluid_compressibility, &FLUID_COMPRESSIBILITY, storage),
        (MaterialKeys::viscosity, &VISCOSITY, &material.viscosity),
        (MaterialKeys::density, &DENSITY, &material.density),
    ];
    let mut given: Vec<_> = properties
        .into_iter()
        .filter_map(|(key, plausible, own)| Some((node.get(key)?, plausible, median(own))))
        .collect();
    if let Some(node) = node.get(MaterialKeys::permeability) {
        let axes = if node.value.is_array() { node.each(|axis| Some(axis.clone())) } else { Some(vec![node]) };
        let axes = axes.into_iter().flatten().zip(&material.permeability);
        given.extend(axes.map(|(node, own)| (node, &PERMEABILITY, median(own))));
    }
    let in_si_units =
        [Dimension::LENGTH, Dimension::PRESSURE, Dimension::TIME].map(|of| node.units().in_si(of)) == [1.0; 3];
    let is_scaled = in_si_units
        && given.iter().all(|(node, _, value)| as_written(node, *value).1.is_none())
        && median(modulus) < MODULUS.range[0]
        && (median(modulus) == 1.0 || node.reader.site.get().extent <= LARGEST_SCALED)
        && !PERMEABILITY.holds(median(&material.permeability[0]))
        && !(1e-12..1e-8).contains(&median(storage));
    if !is_scaled {
        given.iter().for_each(|(node, plausible, value)| plausible.doubt(node, *value));
    }
}

/// A friction angle may stand for its tangent, and a cohesion in pascals for one in the case's unit.
pub fn doubt_friction<const D: usize>(case: &Node, cracks: &[Crack<D>]) {
    for (crack, friction) in cracks.iter().filter_map(|crack| Some((crack, crack.law.friction.as_ref()?))) {
        let warn = |detail: String| case.reader.warn(&crack.pointer, &detail);
        if let Some(angle) = friction.coefficient.values().iter().find(|value| (3.0..90.0).contains(*value)) {
            let (angle, tangent) = (shown(*angle), angle.to_radians().tan());
            warn(format!(
                "no rock has a friction coefficient of {angle}; if that is an angle in degrees, give {tangent:.3}"
            ));
        }
        let pascals = case.units().in_si(Dimension::PRESSURE);
        if let Some(cohesion) =
            friction.cohesion.values().iter().find(|&&value| pascals > 1.0 && !STRESS.holds(value * pascals))
        {
            let (cohesion, unit) = (shown(*cohesion), &case.units().pressure);
            warn(format!("no rock has a cohesion of {cohesion} {unit}; if it is in Pa, write \"{cohesion} Pa\""));
        }
    }
}

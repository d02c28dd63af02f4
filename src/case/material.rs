//! The rock's properties.

use std::array::from_fn;

use super::{
    files, keys,
    limits::Counted,
    quantity::{self, Conversion, Measure, Range},
    reader::Node,
    space::cell_counts,
    text::shown,
};
use crate::model::{Dimension, Material, Property, Stiffness, Storage};

const MODULUS: Measure = Measure::new(Dimension::PRESSURE, Range::Positive);
const POISSON_RATIO: Measure = Measure::new(Dimension::NONE, Range::PoissonRatio);
const COMPRESSIBILITY: Measure = Measure::new(Dimension::new(0, -1, 0), Range::NotNegative);
const PERMEABILITY: Measure = Measure::new(Dimension::new(2, 0, 0), Range::Positive);
const VISCOSITY: Measure = Measure::new(Dimension::new(0, 1, 1), Range::Positive);

/// What a material takes for the keys that it leaves out.
#[derive(Clone, Copy)]
pub enum Base<'a, const D: usize> {
    /// The case's own material must give them all.
    Nothing,
    /// A region's takes the case's, unless that is at fault.
    Case(Option<&'a Material<D>>),
}

impl<const D: usize> Base<'_, D> {
    /// Reads whichever of `keys` is there.
    fn part<T>(
        self,
        node: &Node,
        (keys, what): (&[&str], &str),
        read: impl FnOnce(&str, &Node) -> Option<T>,
        inherit: impl FnOnce(&Material<D>) -> T,
    ) -> Option<T> {
        match (self, keys) {
            (Self::Case(base), _) if keys.iter().all(|key| node.get(key).is_none()) => base.map(inherit),
            (_, [key]) => read(key, &node.need(key, what)?),
            _ => node.one_of(keys).and_then(|(key, node)| read(key, &node)),
        }
    }
}

pub fn read<const D: usize>(node: &Node, base: Base<D>) -> Option<Material<D>> {
    node.object(keys::MATERIAL)?;
    let plain = |key, what, measure, inherit: fn(&Material<D>) -> Property<D>| {
        base.part(node, (&[key], what), |_, node| property(node, measure), inherit)
    };
    let stiffness =
        base.part(node, (&["shear_modulus", "youngs_modulus"], ""), stiffness, |base| base.stiffness.clone());
    let poisson_ratio =
        plain("poisson_ratio", "the drained ratio, such as 0.25", POISSON_RATIO, |base| base.poisson_ratio.clone());
    let biot_coefficient =
        plain("biot_coefficient", "a number from 0 to 1", Measure::FRACTION, |base| base.biot_coefficient.clone());
    let storage = base.part(node, (&["compressibility", "biot_modulus"], ""), storage, |base| base.storage.clone());
    let permeability = base.part(
        node,
        (&["permeability"], "one value such as \"10 mD\", or one per axis"),
        |_, node| permeability(node),
        |base| base.permeability.clone(),
    );
    let viscosity = plain("viscosity", "the fluid's, such as \"1 cP\"", VISCOSITY, |base| base.viscosity.clone());
    let material = Material {
        stiffness: stiffness?,
        poisson_ratio: poisson_ratio?,
        biot_coefficient: biot_coefficient?,
        storage: storage?,
        permeability: permeability?,
        viscosity: viscosity?,
    };
    doubt_permeability(node, &material);
    Some(material)
}

fn stiffness<const D: usize>(key: &str, node: &Node) -> Option<Stiffness<D>> {
    property(node, MODULUS).map(if key == "shear_modulus" { Stiffness::ShearModulus } else { Stiffness::YoungsModulus })
}

fn storage<const D: usize>(key: &str, node: &Node) -> Option<Storage<D>> {
    if key == "compressibility" {
        property(node, COMPRESSIBILITY).map(Storage::Compressibility)
    } else if node.value.as_str().is_some_and(quantity::is_infinite) {
        Some(Storage::Compressibility(Property::Uniform(0.0)))
    } else {
        property(node, MODULUS).map(Storage::BiotModulus)
    }
}

fn permeability<const D: usize>(node: &Node) -> Option<[Property<D>; D]> {
    let along = |node: &Node| match node.value.as_f64() {
        Some(0.0) => node.refuse("must be above 0; for rock that is as good as sealed, give \"1e-24 m2\""),
        _ => property(node, PERMEABILITY),
    };
    if node.value.is_array() {
        return node.array("values, one per axis", along);
    }
    along(node).map(|all| from_fn(|_| all.clone()))
}

/// Bare millidarcies, or square metres in a case in kilometres, make stiff rock more permeable than gravel.
fn doubt_permeability<const D: usize>(node: &Node, material: &Material<D>) {
    let Some(node) = node.get("permeability") else { return };
    let bare = |value: &serde_json::Value| value.is_number() || value.is_object() && value["unit"].is_null();
    let first = |property: &Property<D>| match property {
        Property::Uniform(value) => *value,
        Property::Cells { values, .. } => values[0],
    };
    let (Stiffness::ShearModulus(modulus) | Stiffness::YoungsModulus(modulus)) = &material.stiffness;
    let pascals = first(modulus) * node.units().in_si(Dimension::PRESSURE);
    let area = first(&material.permeability[0]) * node.units().in_si(PERMEABILITY.dimension);
    if bare(node.value.get(0).unwrap_or(node.value)) && (1e8..1e12).contains(&pascals) && area > 5e-9 {
        let unit = node.units().label(PERMEABILITY.dimension);
        node.warn(&format!(
            "a bare number is in {unit}, so this is {} m2, far above any rock's; if that is not meant, give its unit",
            shown(area)
        ));
    }
}

fn property<const D: usize>(node: &Node, measure: Measure) -> Option<Property<D>> {
    if !node.value.is_object() {
        return node.quantity(measure).map(Property::Uniform);
    }
    node.object(keys::TABLE)?;
    let counts = node.need("cells", "the table's count of cells along each axis").and_then(|node| {
        let counts = cell_counts::<D>(&node)?;
        node.count(Counted::Values, counts.iter().product()).map(|()| counts)
    });
    let conversion = node.conversion(measure.dimension).map(|given| given.unwrap_or(Conversion::NONE));
    let minimum = node.optional("minimum", |node| match node.value.as_f64() {
        Some(bare) => node.accept(measure.check(conversion?.apply(bare))),
        None => node.quantity(measure),
    });
    let (source, values) = node.one_of(&["values", "file"])?;
    let (conversion, minimum) = (conversion?, minimum?.unwrap_or(f64::NEG_INFINITY));
    let convert = |bare: f64| {
        let value = conversion.apply(bare);
        let hint = if value == 0.0 { "; \"minimum\" lifts the table's zeros to a value that you choose" } else { "" };
        measure.check(if value < minimum { minimum } else { value }).map_err(|fault| fault + hint)
    };
    let values = if source == "file" {
        files::values::read(node, &counts?, &convert)?
    } else {
        node.forbid(&["keyword", "decimal", "encoding"], "goes only with \"file\"; remove it");
        let read = values.each(|item| match item.value.as_f64() {
            Some(bare) => item.accept(convert(bare)),
            None => item.quantity(measure).map(|value| value.max(minimum)),
        })?;
        let wanted: usize = counts?.iter().product();
        if read.len() != wanted {
            return values.refuse(format!("has {} values, but \"cells\" asks for {wanted}", read.len()));
        }
        read
    };
    Some(Property::Cells { counts: counts?, values: values.into() })
}

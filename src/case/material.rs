//! The rock's properties.

pub mod plausibility;

use std::array::from_fn;

use super::{
    coordinates::cell_counts,
    declaration::Key,
    files,
    keys::{MaterialKeys, TableKeys},
    limits::Counted,
    quantity::{self, Conversion},
    reader::Node,
    reservoir::no_flow,
};
use crate::model::{Material, Property, Stiffness, Storage};

/// What a material takes for the keys that it leaves out.
#[derive(Clone, Copy)]
pub enum Base<'a, const D: usize> {
    /// The case's own material must give them all.
    Nothing,
    /// A region's takes the case's, unless that is in error.
    Case(Option<&'a Material<D>>),
}

impl<const D: usize> Base<'_, D> {
    /// Reads whichever of `keys` is there.
    fn part<T>(
        self,
        node: &Node,
        keys: &[Key],
        read: impl FnOnce(Key, &Node) -> Option<T>,
        inherit: impl FnOnce(&Material<D>) -> T,
    ) -> Option<T> {
        match (self, keys) {
            (Self::Case(base), _) if keys.iter().all(|&key| node.get(key).is_none()) => base.map(inherit),
            (_, &[key]) => node.need(key, |node| read(key, node)),
            _ => node.one_of(keys).and_then(|(key, node)| read(key, &node)),
        }
    }
}

pub fn read<const D: usize>(node: &Node, base: Base<D>) -> Option<Material<D>> {
    use MaterialKeys as Keys;
    node.object(Keys::ALL)?;
    let plain =
        |key, inherit: fn(&Material<D>) -> Property<D>| base.part(node, &[key], |_, node| property(node), inherit);
    let stiffness =
        base.part(node, &[Keys::shear_modulus, Keys::youngs_modulus], stiffness, |base| base.stiffness.clone());
    let poisson_ratio = plain(Keys::poisson_ratio, |base| base.poisson_ratio.clone());
    let biot_coefficient = plain(Keys::biot_coefficient, |base| base.biot_coefficient.clone());
    let has_reservoir = node.reader.site.get().has_reservoir;
    let (storage, permeability, viscosity) = match has_reservoir {
        true => without_flow(node),
        false => (
            storage(node, base),
            base.part(node, &[Keys::permeability], permeability, |base| base.permeability.clone()),
            plain(Keys::viscosity, |base| base.viscosity.clone()),
        ),
    };
    let or_zero = |key, read: &dyn Fn(&Node) -> Option<Property<D>>, inherit: fn(&Material<D>) -> Property<D>| match (
        node.get(key),
        base,
    ) {
        (None, Base::Nothing) => Some(Property::Uniform(0.0)),
        _ => base.part(node, &[key], |_, node| read(node), inherit),
    };
    let expansion = |node: &Node| thermal_expansion(node, has_reservoir);
    let thermal_expansion = or_zero(Keys::thermal_expansion, &expansion, |base| base.thermal_expansion.clone());
    let density = or_zero(Keys::density, &property, |base| base.density.clone());
    let material = Material {
        stiffness: stiffness?,
        poisson_ratio: poisson_ratio?,
        biot_coefficient: biot_coefficient?,
        storage: storage?,
        permeability: permeability?,
        viscosity: viscosity?,
        thermal_expansion: thermal_expansion?,
        density: density?,
    };
    plausibility::doubt_material(node, &material);
    let mut places = material.properties().flat_map(Property::places);
    if matches!(material.storage, Storage::Pores(_)) && places.any(|at| material.rock_at(&at).compressibility < 0.0) {
        return node.refuse(
            "its storage is negative, since the porosity is above \"biot_coefficient\", as in no rock; lower the porosity, or raise that",
        );
    }
    drop(places);
    Some(material)
}

type FlowProperties<const D: usize> = (Option<Storage<D>>, Option<[Property<D>; D]>, Option<Property<D>>);

/// The elements need some, and these change no result.
fn without_flow<const D: usize>(node: &Node) -> FlowProperties<D> {
    use MaterialKeys as Keys;
    let storage = [Keys::compressibility, Keys::biot_modulus, Keys::porosity, Keys::fluid_compressibility];
    let given = storage.into_iter().chain([Keys::permeability, Keys::viscosity]).filter_map(|key| node.get(key));
    given.for_each(|node| node.warn(no_flow::WARNING));
    let of = |key: Key, si: f64| Property::Uniform(si / node.units().in_si(key.own_measure().dimension));
    let (storage, permeability) = (of(Keys::compressibility, 1e-10), from_fn(|_| of(Keys::permeability, 1e-15)));
    (Some(Storage::Compressibility(storage)), Some(permeability), Some(of(Keys::viscosity, 1e-3)))
}

/// The units know no temperature, so those of one value are told here.
fn thermal_expansion<const D: usize>(node: &Node, has_reservoir: bool) -> Option<Property<D>> {
    if !has_reservoir {
        node.warn("has no effect without \"reservoir\", whose TEMP gives the temperature");
    }
    let Some((number, unit)) = node.value.as_str().and_then(|text| quantity::split(text.trim())) else {
        return property(node);
    };
    let degrees_per_kelvin = match unit.trim_start_matches(['1', ' ']).replace(' ', "").as_str() {
        "" | "/K" | "/°C" | "/degC" => 1.0,
        "/°F" | "/degF" => 1.8,
        _ => return node.expected("a number per kelvin, such as \"1e-5 1/K\""),
    };
    node.accept(node.measure.check(number * degrees_per_kelvin)).map(Property::Uniform)
}

fn stiffness<const D: usize>(key: Key, node: &Node) -> Option<Stiffness<D>> {
    let modulus = if key == MaterialKeys::shear_modulus { Stiffness::ShearModulus } else { Stiffness::YoungsModulus };
    property(node).map(modulus)
}

/// A region may give one of the porosity and the fluid's compressibility, if the case gives both.
fn storage<const D: usize>(node: &Node, base: Base<D>) -> Option<Storage<D>> {
    use MaterialKeys as Keys;
    let (whole, parts) = ([Keys::compressibility, Keys::biot_modulus], [Keys::porosity, Keys::fluid_compressibility]);
    let has = |keys: [Key; 2]| keys.into_iter().find_map(|key| node.get(key));
    const REMEDY: &str =
        "give \"compressibility\" or \"biot_modulus\", or else \"porosity\" with \"fluid_compressibility\"";
    match (has(whole), has(parts), base) {
        (Some(_), Some(part), _) => part.refuse(format!("gives the storage a second time; {REMEDY}")),
        (None, None, Base::Nothing) => node.refuse(format!("needs one of the ways to give its storage; {REMEDY}")),
        (_, None, _) => base.part(node, &whole, whole_storage, |base| base.storage.clone()),
        (None, Some(_), _) => {
            let [porosity, fluid] = [0, 1].map(|part| match (node.get(parts[part]), base) {
                (None, Base::Case(None)) => None,
                (None, Base::Case(Some(Material { storage: Storage::Pores(both), .. }))) => Some(both[part].clone()),
                _ => node.need(parts[part], property),
            });
            Some(Storage::Pores([porosity?, fluid?]))
        }
    }
}

fn whole_storage<const D: usize>(key: Key, node: &Node) -> Option<Storage<D>> {
    if key == MaterialKeys::compressibility {
        property(node).map(Storage::Compressibility)
    } else if node.value.as_str().is_some_and(quantity::is_infinite) {
        Some(Storage::Compressibility(Property::Uniform(0.0)))
    } else {
        property(node).map(Storage::BiotModulus)
    }
}

fn permeability<const D: usize>(_: Key, node: &Node) -> Option<[Property<D>; D]> {
    let along = |node: &Node| match node.value.as_f64() {
        Some(0.0) => node.refuse("must be above 0; for rock that is as good as sealed, give \"1e-24 m2\""),
        _ => property(node),
    };
    if node.value.is_array() {
        return node.array("values, one per axis", along);
    }
    along(node).map(|all| from_fn(|_| all.clone()))
}

fn property<const D: usize>(node: &Node) -> Option<Property<D>> {
    if !node.value.is_object() {
        return node.quantity().map(Property::Uniform);
    }
    node.object(TableKeys::ALL)?;
    let measure = node.measure;
    let counts = node.need(TableKeys::cells, |node| {
        let counts = cell_counts::<D>(node)?;
        node.count(Counted::Values, counts.iter().product()).map(|()| counts)
    });
    let conversion = node.conversion(TableKeys::unit, measure.dimension).map(|given| given.unwrap_or(Conversion::NONE));
    let minimum = node.or(TableKeys::minimum, f64::NEG_INFINITY, |node| match node.value.as_f64() {
        Some(bare) => node.accept(measure.check(conversion?.apply(bare))),
        None => node.quantity(),
    });
    let (source, values) = node.one_of(&[TableKeys::values, TableKeys::file])?;
    let (conversion, minimum) = (conversion?, minimum?);
    let convert = |bare: f64| {
        let value = conversion.apply(bare);
        let hint = if value == 0.0 { "; \"minimum\" lifts the table's zeros to a value that you choose" } else { "" };
        measure.check(if value < minimum { minimum } else { value }).map_err(|error| error + hint)
    };
    let values = if source == TableKeys::file {
        files::values::read(node, &counts?, &convert)?
    } else {
        let read = values.each(|item| match item.value.as_f64() {
            Some(bare) => item.accept(convert(bare)),
            None => item.quantity().map(|value| value.max(minimum)),
        })?;
        let wanted: usize = counts?.iter().product();
        if read.len() != wanted {
            return values.refuse(format!("has {} values, but \"cells\" asks for {wanted}", read.len()));
        }
        read
    };
    Some(Property::Cells { counts: counts?, values: values.into() })
}

//! The units, the method and the files to write.

use super::{keys, quantity::Conversion, reader::Node};
use crate::model::{Dimension, Enforcement, FieldFormat, Method, Unit, Units};

pub const ENFORCEMENTS: [(&str, Enforcement); 2] = [("weak", Enforcement::Weak), ("strong", Enforcement::Strong)];
pub const INTEGRATORS: [(&str, ()); 1] = [("sdirk2", ())];
pub const FIELD_FORMATS: [(&str, FieldFormat); 3] =
    [("vtu", FieldFormat::Vtu), ("csv", FieldFormat::Csv), ("eclipse", FieldFormat::Eclipse)];

/// SI stands in for a unit that is absent or at fault.
pub fn units(case: &Node) -> Units {
    let si = Units::si();
    let Some(node) = case.get("units").filter(|node| node.object(keys::UNITS).is_some()) else { return si };
    let name = |key, dimension| {
        let node = node.get(key)?;
        let text = node.text()?.trim();
        node.accept(Unit::parse(text).and_then(|unit| Conversion::new(unit, text, dimension, &si)))?;
        // Labels put powers and slashes around the name.
        let name = if text.chars().all(char::is_alphabetic) { text.to_owned() } else { format!("({text})") };
        match node.accept(Unit::parse(&name))?.factor {
            1e-15..1e15 => Some(name),
            _ => node.refuse("is too far from SI to compute with; give a plain unit"),
        }
    };
    Units {
        length: name("length", Dimension::LENGTH).unwrap_or_else(|| si.length.clone()),
        pressure: name("pressure", Dimension::PRESSURE).unwrap_or_else(|| si.pressure.clone()),
        time: name("time", Dimension::TIME).unwrap_or_else(|| si.time.clone()),
    }
}

pub fn method(node: &Node, steady: bool) -> Option<Method> {
    node.object(keys::METHOD)?;
    let enforcement = node.optional("enforcement", |node| node.choice(&ENFORCEMENTS));
    let hessian_terms = node.optional("hessian_terms", |node| match (node.flag()?, enforcement) {
        (true, Some(None)) => node.refuse(
            "goes only with a published scheme, since the default one has these terms already; \
             remove it, or give \"enforcement\"",
        ),
        (wanted, _) => Some(wanted),
    });
    let integrator = node.optional("integrator", |node| {
        if steady {
            node.warn("has no effect in a steady case");
        }
        node.choice(&INTEGRATORS)
    });
    Some(Method {
        enforcement: enforcement?,
        hessian_terms: hessian_terms?.unwrap_or(false),
        force_sdirk2: integrator?.is_some(),
    })
}

pub fn field_formats(case: &Node) -> Option<Vec<FieldFormat>> {
    let chosen = case.optional("output", |node| {
        node.object(keys::OUTPUT)?;
        node.optional("fields", |node| node.each(|item| item.choice(&FIELD_FORMATS)))
    })?;
    let chosen = chosen.flatten().unwrap_or_else(|| vec![FieldFormat::Vtu]);
    Some(FIELD_FORMATS.iter().map(|format| format.1).filter(|format| chosen.contains(format)).collect())
}

//! The units, the method and the files to write.

use super::{
    keys::{CaseKeys, ENFORCEMENTS, FIELD_FORMATS, INTEGRATORS, MethodKeys, OutputKeys, UnitKeys},
    quantity::Conversion,
    reader::Node,
};
use crate::model::{FieldFormat, Method, Unit, Units};

/// SI stands in for a unit that is absent or in error.
pub fn units(case: &Node) -> Units {
    let si = Units::si();
    let Some(node) = case.get(CaseKeys::units).filter(|node| node.object(UnitKeys::ALL).is_some()) else { return si };
    let name = |key| {
        let node = node.get(key)?;
        let text = node.text()?.trim();
        node.accept(Unit::parse(text).and_then(|unit| Conversion::new(unit, text, node.measure.dimension, &si)))?;
        // Labels put powers and slashes around the name.
        let name = if text.chars().all(char::is_alphabetic) { text.to_owned() } else { format!("({text})") };
        match node.accept(Unit::parse(&name))?.factor {
            1e-15..1e15 => Some(name),
            _ => node.refuse("is too far from SI to compute with; give a plain unit"),
        }
    };
    let [length, pressure, time] = [UnitKeys::length, UnitKeys::pressure, UnitKeys::time].map(name);
    Units {
        length: length.unwrap_or(si.length),
        pressure: pressure.unwrap_or(si.pressure),
        time: time.unwrap_or(si.time),
    }
}

pub fn method(node: &Node, steady: bool) -> Option<Method> {
    node.object(MethodKeys::ALL)?;
    let enforcement = node.optional(MethodKeys::enforcement, |node| node.choice(&ENFORCEMENTS));
    let hessian_terms = node.or(MethodKeys::hessian_terms, false, |node| match (node.flag()?, enforcement) {
        (true, Some(None)) => node.refuse(
            "goes only with a published scheme, since the default one has these terms already; \
             remove it, or give \"enforcement\"",
        ),
        (wanted, _) => Some(wanted),
    });
    let integrator = node.optional(MethodKeys::integrator, |node| {
        if steady {
            node.warn("has no effect in a steady case");
        }
        node.choice(&INTEGRATORS)
    });
    Some(Method { enforcement: enforcement?, hessian_terms: hessian_terms?, force_sdirk2: integrator?.is_some() })
}

pub fn field_formats(case: &Node) -> Option<Vec<FieldFormat>> {
    let chosen = case.optional(CaseKeys::output, |node| {
        node.object(OutputKeys::ALL)?;
        node.optional(OutputKeys::fields, |node| node.each(|item| item.choice(&FIELD_FORMATS)))
    })?;
    let chosen = chosen.flatten().unwrap_or_else(|| vec![FieldFormat::Vtu]);
    Some(FIELD_FORMATS.iter().map(|format| format.1).filter(|format| chosen.contains(format)).collect())
}

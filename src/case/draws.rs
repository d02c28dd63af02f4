//! Reads the draws of an uncertainty study that share one solve, at far less cost than a whole case for each.

use std::sync::Arc;

use serde_json::Value;

use super::{
    Case, Files, Limits, Node, Reader,
    declaration::Key,
    in_situ,
    keys::{CaseKeys, CrackKeys, FrictionLawKeys},
    law::path,
};
use crate::{
    failure::InputError,
    model::{AnyModel, Crack, Draw, Draws, Model, Profile},
};

/// In the order of [`Draws::places`].
const OF_FAULTS: [Key; 3] = [FrictionLawKeys::coefficient, FrictionLawKeys::cohesion, CrackKeys::dip_degrees];

/// Reads the next draw from its case, or says why that is refused.
pub type DrawReader<'a> = dyn FnMut(&Value) -> Result<(), Vec<InputError>> + 'a;

/// Gives a case the draws that `supply` hands to a reader. They differ from it only at the `pointers`, as does `other`, by
/// which it tells the cracks that take a value from those whose file has their own. None if they cannot share its solve.
pub fn share_solve<T>(
    case: &mut Case,
    other: &Case,
    pointers: &[&str],
    supply: impl FnOnce(&mut DrawReader<'_>) -> T,
) -> Option<T> {
    match (&mut case.model, &other.model) {
        (AnyModel::Plane(model), AnyModel::Plane(other)) => share(model, other, pointers, supply),
        (AnyModel::Solid(model), AnyModel::Solid(other)) => share(model, other, pointers, supply),
        _ => None,
    }
}

fn share<const D: usize, T>(
    model: &mut Model<D>,
    other: &Model<D>,
    pointers: &[&str],
    supply: impl FnOnce(&mut DrawReader<'_>) -> T,
) -> Option<T> {
    // The draws are judged at the faults' points, which would change with the mesh.
    if model.grows() {
        return None;
    }
    let (mut places, mut of_faults) = (vec![[None; 3]; model.cracks.len()], Vec::new());
    for &pointer in pointers {
        if pointer.starts_with(&format!("/{}/", CaseKeys::in_situ.name)) {
            if model.cracks.iter().any(|crack| crack.law.slips()) {
                return None;
            }
            continue;
        }
        let pointer_of_map = if D == 2 { pointer.replace("/plane/", "/") } else { pointer.to_owned() };
        let is_named = |crack: &Crack<D>, key: Key| pointer_of_map == format!("{}/{}", crack.pointer, path(key));
        let which = OF_FAULTS.iter().position(|&key| model.cracks.iter().any(|crack| is_named(crack, key)))?;
        for ((crack, other), places) in model.cracks.iter().zip(&other.cracks).zip(&mut places) {
            let [own, others] = [crack, other].map(|crack| property(crack, which).map(Profile::values));
            if is_named(crack, OF_FAULTS[which]) && own != others {
                places[which] = Some(of_faults.len());
                if crack.law.slips() {
                    return None;
                }
            }
        }
        of_faults.push((pointer, OF_FAULTS[which]));
    }

    let (limits, files, mut all) = (Limits::default(), Files::none(), Vec::new());
    let supplied = supply(&mut |json| {
        let reader = Reader::new(&limits, &files, Vec::new());
        reader.units.get_or_init(|| model.units.clone());
        let root = reader.root(json);
        let value = |&(pointer, key): &(&str, Key)| {
            Node { value: json.pointer(pointer)?, pointer: pointer.into(), measure: key.own_measure(), ..root }
                .quantity()
        };
        let values: Option<Vec<_>> = of_faults.iter().map(value).collect();
        let ((in_situ, values), _) =
            reader.finish(in_situ::read(&root, &model.origin, Some(model.window)).zip(values))?;
        all.push(Draw { in_situ, values });
        Ok(())
    });
    model.draws = Some(Arc::new(Draws { all, places }));
    Some(supplied)
}

fn property<const D: usize>(crack: &Crack<D>, which: usize) -> Option<&Profile> {
    let friction = crack.law.friction.as_ref()?;
    [Some(&friction.coefficient), Some(&friction.cohesion), friction.dip_degrees.as_ref()][which]
}

//! The keys of a crack's nonlinear laws, and whether those make sense.

use super::{
    declaration::Key,
    keys::{CaseKeys, CrackKeys, FrictionKeys, GrowthKeys, MaterialKeys, RateStateKeys, STATE_LAWS, WeakeningKeys},
    law::profile,
    material::plausibility::{APERTURE, CREEP_VELOCITY, Plausible, REFERENCE_VELOCITY, SLIP_DISTANCE, TOUGHNESS},
    reader::Node,
};
use crate::{
    geometry::Vector,
    model::{Model, Profile, RateState, StateLaw, Weakening},
};

/// That of ln(V₀θ/D). Beyond it, a state is older than the Earth or shorter than any healing.
const MOST_LOG_STATE: f64 = 45.0;

/// They come from the case alone, never from the columns of a file.
#[derive(Clone, Default)]
pub struct NonlinearLaws {
    pub weakening: Option<Weakening>,
    pub rate_state: Option<RateState>,
    pub dilation_degrees: Option<Profile>,
    pub aperture: Option<Profile>,
    pub toughness: Option<Profile>,
}

impl NonlinearLaws {
    pub fn read(crack: &Node, solid: bool) -> Option<Self> {
        let (along, friction) = (|node: &Node| profile(node, solid), crack.object_or_empty(CrackKeys::friction));
        let doubted = |plausible: &'static Plausible| {
            move |node: &Node| along(node).inspect(|profile| plausible.doubt_profile(node, profile))
        };
        let weakening = friction.optional(FrictionKeys::weakening, |node| {
            node.object(WeakeningKeys::ALL)?;
            let residual = node.need(WeakeningKeys::residual, along);
            let distance = node.need(WeakeningKeys::distance, doubted(&SLIP_DISTANCE));
            Some(Weakening { residual: residual?, distance: distance? })
        });
        let rate_state = friction.optional(FrictionKeys::rate_state, |node| {
            use RateStateKeys as Keys;
            node.object(Keys::ALL)?;
            let [a, b] = [Keys::a, Keys::b].map(|key| node.need(key, along));
            let distance = node.need(Keys::distance, doubted(&SLIP_DISTANCE));
            let reference = node.need(Keys::reference_velocity, doubted(&REFERENCE_VELOCITY));
            let initial = node.need(Keys::initial_velocity, doubted(&CREEP_VELOCITY));
            let law = node.or(Keys::law, StateLaw::Aging, |node| node.choice(&STATE_LAWS))?;
            Some(RateState {
                a: a?,
                b: b?,
                distance: distance?,
                reference_velocity: reference?,
                initial_velocity: initial?,
                law,
            })
        });
        let dilation_degrees = friction.optional(FrictionKeys::dilation_degrees, along);
        let toughness = crack.optional(CrackKeys::growth, |node| {
            if solid {
                return node.refuse("goes only with 2D, since a rim cannot yet advance; solve a section, or remove it and compare the rim's factors with the toughness");
            }
            node.object(GrowthKeys::ALL)?;
            node.need(GrowthKeys::toughness, doubted(&TOUGHNESS))
        });
        let (aperture, toughness) = (crack.optional(CrackKeys::aperture, doubted(&APERTURE))?, toughness?);
        Some(Self {
            weakening: weakening?,
            rate_state: rate_state?,
            dilation_degrees: dilation_degrees?,
            aperture,
            toughness,
        })
    }

    /// Those of friction that it has.
    pub fn friction_keys(&self) -> impl Iterator<Item = Key> {
        let given = [self.weakening.is_some(), self.rate_state.is_some(), self.dilation_degrees.is_some()];
        let keys = [FrictionKeys::weakening, FrictionKeys::rate_state, FrictionKeys::dilation_degrees];
        keys.into_iter().zip(given).filter_map(|(key, is_given)| is_given.then_some(key))
    }
}

/// Rate and state needs a density, and a stress in situ from which its first state follows.
pub fn check<const D: usize>(case: &Node, model: &Model<D>) -> Option<()> {
    let (material, mut is_sound) = (case.get(CaseKeys::material)?, true);
    let faults = Vec::from_iter(
        model.cracks.iter().filter_map(|it| Some((it, it.law.friction.as_ref()?, it.law.rate_state()?))),
    );
    match material.get(MaterialKeys::density) {
        Some(density) if faults.is_empty() => density.warn("has no effect, since no crack slips by \"rate_state\""),
        None if !faults.is_empty() => {
            let wanted =
                "the rock's, such as \"2600 kg/m3\": \"rate_state\" needs it for the waves that fast slip radiates";
            return material.missing(MaterialKeys::density, wanted);
        }
        _ => {}
    }
    for (crack, friction, law) in faults {
        let is_driven = |position: Vector<D>| {
            let foot = crack.shape.closest(&position);
            let (traction, rock) = (model.in_situ.effective_traction(&foot), model.rock_at(&position));
            let damping = 0.5 * (rock.shear_modulus * model.density_at(&position)).sqrt();
            let least = friction.cohesion.at(foot.along) + damping * law.initial_velocity.at(foot.along);
            traction[0] < 0.0 && traction.rows(1, D - 1).norm() > least + 1e-9 * traction.norm()
        };
        let middles = crack.shape.facets().map(|facet| facet.corners().iter().sum::<Vector<D>>() / D as f64);
        let driven = Vec::from_iter(middles.map(is_driven));
        let pointer = format!("{}/friction/{}", crack.pointer, FrictionKeys::rate_state.name);
        let needs = "the effective stress in situ must press it shut, and shear it beyond its cohesion, to drive \"initial_velocity\"";
        // A reservoir's own pressure is not known here, but it refuses this law.
        if !driven.contains(&true) {
            is_sound = false;
            case.reader.error(&pointer, format!("on crack {:?}, {needs}; check \"in_situ\"", crack.name));
        } else if driven.contains(&false) {
            let detail =
                format!("on crack {:?}, {needs}; where it does not, the state starts as in steady sliding", crack.name);
            case.reader.warn(&pointer, &detail);
        } else {
            let foot = crack.shape.closest(&crack.shape.bounds().centre());
            let traction = model.in_situ.effective_traction(&foot);
            let [a, b, _, reference, initial] = law.profiles().map(|profile| profile.at(foot.along));
            let ratio = (traction.rows(1, D - 1).norm() - friction.cohesion.at(foot.along)) / -traction[0];
            let stateless = friction.coefficient.at(foot.along) + a * (initial / reference).ln();
            if (ratio - stateless).abs() > MOST_LOG_STATE * b + 0.01 * a {
                case.reader.warn(&pointer, &format!(
                    "on crack {:?}, no real state makes the friction in situ, {ratio:.3}, drive \"initial_velocity\", which without one \
                     needs {stateless:.3}; check it, \"b\" and the coefficient",
                    crack.name
                ));
            }
        }
    }
    is_sound.then_some(())
}

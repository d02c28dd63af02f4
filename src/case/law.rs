//! A crack's law, from its entry in the case and from the columns of its file.

use std::{cell::Cell, collections::BTreeMap};

use super::{
    declaration::Key,
    keys::{CrackKeys, FrictionKeys, FrictionLawKeys, LawKeys, PRESSURE_SIDES, ProfileKeys},
    nonlinear_laws::NonlinearLaws,
    reader::Node,
    reservoir::no_flow,
    schedule,
    text::shown,
};
use crate::model::{CrackLaw, Friction, PressureSide, Profile, Tensor};

const STIFFNESS: [Key; 3] = [LawKeys::normal_stiffness, LawKeys::shear_stiffness, LawKeys::coupling_stiffness];
const VISCOSITY: [Key; 3] = [LawKeys::normal_viscosity, LawKeys::shear_viscosity, LawKeys::coupling_viscosity];

/// A key's path in a crack's entry.
pub fn path(key: Key) -> String {
    let parent = if FrictionKeys::ALL.concat().contains(&key) { "friction/" } else { "" };
    format!("{parent}{}", key.name)
}

/// What a law's checks need to know of the rest of the case.
#[derive(Clone, Copy)]
pub struct LawContext {
    pub solid: bool,
    pub steady: bool,
    pub published: bool,
    /// Whether it is 2D, with a known vertical stress across the plane.
    pub is_map: bool,
}

/// The properties that are given so far.
#[derive(Clone, Default)]
pub struct GivenLaw {
    /// By the name of the key.
    pub profiles: BTreeMap<&'static str, Profile>,
    pub slips: Option<bool>,
    pub pressure: Option<PressureSide>,
    has_friction: bool,
    nonlinear: NonlinearLaws,
}

impl GivenLaw {
    pub fn read(crack: &Node, context: LawContext) -> Option<Self> {
        let friction = crack.get(CrackKeys::friction);
        let mut given = Self { has_friction: friction.is_some(), ..Self::default() };
        let mut sound = true;
        if let Some(friction) = &friction {
            let options = friction.object(FrictionKeys::ALL).and_then(|()| {
                let slips = friction.optional(FrictionKeys::slips, Node::flag);
                slips.zip(friction.optional(FrictionKeys::pressure, |node| node.choice(&PRESSURE_SIDES)))
            });
            sound = options.is_some();
            (given.slips, given.pressure) = options.unwrap_or_default();
        }
        let own = LawKeys::OWN.iter().chain([&CrackKeys::dip_degrees]).map(|&key| (key, crack.get(key)));
        let of_friction =
            FrictionLawKeys::OWN.iter().map(|&key| (key, friction.as_ref().and_then(|node| node.get(key))));
        for (key, node) in own.chain(of_friction) {
            match node.map(|node| profile(&node, context.solid)) {
                Some(Some(profile)) => drop(given.profiles.insert(key.name, profile)),
                Some(None) => sound = false,
                None => {}
            }
        }
        given.nonlinear = NonlinearLaws::read(crack, context.solid)?;
        sound.then_some(given)
    }

    /// These properties, with those of `base` where it has none.
    pub fn over(mut self, base: &Self) -> Self {
        for (name, profile) in &base.profiles {
            self.profiles.entry(name).or_insert_with(|| profile.clone());
        }
        Self {
            profiles: self.profiles,
            slips: self.slips.or(base.slips),
            pressure: self.pressure.or(base.pressure),
            has_friction: base.has_friction,
            nonlinear: base.nonlinear.clone(),
        }
    }

    /// The count of values in the properties that vary.
    pub fn knots(&self) -> usize {
        self.profiles.values().map(|profile| profile.values().len() - 1).sum()
    }

    /// Fills in the defaults and checks the whole. `source` starts each error of a crack from a file.
    pub fn finish(self, crack: &Node, source: &str, context: LawContext) -> Option<CrackLaw> {
        let given = |key: Key| self.profiles.get(key.name).cloned();
        let or = |key, default| given(key).unwrap_or(Profile::Uniform(default));
        let checks = LawChecks { crack, source, context, sound: Cell::new(true) };
        let NonlinearLaws { weakening, rate_state, dilation_degrees, aperture, toughness } = self.nonlinear.clone();
        let (coefficient, grows) = (given(FrictionLawKeys::coefficient), toughness.is_some());
        let slips = self.slips.unwrap_or(grows && coefficient.is_some());
        let has_parameter = FrictionLawKeys::OWN.iter().any(|&key| given(key).is_some()) || self.pressure.is_some();
        if coefficient.is_none() && (self.has_friction || has_parameter || slips) {
            checks.error(FrictionLawKeys::coefficient, "is missing; give the friction coefficient, such as 0.6");
            return None;
        }
        let tensor = |[normal, shear, coupling]: [Key; 3], default| Tensor {
            normal: or(normal, default),
            shear: or(shear, default),
            coupling: or(coupling, 0.0),
        };
        let cohesion = or(FrictionLawKeys::cohesion, 0.0);
        let mut law = CrackLaw {
            transmissivity: or(LawKeys::transmissivity, 0.0),
            stiffness: tensor(STIFFNESS, f64::INFINITY),
            viscosity: tensor(VISCOSITY, 0.0),
            conductivity: or(LawKeys::conductivity, 0.0),
            aperture,
            toughness,
            biot_coefficient: or(LawKeys::biot_coefficient, 0.0),
            friction: coefficient.map(|coefficient| Friction {
                coefficient,
                cohesion,
                slips,
                weakening: weakening.filter(|_| slips),
                rate_state: rate_state.filter(|_| slips),
                dilation_degrees: dilation_degrees.filter(|_| slips).unwrap_or(Profile::Uniform(0.0)),
                pressure: self.pressure.unwrap_or_default(),
                averaging_length: given(FrictionLawKeys::averaging_length),
                dip_degrees: given(CrackKeys::dip_degrees).filter(|_| context.is_map),
            }),
        };
        if grows {
            checks.growth(&mut law, &|key| given(key).is_some());
        }
        given(CrackKeys::dip_degrees).inspect(|dip| checks.dip(&law, dip));
        if law.is_conduit() && self.pressure.is_some() {
            checks.warn(FrictionKeys::pressure, "has no effect on a conduit, where its own pressure acts");
        }
        checks.coupling(&law, STIFFNESS, &law.stiffness);
        checks.coupling(&law, VISCOSITY, &law.viscosity);
        checks.scheme(&law);
        checks.without_flow(&mut law);
        checks.idle_parts(&law, given(LawKeys::transmissivity).is_none());
        checks.contact(&mut law);
        for key in self.nonlinear.friction_keys().filter(|_| !slips) {
            checks.warn(key, "has no effect on a locked fault; set \"slips\" to true");
        }
        checks.nonlinear(
            &law,
            given(LawKeys::conductivity).is_some(),
            grows || given(LawKeys::biot_coefficient).is_some(),
        );
        checks.sound.get().then_some(law)
    }
}

pub fn profile(node: &Node, solid: bool) -> Option<Profile> {
    if !node.value.is_object() {
        return node.quantity().map(Profile::Uniform);
    } else if solid {
        return node.refuse("can vary along a crack only in 2D; give one value, or split the surface into cracks");
    }
    node.object(ProfileKeys::ALL)?;
    let fractions = node.need(ProfileKeys::along, |node| {
        let mut fractions = schedule::rising(node, |item| item.quantity())?;
        match &mut fractions[..] {
            [.., before, _] if *before >= 1.0 => {}
            [0.0, .., last] if (*last - 1.0).abs() < 1e-12 => {
                *last = 1.0;
                return Some(fractions);
            }
            _ => {}
        }
        node.refuse("must start at 0 and end at 1: these are fractions of the crack's length")
    });
    let values = schedule::values(node, ProfileKeys::values, ProfileKeys::along, |item| match item.quantity()? {
        f64::INFINITY => item.refuse("cannot be infinite on a part of a crack; give a large value, or split the crack"),
        value => Some(value),
    });
    Some(Profile::Along { fractions: fractions?, values: values? })
}

fn is_zero(profile: &Profile) -> bool {
    profile.values().iter().all(|&value| value == 0.0)
}

fn is_infinite(profile: &Profile) -> bool {
    profile.values()[0].is_infinite()
}

/// That which makes it a conduit.
fn conduit_key(law: &CrackLaw) -> Key {
    if law.aperture.is_some() { CrackKeys::aperture } else { LawKeys::conductivity }
}

struct LawChecks<'a> {
    crack: &'a Node<'a>,
    source: &'a str,
    context: LawContext,
    sound: Cell<bool>,
}

impl LawChecks<'_> {
    fn error(&self, key: Key, detail: &str) {
        self.sound.set(false);
        if self.source.is_empty() {
            self.crack.reader.error(&format!("{}/{}", self.crack.pointer, path(key)), detail);
        } else {
            self.crack.error(format!("{}: {} {detail}", self.source, path(key)));
        }
    }

    fn warn(&self, key: Key, detail: &str) {
        self.crack.reader.warn(&format!("{}/{}", self.crack.pointer, path(key)), detail);
    }

    fn coupling(&self, law: &CrackLaw, [normal, shear, key]: [Key; 3], tensor: &Tensor) {
        if is_zero(&tensor.coupling) {
            return;
        }
        if self.context.solid {
            return self.error(key, "has no meaning in 3D, where slip has two directions; remove it");
        } else if is_infinite(&law.stiffness.normal) || is_infinite(&law.stiffness.shear) {
            return self.error(key, "cannot go with an infinite stiffness; give normal_stiffness and shear_stiffness");
        }
        // These tensors form a convex cone, so one that is linear between knots need only be checked at them.
        let knots = [&tensor.normal, &tensor.shear, &tensor.coupling].into_iter().flat_map(Profile::knots);
        for &along in knots {
            let most = (tensor.normal.at(along) * tensor.shear.at(along)).sqrt();
            if tensor.coupling.at(along).abs() > most * (1.0 + 1e-12) {
                let place = if along > 0.0 { format!(" at {} of the length", shown(along)) } else { String::new() };
                let bound = format!("√({} × {}) = {}{place}", normal.name, shear.name, shown(most));
                return self.error(key, &format!("must be at most {bound} in size, to stay positive semi-definite"));
            }
        }
    }

    fn dip(&self, law: &CrackLaw, dip: &Profile) {
        let (key, is_vertical) = (CrackKeys::dip_degrees, dip.values().iter().all(|&degrees| degrees == 90.0));
        if self.context.solid {
            self.error(key, "goes only with a 2D map; in 3D give the crack as a \"plane\" with its dip");
        } else if law.friction.is_none() {
            self.warn(key, "has no effect on a crack with no \"friction\"");
        } else if !is_vertical && !self.context.is_map {
            self.error(
                key,
                "needs a map, whose vertical stress is known; give \"in_situ.principal\" with its \"depth\"",
            );
        } else if !is_vertical && law.slips() {
            self.error(
                key,
                "must be 90 on a fault that slips, since a map slips only in its plane; lock it, or use 3D",
            );
        }
    }

    fn scheme(&self, law: &CrackLaw) {
        let remedy = "remove \"method.enforcement\" to use the default scheme";
        for (is_asked, key, what) in [
            (law.is_conduit(), conduit_key(law), "makes a conduit"),
            (law.slips() && !law.grows(), FrictionKeys::slips, "asks for friction that slips"),
            (law.grows(), CrackKeys::growth, "needs contact between the crack's faces"),
        ] {
            if self.context.published && is_asked {
                self.error(key, &format!("{what}, which the published schemes do not have; {remedy}"));
            }
        }
    }

    /// Where a simulator gives the pressures, a crack neither carries fluid nor holds it back, and nothing lags.
    fn without_flow(&self, law: &mut CrackLaw) {
        if !self.crack.reader.site.get().has_reservoir {
            return;
        } else if !is_zero(&std::mem::replace(&mut law.transmissivity, Profile::Uniform(0.0))) {
            self.warn(LawKeys::transmissivity, no_flow::WARNING);
        }
        let given = [law.is_conduit(), !is_zero(&law.viscosity.normal), !is_zero(&law.viscosity.shear)];
        let keys = [conduit_key(law), LawKeys::normal_viscosity, LawKeys::shear_viscosity];
        keys.into_iter().zip(given).filter(|it| it.1).for_each(|(key, _)| self.error(key, no_flow::REFUSAL));
    }

    fn nonlinear(&self, law: &CrackLaw, has_conductivity: bool, has_biot_coefficient: bool) {
        let aperture = CrackKeys::aperture;
        if law.aperture.is_some() && has_conductivity {
            self.error(aperture, "gives the conductivity a second time; remove it, or remove \"conductivity\"");
        } else if law.aperture.is_some() && !law.is_nonlinear() {
            self.warn(
                aperture,
                "never changes, since the crack is welded; give a \"normal_stiffness\", or let it slip",
            );
        } else if law.aperture.is_some() && !has_biot_coefficient {
            let detail = "the conduit's pressure does not open it, and its opening holds no fluid";
            self.warn(aperture, &format!("{detail}, since \"biot_coefficient\" is 0 by default; give 1"));
        }
        let Some(Friction { coefficient, weakening, rate_state, .. }) = &law.friction else { return };
        if let Some(residual) = weakening.as_ref().map(|weakening| &weakening.residual) {
            let mut knots = residual.knots().iter().chain(coefficient.knots());
            if let Some(&along) = knots.find(|&&along| residual.at(along) > coefficient.at(along) * (1.0 + 1e-12)) {
                let [residual, peak] = [residual, coefficient].map(|profile| shown(profile.at(along)));
                let detail = format!("has a residual of {residual}, above the peak coefficient of {peak}; lower it");
                self.error(FrictionKeys::weakening, &detail);
            }
        }
        if rate_state.is_some() && (self.context.steady || self.crack.reader.site.get().has_reservoir) {
            let lacking = if self.context.steady {
                "a steady case has none; give \"time.end\""
            } else {
                "a case with \"reservoir\" has none; use \"weakening\""
            };
            self.error(FrictionKeys::rate_state, &format!("needs time steps, and {lacking}"));
        }
    }

    /// A crack that grows is a break in the rock: it slides, and the fluid in it pushes it open.
    fn growth(&self, law: &mut CrackLaw, is_given: &dyn Fn(Key) -> bool) {
        if law.is_locked_fault() {
            self.error(
                FrictionKeys::slips,
                "cannot be false with \"growth\", since a locked crack loads no tip; remove one",
            );
        } else if law.friction.is_none() && is_given(LawKeys::shear_stiffness) && !is_zero(&law.stiffness.shear) {
            self.warn(
                LawKeys::shear_stiffness,
                "has no effect, since a crack that grows slides freely; give it \"friction\"",
            );
        }
        if law.is_conduit() && !is_given(LawKeys::biot_coefficient) {
            law.biot_coefficient = Profile::Uniform(1.0);
        }
    }

    /// On a crack that slips, contact and friction carry the load that no spring or dashpot does.
    fn contact(&self, law: &mut CrackLaw) {
        let (slips, has_friction) = (law.slips(), law.friction.is_some());
        for (key, spring, dashpot) in [
            (LawKeys::normal_stiffness, &mut law.stiffness.normal, &law.viscosity.normal),
            (LawKeys::shear_stiffness, &mut law.stiffness.shear, &law.viscosity.shear),
        ] {
            if slips && is_zero(spring) && (is_zero(dashpot) || self.context.steady) {
                *spring = Profile::Uniform(f64::INFINITY);
                let detail = "with \"slips\" its faces meet by contact, so 0 acts as infinite";
                if has_friction {
                    self.warn(key, &format!("{detail}; for free sliding give a friction coefficient of 0"));
                }
            }
        }
    }

    fn idle_parts(&self, law: &CrackLaw, sealed_by_default: bool) {
        for (key, dashpot, spring) in [
            (LawKeys::normal_viscosity, &law.viscosity.normal, &law.stiffness.normal),
            (LawKeys::shear_viscosity, &law.viscosity.shear, &law.stiffness.shear),
        ] {
            if !is_zero(dashpot) && self.context.steady {
                self.warn(key, "has no effect in a steady case");
            } else if !is_zero(dashpot) && is_infinite(spring) {
                self.warn(key, "has no effect while the stiffness in its direction is infinite; give that too");
            }
        }
        if !law.is_conduit() && !is_zero(&law.biot_coefficient) {
            self.warn(LawKeys::biot_coefficient, "has no effect on a crack with no conductivity; give it one");
        }
        if law.is_conduit() && sealed_by_default {
            let detail = "this conduit exchanges no fluid with the rock, since its transmissivity is 0 by default";
            self.warn(conduit_key(law), &format!("{detail}; give one, or \"infinite\""));
        }
    }
}

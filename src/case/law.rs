//! A crack's law, from its entry in the case and from the columns of its file.

use std::cell::Cell;

use super::{
    keys,
    quantity::{Measure, Range},
    reader::Node,
    schedule,
    text::shown,
};
use crate::model::{CrackLaw, Dimension, Friction, Profile, Tensor};

const STIFFNESS: Dimension = Dimension::new(-1, 1, 0);
const VISCOSITY: Dimension = Dimension::new(-1, 1, 1);

/// Each numeric property, by its path in a crack's entry.
pub const PROPERTIES: [(&str, Measure); 11] = [
    ("transmissivity", Measure::new(Dimension::new(1, -1, -1), Range::Law("a sealing crack"))),
    ("normal_stiffness", Measure::new(STIFFNESS, Range::Law("an open crack"))),
    ("shear_stiffness", Measure::new(STIFFNESS, Range::Law("a crack that slides freely"))),
    ("coupling_stiffness", Measure::any(STIFFNESS)),
    ("normal_viscosity", Measure::new(VISCOSITY, Range::NotNegative)),
    ("shear_viscosity", Measure::new(VISCOSITY, Range::NotNegative)),
    ("coupling_viscosity", Measure::any(VISCOSITY)),
    ("conductivity", Measure::new(Dimension::new(3, 0, 0), Range::NotNegative)),
    ("biot_coefficient", Measure::FRACTION),
    ("friction/coefficient", Measure::new(Dimension::NONE, Range::NotNegative)),
    ("friction/cohesion", Measure::new(Dimension::PRESSURE, Range::NotNegative)),
];

/// What a law's checks need to know of the rest of the case.
#[derive(Clone, Copy)]
pub struct Setting {
    pub solid: bool,
    pub steady: bool,
    pub published: bool,
}

/// The properties that are given so far.
#[derive(Clone, Default)]
pub struct Draft {
    /// In the order of [`PROPERTIES`].
    pub profiles: [Option<Profile>; PROPERTIES.len()],
    pub slips: Option<bool>,
    has_friction: bool,
}

impl Draft {
    pub fn read(crack: &Node, setting: Setting) -> Option<Self> {
        let friction = crack.get("friction");
        let mut draft = Self { has_friction: friction.is_some(), ..Self::default() };
        let mut sound = true;
        if let Some(friction) = &friction {
            let slips = friction.object(keys::FRICTION).and_then(|()| friction.optional("slips", Node::flag));
            (sound, draft.slips) = (slips.is_some(), slips.flatten());
        }
        for ((path, measure), slot) in PROPERTIES.into_iter().zip(&mut draft.profiles) {
            if let Some(node) = path.split('/').try_fold(crack.clone(), |node, key| node.get(key)) {
                *slot = profile(&node, measure, setting.solid);
                sound &= slot.is_some();
            }
        }
        sound.then_some(draft)
    }

    /// These properties, with those of `base` where it has none.
    pub fn over(mut self, base: &Self) -> Self {
        for (own, base) in self.profiles.iter_mut().zip(&base.profiles) {
            *own = own.take().or_else(|| base.clone());
        }
        Self { profiles: self.profiles, slips: self.slips.or(base.slips), has_friction: base.has_friction }
    }

    /// The count of values in the properties that vary.
    pub fn knots(&self) -> usize {
        self.profiles.iter().flatten().map(|profile| profile.values().len() - 1).sum()
    }

    /// Fills in the defaults and checks the whole. `source` starts each fault of a crack from a file.
    pub fn finish(self, crack: &Node, source: &str, setting: Setting) -> Option<CrackLaw> {
        let sealed_by_default = self.profiles[0].is_none();
        let [transmissivity, kn, ks, kc, hn, hs, hc, conductivity, biot_coefficient, coefficient, cohesion] =
            self.profiles;
        let or = |profile: Option<Profile>, default| profile.unwrap_or(Profile::Uniform(default));
        let checks = Checks { crack, source, setting, sound: Cell::new(true) };
        if coefficient.is_none() && (self.has_friction || cohesion.is_some() || self.slips == Some(true)) {
            checks.fault("friction/coefficient", "is missing; give the friction coefficient, such as 0.6");
            return None;
        }
        let slips = self.slips.unwrap_or(false);
        let mut law = CrackLaw {
            transmissivity: or(transmissivity, 0.0),
            stiffness: Tensor { normal: or(kn, f64::INFINITY), shear: or(ks, f64::INFINITY), coupling: or(kc, 0.0) },
            viscosity: Tensor { normal: or(hn, 0.0), shear: or(hs, 0.0), coupling: or(hc, 0.0) },
            conductivity: or(conductivity, 0.0),
            biot_coefficient: or(biot_coefficient, 0.0),
            friction: coefficient.map(|coefficient| Friction { coefficient, cohesion: or(cohesion, 0.0), slips }),
        };
        checks.coupling(&law, "stiffness", &law.stiffness);
        checks.coupling(&law, "viscosity", &law.viscosity);
        checks.scheme(&law);
        checks.idle_parts(&law, sealed_by_default);
        checks.contact(&mut law);
        checks.sound.get().then_some(law)
    }
}

pub fn profile(node: &Node, measure: Measure, solid: bool) -> Option<Profile> {
    if !node.value.is_object() {
        return node.quantity(measure).map(Profile::Uniform);
    } else if solid {
        return node.refuse("can vary along a crack only in 2D; give one value, or split the surface into cracks");
    }
    node.object(keys::PROFILE)?;
    let fractions = node.need("along", "fractions of the crack's length, from 0 to 1").and_then(|node| {
        let mut fractions = schedule::rising(&node, |item| item.quantity(Measure::NUMBER))?;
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
    let values = schedule::values(node, "along", |item| match item.quantity(measure)? {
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

struct Checks<'a> {
    crack: &'a Node<'a>,
    source: &'a str,
    setting: Setting,
    sound: Cell<bool>,
}

impl Checks<'_> {
    fn fault(&self, path: &str, detail: &str) {
        self.sound.set(false);
        if self.source.is_empty() {
            self.crack.reader.fault(&format!("{}/{path}", self.crack.pointer), detail);
        } else {
            self.crack.fault(format!("{}: {path} {detail}", self.source));
        }
    }

    fn warn(&self, path: &str, detail: &str) {
        self.crack.reader.warn(&format!("{}/{path}", self.crack.pointer), detail);
    }

    fn coupling(&self, law: &CrackLaw, kind: &str, tensor: &Tensor) {
        if is_zero(&tensor.coupling) {
            return;
        }
        let path = format!("coupling_{kind}");
        if self.setting.solid {
            return self.fault(&path, "has no meaning in 3D, where slip has two directions; remove it");
        } else if is_infinite(&law.stiffness.normal) || is_infinite(&law.stiffness.shear) {
            return self
                .fault(&path, "cannot go with an infinite stiffness; give normal_stiffness and shear_stiffness");
        }
        // These tensors form a convex cone, so one that is linear between knots need only be checked at them.
        let knots = [&tensor.normal, &tensor.shear, &tensor.coupling].into_iter().flat_map(|profile| match profile {
            Profile::Uniform(_) => &[0.0][..],
            Profile::Along { fractions, .. } => fractions,
        });
        for &along in knots {
            let most = (tensor.normal.at(along) * tensor.shear.at(along)).sqrt();
            if tensor.coupling.at(along).abs() > most * (1.0 + 1e-12) {
                let place = if along > 0.0 { format!(" at {} of the length", shown(along)) } else { String::new() };
                let bound = format!("√(normal_{kind} × shear_{kind}) = {}{place}", shown(most));
                return self.fault(&path, &format!("must be at most {bound} in size, to stay positive semi-definite"));
            }
        }
    }

    fn scheme(&self, law: &CrackLaw) {
        let remedy = "remove \"method.enforcement\" to use the default scheme";
        if self.setting.published && law.is_conduit() {
            self.fault("conductivity", &format!("makes a conduit, which the published schemes do not have; {remedy}"));
        }
        if self.setting.published && law.slips() {
            self.fault(
                "friction/slips",
                &format!("asks for friction that slips, which the published schemes do not have; {remedy}"),
            );
        }
    }

    /// On a crack that slips, contact and friction carry the load that no spring or dashpot does.
    fn contact(&self, law: &mut CrackLaw) {
        let slips = law.slips();
        for (path, spring, dashpot) in [
            ("normal_stiffness", &mut law.stiffness.normal, &law.viscosity.normal),
            ("shear_stiffness", &mut law.stiffness.shear, &law.viscosity.shear),
        ] {
            if slips && is_zero(spring) && (is_zero(dashpot) || self.setting.steady) {
                *spring = Profile::Uniform(f64::INFINITY);
                let detail = "with \"slips\" the lips meet by contact, so 0 acts as infinite";
                self.warn(path, &format!("{detail}; for free sliding give a friction coefficient of 0"));
            }
        }
    }

    fn idle_parts(&self, law: &CrackLaw, sealed_by_default: bool) {
        for (path, dashpot, spring) in [
            ("normal_viscosity", &law.viscosity.normal, &law.stiffness.normal),
            ("shear_viscosity", &law.viscosity.shear, &law.stiffness.shear),
        ] {
            if !is_zero(dashpot) && self.setting.steady {
                self.warn(path, "has no effect in a steady case");
            } else if !is_zero(dashpot) && is_infinite(spring) {
                self.warn(path, "has no effect while the stiffness in its direction is infinite; give that too");
            }
        }
        if !law.is_conduit() && !is_zero(&law.biot_coefficient) {
            self.warn("biot_coefficient", "has no effect on a crack with no conductivity; give it one");
        }
        if law.is_conduit() && sealed_by_default {
            self.warn(
                "conductivity",
                "this conduit exchanges no fluid with the rock, since its transmissivity is 0 by default; \
                       give one, or \"infinite\"",
            );
        }
    }
}

//! A crack and its law.

use crate::geometry::Shape;

#[derive(Clone, Debug)]
pub struct Crack<const D: usize> {
    pub name: String,
    /// The case's entry that gave it; one file gives many cracks.
    pub pointer: String,
    pub shape: Shape<D>,
    pub law: CrackLaw,
}

#[derive(Clone, Debug)]
pub struct CrackLaw {
    /// T; may be infinite.
    pub transmissivity: Profile,
    /// K; its diagonal may be infinite.
    pub stiffness: Tensor,
    /// H
    pub viscosity: Tensor,
    /// Permeability times aperture; 0 with an `aperture`.
    pub conductivity: Profile,
    /// The hydraulic aperture at rest, for the cubic law.
    pub aperture: Option<Profile>,
    pub biot_coefficient: Profile,
    pub friction: Option<Friction>,
    /// Only if it grows: the stress intensity at which its tips advance.
    pub toughness: Option<Profile>,
}

/// That of a growing crack which is given none.
static FRICTIONLESS: Friction = Friction::uniform(0.0, 0.0);

impl CrackLaw {
    pub fn is_conduit(&self) -> bool {
        self.aperture.is_some() || self.conductivity.values().iter().any(|&value| value > 0.0)
    }

    /// At rest, at a fraction of the crack's length.
    pub fn conductivity_at(&self, along: f64) -> f64 {
        self.aperture.as_ref().map_or(self.conductivity.at(along), |aperture| aperture.at(along).powi(3) / 12.0)
    }

    /// Whether it slips, or has a conductivity that changes as it opens.
    pub fn is_nonlinear(&self) -> bool {
        self.slips() || self.aperture.is_some() && self.stiffness.normal.values()[0].is_finite()
    }

    pub fn has_changing_aperture(&self) -> bool {
        self.aperture.is_some() && self.is_nonlinear()
    }

    pub fn rate_state(&self) -> Option<&RateState> {
        self.friction.as_ref()?.rate_state.as_ref()
    }

    pub fn has_dashpots(&self) -> bool {
        [&self.viscosity.normal, &self.viscosity.shear].into_iter().flat_map(Profile::values).any(|&value| value > 0.0)
    }

    /// Of the Coulomb stress at a fraction of the crack's length. 0 if it has none.
    pub fn averaging_length(&self, along: f64) -> f64 {
        self.friction.as_ref().and_then(|friction| friction.averaging_length.as_ref()).map_or(0.0, |it| it.at(along))
    }

    /// Every property that may vary along the crack.
    pub fn profiles(&self) -> impl Iterator<Item = &Profile> {
        let tensors =
            [&self.stiffness, &self.viscosity].into_iter().flat_map(|it| [&it.normal, &it.shear, &it.coupling]);
        let of_friction = self.friction.iter().flat_map(Friction::profiles).chain(&self.aperture);
        [&self.transmissivity, &self.conductivity, &self.biot_coefficient].into_iter().chain(tensors).chain(of_friction)
    }

    pub fn is_locked_fault(&self) -> bool {
        self.friction.as_ref().is_some_and(|friction| !friction.slips)
    }

    pub fn slips(&self) -> bool {
        self.contact().is_some()
    }

    /// The friction between its faces, if they meet by contact.
    pub fn contact(&self) -> Option<&Friction> {
        self.friction.as_ref().filter(|friction| friction.slips).or(self.grows().then_some(&FRICTIONLESS))
    }

    pub fn grows(&self) -> bool {
        self.toughness.is_some()
    }

    /// Whether it is a conduit whose opening holds fluid.
    pub fn stores_fluid(&self) -> bool {
        self.is_conduit() && self.biot_coefficient.values().iter().any(|&value| value > 0.0)
    }

    /// That of a longer crack, on which this one spans two fractions. Beyond them, each property is as at that end.
    pub fn within(&self, span: [f64; 2]) -> Self {
        let mut law = self.clone();
        let Self {
            transmissivity,
            stiffness,
            viscosity,
            conductivity,
            aperture,
            biot_coefficient,
            friction,
            toughness,
        } = &mut law;
        let mut profiles = vec![transmissivity, conductivity, biot_coefficient];
        profiles.extend(
            [stiffness, viscosity].into_iter().flat_map(|it| [&mut it.normal, &mut it.shear, &mut it.coupling]),
        );
        profiles.extend([aperture, toughness].into_iter().flatten());
        if let Some(it) = friction {
            profiles.extend([&mut it.coefficient, &mut it.cohesion, &mut it.dilation_degrees]);
            profiles.extend([&mut it.averaging_length, &mut it.dip_degrees].into_iter().flatten());
            profiles.extend(it.weakening.iter_mut().flat_map(|it| [&mut it.residual, &mut it.distance]));
            if let Some(RateState { a, b, distance, reference_velocity, initial_velocity, .. }) = &mut it.rate_state {
                profiles.extend([a, b, distance, reference_velocity, initial_velocity]);
            }
        }
        profiles.into_iter().for_each(|profile| profile.confine(span));
        law
    }
}

/// A symmetric, positive semi-definite tensor in the crack's frame. In 3D the coupling is 0.
#[derive(Clone, Debug)]
pub struct Tensor {
    pub normal: Profile,
    pub shear: Profile,
    pub coupling: Profile,
}

/// The parameters of a crack's friction law. The laws themselves are in `fem/friction/`.
#[derive(Clone, Debug)]
pub struct Friction {
    pub coefficient: Profile,
    pub cohesion: Profile,
    /// Whether the crack slides and opens. If not, it stays locked, and only its nearness to failure is reported.
    pub slips: bool,
    /// These three are only for one that slips.
    pub weakening: Option<Weakening>,
    pub rate_state: Option<RateState>,
    pub dilation_degrees: Profile,
    pub pressure: PressureSide,
    /// The Coulomb stress is judged by its mean over this much of the crack.
    pub averaging_length: Option<Profile>,
    /// Only on a 2D map, and if it is locked: it is judged on a plane that dips so.
    pub dip_degrees: Option<Profile>,
}

#[derive(Clone, Debug)]
pub struct Weakening {
    pub residual: Profile,
    pub distance: Profile,
}

#[derive(Clone, Debug)]
pub struct RateState {
    pub a: Profile,
    pub b: Profile,
    pub distance: Profile,
    pub reference_velocity: Profile,
    pub initial_velocity: Profile,
    pub law: StateLaw,
}

#[derive(Clone, Copy, Debug)]
pub enum StateLaw {
    Aging,
    Slip,
}

impl RateState {
    pub fn profiles(&self) -> [&Profile; 5] {
        [&self.a, &self.b, &self.distance, &self.reference_velocity, &self.initial_velocity]
    }
}

impl Friction {
    fn profiles(&self) -> impl Iterator<Item = &Profile> {
        let of_laws = self.weakening.iter().flat_map(|it| [&it.residual, &it.distance]);
        let of_laws = of_laws.chain(self.rate_state.iter().flat_map(RateState::profiles));
        [&self.coefficient, &self.cohesion, &self.dilation_degrees].into_iter().chain(of_laws)
    }

    /// Whether its strength can fall as it slides, so that it may run away.
    pub fn weakens(&self) -> bool {
        self.weakening.is_some() || self.rate_state.is_some()
    }

    /// Whether its law keeps its Coulomb stress at 0 or below.
    pub fn is_capped(&self) -> bool {
        self.slips && self.rate_state.is_none()
    }

    /// The length over which a front of slip loses its strength: the shear `modulus` over that loss for each unit of slip.
    /// Infinite if it loses none.
    pub fn weakening_length(&self, along: f64, modulus: f64, compression: f64) -> f64 {
        let of_slip = self.weakening.as_ref().map(|Weakening { residual, distance }| {
            let fall =
                (self.coefficient.at(along) - residual.at(along)) * compression.max(0.0) + self.cohesion.at(along);
            fall / distance.at(along)
        });
        let of_state = self.rate_state.as_ref().map(|it| it.b.at(along) * compression.max(0.0) / it.distance.at(along));
        modulus / (of_slip.unwrap_or_default() + of_state.unwrap_or_default()).abs()
    }

    /// Coulomb's law alone, on a crack that slips.
    pub const fn uniform(coefficient: f64, cohesion: f64) -> Self {
        Self {
            coefficient: Profile::Uniform(coefficient),
            cohesion: Profile::Uniform(cohesion),
            slips: true,
            weakening: None,
            rate_state: None,
            dilation_degrees: Profile::Uniform(0.0),
            pressure: PressureSide::Max,
            averaging_length: None,
            dip_degrees: None,
        }
    }
}

/// Which side's pore pressure acts on a crack that is no conduit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PressureSide {
    #[default]
    Max,
    Min,
    Mean,
}

impl PressureSide {
    /// The weight of each of the two sides' pressures.
    pub fn weights(self, [first, second]: [f64; 2]) -> [f64; 2] {
        match (self, second > first) {
            (Self::Mean, _) => [0.5, 0.5],
            (Self::Max, true) | (Self::Min, false) => [0.0, 1.0],
            (Self::Max, false) | (Self::Min, true) => [1.0, 0.0],
        }
    }

    pub fn of(self, pressures: [f64; 2]) -> f64 {
        let weights = self.weights(pressures);
        weights[0] * pressures[0] + weights[1] * pressures[1]
    }
}

/// A property along a crack.
#[derive(Clone, Debug)]
pub enum Profile {
    Uniform(f64),
    /// Finite values, linear between increasing fractions of the length, from 0 to 1. Only in 2D.
    Along {
        fractions: Vec<f64>,
        values: Vec<f64>,
    },
}

impl Profile {
    pub fn at(&self, along: f64) -> f64 {
        match self {
            Self::Uniform(value) => *value,
            Self::Along { fractions, values } => {
                let end = fractions.partition_point(|&fraction| fraction <= along).clamp(1, fractions.len() - 1);
                let share = ((along - fractions[end - 1]) / (fractions[end] - fractions[end - 1])).clamp(0.0, 1.0);
                (1.0 - share) * values[end - 1] + share * values[end]
            }
        }
    }

    /// Moves it between two fractions, and carries its ends on to 0 and 1.
    fn confine(&mut self, [start, end]: [f64; 2]) {
        let Self::Along { fractions, values } = self else { return };
        let (first, last) = ((0.0, values[0]), (1.0, values[values.len() - 1]));
        let moved = fractions.iter().map(|fraction| start + fraction * (end - start)).zip(values.iter().copied());
        let inner = moved.filter(|knot| 0.0 < knot.0 && knot.0 < 1.0);
        (*fractions, *values) = [first].into_iter().chain(inner).chain([last]).unzip();
    }

    /// The fractions at which it may bend.
    pub fn knots(&self) -> &[f64] {
        if let Self::Along { fractions, .. } = self { fractions } else { &[0.0] }
    }

    /// The values that it passes through.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Uniform(value) => std::slice::from_ref(value),
            Self::Along { values, .. } => values,
        }
    }
}

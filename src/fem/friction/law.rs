//! What a friction law must say.

/// The friction law at one point of a crack. The return mapping and the report of fault stability both call it.
pub trait FrictionLaw: Send + Sync {
    /// The shear strength under the effective `normal` stress, which is negative in compression.
    fn strength(&self, normal: f64, sliding: Sliding) -> ShearStrength;

    /// The state variable in situ.
    fn initial_state(&self) -> f64;

    /// In situ, or on a fault that is kept locked.
    fn at_rest(&self) -> Sliding {
        Sliding { slip: 0.0, elapsed: f64::INFINITY, state: self.initial_state() }
    }
}

/// The motion since the last accepted state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sliding {
    /// Its magnitude.
    pub slip: f64,
    /// The time that it took; infinite in a steady state.
    #[expect(dead_code, reason = "no law depends on the slip rate yet")]
    pub elapsed: f64,
    /// The law's state variable before it, such as the slip so far or the age of the contacts.
    pub state: f64,
}

pub struct ShearStrength {
    pub value: f64,
    /// The derivative by the normal stress.
    pub by_normal: f64,
    /// The derivative by the slip, through its rate and the state variable too.
    pub by_slip: f64,
    /// The state variable after the slip.
    pub state: f64,
}

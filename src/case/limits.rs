//! How large a case may be.

/// Reading stops after so many errors, which keeps a refusal small whatever the input.
pub const MOST_ERRORS: usize = 1000;

/// The largest case that is taken. A refusal names the flag of `poroshift serve`: `--max-` and the field's name.
#[derive(Clone, Debug)]
pub struct Limits {
    pub nesting: usize,
    pub cracks: usize,
    /// Over all shapes, schedules and profiles.
    pub points: usize,
    pub probes: usize,
    pub wells: usize,
    pub regions: usize,
    pub outputs: usize,
    /// Over all of a case's material tables, after repeats are expanded.
    pub values: usize,
    pub study_members: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 32,
            cracks: 100_000,
            points: 5_000_000,
            probes: 100_000,
            wells: 10_000,
            regions: 10_000,
            outputs: 10_000,
            values: 50_000_000,
            study_members: 10_000,
        }
    }
}

/// What a case has a limited count of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Counted {
    Cracks,
    Points,
    Probes,
    Wells,
    Regions,
    Outputs,
    Values,
}

impl Limits {
    /// Refuses `count` things if they are too many.
    pub(super) fn admit(&self, what: Counted, count: usize) -> Result<(), String> {
        let (name, limit) = match what {
            Counted::Cracks => ("cracks", self.cracks),
            Counted::Points => ("points", self.points),
            Counted::Probes => ("probes", self.probes),
            Counted::Wells => ("wells", self.wells),
            Counted::Regions => ("regions", self.regions),
            Counted::Outputs => ("outputs", self.outputs),
            Counted::Values => ("values", self.values),
        };
        if count <= limit {
            return Ok(());
        }
        Err(format!("brings the case over the limit of {limit} {name}; give fewer, or raise --max-{name}"))
    }
}

//! How large a case may be.

/// Reading stops after so many errors, which keeps a refusal small whatever the input.
pub const MOST_ERRORS: usize = 1000;

/// The largest case that is taken. These are flags of `poroshift serve`, which a refusal names.
#[derive(Clone, Debug, clap::Args)]
pub struct Limits {
    /// Levels of JSON
    #[arg(long = "max-nesting", env = "POROSHIFT_MAX_NESTING", value_name = "N", default_value_t = Self::default().nesting,
        value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=100))]
    pub nesting: usize,
    /// Cracks in a case
    #[arg(long = "max-cracks", env = "POROSHIFT_MAX_CRACKS", value_name = "N", default_value_t = Self::default().cracks)]
    pub cracks: usize,
    /// Points in a case, over all shapes, schedules and profiles
    #[arg(long = "max-points", env = "POROSHIFT_MAX_POINTS", value_name = "N", default_value_t = Self::default().points)]
    pub points: usize,
    /// Probes in a case
    #[arg(long = "max-probes", env = "POROSHIFT_MAX_PROBES", value_name = "N", default_value_t = Self::default().probes)]
    pub probes: usize,
    /// Wells in a case
    #[arg(long = "max-wells", env = "POROSHIFT_MAX_WELLS", value_name = "N", default_value_t = Self::default().wells)]
    pub wells: usize,
    /// Regions in a case
    #[arg(long = "max-regions", env = "POROSHIFT_MAX_REGIONS", value_name = "N", default_value_t = Self::default().regions)]
    pub regions: usize,
    /// Output times in a case
    #[arg(long = "max-outputs", env = "POROSHIFT_MAX_OUTPUTS", value_name = "N", default_value_t = Self::default().outputs)]
    pub outputs: usize,
    /// Values in a material's table
    #[arg(long = "max-values", env = "POROSHIFT_MAX_VALUES", value_name = "N", default_value_t = Self::default().values)]
    pub values: usize,
    /// Active cells of a reservoir
    #[arg(long = "max-reservoir-cells", env = "POROSHIFT_MAX_RESERVOIR_CELLS", value_name = "N",
        default_value_t = Self::default().reservoir_cells)]
    pub reservoir_cells: usize,
    /// Members of a study
    #[arg(long = "max-study-members", env = "POROSHIFT_MAX_STUDY_MEMBERS", value_name = "N",
        default_value_t = Self::default().study_members)]
    pub study_members: usize,
    /// Characters in the name of a case, a study, or anything in them
    #[arg(id = "max_name", long = "max-name", env = "POROSHIFT_MAX_NAME", value_name = "N", default_value_t = Self::default().name)]
    pub name: usize,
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
            reservoir_cells: 20_000_000,
            study_members: 10_000,
            name: 1000,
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
    /// Over all of a case's material tables, after repeats are expanded.
    Values,
    ReservoirCells,
}

impl Limits {
    pub(super) fn admit_name(&self, name: &str) -> Result<(), String> {
        let Some(_) = name.chars().nth(self.name) else { return Ok(()) };
        Err(format!("the name has over {} characters; shorten it, or raise --max-name", self.name))
    }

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
            Counted::ReservoirCells => ("reservoir-cells", self.reservoir_cells),
        };
        if count <= limit {
            return Ok(());
        }
        let things = name.replace('-', " ");
        Err(format!("brings the case over the limit of {limit} {things}; give fewer, or raise --max-{name}"))
    }
}

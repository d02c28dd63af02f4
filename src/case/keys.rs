//! The keys that each object of a case takes.

pub const CASE: &[&str] = &[
    "name",
    "units",
    "domain",
    "mesh",
    "material",
    "regions",
    "boundaries",
    "wells",
    "cracks",
    "in_situ",
    "initial",
    "time",
    "method",
    "output",
    "probes",
    "$schema",
];
pub const UNITS: &[&str] = &["length", "pressure", "time"];
pub const BOX: &[&str] = &["min", "max"];
pub const MESH: &[&str] = &["cells", "refine"];
pub const REFINE: &[&str] = &["min", "max", "growth"];
pub const MATERIAL: &[&str] = &[
    "shear_modulus",
    "youngs_modulus",
    "poisson_ratio",
    "biot_coefficient",
    "compressibility",
    "biot_modulus",
    "permeability",
    "viscosity",
];
pub const TABLE: &[&str] = &["cells", "values", "unit", "file", "keyword", "minimum", "decimal", "encoding"];
pub const REGION: &[&str] = &["name", "box", "polygon", "z_range", "material", "pressure"];
pub const BOUNDARIES: &[&str] = &["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
pub const SIDE: &[&str] = &["displacement", "traction", "pressure", "flux"];
pub const SCHEDULE: &[&str] =
    &["times", "values", "interpolation", "file", "column", "unit", "date_order", "decimal", "encoding"];
pub const WELL: &[&str] = &["name", "rate", "position", "path", "radius", "box"];
pub const CRACK: &[&str] = &[
    "name",
    "points",
    "arc",
    "spline",
    "polygon",
    "disc",
    "surface",
    "transmissivity",
    "normal_stiffness",
    "shear_stiffness",
    "coupling_stiffness",
    "normal_viscosity",
    "shear_viscosity",
    "coupling_viscosity",
    "conductivity",
    "biot_coefficient",
    "friction",
    "file",
    "skip_outside",
    "unit",
    "decimal",
    "encoding",
];
pub const ARC: &[&str] = &["center", "radius", "start_degrees", "end_degrees"];
pub const DISC: &[&str] = &["center", "normal", "radius"];
pub const SURFACE: &[&str] = &["vertices", "triangles"];
pub const PROFILE: &[&str] = &["along", "values"];
pub const FRICTION: &[&str] = &["coefficient", "cohesion", "slips"];
pub const IN_SITU: &[&str] = &["stress", "pressure", "stress_gradient", "pressure_gradient"];
pub const STRESS: &[&str] = &["xx", "yy", "zz", "xy", "xz", "yz"];
pub const INITIAL: &[&str] = &["pressure"];
pub const TIME: &[&str] = &["end", "outputs", "tolerance", "steady", "start"];
pub const METHOD: &[&str] = &["enforcement", "hessian_terms", "integrator"];
pub const OUTPUT: &[&str] = &["fields"];
pub const PROBE: &[&str] = &["name", "position"];

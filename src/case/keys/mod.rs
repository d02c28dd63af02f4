//! Every key of a case, declared once. To add one, declare it here, and read it where its object is read.
//!
//! A key's doc comment is its description in the JSON Schema.

mod tables;

use serde_json::{Value, json};

pub use self::tables::*;
use super::{
    declaration::*,
    quantity::{Measure, Range},
};
use crate::model::{Dimension, Enforcement, FieldFormat, Goal, PressureSide, StateLaw, Unbounded};

pub const ENFORCEMENTS: [(&str, Enforcement); 2] = [("weak", Enforcement::Weak), ("strong", Enforcement::Strong)];
pub const PRESSURE_SIDES: [(&str, PressureSide); 3] =
    [("max", PressureSide::Max), ("min", PressureSide::Min), ("mean", PressureSide::Mean)];
pub const STATE_LAWS: [(&str, StateLaw); 2] = [("aging", StateLaw::Aging), ("slip", StateLaw::Slip)];
pub const GOALS: [(&str, Goal); 3] = [("probes", Goal::Probes), ("wells", Goal::Wells), ("cracks", Goal::Cracks)];
pub const UNBOUNDED: [(&str, Unbounded); 2] =
    [("unbounded", Unbounded::FullSpace), ("half_space", Unbounded::HalfSpace)];
pub const CRACK_SIDES: [(&str, bool); 2] = [("plus", true), ("minus", false)];
pub const INTEGRATORS: [(&str, ()); 1] = [("sdirk2", ())];
pub const FIELD_FORMATS: [(&str, FieldFormat); 3] =
    [("vtu", FieldFormat::Vtu), ("csv", FieldFormat::Csv), ("eclipse", FieldFormat::Eclipse)];

const BEARING: Measure = Measure::within(-720.0, 720.0, "must be a bearing in degrees, such as 75");
const DIP: Measure = Measure::within(
    0.0,
    90.0_f64.next_up(),
    "must be from 0 to 90 degrees; for a dip to the left, turn the strike round",
);
pub const PRESSURE_PER_LENGTH: Dimension = Dimension::new(-1, 1, 0);
const CRACK_VISCOSITY: Dimension = Dimension::new(-1, 1, 1);

/// The JSON Schema of a case. It has no references, so it can be set into any other document.
pub fn schema() -> Value {
    let mut schema = object(CaseKeys::ALL);
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = "poroshift case".into();
    schema["description"] = "A bare number is in the case's units; a string such as \"22 GPa\" carries its own.".into();
    schema
}

fn schedule() -> Value {
    quantity_or(ScheduleKeys::ALL)
}

fn table() -> Value {
    quantity_or(TableKeys::ALL)
}

fn profile() -> Value {
    quantity_or(ProfileKeys::ALL)
}

fn boundaries() -> Value {
    let mut schema = also(object(BoundaryKeys::ALL), &["string"]);
    schema["pattern"] = format!("^({})$", UNBOUNDED.map(|option| option.0).join("|")).into();
    schema
}

fn horizon() -> Value {
    let mut schema = also(quantity_or(HorizonKeys::ALL), &["array"]);
    schema["items"] = sized(quantity(), 2, 2);
    schema
}

fn path() -> Value {
    let mut schema = also(object(PathKeys::ALL), &["array"]);
    schema["items"] = point();
    schema
}

objects! {
    CaseKeys {
        /// Free text.
        name: text();
        /// The units of bare numbers and of the results.
        units: object(UnitKeys::ALL);
        /// The map projection that x and y are in, such as EPSG:32632. Files in another system are projected into it.
        crs: text();
        /// The results of Eclipse or OPM Flow, whose pressures load the rock. No flow is then solved.
        reservoir: object(ReservoirKeys::ALL);
        /// A rectangle, or a box in 3D. With a reservoir, by default a box around that.
        domain: object(DomainKeys::ALL), needed("its \"min\" and \"max\" corners");
        /// Leave it out, and the program chooses a mesh to a tolerance of 0.01.
        mesh: object(MeshKeys::ALL);
        /// The rock and its fluid.
        material: object(MaterialKeys::ALL), required("the rock's properties");
        /// Parts with their own rock or a held pressure. A later one wins.
        regions: list(object(RegionKeys::ALL));
        /// The conditions on each side; or "unbounded" or "half_space", for rock that goes on beyond the domain.
        boundaries: boundaries();
        /// Sources of fluid.
        wells: list(object(WellKeys::ALL));
        /// Cracks and faults, each with one shape.
        cracks: list(object(CrackKeys::ALL));
        /// The state that the results are changes from; used for friction.
        in_situ: object(InSituKeys::ALL);
        /// The state at t = 0.
        initial: object(InitialKeys::ALL);
        /// The span and the outputs, or a steady state. With a reservoir, by default its report steps.
        time: object(TimeKeys::ALL), needed("its \"end\", or {\"steady\": true}");
        /// The scheme and the integrator.
        method: object(MethodKeys::ALL);
        /// The files to write.
        output: object(OutputKeys::ALL);
        /// Points at which to report the fields.
        probes: list(object(ProbeKeys::ALL));
        /// Where an editor finds this schema.
        schema: text(), spelled("$schema");
    }

    UnitKeys {
        /// m by default.
        length: text(), of(Measure::LENGTH);
        /// Pa by default.
        pressure: text(), of(Measure::PRESSURE);
        /// s by default.
        time: text(), of(Measure::TIME);
    }

    ReservoirKeys {
        /// An EGRID or FEGRID file.
        grid: text(), required("the run's EGRID file");
        /// A UNRST or FUNRST file, or a list of split restarts.
        restart: or_list(text()), required("the run's UNRST file, or a list of its split restarts");
        /// The INIT file, where it is needed to tell the active cells.
        init: text();
    }

    BoxKeys {
        /// The lowest corner.
        min: point(), required("the coordinates of this corner");
        /// The highest corner.
        max: point(), required("the coordinates of this corner");
    }

    DomainKeys: BoxKeys {
        /// 2D: the extent across the plane. Rates, volumes, flows and moments are then totals.
        thickness: quantity(), of(Measure::RADIUS);
    }

    MeshKeys {
        /// The relative error to refine the mesh to; 0.01 by default.
        tolerance: quantity(), of(Measure::within(1e-8, 1.0,
            "must be at least 1e-8 and below 1; it is a relative error, such as 1e-3"));
        /// Whose results must meet the tolerance; all by default.
        goals: list(choice(&GOALS));
        /// Where to stop short of the tolerance; by default 2,000,000 in 2D and 4,000,000 in 3D.
        max_unknowns: whole(1);
        /// The count along each axis. With a tolerance, they are the grid to start from.
        cells: per_axis(whole(1)), needed("the count of cells along each axis");
        /// A box for the cells to fill evenly.
        refine: object(RefineKeys::ALL), only_with(Self::cells);
    }

    RefineKeys: BoxKeys {
        /// The most that a cell outside it outgrows the last; 1.2 by default.
        growth: quantity(), of(Measure::within(1.0, f64::INFINITY,
            "must be at least 1: it is the ratio of one cell's width to the last one's, such as 1.2"));
    }

    MaterialKeys {
        /// G. Give this or youngs_modulus.
        shear_modulus: table(), of(Measure::positive(Dimension::PRESSURE));
        /// E, drained.
        youngs_modulus: table(), of(Measure::positive(Dimension::PRESSURE));
        /// Drained; above -1 and below 0.5.
        poisson_ratio: table(), of(Measure::new(Dimension::NONE, Range::PoissonRatio)),
            needed("the drained ratio, such as 0.25");
        /// α, from 0 to 1.
        biot_coefficient: table(), of(Measure::FRACTION), needed("a number from 0 to 1");
        /// β, the storage at constant strain; may be 0. Give this, biot_modulus or porosity.
        compressibility: table(), of(Measure::not_negative(Dimension::new(0, -1, 0)));
        /// 1/β.
        biot_modulus: table(), of(Measure::positive(Dimension::PRESSURE));
        /// With fluid_compressibility, it gives β.
        porosity: table(), of(Measure::FRACTION), needed("the pores' share of the volume, such as 0.2");
        /// The fluid's own.
        fluid_compressibility: table(), of(Measure::not_negative(Dimension::new(0, -1, 0))),
            needed("the fluid's own, such as \"4.4e-10 1/Pa\" for water");
        /// One value, or one per axis.
        permeability: or_list(table()), of(Measure::positive(Dimension::new(2, 0, 0))),
            needed("one value such as \"10 mD\", or one per axis");
        /// The fluid's.
        viscosity: table(), of(Measure::positive(Dimension::new(0, 1, 1))), needed("the fluid's, such as \"1 cP\"");
        /// Linear, per kelvin. With it, the changes in a reservoir's temperature load the rock too.
        thermal_expansion: table(), of(Measure::within(0.0, 1e-2,
            "must be from 0 to below 0.01: it is the linear strain per kelvin, such as 1e-5"));
        /// The rock's, with its fluid. Only rate-and-state friction needs it.
        density: table(), of(Measure::positive(Dimension::new(-2, 1, 2)));
    }

    RegionKeys {
        /// Its name.
        name: text();
        /// Its corners. Give this, polygon or layer.
        r#box: object(BoxKeys::ALL), spelled("box");
        /// Its outline in x and y.
        polygon: list(sized(quantity(), 2, 2));
        /// In 3D, a polygon's lowest and highest z; the domain's by default.
        z_range: sized(quantity(), 2, 2);
        /// The rock between two horizons.
        layer: object(LayerKeys::ALL);
        /// Keeps only the part on one side of a crack that cuts it through, or of each in a list.
        beside: or_list(object(BesideKeys::ALL));
        /// The keys that differ from the case's material.
        material: object(MaterialKeys::ALL);
        /// Holds the pressure in it.
        pressure: schedule(), of(Measure::PRESSURE);
    }

    LayerKeys {
        /// A height, a plane, in 2D a list of points, or in 3D a file.
        top: horizon(), required("a height, a plane, in 2D a list of points, or in 3D a \"file\"");
        /// As the top. The layer pinches out where they cross.
        base: horizon(), required("a height, a plane, in 2D a list of points, or in 3D a \"file\"");
    }

    HorizonKeys {
        /// A point of a plane. Give this or file.
        point: point();
        /// The plane's angle below the level; in 2D towards +x.
        dip_degrees: json!({"type": "number"}), needed("the plane's angle below the level"), only_with(Self::point);
        /// 3D: the bearing down the dip, clockwise from +y.
        dip_direction_degrees: json!({"type": "number"}), needed("the bearing down the dip, clockwise from +y"),
            only_with(Self::point);
        /// 3D: IRAP, ZMAP+, GOCAD TSurf, or rows of x, y, z.
        file: text();
        /// Whether the file's values point down.
        depth: flag(), only_with(Self::file);
        /// The unit of the file's coordinates, if it names none.
        unit: text(), only_with(Self::file);
        /// The unit of the file's z, where it is not that of x and y.
        z_unit: text(), only_with(Self::file);
        ..MapFileKeys
        ..TextFileKeys
    }

    // For any object whose `file` holds positions.
    MapFileKeys {
        /// The system that the file's x and y are in, such as EPSG:4326. It overrides the file's own.
        crs: text(), only_with(HorizonKeys::file);
    }

    BesideKeys {
        /// The crack's name.
        crack: text(), required("the name of a crack that cuts the region through");
        /// The crack's normal points to the plus side.
        side: choice(&CRACK_SIDES), required("\"plus\", which the crack's normal points to, or \"minus\"");
    }

    BoundaryKeys {
        /// Free and sealed by default.
        xmin: object(SideKeys::ALL);
        /// Free and sealed by default.
        xmax: object(SideKeys::ALL);
        /// Free and sealed by default.
        ymin: object(SideKeys::ALL);
        /// Free and sealed by default.
        ymax: object(SideKeys::ALL);
        /// Free and sealed by default.
        zmin: object(SideKeys::ALL);
        /// Free and sealed by default.
        zmax: object(SideKeys::ALL);
    }

    SideKeys {
        /// Per component; null leaves one free.
        displacement: per_axis(or_null(schedule())), of(Measure::LENGTH);
        /// Total, on the free components.
        traction: per_axis(or_null(schedule())), of(Measure::PRESSURE);
        /// Holds the pressure. Give this or flux.
        pressure: schedule(), of(Measure::PRESSURE);
        /// Darcy flux, outward.
        flux: schedule(), of(Measure::any(Dimension::VELOCITY)), not_with(Self::pressure);
    }

    WellKeys {
        /// Its name in the results.
        name: text(), needed("a name for it"), not_with(Self::file);
        /// Volume per time; in 2D per unit thickness, unless the domain has one. Positive injects.
        rate: schedule(), of(Measure::any(Dimension::new(3, 0, -1))), needed("the volume per time that it injects");
        /// The change in pressure at which its bore is held, in place of rate.
        pressure: schedule(), of(Measure::PRESSURE), not_with(Self::rate);
        /// Injection is cut back to keep the change in its bore's pressure below this.
        max_pressure: schedule(), of(Measure::PRESSURE), not_with(Self::pressure);
        /// Production is cut back to keep the change in its bore's pressure above this.
        min_pressure: schedule(), of(Measure::PRESSURE), not_with(Self::pressure);
        /// Its centre. Give this, path or box.
        position: point(), not_with(Self::file);
        /// The points of its open stretch; or an object with a file, or with the stretches that are open.
        path: path(), not_with(Self::file);
        /// Makes it a real well, with one pressure. Give this or radius.
        bore: object(BoreKeys::ALL);
        /// The distance from the position or the path over which the rate is spread.
        radius: quantity(), of(Measure::RADIUS), needed("the distance over which its rate is spread, or a \"bore\""),
            not_with(Self::bore);
        /// A box with an even source.
        r#box: object(BoxKeys::ALL), spelled("box"), not_with(Self::file);
        /// A CSV table of many wells, in place of a name and a shape.
        file: text();
        /// Whether the table's z points down.
        depth: flag(), only_with(Self::file);
        /// The unit of the table's coordinates and radii, if it names none.
        unit: text(), only_with(Self::file);
        ..MapFileKeys
        ..TextFileKeys
    }

    BoreKeys {
        /// The hole's.
        radius: quantity(), of(Measure::RADIUS), needed("the hole's radius, such as \"0.1 m\"");
        /// Positive for damage, and negative for stimulation; 0 by default.
        skin: quantity(), of(Measure::NUMBER);
    }

    PathKeys {
        /// The whole path. Give this or file.
        points: list(point());
        /// 3D: rows of x, y, z, or a survey of measured depth, inclination and azimuth.
        file: text();
        /// Where a survey's measured depth is 0.
        head: point(), needed("the position at which the survey's measured depth is 0"), only_with(Self::file);
        /// Pairs of measured depths between which it is open; by default it is open all along.
        open: list(sized(quantity(), 2, 2)), of(Measure::LENGTH);
        /// Whether the file's z points down.
        depth: flag(), only_with(Self::file);
        /// The unit of the file's lengths, if it names none.
        unit: text(), only_with(Self::file);
        ..MapFileKeys
        ..TextFileKeys
    }

    CrackKeys {
        /// Its name in the results; with a file, what starts its cracks' names.
        name: text(), needed("a name for it");
        /// 2D: a polyline. The same first and last point close it.
        points: list(point()), not_with(Self::file);
        /// 2D: a circular arc, from start to end.
        arc: object(ArcKeys::ALL), not_with(Self::file);
        /// 2D: the natural cubic spline through these points.
        spline: list(point()), not_with(Self::file);
        /// 3D: a flat polygon.
        polygon: list(point()), not_with(Self::file);
        /// 3D: a penny-shaped crack.
        disc: object(DiscKeys::ALL), not_with(Self::file);
        /// 3D: a triangulated surface.
        surface: object(SurfaceKeys::ALL), not_with(Self::file);
        /// A rectangle by its strike and dip, or on a 2D map its trace.
        plane: object(PlaneKeys::ALL), not_with(Self::file);
        /// On a 2D map, a locked fault is judged on a plane that dips so to the right of its points; 90 by default.
        dip_degrees: profile(), of(DIP);
        /// In place of a conductivity: the hydraulic aperture at rest. The conductivity is (aperture + opening)³/12.
        aperture: profile(), of(Measure::positive(Dimension::LENGTH));
        /// 2D: its tips advance and turn. Its faces then meet by contact, with or without friction.
        growth: object(GrowthKeys::ALL);
        /// Gives the Coulomb stress results.
        friction: object(FrictionKeys::ALL);
        /// CSV, GeoJSON or a shapefile in 2D, TSurf, STL, a CSV of planes or a reservoir's deck in 3D, in place of a shape.
        file: text();
        /// Leaves out the file's cracks that lie outside the domain, which are otherwise errors.
        skip_outside: flag(), only_with(Self::file);
        /// The unit of the file's coordinates, if it names none.
        unit: text(), only_with(Self::file);
        /// The file's columns or attributes that are not to be read.
        ignore: list(text()), only_with(Self::file);
        /// The deck's faults to take; all by default.
        names: list(text()), only_with(Self::file);
        /// How far above and below the grid the deck's faults go on; 0 by default.
        extend: quantity(), of(Measure::not_negative(Dimension::LENGTH)), only_with(Self::file);
        ..LawKeys
        ..MapFileKeys
        ..TextFileKeys
    }

    // Each of these, and each of `FrictionLawKeys`, is also a column of a crack file.
    LawKeys {
        /// Flux across it per jump in pressure: 0 (the default) seals, up to "infinite".
        transmissivity: profile(), of(Measure::new(Dimension::new(1, -1, -1), Range::Law("a sealing crack")));
        /// Traction per opening: 0 is open, "infinite" (the default) is welded.
        normal_stiffness: profile(), of(Measure::new(PRESSURE_PER_LENGTH, Range::Law("an open crack")));
        /// Traction per slip: 0 slides freely, "infinite" (the default) is welded.
        shear_stiffness: profile(), of(Measure::new(PRESSURE_PER_LENGTH, Range::Law("a crack that slides freely")));
        /// 2D: the normal-shear entry of the stiffness.
        coupling_stiffness: profile(), of(Measure::any(PRESSURE_PER_LENGTH));
        /// Traction per rate of opening.
        normal_viscosity: profile(), of(Measure::not_negative(CRACK_VISCOSITY));
        /// Traction per rate of slip.
        shear_viscosity: profile(), of(Measure::not_negative(CRACK_VISCOSITY));
        /// 2D: the normal-shear entry of the viscosity.
        coupling_viscosity: profile(), of(Measure::any(CRACK_VISCOSITY));
        /// Permeability times aperture, for flow along it.
        conductivity: profile(), of(Measure::not_negative(Dimension::new(3, 0, 0)));
        /// For a conduit: the part of its pressure that pushes its faces apart.
        biot_coefficient: profile(), of(Measure::FRACTION);
    }

    FrictionKeys: FrictionLawKeys {
        /// Whether it obeys contact and Coulomb's law; false by default.
        slips: flag();
        /// Which side's pore pressure acts on it, unless it is a conduit; "max" by default.
        pressure: choice(&PRESSURE_SIDES);
        /// The coefficient falls linearly with the slip, and the cohesion to 0 with it.
        weakening: object(WeakeningKeys::ALL);
        /// The friction follows the slip rate and the age of the contacts. The coefficient is then f₀.
        rate_state: object(RateStateKeys::ALL);
        /// Slip opens the crack by the tangent of this angle; 0 by default.
        dilation_degrees: profile(), of(Measure::within(0.0, 60.0, "must be from 0 to below 60 degrees, such as 5"));
    }

    GrowthKeys {
        /// The stress intensity at which a tip advances.
        toughness: profile(), of(Measure::positive(Dimension::STRESS_INTENSITY)), required("the rock's fracture toughness, such as \"1 MPa m^0.5\"");
    }

    WeakeningKeys {
        /// The coefficient that is left.
        residual: profile(), of(Measure::not_negative(Dimension::NONE)), required("the coefficient that is left, such as 0.4");
        /// The slip, summed along its path, over which it falls.
        distance: profile(), of(Measure::positive(Dimension::LENGTH)), required("the slip over which it falls, such as \"3 mm\"");
    }

    RateStateKeys {
        /// The direct effect: the rise in friction for each e-fold of the slip rate.
        a: profile(), of(Measure::within(1e-5, 1.0, "must be from 1e-5 to below 1, such as 0.01")), required("the direct effect, such as 0.01");
        /// The same for the state. Where it exceeds a, steady sliding weakens with its rate.
        b: profile(), of(Measure::within(0.0, 1.0, "must be from 0 to below 1, such as 0.015")), required("the effect of the state, such as 0.015");
        /// The slip that renews the state.
        distance: profile(), of(Measure::positive(Dimension::LENGTH)), required("the slip that renews the state, such as \"4 mm\"");
        /// The rate at which steady sliding has the friction's coefficient.
        reference_velocity: profile(), of(Measure::positive(Dimension::VELOCITY)), required("the rate that has the coefficient, such as \"1e-6 m/s\"");
        /// The slip rate in situ, from which the first state follows.
        initial_velocity: profile(), of(Measure::positive(Dimension::VELOCITY)), required("the slip rate in situ, such as \"1e-12 m/s\"");
        /// How the state evolves; "aging" by default.
        law: choice(&STATE_LAWS);
    }

    FrictionLawKeys {
        /// μ.
        coefficient: profile(), of(Measure::not_negative(Dimension::NONE));
        /// 0 by default.
        cohesion: profile(), of(Measure::not_negative(Dimension::PRESSURE));
        /// The Coulomb stress is judged by its mean over this much of the crack; by default, a hundredth of its extent, or on a given mesh two cells or so to each side.
        averaging_length: profile(), of(Measure::positive(Dimension::LENGTH));
    }

    ProfileKeys {
        /// 2D: rising fractions of the crack's length, from 0 to 1.
        along: list(quantity()), of(Measure::NUMBER), required("fractions of the crack's length, from 0 to 1");
        /// One per fraction, linear between them.
        values: list(quantity()), required("one value for each entry of \"along\"");
    }

    CircleKeys {
        /// Its centre.
        center: point(), required("its coordinates");
        /// Its radius.
        radius: quantity(), of(Measure::RADIUS), required("a length");
    }

    ArcKeys: CircleKeys {
        /// Anticlockwise from x.
        start_degrees: json!({"type": "number"}), required("an angle, anticlockwise from the x axis");
        /// Anticlockwise from x.
        end_degrees: json!({"type": "number"}), required("an angle, anticlockwise from the x axis");
    }

    DiscKeys: CircleKeys {
        /// Of any length.
        normal: point(), of(Measure::NUMBER), required("a vector across the disc, of any length");
    }

    PlaneKeys {
        /// Its centre.
        center: point(), required("its coordinates");
        /// The bearing along it, clockwise from +y. It dips to the right of that.
        strike_degrees: json!({"type": "number"}), of(BEARING), required("the bearing along it, clockwise from +y");
        /// Its angle below the level. In 2D as the crack's own dip_degrees.
        dip_degrees: json!({"type": "number"}), of(DIP), needed("its angle below the level, up to 90");
        /// Along the strike.
        length: quantity(), of(Measure::RADIUS), required("its extent along the strike");
        /// 3D: down the dip.
        width: quantity(), of(Measure::RADIUS), needed("its extent down the dip");
    }

    SurfaceKeys {
        /// Its points.
        vertices: list(point()), required("a list of points");
        /// Three vertex numbers each, counted from 0.
        triangles: list(sized(whole(0), 3, 3)), required("a list of three vertex numbers each, counted from 0");
    }

    InSituKeys {
        /// Total, at the origin. Compression is negative.
        stress: object(StressKeys::ALL), of(Measure::PRESSURE);
        /// The total stress by its principal compressions, in place of stress.
        principal: object(PrincipalKeys::ALL), of(Measure::PRESSURE), not_with(Self::stress);
        /// At the origin; or, by its unit, a gradient with depth.
        pressure: quantity(), of(Measure::PRESSURE);
        /// Per unit of the last coordinate.
        stress_gradient: object(StressKeys::ALL), of(Measure::any(PRESSURE_PER_LENGTH)), not_with(Self::principal);
        /// Per unit of the last coordinate.
        pressure_gradient: quantity(), of(Measure::any(PRESSURE_PER_LENGTH));
    }

    PrincipalKeys {
        /// A compression, so positive; or, by its unit, a gradient with depth.
        vertical: quantity(), required("a compression such as \"60 MPa\", or a gradient such as \"25 MPa/km\"");
        /// Likewise.
        max_horizontal: quantity(), required("a compression, or a gradient with depth");
        /// Likewise.
        min_horizontal: quantity(), required("a compression, or a gradient with depth");
        /// The bearing of max_horizontal, clockwise from +y.
        azimuth_degrees: json!({"type": "number"}), of(BEARING),
            required("the bearing of the larger horizontal stress, clockwise from +y");
        /// Makes a 2D case a map at this depth, at which every gradient is taken.
        depth: quantity(), of(Measure::RADIUS);
    }

    StressKeys {
        /// 0 by default.
        xx: quantity();
        /// 0 by default.
        yy: quantity();
        /// 0 by default.
        zz: quantity();
        /// 0 by default.
        xy: quantity();
        /// 0 by default.
        xz: quantity();
        /// 0 by default.
        yz: quantity();
    }

    InitialKeys {
        /// The change in pressure.
        pressure: quantity(), of(Measure::PRESSURE);
    }

    TimeKeys {
        /// The time or the date to stop at.
        end: quantity(), of(Measure::TIME), needed("the time to stop at, or \"steady\": true");
        /// Rising times, or a count of even steps; the end by default.
        outputs: also(list(quantity()), &["integer"]), of(Measure::TIME);
        /// The relative error of the time integration; by default 1e-4, or on a chosen mesh what its tolerance needs.
        tolerance: quantity(), of(Measure::within(1e-14, 1.0,
            "must be at least 1e-14 and below 1; it is a relative error, such as 1e-4"));
        /// Solves for the state that the last loads lead to.
        steady: flag();
        /// The date of t = 0, such as 2025-01-31.
        start: text();
    }

    MethodKeys {
        /// One of the published schemes, in place of the default one.
        enforcement: choice(&ENFORCEMENTS);
        /// Adds the second-derivative corrections to a published scheme.
        hessian_terms: flag();
        /// Forces step-by-step integration.
        integrator: choice(&INTEGRATORS);
    }

    OutputKeys {
        /// The formats of the fields; ["vtu"] by default.
        fields: list(choice(&FIELD_FORMATS));
    }

    ProbeKeys {
        /// Its name in the results.
        name: text(), required("a name for it");
        /// In the domain.
        position: point(), required("its coordinates");
    }
}

//! How near each tip is to advancing, and which way it would go.

use std::{collections::BTreeMap, f64::consts::PI};

use crate::{
    control::Control,
    failure::Failure,
    fem::{Assembly, Space, contact::Contact, elastic_stress, face::FaceView, nonlinear::NonlinearTerm},
    geometry::{Tip, Vector, turned},
    report::CrackReader,
};

/// How many cells ahead of a tip the stress along its plane is read.
const AHEAD: f64 = 3.0;

/// The staircase gives a straight, open crack a factor for sliding of up to this share of that for opening, over its count of cells. So
/// much of it does not count, lest the path lean towards the grid's axes.
const SLIDING_SCATTER: f64 = 0.25;

/// A step spreads the flow into new crack over all its time, and so misses the loss along this share of its advance.
const UNRESOLVED_SHARE: f64 = 0.5;

/// A tip that is left just over its toughness counts again once it gains this share.
const REGAIN: f64 = 2e-3;

/// Its crack, and whether it is that one's last point.
pub type TipKey = (usize, bool);
pub type Tips<const D: usize> = BTreeMap<TipKey, TipState<D>>;

#[derive(Clone, Copy)]
pub struct TipState<const D: usize> {
    pub tip: Tip<D>,
    /// The width of its cell along the crack.
    pub cell: f64,
    /// That for opening is not negative.
    factors: [f64; 2],
    /// The T-stress, along the crack less that across it, if it is compressive. Else 0.
    t_stress: f64,
    toughness: f64,
    /// Only under the cubic law.
    viscous: Option<ViscousTip>,
}

/// A viscous fluid opens a moving tip as the power ⅔ of the distance (Desroches et al., 1994), and loses much of its pressure there. What
/// it loses within a distance is about the energy of the toughness that opens a dry tip as wide at that distance. So that toughness stands
/// for the stretch that a cell and a step do not resolve.
#[derive(Clone, Copy)]
struct ViscousTip {
    viscosity: f64,
    /// E′
    modulus: f64,
    /// One that is wider than the opening takes the loss away.
    aperture: f64,
}

impl ViscousTip {
    fn toughness(&self, speed: f64, distance: f64) -> f64 {
        let opening = (216.0 * 3.0_f64.sqrt() * self.viscosity * speed * distance * distance / self.modulus).cbrt();
        opening * self.modulus / (32.0 * distance / PI).sqrt() * opening / (opening + self.aperture)
    }
}

impl<const D: usize> TipState<D> {
    /// That of the largest hoop stress (Erdogan and Sih, 1963).
    pub fn intensity(&self) -> f64 {
        let ([opening, sliding], (sin, cos)) = (self.factors, (0.5 * self.turn(0.0)).sin_cos());
        cos * cos * (opening * cos - 3.0 * sliding * sin)
    }

    /// The intensity at which it makes this `advance` in a step of this `duration`. The rock's part and the fluid's add in their cubes
    /// (Dontsov and Peirce, 2015).
    pub fn resistance(&self, advance: f64, duration: f64) -> f64 {
        let viscous = self.viscous.filter(|_| duration > 0.0);
        let of_fluid =
            viscous.map_or(0.0, |it| it.toughness(advance / duration, 0.5 * self.cell + UNRESOLVED_SHARE * advance));
        (self.toughness.powi(3) + of_fluid.powi(3)).cbrt()
    }

    /// Over 1 if it cannot stay at rest.
    pub fn ratio(&self) -> f64 {
        self.intensity() / self.toughness
    }

    /// The ratio at which it is looked at again, once a step has left it so.
    pub fn next_ratio(&self) -> f64 {
        ((1.0 + REGAIN) * self.ratio()).max(1.0)
    }

    /// The angle, to the left, at which an extension of this `length` has no factor for sliding. For a short one that is where the hoop
    /// stress is largest. A compressive T-stress holds a longer one nearer to the plane (Cotterell and Rice, 1980).
    pub fn turn(&self, length: f64) -> f64 {
        let [opening, sliding] = self.factors;
        let of_kink = |angle: f64| {
            let (sin, cos) = angle.sin_cos();
            let singular = 0.5 * (0.5 * angle).cos() * (opening * sin + sliding * (3.0 * cos - 1.0));
            singular - (8.0 * length / PI).sqrt() * self.t_stress * sin * cos
        };
        if sliding == 0.0 {
            return 0.0;
        }
        bisect([0.0, -(1.0_f64 / 3.0).acos().copysign(sliding)], |angle| of_kink(angle) * sliding > 0.0)
    }

    /// The T-stress turns a tip within this length.
    pub fn turning_length(&self) -> f64 {
        (self.intensity() / self.t_stress).powi(2)
    }

    pub fn sliding(&self) -> f64 {
        self.factors[1]
    }

    /// The share of its intensity that it owes to sliding.
    pub fn sliding_share(&self) -> f64 {
        1.0 - self.factors[0] / self.intensity().max(f64::MIN_POSITIVE)
    }
}

/// Where something that `holds` at the first end stops holding.
pub fn bisect(mut ends: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..50 {
        let middle = ends[0].midpoint(ends[1]);
        ends[usize::from(!holds(middle))] = middle;
    }
    ends[0]
}

/// Reads the free tips of the cracks that grow, on one mesh.
pub struct TipGauge<'a, const D: usize> {
    space: &'a Space<'a, D>,
    assembly: &'a Assembly<'a, D>,
    /// Each after its crack.
    readers: Vec<(usize, CrackReader<'a, D>)>,
}

impl<'a, const D: usize> TipGauge<'a, D> {
    pub fn new(space: &'a Space<'a, D>, assembly: &'a Assembly<'a, D>, control: &Control) -> Result<Self, Failure> {
        let cracks = (0..space.model.cracks.len()).filter(|&crack| space.model.cracks[crack].law.grows());
        let readers =
            Vec::from_iter(cracks.zip(CrackReader::all(space, assembly, &|crack| crack.law.grows(), control)?));
        match readers.iter().find(|(crack, _)| space.mesh.shortfalls.unseen.contains(crack)) {
            None => Ok(Self { space, assembly, readers }),
            Some((_, unseen)) => Err(Failure::Numerical(format!(
                "crack \"{}\" cannot grow, since it is too short for the mesh to see; give it several cells, or leave out \"mesh.cells\"",
                unseen.crack.name
            ))),
        }
    }

    pub fn read(&self, values: &[f64], rates: Option<&[f64]>, term: Option<&dyn NonlinearTerm>) -> Tips<D> {
        let mut readings = self.assembly.interface.scheme().read(values, rates);
        Contact::of(term).inspect(|contact| contact.amend(&mut readings));
        let mut widest = vec![[0.0_f64; 2]; self.space.model.cracks.len()];
        for (point, reading) in self.assembly.interface.scheme().gauss_points().iter().zip(&readings) {
            let ([opening, cell], view) = (&mut widest[point.crack], FaceView::new(self.space, point.face));
            (*opening, *cell) = (opening.max(reading.jump.solid[0]), cell.max(view.area()));
        }
        let tips = self.readers.iter().flat_map(|(crack, reader)| {
            reader.tip_factors(values, &readings).into_iter().map(move |(tip, factors)| (*crack, tip, factors))
        });
        tips.map(|(crack, tip, factors)| {
            ((crack, tip.is_last()), self.state((crack, widest[crack]), tip, factors, values))
        })
        .collect()
    }

    /// A crack comes with its widest opening and its widest face.
    fn state(
        &self,
        (crack, [widest, face]): (usize, [f64; 2]),
        tip: Tip<D>,
        [opening, sliding]: [f64; 2],
        values: &[f64],
    ) -> TipState<D> {
        let (space, grid, position) = (self.space, &self.space.mesh.grid, tip.foot.position);
        let (law, element) = (&space.model.cracks[crack].law, space.element(grid.locate(&position)));
        let (cell, modulus) = (element.width_along(&tip.outward), element.rock.plane_strain_modulus());
        // A tip that the fluid has yet to reach has the scatter of Griffith's crack of the same opening.
        let length = space.model.cracks[crack].shape.measure();
        let scatter = SLIDING_SCATTER * face / length * opening.max(modulus * widest * (PI / (8.0 * length)).sqrt());
        let factors = [opening.max(0.0), sliding - sliding.clamp(-scatter, scatter)];

        // Straight ahead, the singular stresses along and across the plane are equal.
        let ahead = grid.locate(&(position + AHEAD * cell * tip.outward));
        let gradient = space.jet(values, ahead, &Vector::repeat(0.5)).gradient.solid;
        let stress = elastic_stress(&space.element(ahead).rock, &gradient) + space.model.in_situ.stress_at(&position);
        let along = |way: Vector<D>| way.dot(&(stress * way));
        let t_stress = (along(tip.outward) - along(turned(&tip.outward))).min(0.0);

        let viscous = law.aperture.as_ref().filter(|_| law.stores_fluid()).map(|aperture| ViscousTip {
            viscosity: space.model.viscosity_at(&position),
            modulus,
            aperture: aperture.at(tip.foot.along),
        });
        let toughness = law.toughness.as_ref().map_or(f64::INFINITY, |toughness| toughness.at(tip.foot.along));
        TipState { tip, cell, factors, t_stress, toughness, viscous }
    }
}

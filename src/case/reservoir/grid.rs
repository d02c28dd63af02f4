//! The corner-point grids of an EGRID file, in the case's coordinates.

use std::array::from_fn;

use super::file::SimulatorFile;
use crate::{
    eclipse::{Array, FOOT, UnitSystem},
    geometry::{Hexahedron, Matrix, Vector},
    model::Dimension,
};

/// No site reaches further from its origin, in metres.
const FARTHEST: f64 = 1e9;

/// The line on which the corners of a column of cells lie.
#[derive(Clone, Copy)]
pub struct Pillar {
    /// Its x and y where z is 0.
    pub base: Vector<2>,
    pub slope: Vector<2>,
}

impl Pillar {
    pub fn at(&self, height: f64) -> Vector<3> {
        (self.base + self.slope * height).push(height)
    }
}

pub struct CornerPointGrid {
    /// Empty for the main grid.
    pub name: String,
    pub shape: [usize; 3],
    pillars: Vec<Pillar>,
    /// In the order of ZCORN.
    heights: Vec<f64>,
    /// ACTNUM, or empty.
    pub activity: Vec<f64>,
    /// For a local grid: the index of its parent, and there the host of each of its cells.
    pub parent: usize,
    pub hosts: Vec<usize>,
}

impl CornerPointGrid {
    pub fn cell_count(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn index(&self, cell: usize) -> [usize; 3] {
        let [nx, ny, _] = self.shape;
        [cell % nx, cell / nx % ny, cell / (nx * ny)]
    }

    pub fn pillar(&self, [i, j]: [usize; 2]) -> Pillar {
        self.pillars[j * (self.shape[0] + 1) + i]
    }

    /// The z of one corner of a cell. Bit `axis` of `corner` is set at the higher index.
    pub fn height(&self, index: [usize; 3], corner: usize) -> f64 {
        let [i, j, k] = from_fn(|axis| 2 * index[axis] + (corner >> axis & 1));
        self.heights[(k * 2 * self.shape[1] + j) * 2 * self.shape[0] + i]
    }

    pub fn hexahedron(&self, cell: usize) -> Hexahedron {
        self.on_pillars(cell, |at| self.pillar(at))
    }

    /// The same with other pillars.
    pub fn on_pillars(&self, cell: usize, pillar: impl Fn([usize; 2]) -> Pillar) -> Hexahedron {
        let index @ [i, j, _] = self.index(cell);
        Hexahedron(from_fn(|corner| pillar([i + (corner & 1), j + (corner >> 1 & 1)]).at(self.height(index, corner))))
    }
}

pub struct Grids {
    /// The main one first. A local one follows its parent.
    pub all: Vec<CornerPointGrid>,
    pub has_dual_porosity: bool,
}

/// `units` are the restart's, which hold where the file names none.
pub fn read(file: &SimulatorFile, units: UnitSystem) -> Option<Grids> {
    let mut sections = file.arrays().chunk_by(|_, next| next.name != "LGR");
    let main = sections.next().unwrap_or_default();
    if !main.iter().any(|array| array.name == "GRIDHEAD") {
        return file.refuse("has no GRIDHEAD, so it is no EGRID file; give the run's .EGRID or .FEGRID");
    }
    let (placement, head) = (Placement::read(file, main, units)?, file.numbers_in(main, "FILEHEAD")?);
    let mut all = vec![grid(file, main, &placement)?.or_else(|| file.refuse(RADIAL))?];
    for section in sections {
        let (name, parent) = (file.text_in(section, "LGR")?, file.text_in(section, "LGRPARNT")?);
        let parent = if parent == "GLOBAL" { "" } else { &parent };
        let (Some(local), Some(parent)) =
            (grid(file, section, &placement)?, all.iter().position(|it| it.name == parent))
        else {
            file.warn(format!("the local grid {name:?} is radial, so its hosts' pressures stand for it"));
            continue;
        };
        let hosts =
            Vec::from_iter(file.numbers_in(section, "HOSTNUM")?.iter().map(|&host| (host as usize).wrapping_sub(1)));
        if name.is_empty()
            || hosts.len() != local.cell_count()
            || hosts.iter().any(|&host| host >= all[parent].cell_count())
        {
            return file.refuse(format!("the local grid {name:?} has no HOSTNUM that fits; write the grid again"));
        }
        all.push(CornerPointGrid { name, parent, hosts, ..local });
    }
    Some(Grids { all, has_dual_porosity: head.get(5).is_some_and(|&model| model > 0.0) })
}

const RADIAL: &str = "is a radial grid; give a Cartesian or a corner-point model";

/// None within for a radial one.
fn grid(file: &SimulatorFile, section: &[Array], placement: &Placement) -> Option<Option<CornerPointGrid>> {
    let head = file.numbers_in(section, "GRIDHEAD")?;
    let item = |place: usize| head.get(place).copied().unwrap_or_default();
    if item(26) > 0.0 {
        return Some(None);
    } else if item(24) > 1.0 || item(0) == 2.0 {
        return file.refuse("is unstructured, or has several sets of pillars (NUMRES); give a grid with one set");
    }
    let ([nx, ny, nz], numbers) = ([1, 2, 3].map(item), |name| file.numbers_in(section, name));
    let (ends, depths, activity) = (numbers("COORD")?, numbers("ZCORN")?, numbers("ACTNUM")?);
    let counts = [ends.len(), depths.len(), activity.len()].map(|count| count as f64);
    let is_whole = section.iter().any(|array| array.name == "ENDGRID") || !activity.is_empty();
    if !is_whole || nx.min(ny).min(nz) < 1.0 || [nx, ny, nz].iter().any(|count| count.fract() != 0.0) {
        return file.refuse("is cut off or damaged before its ENDGRID; copy it again");
    } else if counts[..2] != [6.0 * (nx + 1.0) * (ny + 1.0), 8.0 * nx * ny * nz]
        || ![0.0, nx * ny * nz].contains(&counts[2])
    {
        return file
            .refuse(format!("its COORD, ZCORN or ACTNUM does not fit its {nx} × {ny} × {nz} cells; write it again"));
    } else if ends.iter().chain(&depths).any(|length| length.abs() * placement.metres > FARTHEST) {
        return file
            .refuse("has coordinates of over a million kilometres; mend COORD and ZCORN, in inactive cells too");
    }
    let pillars = ends.as_chunks().0.iter().map(|ends| placement.pillar(ends)).collect();
    Some(Some(CornerPointGrid {
        name: String::new(),
        shape: [nx, ny, nz].map(|count| count as usize),
        pillars,
        heights: depths.into_iter().map(|depth| -depth * placement.scale).collect(),
        activity,
        parent: 0,
        hosts: Vec::new(),
    }))
}

/// Takes the grid's coordinates to the case's.
struct Placement {
    /// The grid's unit, in metres and in the case's.
    metres: f64,
    scale: f64,
    origin: Vector<2>,
    axes: Matrix<2>,
}

impl Placement {
    fn read(file: &SimulatorFile, main: &[Array], units: UnitSystem) -> Option<Self> {
        let in_metres = |keyword: &str, default: f64| match file.text_in(main, keyword)?.to_uppercase().as_str() {
            "" => Some(default),
            "METRES" | "METERS" | "METRE" | "METER" | "M" => Some(1.0),
            "FEET" | "FT" => Some(FOOT),
            "CM" => Some(0.01),
            other => file.refuse(format!("its {keyword} is {other:?}; give METRES, FEET or CM in the deck")),
        };
        let metres = in_metres("GRIDUNIT", units.metres())?;
        let (of_map, own) = (in_metres("MAPUNITS", metres)?, file.node.units().in_si(Dimension::LENGTH));
        let plain = Self { metres, scale: metres / own, origin: Vector::zeros(), axes: Matrix::identity() };
        let points = file.numbers_in(main, "MAPAXES")?;
        if points.iter().all(|&coordinate| coordinate == 0.0) {
            return Some(plain);
        }
        let axes = <[f64; 6]>::try_from(points).ok().and_then(|points| {
            let [on_y, origin, on_x] = from_fn(|point| Vector::from([points[2 * point], points[2 * point + 1]]));
            let axes =
                Matrix::from_columns(&[(on_x - origin).try_normalize(0.0)?, (on_y - origin).try_normalize(0.0)?]);
            (axes.determinant().abs() > 0.5 && origin.amax() < FARTHEST).then_some((origin, axes))
        });
        let (origin, axes) = axes.or_else(|| file.refuse("its MAPAXES are no two axes; mend them in the deck"))?;
        if axes.determinant().abs() < 0.999 {
            file.warn(
                "its MAPAXES are not at right angles, which shears the grid; give points further from their origin",
            );
        }
        if origin != plain.origin && metres != 1.0 && file.text_in(main, "MAPUNITS")?.is_empty() {
            file.warn("has no MAPUNITS, so its MAPAXES are taken in the grid's own unit; if they are in metres, say so in the deck");
        }
        let unit = main.iter().find(|array| array.name == "GRIDUNIT");
        let is_on_map = unit.map_or(Some(Vec::new()), |unit| file.texts(unit))?.get(1).is_some_and(|it| it == "MAP");
        if is_on_map && (origin, axes) != (plain.origin, plain.axes) {
            file.warn(
                "its GRIDUNIT says that it is in map coordinates already. Its MAPAXES are applied all the same, as OPM and \
                 resdata do; check where the results lie",
            );
        }
        Some(Self { origin: origin * (of_map / own), axes, ..plain })
    }

    /// From the x, y and depth of its two ends. Ends at one depth make it vertical.
    fn pillar(&self, ends: &[f64; 6]) -> Pillar {
        let [top, bottom] = [0, 3].map(|first| self.axes * Vector::from([ends[first], ends[first + 1]]));
        let slope = Some((top - bottom) / (ends[5] - ends[2])).filter(|slope| slope.norm() < 1e3).unwrap_or_default();
        Pillar { base: self.origin + (top + slope * ends[2]) * self.scale, slope }
    }
}

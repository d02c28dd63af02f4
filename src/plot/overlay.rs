//! What lies over a field's colours: cracks, edges, wells, streamlines, and the deformation that moves them all.

use std::rc::Rc;

use super::{
    chart::{BLACK, GREY, Heatmap, Line, Panel, Pen, Point, Polygons, Rect, WHITE, format_number, magnitude},
    map::MapView,
    options::{PlotOptions, refuse},
    section::MeshSection,
    streamlines::{self, SampledVectors},
};
use crate::export::{ReadError, ResultMesh, Results};

/// The share of the picture's size that the largest displacement is enlarged to, at most: enough to see, and too
/// little to hide the shape of the domain.
const DEFORMATION: f64 = 0.06;

/// A dark core on a pale line shows on any colour, and both together are thinner than a crack.
const EDGE_PENS: [Pen; 2] = [Pen::new([0xdc; 3], 1.2), Pen::new([0x48; 3], 0.5)];
/// A straight edge that the deformation bends is drawn in this many pieces to the width of the domain.
const EDGE_PIECES: f64 = 200.0;

/// What the options add to a field.
pub struct Overlay {
    /// The factor on the displacement, and each point's shift.
    deformation: Option<(f64, Vec<f64>)>,
    /// The Darcy flux at the mesh's points, and the flux through the cracks at theirs.
    flow: Option<[Vec<f64>; 2]>,
}

/// One view, with all but its colours.
pub struct BaseMap<'a> {
    pub view: &'a MapView<'a>,
    pub section: MeshSection,
    pub polygons: Rc<Polygons>,
    blank: Panel,
}

impl Overlay {
    pub fn read(
        results: &Results,
        output: usize,
        mesh: &ResultMesh,
        view: &MapView,
        options: &PlotOptions,
    ) -> Result<Self, ReadError> {
        let (mut deformation, mut flow) = (None, None);
        if options.deformed == Some(true) || options.exaggeration.is_some() {
            let mut shifts = results.field(output, "displacement")?;
            let factor = exaggeration(options.exaggeration, view, mesh, &shifts)?;
            shifts.iter_mut().for_each(|shift| *shift *= factor);
            deformation = Some((factor, shifts));
        }
        if options.streamlines == Some(true) {
            let through = match results.layout.crack_columns.iter().position(|heading| heading.name == "flux") {
                Some(column) if !results.layout.cracks.points.is_empty() => {
                    results.crack_columns(output)?.swap_remove(column)
                }
                _ => vec![f64::INFINITY; results.layout.cracks.points.len()],
            };
            flow = Some([results.field(output, "darcy_flux")?, through]);
        }
        Ok(Self { deformation, flow })
    }

    pub fn notes(&self, dimension: usize) -> impl Iterator<Item = String> {
        let in_plane = if dimension == 3 { " within the slice" } else { "" };
        let factor = self.deformation.as_ref().map(|(factor, _)| format_number(*factor));
        let deformed = factor.map(|factor| format!("displacement{in_plane} drawn {factor} times its size"));
        deformed.into_iter().chain(self.flow.as_ref().map(|_| format!("streamlines of the Darcy flux{in_plane}")))
    }

    pub fn base_map<'a>(&self, view: &'a MapView, mesh: &ResultMesh) -> BaseMap<'a> {
        let mut section = MeshSection::new(mesh, &view.plane);
        let in_plane = |vectors: &[f64]| view.plane.axes.map(|axis| section.values(|point| vectors[3 * point + axis]));
        let trace =
            |[flux, through]: &[Vec<f64>; 2]| streamlines::trace(view, &section.polygons, &in_plane(flux), through);
        let streams = self.flow.as_ref().map(trace);
        let shifts = self.deformation.as_ref().map(|(_, shifts)| in_plane(shifts));
        let sampled = shifts.as_ref().map(|shifts| SampledVectors::new(&section.polygons, shifts, view.domain));
        let displace = |point: Point| {
            let shift = sampled.as_ref().and_then(|sampled| sampled.near(point)).unwrap_or_default();
            [point[0] + shift[0], point[1] + shift[1]]
        };

        let mut polygons = std::mem::take(&mut section.polygons);
        let mut blank = view.panel(&view.domain);
        if let Some([across, up]) = &shifts {
            for ((point, across), up) in polygons.points.iter_mut().zip(across).zip(up) {
                *point = [point[0] + across, point[1] + up];
            }
            let whole = Rect::around(polygons.points.iter().copied().chain([view.domain.min, view.domain.max]));
            blank = view.panel(&whole.grown(0.02 * whole.size()[0].min(whole.size()[1])));
            blank.lines.push(Line::new(vec![view.domain.outline()], Pen::new(GREY, 0.8).dashed()));
        }
        let mut edges = view.edge_segments();
        if shifts.is_some() {
            edges =
                edges.iter().map(|ends| in_pieces(ends[0], ends[1], &view.domain).map(displace).collect()).collect();
        }
        blank.lines.extend(EDGE_PENS.map(|pen| Line::new(edges.clone(), pen)));
        if let Some(streams) = streams {
            let paths = streams.into_iter().map(|path| path.into_iter().map(displace).collect()).collect();
            blank.lines.push(Line { arrows: true, ..Line::new(paths, Pen::new(WHITE, 0.9)) });
        }
        blank.lines.push(self.cracks(view, mesh));
        view.add_wells(&mut blank, &displace);
        blank.labels.extend(view.crack_labels().into_iter().map(|(point, name)| (displace(point), name)));
        BaseMap { view, section, polygons: Rc::new(polygons), blank }
    }

    /// The true cracks, or both sides of each in the deformed rock.
    fn cracks(&self, view: &MapView, mesh: &ResultMesh) -> Line {
        let Some((_, shifts)) = &self.deformation else {
            // The halos of a dense network would hide the field.
            let sparse = view.layout.cracks.names.len() <= 30;
            let pen = Pen::new(BLACK, if sparse { 1.3 } else { 0.8 });
            return Line { halo: sparse, ..Line::new(view.crack_segments(), pen) };
        };
        let sides = view.layout.mesh.faces(mesh).into_iter().filter(|face| face.is_crack).flat_map(|face| face.sides);
        let segments = sides.filter_map(|ring| view.plane.trace(&mesh.points, &ring)).map(|ends| {
            let moved = |point: usize, axis: usize| mesh.points[point][axis] + shifts[3 * point + axis];
            ends.map(|end| view.plane.axes.map(|axis| end.of(|point| moved(point, axis)))).to_vec()
        });
        Line::new(segments.collect(), Pen::new(BLACK, 1.1))
    }
}

fn in_pieces(from: Point, to: Point, domain: &Rect) -> impl Iterator<Item = Point> + use<> {
    let [across, up] = [0, 1].map(|axis| (to[axis] - from[axis]) / domain.size()[axis]);
    let count = (EDGE_PIECES * across.hypot(up)).ceil().clamp(1.0, 2.0 * EDGE_PIECES);
    (0..=count as u32)
        .map(move |step| [0, 1].map(|axis| from[axis] + f64::from(step) / count * (to[axis] - from[axis])))
}

impl BaseMap<'_> {
    /// Gives each polygon points of its own, for the values of [`Self::of_cells`].
    pub fn cell_by_cell(self) -> Self {
        let Polygons { points, corners, ends } = &*self.polygons;
        let points: Vec<_> = corners.iter().map(|&corner| points[corner as usize]).collect();
        let polygons = Polygons { corners: (0..points.len() as u32).collect(), points, ends: ends.clone() };
        Self { polygons: Rc::new(polygons), ..self }
    }

    /// The value of each polygon's cell, at each of its corners.
    pub fn of_cells(&self, at_cells: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.polygons.corners.len());
        for (&cell, &end) in self.section.cells.iter().zip(&self.polygons.ends) {
            values.resize(end as usize, at_cells[cell]);
        }
        values
    }

    /// The values in the window, or all of them if it is so small that it holds none.
    pub fn shown(&self, values: &[f64]) -> Vec<f64> {
        let inside = |(_, point): &(&f64, &Point)| self.view.window.is_none_or(|window| window.contains(**point));
        let shown: Vec<_> = values.iter().zip(&self.polygons.points).filter(inside).map(|(value, _)| *value).collect();
        if shown.len() < 4 { values.to_vec() } else { shown }
    }

    /// Values at evenly spaced places in the window.
    pub fn sampled(&self, values: &[f64]) -> Vec<f64> {
        self.polygons.sample(values, &self.view.window.unwrap_or(self.view.domain), [256; 2])
    }

    pub fn panel(&self, heatmap: Heatmap) -> Panel {
        let mut panel = self.blank.clone();
        // White streamlines would vanish where a signed field is near zero.
        for line in panel.lines.iter_mut().filter(|line| line.arrows && heatmap.scale.diverging) {
            line.pen.colour = [0x40; 3];
        }
        Panel { heatmap: Some(heatmap), ..panel }
    }
}

/// The factor that is given, or else a round one at which the largest displacement in sight is plain to see.
fn exaggeration(given: Option<f64>, view: &MapView, mesh: &ResultMesh, displacement: &[f64]) -> Result<f64, ReadError> {
    let in_sight = |point: &[f64; 3]| view.window.is_none_or(|window| window.contains(view.plane.project(point)));
    let seen = mesh.points.iter().zip(displacement.chunks(3)).filter(|(point, _)| in_sight(point));
    let largest = seen.map(|(_, vector)| magnitude(vector)).fold(0.0, f64::max);
    let [across, up] = view.window.unwrap_or(view.domain).size();
    let largest_factor = across.max(up) / largest;
    if given.is_some_and(|factor| factor > largest_factor) {
        let most = round_down(largest_factor);
        return refuse(format!("exaggeration moves the rock out of the picture; use {most:e} or less"));
    }
    Ok(given.unwrap_or_else(|| round_down(DEFORMATION * largest_factor)))
}

/// To 1, 2 or 5 times a power of ten; 1 if nothing moves.
fn round_down(factor: f64) -> f64 {
    let decade = 10_f64.powf(factor.log10().floor());
    let candidates = [5.0, 2.0, 1.0].map(|lead| lead * decade);
    candidates.into_iter().find(|round| round.is_finite() && *round <= factor).unwrap_or(1.0)
}

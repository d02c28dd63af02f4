//! A field on the domain or on slices of it, with its cracks and wells.

use std::rc::Rc;

use super::{
    Options, PlotError, capitalized,
    map::View,
    moment,
    section::Section,
    spoken,
    streamlines::{self, Sampled},
};
use crate::{
    export::{
        Results,
        chart::{
            Axis, BLACK, ColourScale, Figure, GREY, Line, Panel, Patches, Pen, Point, Rect, Surface, WHITE, extent,
            short,
        },
        faces::split_faces,
        layout::Heading,
    },
    report::FieldMesh,
};

/// The share of the domain's size that the largest displacement is enlarged to, at most.
const DEFORMATION: f64 = 0.06;

pub fn figure(
    results: &Results,
    heading: &Heading,
    component: Option<usize>,
    options: &Options,
) -> Result<Figure, PlotError> {
    let layout = &results.layout;
    let output = options.output(&layout.times)?;
    let parts = scalars(heading, component, layout.dimension, &results.field(output, &heading.name)?);
    let views = View::all(layout, options, if parts.len() > 1 { &[2] } else { &[0, 1, 2] })?;
    let mesh = results.mesh()?;
    let overlay = Overlay::read(results, output, &mesh, options)?;
    let sheets: Vec<_> = views.iter().map(|view| overlay.sheet(view, &mesh)).collect();

    let name = if let [(name, _)] = parts.as_slice() { name.clone() } else { spoken(&heading.name) };
    let mut figure = Figure::new(format!("{} {}", capitalized(&name), moment(layout, output)), Vec::new());
    for (name, at_points) in &parts {
        let values: Vec<_> = sheets.iter().map(|sheet| sheet.section.values(|point| at_points[point])).collect();
        let shown = sheets.iter().zip(&values).flat_map(|(sheet, values)| sheet.shown(values)).collect();
        // Gradients are singular at a crack's tips.
        let spiky = !matches!(heading.name.as_str(), "pressure" | "displacement");
        let scale = ColourScale::fit(shown, spiky).limited(options.limits());
        let range = describe_range(&scale, &heading.unit);
        for (sheet, values) in sheets.iter().zip(values) {
            let bar = Axis::new(name, &heading.unit);
            let surface = Surface { patches: sheet.patches.clone(), values, scale, bar };
            let title = if parts.len() > 1 { Some(format!("{name}: {range}")) } else { sheet.view.level() };
            figure.panels.push(sheet.panel(surface).titled(title.unwrap_or_default()));
        }
        if parts.len() == 1 {
            figure.notes.push(range);
        }
    }
    figure.notes.extend(views[0].level().filter(|_| parts.len() > 1));
    figure.notes.extend(overlay.notes(layout.dimension));
    figure.notes = vec![figure.notes.join("; ")];
    figure.notes.retain(|note| !note.is_empty());
    Ok(figure)
}

pub fn describe_range(scale: &ColourScale, unit: &str) -> String {
    format!("from {} to {} {unit}", short(scale.extremes[0]), short(scale.extremes[1])).trim_end().to_owned()
}

/// What to colour by, with its name: a component, a vector's magnitude, or each component of a tensor.
fn scalars(heading: &Heading, component: Option<usize>, dimension: usize, values: &[f64]) -> Vec<(String, Vec<f64>)> {
    let width = heading.components.len();
    if width == 3 && component.is_none() {
        return vec![(format!("{} magnitude", spoken(&heading.name)), values.chunks(3).map(magnitude).collect())];
    }
    let parts = heading.parts(dimension).filter(|(place, _)| component.is_none_or(|wanted| wanted == *place));
    parts.map(|(place, name)| (spoken(&name), values.iter().skip(place).step_by(width).copied().collect())).collect()
}

fn magnitude(vector: &[f64]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// What the options add to a field.
struct Overlay {
    /// The factor on the displacement, and each point's shift.
    deformation: Option<(f64, Vec<f64>)>,
    /// The Darcy flux at the mesh's points, and the flux through the cracks at theirs.
    flow: Option<[Vec<f64>; 2]>,
}

/// One view, with all but its colours.
struct Sheet<'a> {
    view: &'a View<'a>,
    section: Section,
    patches: Rc<Patches>,
    blank: Panel,
}

impl Overlay {
    fn read(results: &Results, output: usize, mesh: &FieldMesh, options: &Options) -> Result<Self, PlotError> {
        let (mut deformation, mut flow) = (None, None);
        if options.deformed == Some(true) || options.exaggeration.is_some() {
            let mut shifts = results.field(output, "displacement")?;
            let size = mesh.lines.iter().map(|line| line[line.len() - 1] - line[0]).fold(0.0, f64::max);
            let largest = shifts.chunks(3).map(magnitude).fold(0.0, f64::max);
            let factor = options.exaggeration.unwrap_or_else(|| round_down(DEFORMATION * size / largest));
            if factor * largest > size {
                let most = round_down(size / largest);
                return super::options::refuse(format!(
                    "exaggeration would tear the picture apart; use {most:e} or less"
                ));
            }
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

    fn notes(&self, dimension: usize) -> impl Iterator<Item = String> {
        let in_plane = if dimension == 3 { " within the slice" } else { "" };
        let factor = self.deformation.as_ref().map(|(factor, _)| short(*factor));
        let deformed = factor.map(|factor| format!("displacement{in_plane} drawn {factor} times its size"));
        deformed.into_iter().chain(self.flow.as_ref().map(|_| format!("streamlines of the Darcy flux{in_plane}")))
    }

    fn sheet<'a>(&self, view: &'a View, mesh: &FieldMesh) -> Sheet<'a> {
        let mut section = Section::new(mesh, &view.plane);
        let in_plane = |vectors: &[f64]| view.plane.axes.map(|axis| section.values(|point| vectors[3 * point + axis]));
        let streams = self
            .flow
            .as_ref()
            .map(|[flux, through]| streamlines::trace(view, &section.patches, &in_plane(flux), through));
        let shifts = self.deformation.as_ref().map(|(_, shifts)| in_plane(shifts));
        let sampled = shifts.as_ref().map(|shifts| Sampled::new(&section.patches, shifts, view.domain));
        let carry = |point: Point| {
            let shift = sampled.as_ref().and_then(|sampled| sampled.near(point)).unwrap_or_default();
            [point[0] + shift[0], point[1] + shift[1]]
        };

        let mut patches = std::mem::take(&mut section.patches);
        let mut blank = view.panel(&view.domain);
        if let Some([across, up]) = &shifts {
            for ((point, across), up) in patches.points.iter_mut().zip(across).zip(up) {
                *point = [point[0] + across, point[1] + up];
            }
            let points = || patches.points.iter().chain([&view.domain.min, &view.domain.max]);
            let whole = Rect::from_ranges([0, 1].map(|axis| extent(points().map(|it| it[axis])).unwrap_or_default()));
            blank = view.panel(&whole.grown(0.02 * whole.size()[0].min(whole.size()[1])));
            blank.lines.push(Line::new(vec![view.domain.outline()], Pen::new(GREY, 0.8).dashed()));
        }
        if let Some(streams) = streams {
            let paths = streams.into_iter().map(|path| path.into_iter().map(carry).collect()).collect();
            blank.lines.push(Line { arrows: true, ..Line::new(paths, Pen::new(WHITE, 0.9)) });
        }
        blank.lines.push(self.cracks(view, mesh));
        view.add_wells(&mut blank, &carry);
        blank.labels.extend(view.crack_labels().into_iter().map(|(point, name)| (carry(point), name)));
        Sheet { view, section, patches: Rc::new(patches), blank }
    }

    /// The true cracks, or both lips of each in the deformed rock.
    fn cracks(&self, view: &View, mesh: &FieldMesh) -> Line {
        let Some((_, shifts)) = &self.deformation else {
            let sparse = view.layout.cracks.names.len() <= 30;
            return Line {
                halo: sparse,
                ..Line::new(view.crack_segments(), Pen::new(BLACK, if sparse { 1.3 } else { 0.8 }))
            };
        };
        let lips = split_faces(mesh).into_iter().flat_map(|face| face.lips);
        let segments = lips.filter_map(|ring| view.plane.trace(&mesh.points, &ring)).map(|ends| {
            let moved = |point: usize, axis: usize| mesh.points[point][axis] + shifts[3 * point + axis];
            ends.map(|end| view.plane.axes.map(|axis| end.of(|point| moved(point, axis)))).to_vec()
        });
        Line::new(segments.collect(), Pen::new(BLACK, 1.1))
    }
}

impl Sheet<'_> {
    /// The values in the window, or all of them if it is so small that it holds none.
    fn shown(&self, values: &[f64]) -> Vec<f64> {
        let inside = |(_, point): &(&f64, &Point)| self.view.window.is_none_or(|window| window.contains(**point));
        let shown: Vec<_> = values.iter().zip(&self.patches.points).filter(inside).map(|(value, _)| *value).collect();
        if shown.len() < 4 { values.to_vec() } else { shown }
    }

    fn panel(&self, surface: Surface) -> Panel {
        let mut panel = self.blank.clone();
        // White streamlines would vanish where a signed field is near zero.
        for line in panel.lines.iter_mut().filter(|line| line.arrows && surface.scale.diverging) {
            line.pen.colour = [0x40; 3];
        }
        Panel { surface: Some(surface), ..panel }
    }
}

/// To 1, 2 or 5 times a power of ten; 1 if nothing moves.
fn round_down(factor: f64) -> f64 {
    let decade = 10_f64.powf(factor.log10().floor());
    [5.0, 2.0, 1.0]
        .into_iter()
        .map(|lead| lead * decade)
        .find(|round| round.is_finite() && *round <= factor)
        .unwrap_or(1.0)
}

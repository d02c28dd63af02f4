//! A 3D horizon from a file of any kind, as triangles over the whole of the domain's map.

use std::array::from_fn;

use super::{
    DataFile, Location,
    height_grid::{HeightGrid, clear_marks},
    irap,
    placing::{Claim, Placing, spans},
    title::axis_scales,
    tsurf, xyz, zmap,
};
use crate::{
    case::{coordinates::CoordinateMap, keys::TextFileKeys, limits::Counted},
    geometry::{
        Bounds, Simplex, Vector,
        holes::{self, Overhang},
        map_share,
    },
    wording::{coordinates, percent},
};

/// A triangle between scattered points that is this many times as long as the median one spans a gap in them.
const WIDE: f64 = 4.0;
/// A horizon that lies more domains away than this holds a mark for undefined nodes, or has the wrong unit.
const FURTHEST: f64 = 1e6;
/// Grids that are not read, by what one of their lines starts with. Their heights could pass for rows of x, y, z.
const OTHER_GRIDS: [(&str, &str); 5] = [
    ("FSASCI", "a CPS-3 grid"),
    ("#GRID", "a GXF grid"),
    ("DSAA", "a Surfer grid"),
    ("NCOLS", "an Esri grid"),
    ("STORMGRID_BINARY", "a Storm grid"),
];

pub struct MappedSurface<const D: usize> {
    pub triangles: Vec<Simplex<D>>,
    /// They cover its map. In rock without sides it holds the file's as well as the window's.
    pub span: Bounds<D>,
    /// The share of the domain's map on which the file gives no heights, and the middle of the largest triangle there.
    pub filled: Option<(f64, Vector<D>)>,
    /// Whether the file's values were taken as depths.
    pub downward: bool,
}

struct Placement<'a, const D: usize> {
    file: &'a DataFile<'a>,
    map: &'a CoordinateMap<D>,
    /// The window.
    domain: Bounds<D>,
    /// What lies outside this has no bearing.
    near: Bounds<D>,
    depth: Option<bool>,
}

/// The kind of file is told from its content, whatever its name.
pub fn read<const D: usize>(file: &DataFile, depth: Option<bool>, map: &CoordinateMap<D>) -> Option<MappedSurface<D>> {
    let placement = Placement { file, map, domain: map.window?, near: map.near()?, depth };
    let forbid_decimal = || file.entry.forbid(&[TextFileKeys::decimal], "goes only with rows of x, y, z; remove it");
    if irap::is_binary(&file.bytes) {
        file.entry.forbid(TextFileKeys::OWN, "does not go with a binary file; remove it");
        return placement.grid(irap::binary(file)?);
    }
    if let Some(kind) = other_kind(&file.bytes) {
        return file.refuse(Location::Whole, format!("is {kind}; export it again, since {}", xyz::KINDS));
    }
    let text = file.text()?;
    let first =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(['#', '!'])).unwrap_or_default();
    if first.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("gocad")) {
        forbid_decimal();
        placement.tsurf(&text)
    } else if irap::starts(first) {
        forbid_decimal();
        placement.grid(irap::text(file, &text)?)
    } else if zmap::starts(first) {
        forbid_decimal();
        placement.grid(zmap::read(file, &text)?)
    } else {
        placement.scattered(xyz::read(file, &text, depth)?)
    }
}

/// The name of a mapping program's format that is not read.
fn other_kind(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(1 << 16)];
    if head.starts_with(b"\x89HDF") {
        return Some("an HDF5 file");
    } else if head.windows(11).take(100).any(|part| part == b"Content=Map") {
        return Some("a PetroMod grid");
    }
    head.split(|&byte| byte == b'\n').find_map(|line| {
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let (first, is_alone) = (words.next()?, words.next().is_none());
        // A remark may start with the same word.
        let fits = |mark: &str| first.eq_ignore_ascii_case(mark.as_bytes()) && (is_alone || !mark.starts_with('#'));
        OTHER_GRIDS.iter().find(|(mark, _)| fits(mark)).map(|(_, kind)| *kind)
    })
}

impl<const D: usize> Placement<'_, D> {
    /// A point in the case's units, in the model's coordinates.
    fn place(&self, point: [f64; 3], downward: bool) -> Vector<D> {
        Vector::from_fn(|axis, _| if axis == 2 && downward { -point[axis] } else { point[axis] }) - self.map.origin
    }

    fn place_all(&self, points: &[[f64; 3]], placing: &Placing, downward: bool) -> Option<Vec<Vector<D>>> {
        let place = |&point: &[f64; 3]| Some(self.place(placing.place(self.file, Location::Whole, point)?, downward));
        points.iter().map(place).collect()
    }

    fn grid(&self, mut grid: HeightGrid) -> Option<MappedSurface<D>> {
        clear_marks(self.file, &mut grid.heights);
        let (scales, downward) = (axis_scales(self.file, [None; 2])?, self.depth == Some(true));
        let scaled = |point: [f64; 3]| from_fn(|axis| scales[axis].apply(point[axis]));
        let placing =
            Placing::read(self.file, self.map, Claim::Nothing, || grid.defined().map(|node| scaled(grid.node(node))))?;
        // Six triangles share a node, so a projection is made once for each.
        let project = |node: usize| match scaled(grid.node(node)) {
            point if point[2].is_nan() => Some(point),
            point => placing.place(self.file, Location::Whole, point),
        };
        let count = if placing.projects() { grid.heights.len() } else { 0 };
        let projected: Vec<_> = (0..count).map(project).collect::<Option<_>>()?;
        let place =
            |node: usize| self.place(projected.get(node).copied().unwrap_or_else(|| scaled(grid.node(node))), downward);
        let window = holes::window(&self.near);
        let near = grid
            .triangles()
            .map(|corners| Simplex::new(&corners.map(place)))
            .filter(|part| part.bounds().touches(&window));
        // One more than the limit is enough for the refusal.
        let triangles = near.take(self.file.entry.reader.limits.points.saturating_add(1)).collect();
        self.complete(triangles, || grid.defined().map(place).collect(), downward)
    }

    fn scattered(&self, (points, claim): (Vec<[f64; 3]>, Claim)) -> Option<MappedSurface<D>> {
        let downward = self.depth == Some(true);
        let placing = Placing::read(self.file, self.map, claim, || points.iter().copied())?;
        let points = self.place_all(&points, &placing, downward)?;
        let extent = Bounds::of(&points);
        let triangles = self.single_valued(holes::triangulate(points, &holes::window(&self.near)))?;

        let length =
            |part: &Simplex<D>| part.edges().map(|[a, b]| (b[0] - a[0]).hypot(b[1] - a[1])).fold(0.0, f64::max);
        let mut lengths: Vec<_> = triangles.iter().map(length).collect();
        lengths.sort_by(f64::total_cmp);
        let bridged =
            map_share(triangles.iter().filter(|part| length(part) > WIDE * lengths[lengths.len() / 2]), &self.domain);
        if bridged > 0.01 {
            let detail = format!(
                "has few or no points over {} of the domain's map, which flat triangles bridge",
                percent(bridged)
            );
            self.file.warn(Location::Whole, detail);
        }
        self.complete(triangles, || extent, downward)
    }

    /// All the file's objects are parts of the one horizon.
    fn tsurf(&self, text: &str) -> Option<MappedSurface<D>> {
        let (mut triangles, mut downward) = (Vec::new(), false);
        let surfaces = tsurf::surfaces(self.file, text)?;
        let points = || surfaces.iter().flat_map(|surface| surface.record.points.iter().copied());
        let placing = Placing::read(self.file, self.map, tsurf::claim(self.file, &surfaces)?, points)?;
        for surface in &surfaces {
            if let Some((own, _)) = surface.downward.zip(self.depth).filter(|(own, given)| own != given) {
                let way = if own { "Depth" } else { "Elevation" };
                return self
                    .file
                    .refuse(surface.record.place, format!("says ZPOSITIVE {way}, but \"depth\" does not; remove one"));
            }
            downward = surface.downward.or(self.depth) == Some(true);
            let vertices = self.place_all(&surface.record.points, &placing, downward)?;
            let corner = |vertex: usize| vertices[vertex];
            triangles.extend(surface.record.triangles.iter().map(|triangle| Simplex::new(&triangle.map(corner))));
        }
        let extent = triangles.iter().flat_map(Simplex::corners).copied().collect();
        let window = holes::window(&self.near);
        let mut triangles = holes::distinct(triangles);
        triangles.retain(|part| part.bounds().touches(&window));
        self.within_reach(&triangles)?;
        self.single_valued(holes::overhang(&triangles, &self.near).map_or(Ok(()), Err))?;
        self.complete(triangles, || extent, downward)
    }

    fn single_valued<T>(&self, result: Result<T, Overhang<D>>) -> Option<T> {
        let detail = |Overhang(point)| {
            format!(
                "has more than one height near {}; keep one of them, or at an overhang or a vertical or reverse fault give \
                 each sheet as a layer of its own, and part them with \"beside\"",
                coordinates(&(self.map.origin + point), 1e-3 * self.domain.size().amax())
            )
        };
        self.file.accept(Location::Whole, result.map_err(detail))
    }

    fn within_reach(&self, triangles: &[Simplex<D>]) -> Option<()> {
        let reach = self.domain.grown(FURTHEST * self.domain.size().amax());
        if triangles.iter().flat_map(Simplex::corners).all(|corner| reach.contains(corner)) {
            return Some(());
        }
        self.file.refuse(Location::Whole, "reaches very far outside the domain; check its values and their unit")
    }

    /// Fills the holes. `extent` is that of all that the file holds.
    fn complete(
        &self,
        mut triangles: Vec<Simplex<D>>,
        extent: impl Fn() -> Bounds<D>,
        downward: bool,
    ) -> Option<MappedSurface<D>> {
        let (file, domain) = (self.file, &self.domain);
        file.accept(Location::Whole, file.entry.reader.limits.admit(Counted::Points, triangles.len()))?;
        self.within_reach(&triangles)?;
        if !triangles.iter().any(|triangle| map_share([triangle], domain) > 1e-15) {
            let extent = extent();
            if extent.min[0] > extent.max[0] {
                return file.refuse(Location::Whole, "has no defined heights; export it again");
            }
            let [own, ours] = [extent, *domain].map(|bounds| spans(&self.map.on_map(bounds)));
            let remedy = "check its coordinates and their unit, and that its points do not lie in a line";
            return file.refuse(
                Location::Whole,
                format!("covers none of the domain: it has {own}, and the domain {ours}; {remedy}"),
            );
        }
        let mapped = triangles.iter().flat_map(Simplex::corners).map(|corner| self.near.clamp(corner));
        let span: Bounds<D> = mapped.chain([domain.min, domain.max]).collect();
        let added = self.single_valued(holes::fill(&triangles, &span))?;
        let shares = added.iter().map(|part| (map_share([part], domain), part));
        let largest = shares.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, part)| part.bounds().centre());
        let filled = largest.map(|place| (map_share(&added, domain), domain.clamp(&place)));
        triangles.extend(added);
        Some(MappedSurface { triangles, span, filled, downward })
    }
}

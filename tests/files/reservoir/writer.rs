//! Writes what a reservoir simulator would.
#![allow(dead_code)]

use std::fmt::Write;

#[derive(Clone)]
pub enum Items {
    Integers(Vec<i32>),
    Reals(Vec<f64>),
    Doubles(Vec<f64>),
    Texts(Vec<&'static str>),
    Message,
}

pub type Arrays = Vec<(&'static str, Items)>;

pub fn binary(arrays: &Arrays) -> Vec<u8> {
    let mut file = Vec::new();
    let mut record = |bytes: &[u8]| {
        let length = (bytes.len() as u32).to_be_bytes();
        file.extend([&length, bytes, &length].concat());
    };
    for (name, items) in arrays {
        let (kind, items): (_, Vec<Vec<u8>>) = match items {
            Items::Integers(items) => ("INTE", items.iter().map(|it| it.to_be_bytes().into()).collect()),
            Items::Reals(items) => ("REAL", items.iter().map(|&it| (it as f32).to_be_bytes().into()).collect()),
            Items::Doubles(items) => ("DOUB", items.iter().map(|it| it.to_be_bytes().into()).collect()),
            Items::Texts(items) => ("CHAR", items.iter().map(|it| format!("{it:8}").into()).collect()),
            Items::Message => ("MESS", Vec::new()),
        };
        record(&[format!("{name:8}").as_bytes(), &(items.len() as u32).to_be_bytes(), kind.as_bytes()].concat());
        items.chunks(1000).for_each(|block| record(&block.concat()));
    }
    file
}

pub fn text(arrays: &Arrays) -> Vec<u8> {
    let mut file = String::new();
    for (name, items) in arrays {
        let (kind, items): (_, Vec<_>) = match items {
            Items::Integers(items) => ("INTE", items.iter().map(i32::to_string).collect()),
            Items::Reals(items) => ("REAL", items.iter().map(|it| format!("{it:.8E}")).collect()),
            Items::Doubles(items) => ("DOUB", items.iter().map(|it| format!("{it:.14E}").replace('E', "D")).collect()),
            Items::Texts(items) => ("CHAR", items.iter().map(|it| format!("'{it:8}'")).collect()),
            Items::Message => ("MESS", Vec::new()),
        };
        writeln!(file, " '{name:8}' {:11} '{kind}'", items.len()).unwrap();
        items.chunks(4).for_each(|line| writeln!(file, "   {}", line.join("   ")).unwrap());
    }
    file.into()
}

/// `pillar` gives the x and y of a pillar at a depth, and `depth` that of a cell's corner, which is 0 or 1 along each index.
pub fn grid(
    [nx, ny, nz]: [usize; 3],
    pillar: impl Fn([usize; 2], f64) -> [f64; 2],
    depth: impl Fn([usize; 3], [usize; 3]) -> f64,
) -> Arrays {
    let ends =
        |at: usize| [0.0, 1000.0].map(|depth| [&pillar([at % (nx + 1), at / (nx + 1)], depth)[..], &[depth]].concat());
    let corner = |at: usize| {
        let doubled = [at % (2 * nx), at / (2 * nx) % (2 * ny), at / (4 * nx * ny)];
        depth(doubled.map(|index| index / 2), doubled.map(|index| index % 2))
    };
    vec![
        ("GRIDHEAD", Items::Integers([1, nx, ny, nz].map(|it| it as i32).into())),
        ("COORD", Items::Reals((0..(nx + 1) * (ny + 1)).flat_map(ends).flatten().collect())),
        ("ZCORN", Items::Reals((0..8 * nx * ny * nz).map(corner).collect())),
        ("ENDGRID", Items::Integers(Vec::new())),
    ]
}

/// Even cells of this size, from the origin on the map and from a depth.
pub fn block(shape: [usize; 3], [dx, dy, dz]: [f64; 3], top: f64) -> Arrays {
    grid(shape, |[i, j], _| [dx * i as f64, dy * j as f64], |cell, corner| top + dz * (cell[2] + corner[2]) as f64)
}

/// With an array before its last.
pub fn and(mut arrays: Arrays, name: &'static str, items: Items) -> Arrays {
    arrays.insert(arrays.len() - 1, (name, items));
    arrays
}

/// One step of a split restart, on this day of January 2025. The `units` are numbered as in INTEHEAD.
pub fn state(day: i32, units: i32, shape: [usize; 3], pressures: Vec<f64>) -> Arrays {
    let mut head = vec![0; 95];
    head[2] = units;
    head[8..12].copy_from_slice(&[shape[0], shape[1], shape[2], pressures.len()].map(|it| it as i32));
    head[64..67].copy_from_slice(&[day, 1, 2025]);
    vec![
        ("INTEHEAD", Items::Integers(head)),
        ("DOUBHEAD", Items::Doubles(vec![f64::from(day - 1)])),
        ("STARTSOL", Items::Message),
        ("SWAT", Items::Reals(vec![0.2; pressures.len()])),
        ("PRESSURE", Items::Reals(pressures)),
        ("ENDSOL", Items::Message),
    ]
}

pub fn unified(states: impl IntoIterator<Item = Arrays>) -> Arrays {
    let numbered = |(state, number)| [vec![("SEQNUM", Items::Integers(vec![number]))], state].concat();
    states.into_iter().zip(0..).flat_map(numbered).collect()
}

/// In bar: 200 in every cell, and ten days later less by each one's `fall`.
pub fn depletion(shape: [usize; 3], fall: impl Fn([usize; 3]) -> f64) -> Arrays {
    let [nx, ny, nz] = shape;
    let later = Vec::from_iter((0..nx * ny * nz).map(|at| 200.0 - fall([at % nx, at / nx % ny, at / (nx * ny)])));
    unified([state(1, 1, shape, vec![200.0; later.len()]), state(11, 1, shape, later)])
}

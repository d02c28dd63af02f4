//! A material's values from files, against the same rock given as regions. NumPy wrote the `.npy` files.

use super::*;

pub const PLAIN: &str = "1 2.5 40\n7 7 0.3\n";
pub const GRDECL: &str = "-- Exported\nNOECHO\nSPECGRID\n3 2 1 1 F /\nPORO\n6*0.2 /\nPERMX -- mD\n1 2.5 4.0D1\n\
    -- 9 9 9\n2*7 0.3/ done\nCOPY\nPERMX PERMY /\n/\nECHO\n";
pub const NPY: &[u8] = include_bytes!("data/plain.npy");

pub fn from_file(keyword: Option<&str>) -> Value {
    with(
        plane(),
        json!({"/material/permeability": {"cells": [3, 2], "file": "data", "keyword": keyword, "unit": "mD"}}),
    )
}

fn as_regions(values: [f64; 6]) -> Value {
    let region = |cell: usize| {
        let corner = |end| [1000 * (cell % 3 + end), 1000 * (cell / 3 + end)];
        let permeability = format!("{} mD", values[cell]);
        json!({"box": {"min": corner(0), "max": corner(1)}, "material": {"permeability": permeability}})
    };
    solve(&with(plane(), json!({"/regions": (0..6).map(region).collect::<Vec<_>>()})), &[])
}

#[test]
fn values_in_every_form() {
    let values = [1.0, 2.5, 40.0, 7.0, 7.0, 0.3];
    let want = as_regions(values);
    let listed = with(plane(), json!({"/material/permeability": {"cells": [3, 2], "values": values, "unit": "mD"}}));
    assert_same(&solve(&listed, &[]), &want, "a list");
    let forms: [&[u8]; 9] = [
        b"1,2.5,40\n7,7,0.3\n",
        b"1;2,5;40\n7;7;0,3\n",
        b"permeability\n1\n2,5\n40\n\n7\n7\n0,3",
        b"# mD\n1, 2.5, 40, 2*7, 3e-1\n",
        NPY,
        include_bytes!("data/flat.npy"),
        include_bytes!("data/fortran.npy"),
        include_bytes!("data/single-big-endian.npy"),
        include_bytes!("data/version-2.npy"),
    ];
    for bytes in [savings(PLAIN), forms.map(Vec::from).into()].concat() {
        assert_same(&solve(&from_file(None), &[("data", &bytes)]), &want, &String::from_utf8_lossy(&bytes));
    }
    for bytes in savings(GRDECL) {
        assert_same(&solve(&from_file(Some("permx")), &[("data", &bytes)]), &want, "GRDECL");
    }
    let lifted = with(from_file(None), json!({"/material/permeability/minimum": 2.5}));
    let result = solve(&lifted, &[("data", include_bytes!("data/integers.npy"))]);
    assert_same(&result, &as_regions([2.5, 2.5, 400.0, 7.0, 7.0, 3.0]), "integers");
}

#[test]
fn the_first_layer_of_grdecl_is_the_top_one() {
    let table = |case, table| with(case, json!({"/material/permeability": with(table, json!({"/unit": "mD"}))}));
    let want = solve(&table(solid(), json!({"cells": [2, 1, 2], "values": [3, 4, 1, 2]})), &[]);
    let case = table(solid(), json!({"cells": [2, 1, 2], "file": "data"}));
    assert_same(&solve(&case, &[("data", b"PERMX\n1 2 3 4 /\n")]), &want, "layers");
    let section = solve(&from_file(None), &[("data", b"DIMENS\n3 1 2 /\nPERMX\n1 2 3 4 5 6 /\n")]);
    assert_same(&section, &as_regions([4.0, 5.0, 6.0, 1.0, 2.0, 3.0]), "a vertical section");
}

#[test]
fn axes_turn_any_table() {
    let turned = |axes: Value| with(from_file(None), json!({"/material/permeability/axes": axes}));
    let want = as_regions([7.0, 7.0, 0.3, 1.0, 2.5, 40.0]);
    let raster = format!("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1000\n{PLAIN}");
    for bytes in [PLAIN.as_bytes(), NPY, raster.as_bytes()] {
        assert_same(&solve(&turned(json!(["+x", "-y"])), &[("data", bytes)]), &want, "the first row on top");
    }
    assert_refused(&from_file(None), &[("data", raster.as_bytes())], &["line 1", "north", "\"axes\""]);
    for axes in [json!(["+x", "-x"]), json!(["+x"]), json!(["+x", "-z"])] {
        assert_refused(&turned(axes), &[("data", NPY)], &["/material/permeability/axes", "\"+y\""]);
    }
}

#[test]
fn a_unit_above_plain_numbers_is_the_one_that_is_used() {
    let titled = |title: &str| format!("{title}\n{PLAIN}").into_bytes();
    let bare = with(from_file(None), json!({"/material/permeability/unit": null}));
    assert_refused(&bare, &[("data", &titled("perm_mD"))], &["line 1, column 6", "\"mD\"", "\"unit\""]);
    assert_refused(&from_file(None), &[("data", &titled("k [m2]"))], &["line 1, column 4", "\"m2\""]);
    assert_warns(&solve(&from_file(None), &[("data", &titled("# in m2"))]), &["line 1", "\"m2\""]);
    load(&from_file(None), &[("data", &titled("Permeability (mD)"))]).unwrap();
}

#[test]
fn an_error_names_the_file_the_line_and_the_column() {
    for (bytes, words) in [
        (&b"1 2 3\n4 x 6\n"[..], ["data, line 2, column 3", "\"x\""]),
        (b"1 2 3\n4 0 6\n", ["line 2, column 3", "\"minimum\""]),
        (b"1 2 3\n4 5\n", ["has 5 values", "6"]),
        (b"PERMX\n1 99999999999999*2 /\n", ["line 2, column 3", "100000000000000 values"]),
        (b"PERMX\n1 5* /\n", ["line 2, column 3", "default"]),
        (b"PERMX\n6*1 /\nPORO\n6*1 /\n", ["\"keyword\"", "\"PERMX\" or \"PORO\""]),
        (b"PERMX\n6*1 /\nMULTIREG\n'PERMX' 2 1 /\n/\n", ["line 3, column 1", "MULTIREG"]),
        (b"SPECGRID\n2 3 1 1 F /\nPERMX\n6*1 /\n", ["line 1", "[2, 3, 1]"]),
        (b"PERMX\n3*1\n", ["has 3 values", "6"]),
        (include_bytes!("data/transposed.npy"), ["[3, 2]", "transpose"]),
        (include_bytes!("data/complex.npy"), ["<c16", "astype"]),
        (&NPY[..NPY.len() - 1], ["47 bytes", "48"]),
    ] {
        assert_refused(&from_file(None), &[("data", bytes)], &words);
    }
}

//! GRDECL's edits and orientations, against values that follow from the keywords' definitions.

use super::{
    read_back::{assert_rock, rock},
    *,
};

pub const EDITED: &str = "NOECHO\nDIMENS\n3 2 1 /\nEQUALS\n'PERMX' 100 /\n'PORO' 0.2 2 3 1 1 1 1 / channel\n'PERMX' 300 /\n/\n\
    BOX\n1 1 1 2 1 1 /\nPERMX\n10 20 /\nADD\nPERMX 5 /\n/\nENDBOX\nCOPY\nPERMX PERMY /\nPERMY PERMZ /\n/\n\
    MULTIPLY\nPERMZ 0.1 /\nPERMX 7 /\nPERMZ 2 2* 2 2\n2* /\n/\nECHO\n";
/// Its J runs south.
pub const PILLARS: &str = "MAPUNITS\nMETRES /\nMAPAXES\n5 9 5 7 8 7 /\nGRIDUNIT\nMETRES /\nSPECGRID\n3 2 1 1 F /\n\
    GDORIENT\nINC INC INC DOWN RIGHT /\nCOORD\n0 2 0 0 2 1 1 2 0 1 2 1 2 2 0 2 2 1 3 2 0 3 2 1\n\
    0 1 0 0 1 1 1 1 0 1 1 1 2 1 0 2 1 1 3 1 0 3 1 1\n5*0 1 1 2*0 1 0 1 2 2*0 2 0 1 3 2*0 3 0 1 /\n\
    ZCORN\n24*0 24*1 /\nPERMX\n1 2 3 4 5 6 /\n";
const VALUES: &str = "PERMX\n1 2 3 4 5 6 /\n";
const MAP: &str = "SPECGRID\n3 2 1 1 F /\n";
const AS_LISTED: [f64; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
const FLIPPED: [f64; 6] = [4.0, 5.0, 6.0, 1.0, 2.0, 3.0];

fn flat(keys: Value) -> Value {
    rock(&[3, 2], keys)
}

#[test]
fn edits_are_applied_in_order() {
    assert_rock(&flat(json!({"keyword": "PERMZ"})), EDITED.as_bytes(), &[1.5, 30.0, 30.0, 5.0, 20.0, 20.0]);
    assert_rock(&flat(json!({"keyword": "PERMY"})), EDITED.as_bytes(), &[15.0, 300.0, 300.0, 25.0, 100.0, 100.0]);
    let copied = b"PERMX\n8*100 /\nCOPY\n PERMX PERMY /\n PERMX PERMZ /\n/\nMULTIPLY\n PERMZ 0.1 /\n/\n";
    assert_rock(&rock(&[2, 2, 2], json!({"keyword": "PERMZ"})), copied, &[10.0; 8]);
    let with_commas = format!("{MAP}{VALUES}MULTIPLY\n'PERMX', 10 /\n'PERMX',2,1,1,1,2,1,1 /\n/\n");
    assert_rock(&flat(json!({})), with_commas.as_bytes(), &[20.0, 20.0, 30.0, 80.0, 50.0, 60.0]);
    for (record, words) in [("'PERM*' 10", "one array's name"), ("PERMX 1,5", "needs a number")] {
        let deck = format!("{MAP}{VALUES}MULTIPLY\n{record} /\n/\n");
        assert_refused(&flat(json!({"keyword": "PERMX"})), &[("data", deck.as_bytes())], &[words]);
    }
    // A box in a second layer shows a section.
    assert_rock(&flat(json!({})), b"EQUALS\nPERMX 1 /\nPERMX 9 1 3 1 1 2 2 /\n/\n", &[9.0, 9.0, 9.0, 1.0, 1.0, 1.0]);
}

#[test]
fn what_does_not_bear_on_the_property_is_passed_over() {
    assert_rock(&flat(json!({})), b"NOECHO\nPERMX\n6*100 /\nECHO\n", &[100.0; 6]);
    for rest in [
        "FILEUNIT\nMETRIC /\nMINPV\n1 /\nRPTGRID\nPERMX /\nINIT\n",
        "FAULTS\nF1 1 1 1 2 1 1 X /\n'F/2' 2 2 1 2 1 1 X /\n/\nMULTIREG\nPORO 2 1 /\n/\n",
        "CARFIN\nLGR1 1 1 1 1 1 1 2 1 1 /\nPERMX\n2*9 /\nENDFIN\n",
        "SKIP\nMULTIPLY\nPERMX 2 /\n/\nENDSKIP\nEND\nMULTIPLY\nPERMX 2 /\n/\n",
    ] {
        assert_rock(&flat(json!({})), format!("TITLE\nPERMX of a field\n{MAP}{VALUES}{rest}").as_bytes(), &AS_LISTED);
    }
}

#[test]
fn any_other_edit_is_refused() {
    for (rest, words) in [
        ("MINVALUE\nPERMX 2 /\n/\n", ["line 5", "MINVALUE sets \"PERMX\""]),
        ("OPERATE\nPERMX 6* MULTA PORO 2 1 /\n/\n", ["line 5", "OPERATE sets"]),
        ("MULTIREG\nPERMY 2 1 /\n/\nCOPY\nPERMY PERMX /\n/\n", ["line 5", "MULTIREG sets \"PERMY\""]),
        ("MULTIPY\n'PERMX' 2 /\n/\n", ["line 5", "MULTIPY sets"]),
        ("MULTIPLY\nPERMX 2 /\n", ["line 5", "lacks a \"/\""]),
        ("MULTIPLY\nPORO 2\nPERMX 2 /\n/\n", ["line 7", "\"/\" missing"]),
        ("MULTIPLY\nPERMX /\n/\n", ["line 6", "needs a number"]),
        ("MULTIPLY\nPERMX 2 1 4 1 1 1 1 /\n/\n", ["line 6", "leaves the grid"]),
        ("ADD\nPERMX 2 1 2 1 1 1 1 /\nPERMX 2 2* 2 2 1 1 /\n/\n", ["line 7", "all six"]),
        ("ADD\nPERMX -2 2 3 1 1 1 1 /\n/\n", ["line 6", "(2, 1, 1) must be above 0"]),
        ("COPY\nPERMY PERMX /\n/\nPERMY\n6*1 /\n", ["line 6", "has no value"]),
        ("BOX\n1 1 1 2 1 1 /\nPERMX\n1 2 3 /\n", ["line 8, column 5", "its BOX asks for 2"]),
        ("BOX\n1 1 1 1 1 1 /\nPERMX\n1,500 /\n", ["line 8", "not a number"]),
        ("PERMX\n6*1 /\n", ["line 5", "twice"]),
    ] {
        let deck = format!("{MAP}{VALUES}{rest}");
        assert_refused(&flat(json!({"keyword": "PERMX"})), &[("data", deck.as_bytes())], &words);
    }
}

#[test]
fn a_grid_lies_as_its_axes_and_pillars_say() {
    assert_rock(&flat(json!({})), PILLARS.as_bytes(), &FLIPPED);
    assert_rock(&flat(json!({})), PILLARS.replace("5 9 5 7", "5 0 5 7").as_bytes(), &AS_LISTED);
    assert_warns(&solve(&flat(json!({})), &[("data", PILLARS.as_bytes())]), &["mirrored", r#"["+x", "-y"]"#]);
    for (head, want) in [
        (format!("MAPAXES\n0 0 0 200 400 200 /\n{MAP}GDORIENT\nINC INC INC DOWN RIGHT /\n"), FLIPPED),
        (format!("{MAP}GDORIENT\nINC INC INC DOWN LEFT /\n"), AS_LISTED),
        (format!("MAPAXES\n0 1 0 0 -1 0 /\n{MAP}"), [3.0, 2.0, 1.0, 6.0, 5.0, 4.0]),
        // I runs north, and J west.
        ("MAPAXES\n-1 0 0 0 0 1 /\nDIMENS\n2 3 1 /\n".into(), [5.0, 3.0, 1.0, 6.0, 4.0, 2.0]),
        ("DIMENS\n1 3 2 /\n".into(), FLIPPED),
    ] {
        assert_rock(&flat(json!({})), format!("{head}{VALUES}").as_bytes(), &want);
    }
    let layers = format!("MAPAXES\n0 0 0 200 400 200 /\n{VALUES}");
    assert_rock(&rock(&[1, 2, 3], json!({})), layers.as_bytes(), &[6.0, 5.0, 4.0, 3.0, 2.0, 1.0]);
}

#[test]
fn a_grid_that_could_be_a_map_or_a_section_is_asked_about() {
    let (files, question) = ([("data", VALUES.as_bytes())], ["a map or a vertical section", "\"axes\""]);
    assert_rock(&flat(json!({})), VALUES.as_bytes(), &AS_LISTED);
    assert_warns(&solve(&tables::from_file(None), &files), &question);
    let at_depth =
        json!({"/domain": {"min": [0, -3000], "max": [3000, -1000]}, "/wells": [], "/cracks": [], "/probes": []});
    assert_refused(&with(tables::from_file(None), at_depth), &files, &question);
    assert_rock(&flat(json!({"axes": ["+x", "-y"]})), VALUES.as_bytes(), &FLIPPED);
}

#[test]
fn what_a_file_leaves_open_is_asked_and_axes_settle_it() {
    for (head, question) in [
        (format!("MAPAXES\n-1 2 0 0 2 1 /\n{MAP}"), "27 degrees"),
        (format!("MAPAXES\n0 1 0 0 0 2 /\n{MAP}"), "spans no area"),
        (format!("MAPAXES\n0 -1 0 0 1 0 /\nGRIDUNIT\nMETRES MAP /\n{MAP}"), "GRIDUNIT"),
        (format!("{MAP}GDORIENT\nINC INC INC DOWN RIGHT /\n"), "GDORIENT mirrors"),
        (format!("{MAP}GDORIENT\nINC DEC INC DOWN LEFT /\n"), "DEC"),
        ("DIMENS\n3 1 2 /\nZCORN\n12*9 24*8 12*7 /\n".into(), "ZCORN falls"),
        ("DIMENS\n3 1 2 /\nMAPAXES\n0 1 0 0 -1 0 /\n".into(), "west"),
    ] {
        let deck = format!("{head}{VALUES}").into_bytes();
        assert_refused(&flat(json!({})), &[("data", &deck)], &[question, "\"axes\""]);
        assert_rock(&flat(json!({"axes": ["+x", "+y"]})), &deck, &AS_LISTED);
        assert_rock(&flat(json!({"axes": ["+x", "-y"]})), &deck, &FLIPPED);
    }
}

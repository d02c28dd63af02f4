//! Files in other coordinate systems. The projected values are those of pyproj 3.7.2 with PROJ 9.5.1.

use super::*;
use crate::model::{Profile, WellShape};

pub const DEGREES: [[f64; 2]; 3] = [[7.52, 47.49], [7.6, 47.58], [7.66, 47.63]];
/// The same in UTM zone 32N.
pub const METRES: [[f64; 2]; 3] =
    [[388_516.020, 5_260_679.896], [394_722.400, 5_270_570.280], [399_330.217, 5_276_047.396]];
const CORNERS: [[f64; 2]; 2] = [[385e3, 5255e3], [405e3, 5280e3]];

fn within(crs: &str, mut case: Value) -> Value {
    case["crs"] = crs.into();
    case
}

/// A case around [`METRES`].
pub fn zone(keys: Value) -> Value {
    within("EPSG:32632", faulted(&CORNERS[0], &CORNERS[1], keys))
}

/// A case around its origin, with no `crs`.
fn local(keys: Value) -> Value {
    faulted(&[-1e4; 2], &[1e4; 2], keys)
}

fn line(crs: Option<&str>, points: &[[f64; 2]]) -> Vec<u8> {
    geojson(crs, &[(json!({"name": "f"}), json!(points))])
}

fn table(header: &str, points: &[[f64; 2]]) -> Vec<u8> {
    format!("{header}\n{}", points.iter().map(|[x, y]| format!("f,{x},{y}\n")).collect::<String>()).into()
}

#[test]
fn points_land_where_proj_puts_them() {
    // With whether the datums differ.
    for (from, to, given, wanted, shifts) in [
        (4326, 32756, [151.2, -33.8], [333_374.816, 6_258_562.961], false),
        (4326, 32601, [179.9, 52.0], [287_208.378, 5_765_576.403], false),
        (4258, 25833, [13.4, 52.5], [391_390.731, 5_817_855.241], false),
        (4269, 3338, [210.0, 61.0], [215_490.151, 1_230_626.735], false),
        (4171, 2154, [2.3, 48.8], [648_583.262, 6_855_774.716], false),
        (4258, 3035, [10.5, 45.2], [4_360_349.864, 2_454_354.155], false),
        (4150, 2056, [7.6, 47.55], [2_612_074.064, 1_266_444.110], false),
        (4289, 28992, [6.7, 53.3], [242_482.832, 591_062.970], false),
        (4167, 2193, [174.8, -41.3], [1_750_697.521, 5_426_376.623], false),
        (4326, 3413, [-50.0, 70.0], [-190_690.459, -2_179_601.924], false),
        (32631, 32632, [720e3, 5260e3], [267_761.853, 5_260_472.542], false),
        (3857, 32632, [837e3, 6022e3], [388_427.623, 5_260_395.081], false),
        (2227, 26910, [6100e3, 2045e3], [580_003.674, 4_161_862.140], false),
        (4326, 5461, [-85.5, 13.8], [499_788.122, 352_703.156], true),
        (4326, 27700, [-2.9, 53.8], [340_819.538, 434_120.046], true),
        (4326, 31467, [8.1, 49.2], [3_434_485.048, 5_451_819.364], true),
        (4267, 26914, [-97.5, 35.5], [636_015.944, 3_929_535.986], true),
        (4267, 26912, [-113.5, 53.5], [334_124.478, 5_930_807.203], true),
        (31467, 25832, [3434e3, 5452e3], [433_951.117, 5_450_258.904], true),
    ] {
        let case =
            within(&format!("EPSG:{to}"), faulted(&wanted.map(|it| it - 9e3), &wanted.map(|it| it + 9e3), json!({})));
        let next = [given[0], given[1] * 1.0001];
        let case = read(&case, &line(Some(&format!("urn:ogc:def:crs:EPSG::{from}")), &[given, next]));
        let start = plane(&case).cracks[0].shape.facets().next().unwrap().corners()[0] + plane(&case).origin;
        assert!((start - Vector::from(wanted)).norm() < 2e-3, "{from} to {to} gives {start:?}");
        assert_eq!(case.warnings.iter().any(|line| line.contains("is good to about")), shifts, "{:?}", case.warnings);
    }
}

#[test]
fn traces_in_degrees_are_projected_or_refused() {
    let swapped = DEGREES.map(|[x, y]| [y, x]);
    for (file, is_quiet) in [
        (line(None, &DEGREES), true),
        (line(Some("urn:ogc:def:crs:OGC:1.3:CRS84"), &DEGREES), true),
        (line(Some("EPSG:4326"), &DEGREES), true),
        (table("name,lon,lat", &DEGREES), false),
        (table("name,Latitude (°),Longitude (°)", &swapped), false),
        (table("name,LAT_WGS84,LONG_WGS84", &swapped), false),
        (table("name,x [deg],y [deg]", &DEGREES), false),
        (table("name,x,y", &DEGREES), false),
    ] {
        let case = read(&zone(json!({})), &file);
        assert_traces(&case, &[("f", METRES)], 2e-3);
        assert_eq!(case.warnings.is_empty(), is_quiet, "{:?}", case.warnings);
        assert!(read(&zone(json!({"crs": "EPSG:4326"})), &file).warnings.is_empty());
        assert_refused(&local(json!({})), &file, &["degrees", "give the case a \"crs\"", "\"EPSG:32632\""]);
    }
    let segments = b"name,lon1,lat1,lon2,lat2\nf,7.52,47.49,7.6,47.58\n";
    assert_traces(&read(&zone(json!({})), segments), &[("f", &METRES[..2])], 2e-3);
    assert_refused(&zone(json!({})), &line(None, &swapped), &["lies outside", "(47.49, 7.52)"]);
    assert_refused(
        &zone(json!({})),
        &line(None, &DEGREES.map(|[x, y]| [x + 1.0, y])),
        &["x from 46", "east comes before"],
    );
    assert_refused(&zone(json!({})), &table("name,lon (NAD27),lat (NAD27)", &DEGREES), &["column 2", "\"crs\" beside"]);
    assert_refused(&zone(json!({"crs": "EPSG:4326"})), &table("name,x,y", &METRES), &["no place in \"EPSG:4326\""]);
}

#[test]
fn lengths_stay_lengths() {
    for file in [line(None, &DEGREES), line(Some("CRS84"), &DEGREES), table("name,x [m],y [m]", &DEGREES)] {
        assert_traces(&read(&local(json!({"unit": "m"})), &file), &[("f", DEGREES)], 1e-9);
    }
    let around = |half: f64| faulted(&[7.6 - half, 47.6 - half], &[7.6 + half, 47.6 + half], json!({}));
    assert!(read(&around(1.0), &line(None, &DEGREES)).warnings.is_empty());
    assert_warns(&read(&around(50.0), &line(None, &DEGREES)), &["could be longitude and latitude"]);
    for file in [line(None, &METRES), line(Some("EPSG:32632"), &METRES), table("name,x,y", &METRES)] {
        assert_traces(&read(&zone(json!({})), &file), &[("f", METRES)], 1e-9);
    }
}

#[test]
fn coordinates_are_in_the_unit_of_the_case() {
    let scaled = |unit: &str, metres: f64, keys: Value| {
        let [min, max] = CORNERS.map(|corner| corner.map(|it| it / metres));
        let mut case = faulted(&min, &max, keys);
        case["units"] = json!({"length": unit});
        case
    };
    for (unit, metres) in [("km", 1000.0), ("ft", 0.3048)] {
        let (case, wanted) =
            (scaled(unit, metres, json!({})), [("f", METRES.map(|point| point.map(|it| it / metres)))]);
        for file in [line(None, &DEGREES), line(Some("EPSG:32632"), &METRES), line(None, &wanted[0].1)] {
            assert_traces(&read(&within("EPSG:32632", case.clone()), &file), &wanted, 2e-3 / metres);
        }
        assert_traces(&read(&case, &line(Some("EPSG:32632"), &METRES)), &wanted, 2e-3 / metres);
    }
    let kilometres = table("name,x [km],y [km]", &METRES.map(|point| point.map(|it| it / 1000.0)));
    assert_traces(&read(&zone(json!({"crs": "EPSG:32632"})), &kilometres), &[("f", METRES)], 1e-6);

    // California's zone 3 counts in US survey feet.
    for (unit, factor, doubt) in
        [("ftUS", 1.0, None), ("ft", 1.0, Some("\"ftUS\"")), ("m", 1200.0 / 3937.0, Some("in \"m\""))]
    {
        let wanted = [6_098_165.566 * factor, 2_044_898.887 * factor];
        let mut case = within("EPSG:2227", faulted(&wanted.map(|it| it - 9e3), &wanted.map(|it| it + 9e3), json!({})));
        case["units"] = json!({"length": unit});
        let case = read(&case, &line(Some("EPSG:4269"), &[[-122.1, 37.6], [-122.1, 37.61]]));
        assert!(plane(&case).cracks[0].shape.distance(&(Vector::from(wanted) - plane(&case).origin)) < 2e-3, "{unit}");
        doubt.map_or_else(|| assert!(case.warnings.is_empty()), |word| assert_warns(&case, &["/crs", word]));
    }
}

#[test]
fn a_property_varies_over_projected_lengths() {
    let file = b"name,lon,lat,transmissivity\nf,7.52,47.49,0\nf,7.6,47.58,1\nf,7.66,47.63,0\n";
    let case = read(&zone(json!({})), file);
    let Profile::Along { fractions, .. } = &plane(&case).cracks[0].law.transmissivity else { panic!() };
    let [first, second] = [0, 1].map(|index| (Vector::from(METRES[index + 1]) - Vector::from(METRES[index])).norm());
    assert!((fractions[1] - first / (first + second)).abs() < 1e-6);
}

#[test]
fn a_far_fault_is_not_folded_into_the_domain() {
    // Opposite the zone, the northing leaps from one end of the map to the other at the equator.
    let far = (json!({"name": "far"}), json!([[-170.05, 0.1], [-170.05, -0.1]]));
    let file = geojson(None, &[(json!({"name": "f"}), json!(DEGREES)), far]);
    assert_traces(&read(&zone(json!({"skip_outside": true})), &file), &[("f", METRES)], 2e-3);
    assert_refused(&zone(json!({})), &file, &["\"far\" lies outside", "skip_outside"]);
}

#[test]
fn a_system_that_does_not_fit_is_named() {
    let file = line(None, &METRES);
    for (crs, words) in [
        ("EPSG:4326", "a map projection"),
        ("EPSG:99999", "not a coordinate system"),
        ("UTM 32", "such as \"EPSG:32632\""),
        ("EPSG:4978", "no map"),
    ] {
        assert_refused(&within(crs, zone(json!({}))), &file, &["/crs", words]);
    }
    assert_refused(&within("EPSG:32632", faulted(&[4e8; 2], &[5e8; 2], json!({}))), &file, &["/crs", "far outside"]);
    // At 42.7° north, Mercator's scale is 1 / cos 42.7°.
    assert_warns(&read(&within("EPSG:3857", zone(json!({}))), &file), &["/crs", "off by 36."]);
    assert_refused(&local(json!({"crs": "EPSG:4326"})), &file, &["/cracks/0/crs", "its own \"crs\""]);
    assert_refused(&zone(json!({})), &line(Some("mine grid"), &METRES), &["\"mine grid\"", "\"crs\" beside"]);
    assert_refused(&zone(json!({"crs": "EPSG:4267"})), &line(None, &DEGREES), &["no shift is known"]);
    let overridden = read(&zone(json!({"crs": "EPSG:32632"})), &line(Some("EPSG:4326"), &METRES));
    assert_warns(&overridden, &["says that it is in \"EPSG:4326\""]);
}

/// A 3D case around [`METRES`], with one more key.
fn deep(key: &str, value: Value) -> Value {
    let [[west, south], [east, north]] = CORNERS;
    let mut case = within("EPSG:32632", faulted(&[west, south, -3000.0], &[east, north, 0.0], json!({})));
    case["cracks"].take();
    case[key] = value;
    case
}

#[test]
fn horizons_in_degrees_are_projected_or_refused() {
    let nodes = [
        (METRES[0], -1000.0),
        ([394_542.076, 5_260_568.229], -1010.0),
        ([388_706.653, 5_270_681.917], -1020.0),
        (METRES[1], -1030.0),
    ];
    let rows = "7.52 47.49 -1000\n7.6 47.49 -1010\n7.52 47.58 -1020\n7.6 47.58 -1030\n";
    let vertices: String = rows.lines().zip(1..).map(|(row, number)| format!("VRTX {number} {row}\n")).collect();
    for file in [
        rows.to_owned(),
        format!("Longitude Latitude Elevation\n{rows}"),
        format!("GOCAD TSurf 1\n{vertices}TRGL 1 2 4\nTRGL 1 4 3\nEND\n"),
        "-996 2 0.08 0.09\n7.52 7.6 47.49 47.58\n2 0 7.52 47.49\n0 0 0 0 0 0 0\n-1000 -1010 -1020 -1030\n".into(),
        "@t, GRID, 2\n9, 1E30, , 1, 1\n2, 2, 7.52, 7.6, 47.49, 47.58\n0, 0, 0\n@\n-1020.0 -1000.0\n-1030.0 -1010.0\n"
            .into(),
    ] {
        let layer = |top: Value| deep("regions", json!([{"layer": {"top": top, "base": -3000}, "pressure": 0}]));
        for (keys, scale) in
            [(json!({"file": "data"}), 1.0), (json!({"file": "data", "crs": "EPSG:4326", "unit": "ft"}), 0.3048)]
        {
            let case = read(&layer(keys), file.as_bytes());
            assert!(nodes.iter().all(|(place, z)| (top(&case, place) - scale * z).abs() < 1e-4), "{file}");
        }
        let mut case = layer(json!({"file": "data"}));
        case["crs"].take();
        assert_refused(&case, file.as_bytes(), &["degrees", "\"crs\""]);
    }
}

#[test]
fn wells_in_degrees_are_projected_or_refused() {
    let tabled = json!({"file": "data", "bore": {"radius": 0.1}, "rate": 1});
    let single = json!({"name": "w", "path": {"file": "data"}, "bore": {"radius": 0.1}, "rate": 1});
    for (well, file) in [
        (&tabled, "well,lat,lon,top,base\nw,47.58,7.6,-1000,-2000\n"),
        (&tabled, "well,x,y,z\nw,7.6,47.58,-1000\nw,7.6,47.58,-2000\n"),
        (&single, "longitude,latitude,z\n7.6,47.58,-1000\n7.6,47.58,-2000\n"),
        (&single, "7.6 47.58 -1000\n7.6 47.58 -2000\n"),
    ] {
        let mut case = deep("wells", json!([well]));
        let placed = read(&case, file.as_bytes());
        let WellShape::Bore(bore) = &solid(&placed).wells[0].shape else { panic!() };
        for (station, z) in bore.path.0[0].iter().zip([-1000.0, -2000.0]) {
            assert!(
                (station.position + solid(&placed).origin - Vector::from([METRES[1][0], METRES[1][1], z])).norm()
                    < 2e-3
            );
        }
        case["crs"].take();
        case["domain"] = json!({"min": [-1e4, -1e4, -3000], "max": [1e4, 1e4, 0]});
        assert_refused(&case, file.as_bytes(), &["degrees", "\"crs\""]);
    }
    let mut case = deep("wells", json!([single]));
    case["crs"].take();
    case["domain"] = json!({"min": [-1e4, -1e4, -3000], "max": [1e4, 1e4, 0]});
    for file in ["0 0 -1000\n1.5 0.2 -2000\n", "50 20 -1000\n50 20 -2000\n"] {
        assert!(read(&case, file.as_bytes()).warnings.is_empty());
    }
}

#[test]
fn definitions_are_read_as_esri_and_gdal_write_them() {
    let gauss_kruger = r#"
            PROJCS["DHDN_3_Degree_Gauss_Zone_3",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],
            PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],
            PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],
            PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;
    let swiss = r#"
            PROJCS["CH1903+_LV95",GEOGCS["GCS_CH1903+",DATUM["D_CH1903+",SPHEROID["Bessel_1841",6377397.155,299.1528128]],
            PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
            PROJECTION["Hotine_Oblique_Mercator_Azimuth_Center"],PARAMETER["False_Easting",2600000.0],
            PARAMETER["False_Northing",1200000.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Azimuth",90.0],
            PARAMETER["Longitude_Of_Center",7.43958333333333],PARAMETER["Latitude_Of_Center",46.9524055555556],
            UNIT["Meter",1.0]]"#;
    let web = r#"
            PROJCS["WGS 84 / Pseudo-Mercator",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],
            PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Mercator_1SP"],
            PARAMETER["central_meridian",0],PARAMETER["scale_factor",1],PARAMETER["false_easting",0],
            PARAMETER["false_northing",0],UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]"#;
    for (definition, code, start) in
        [(gauss_kruger, 31467, [3434e3, 5452e3]), (swiss, 2056, [2612e3, 1266e3]), (web, 3857, [837e3, 6022e3])]
    {
        let case = faulted(&start.map(|it| it - 9e3), &start.map(|it| it + 9e3), json!({}));
        let points = [start, start.map(|it| it + 5e3)];
        let case = read(&within(&format!("EPSG:{code}"), case), &line(Some(definition), &points));
        assert_traces(&case, &[("f", points)], 1e-3);
    }
}

#[test]
fn a_shift_by_way_of_wgs_84_is_as_good_as_it_says() {
    let wanted = [601_895.949, 5_817_805.273];
    let case = within("EPSG:23031", faulted(&wanted.map(|it| it - 9e3), &wanted.map(|it| it + 9e3), json!({})));
    let case = read(&case, &line(Some("EPSG:4289"), &[[4.5, 52.5], [4.5, 52.51]]));
    let start = plane(&case).cracks[0].shape.facets().next().unwrap().corners()[0] + plane(&case).origin;
    let stated = case.warnings[0].split("good to about ").nth(1).unwrap().split(' ').next().unwrap();
    assert!((start - Vector::from(wanted)).norm() < stated.parse().unwrap(), "{start:?} {:?}", case.warnings);
}

//! Pictures of jobs and studies. What they show is tested through `poroshift plot`, in `tests/files/writing`.

use std::fs;

use serde_json::json;

use crate::{
    cases::{endless, small, sweep, with},
    support::{Server, list, poroshift, text},
};

#[test]
fn every_listed_plot_is_drawn() {
    let server = Server::start(&[]);
    let lens = json!([{"box": {"min": [0.6, 0.1], "max": [0.9, 0.3]}, "material": {"permeability": "1e-16 m2"}}]);
    let job = server.solve(&with(with(small(), "/regions", lens), "/cracks/0/name", json!("a/b.c d")));
    let names = server.get(&format!("{job}/plots")).json(200);
    assert!(
        ["crack-a/b.c d", "permeability", "region"].iter().all(|name| list(&names["plots"]).contains(&json!(name)))
    );
    for name in list(&names["plots"]) {
        let name = text(name).replace('/', "%2F").replace(' ', "%20");
        let reply = server.get(&format!("{job}/plots/{name}.png?width=200"));
        assert!(reply.bytes(200).starts_with(b"\x89PNG") && reply.header("content-type") == "image/png", "{name}");
    }
}

#[test]
fn query_parameters_do_what_the_flags_do() {
    let server = Server::start(&[]);
    let job = server.solve(&small());
    let reply = server.get(&format!("{job}/plots/pressure.svg?time=1&streamlines=true&deformed=true&min=-1"));
    assert_eq!(reply.header("content-type"), "image/svg+xml");
    let home = server.home.path();
    fs::write(home.join("case.json"), small().to_string()).unwrap();
    for line in ["run case.json --out out", "plot out pressure --format svg --time 1 --streamlines --deformed --min -1"]
    {
        assert!(poroshift().current_dir(home).args(line.split(' ')).output().unwrap().status.success());
    }
    assert!(reply.bytes(200) == fs::read(home.join("out/pressure.svg")).unwrap());
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_remedy() {
    let server = Server::start(&[]);
    let job = server.solve(&small());
    for (plot, status, words) in [
        ("pressure.jpg", 404, ".png or .svg"),
        ("crack-other.png", 404, "crack-fault"),
        ("pressure.png?time=1.5", 400, "the nearest are 1, 2"),
        ("pressure.png?time=soon", 400, "time"),
        ("pressure.png?colour=red", 400, "streamlines"),
        ("wells.png?time=1", 400, "time does not apply"),
    ] {
        server.get(&format!("{job}/plots/{plot}")).problem(status, words);
    }
    let bare = server.solve(&with(small(), "/output", json!({"fields": []})));
    server.get(&format!("{bare}/plots/pressure.png")).problem(404, "run it again");
    server.get(&format!("{}/plots/pressure.png", server.submit(&endless()))).problem(409, "still");
}

#[test]
fn a_study_has_its_plots() {
    let server = Server::start(&[]);
    let study = server.post("/v1/studies", &sweep(small(), "/wells/0/rate", json!([1e-5, 2e-5]))).created();
    server.succeeds(&study);
    assert_eq!(server.get(&format!("{study}/plots")).json(200), json!({"plots": ["sweep"]}));
    let svg = server.get(&format!("{study}/plots/sweep.svg")).text(200);
    assert!(svg.contains(">wells.injector.pressure<") && svg.contains(">pressure [MPa]<"));
    server.get(&format!("{study}/plots/convergence.png")).problem(404, "this study has: sweep");
}

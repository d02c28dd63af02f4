//! Tokens, origins and hosts.

use std::fs;

use tempfile::TempDir;

use crate::{
    cases::small,
    support::{Server, list, poroshift},
};

#[test]
fn every_route_but_the_open_ones_needs_a_token() {
    let home = TempDir::new().unwrap();
    fs::write(home.path().join("tokens"), "filed-secret\r\n\n").unwrap();
    let mut program = poroshift();
    program.env("POROSHIFT_TOKEN", "first-secret,second-secret").env("RUST_LOG", "trace");
    let server = Server::start_in(home, program, &["--token-file", "tokens"]);

    for (path, item) in server.get("/openapi.json").json(200)["paths"].as_object().unwrap() {
        for method in item.as_object().unwrap().keys().filter(|_| path != "/healthz") {
            let reply = server.send(&method.to_uppercase(), &path.replace(['{', '}'], ""), &[], b"");
            reply.problem(401, "Bearer");
            assert_eq!(reply.header("www-authenticate"), "Bearer");
        }
    }
    let status = |offered| server.send("GET", "/v1/jobs", &[("authorization", offered)], b"").status;
    assert_eq!(["Bearer first-secret", "bearer second-secret", "Bearer filed-secret"].map(status), [200; 3]);
    assert_eq!(["Bearer first", "Bearer first-secret2", "Bearer ", "Basic first-secret"].map(status), [401; 4]);
    server.get("/v1/jobs?token=first-secret").problem(401, "");
    assert_eq!(["/healthz", "/docs", "/"].map(|path| server.get(path).status), [200; 3]);
    assert!(!server.log().contains("secret"));
}

#[test]
fn a_foreign_origin_is_refused_unless_it_is_allowed() {
    const FRIEND: &str = "https://dashboard.example";
    let server = Server::start(&["--allow-origin", FRIEND, "--token", "secret"]);
    let post = |origin| {
        let headers = [("origin", origin), ("authorization", "Bearer secret")];
        server.send("POST", "/v1/jobs", &headers, small().to_string().as_bytes())
    };
    for origin in ["https://other.example", "https://dashboard.example.org", "http://127.0.0.1:1", "null"] {
        post(origin).problem(403, "--allow-origin");
    }
    post(&server.url).created();
    let reply = post(FRIEND);
    assert_eq!((reply.status, reply.header("access-control-allow-origin")), (201, FRIEND));
    assert!(reply.header("access-control-expose-headers").contains("location"));
    let listing = server.send("GET", "/v1/jobs", &[("authorization", "Bearer secret")], b"").json(200);
    assert_eq!(list(&listing["jobs"]).len(), 2);

    // A browser asks first, with no token, and must be able to read a refusal.
    let asking = [
        ("origin", FRIEND),
        ("access-control-request-method", "DELETE"),
        ("access-control-request-headers", "authorization"),
    ];
    let leave = server.send("OPTIONS", "/v1/jobs/any", &asking, b"");
    assert_eq!((leave.status, leave.header("access-control-allow-headers")), (200, "authorization"));
    assert!(leave.header("access-control-allow-methods").contains("DELETE"));
    let refusal = server.send("GET", "/v1/jobs", &asking[..1], b"");
    assert_eq!((refusal.status, refusal.header("access-control-allow-origin")), (401, FRIEND));
}

#[test]
fn a_foreign_host_is_refused_only_without_a_token() {
    let get = |server: &Server, host| {
        server.send("GET", "/v1/jobs", &[("host", host), ("authorization", "Bearer secret")], b"")
    };
    let open = Server::start(&["--allow-host", "solver.example"]);
    for host in ["other.example", "localhost.example", "127.0.0.1.example:8080"] {
        get(&open, host).problem(403, "--allow-host");
    }
    assert_eq!(["localhost:8080", "[::1]:8080", "solver.example:443"].map(|host| get(&open, host).status), [200; 3]);
    assert_eq!(get(&Server::start(&["--token", "secret"]), "other.example").status, 200);
}

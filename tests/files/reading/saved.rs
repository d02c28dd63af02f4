//! JSON as people save it.

use super::*;

#[test]
fn every_unicode_form_gives_the_same_result() {
    let case = with(plane(), json!({"/cracks/0/name": "Störung <1>, \"北\""}));
    let clean = solve(&case, &[]);
    for bytes in savings(&serde_json::to_string_pretty(&case).unwrap()) {
        assert_same(&Case::from_json(bytes).unwrap().solve().unwrap(), &clean, "a saved case");
    }
}

#[test]
fn what_is_not_json_gets_its_cause_and_its_place() {
    for (text, place, cause) in [
        (&b"{\"a\": [1, 2,\r\n]}"[..], "line 1, column 12", "trailing comma"),
        (b"{\n  \"a\": 1,\n}", "line 2, column 9", "trailing comma"),
        (b"{\n  // note\n}", "line 2, column 3", "comments"),
        (b"{\"a\": 1 /* note */}", "line 1, column 9", "comments"),
        (b"{\"a\": 0,25}", "line 1, column 8", "decimal comma"),
        (b"{\n\"St\xF6rung\": 1}", "line 2, column 4", "code page"),
        ("{\"ö\": “b”}".as_bytes(), "line 1, column 7", "straight double quotes"),
        (b"{\"a\": NaN}", "line 1, column 7", "NaN"),
        (b"{\"a\": 5 MPa}", "line 1, column 9", "quote a number with its unit"),
        (b"{\"a\": 1e999}", "line 1", "too large"),
        (b"{\"a\": \"c:\\data\"}", "line 1", "backslash"),
        (b"{\"a\": [1", "line 1, column 9", "ends too soon"),
        (b"", "line 1, column 1", "empty"),
    ] {
        assert_says(&Case::from_json(text).unwrap_err().to_string(), &[place, cause]);
    }
}

#[test]
fn a_repeated_key_is_an_error_among_the_others() {
    let text = plane().to_string().replace("\"rate\":", "\"rate\":2,\"a/b\":1,\"rate\":");
    let message = Case::from_json(text).unwrap_err().to_string();
    assert_says(&message, &["/wells/0/rate: ", "repeated"]);
    assert_says(&message, &["/wells/0/a~1b: ", "unknown key"]);
}

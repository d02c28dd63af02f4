use super::*;
#[test]
#[ignore]
fn probe() {
    let var = |name| std::env::var(name).unwrap();
    let mut case: Value = serde_json::from_slice(&std::fs::read(var("CASE")).unwrap()).unwrap();
    case["regions"][0]["layer"]["top"]["file"] = "data".into();
    match try_read(&case, &std::fs::read(var("DATA")).unwrap()) {
        Err(errors) => {
            eprintln!("{errors}");
            std::process::exit(2)
        }
        Ok(case) => {
            let points = std::fs::read_to_string(var("PTS")).unwrap();
            let error = |line: &str| {
                let point: Vec<f64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
                (top(&case, &point[..2]) - point[2]).abs()
            };
            let errors: Vec<f64> = points.lines().map(error).collect();
            println!("RESULT worst {:.4} off {} of {}", errors.iter().copied().fold(0.0, f64::max), errors.iter().filter(|e| **e > 0.01).count(), errors.len());
            eprintln!("{:?}", case.warnings);
        }
    }
}

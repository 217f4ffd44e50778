//! Running a case on the reference evaluator.

use scvc_eval::{Outcome, Settings};
use scvc_syntax::expand::STACK_BYTES;

use crate::case::Case;

/// Enough for all but the cases that test endurance. `SCVC_TEST_FUEL` gives more.
const FUEL: u64 = 300_000;
const MEMORY: usize = 8 << 30;

pub fn evaluate(case: &Case) -> Result<Outcome, String> {
    let settings = Settings {
        fuel: std::env::var("SCVC_TEST_FUEL").ok().and_then(|fuel| fuel.parse().ok()).unwrap_or(FUEL),
        memory: MEMORY,
        input: case.key("stdin").unwrap_or_default().into(),
        arguments: case.words("args").into_iter().map(String::from).collect(),
        ..Settings::default()
    };
    let path = case.path.display().to_string();
    let run = move || {
        scvc::pipeline::load(&path).map(|program| scvc_eval::run(&program, &settings)).map_err(|why| why.to_string())
    };
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).map_err(|error| error.to_string())?;
    worker.join().map_err(|_| "it panicked")?
}

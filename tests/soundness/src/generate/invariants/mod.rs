//! Generates programs around an invariant: a data structure, the recursive predicate that describes it, operations
//! that keep it or just fail to, and a client that feeds each result back in.
//!
//! Random expressions hardly ever keep such an invariant, so these programs start from ones that do, with many ways to
//! write each part, and get a small fault or none. `shared.txt` explains the notation.
//!
//! Verifying one costs far more than running it, so faults are drawn until one shows in a run.

mod template;

use std::sync::LazyLock;

use fastrand::Rng;
use scvc_eval::Ending;
use template::Grammar;

use crate::Subject;

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    Grammar::parse(&[
        include_str!("shared.txt"),
        include_str!("lists.txt"),
        include_str!("trees.txt"),
        include_str!("numbers.txt"),
        include_str!("state.txt"),
    ])
});

const INPUTS_PER_PROGRAM: usize = 10;
const MOST_KEYS: usize = 10;
const FUEL: u64 = 1_000_000;
/// How many faults a program gets.
const FAULTS: [usize; 8] = [0, 0, 1, 1, 1, 1, 1, 2];
const MOST_DRAWS: usize = 10;
/// A program that has this line does what Racket leaves open, such as counting the calls of a predicate.
const NOT_PORTABLE: &str = ";; racket: no";

/// Numbers at which arithmetic on floats or on machine words parts from that on integers.
const AWKWARD_KEYS: [&str; 10] =
    ["+nan.0", "+nan.0", "+inf.0", "-inf.0", "2.0", "-0.0", "1/2", "1e17", "100000000000000001", "4611686018427387904"];

/// The same seed always gives the same program and inputs.
pub fn generate_invariant(seed: u64) -> Subject {
    let mut random = Rng::with_seed(seed);
    let faults = FAULTS[random.usize(..FAULTS.len())];
    generate_with(faults, seed, &mut random)
}

fn generate_with(faults: usize, seed: u64, random: &mut Rng) -> Subject {
    let draft = GRAMMAR.draft("program", random);
    let source = draft.finish(0, random);
    let sound = Subject {
        name: format!("invariant-{seed}.rkt"),
        inputs: (0..INPUTS_PER_PROGRAM).map(|_| keys(random)).collect(),
        fuel: FUEL,
        seconds: 2,
        portable: !source.contains(NOT_PORTABLE),
        has_short_checks: true,
        source,
        ..Subject::default()
    };
    if faults == 0 {
        return sound;
    }
    let usual = behaviour(&sound);
    let mut faulty = (0..MOST_DRAWS).map(|_| Subject { source: draft.finish(faults, random), ..sound.clone() });
    faulty.find(|subject| behaviour(subject) != usual).unwrap_or(sound)
}

/// How it ends on each input and what it prints, unless it is refused.
fn behaviour(subject: &Subject) -> Option<Vec<(Ending, String)>> {
    let program = subject.expand().ok()?;
    let outcomes = subject.inputs.iter().map(|input| scvc_eval::run(&program, &subject.settings(input)));
    Some(outcomes.map(|outcome| (outcome.ending, outcome.output)).collect())
}

/// Keys that lie close together, so that they often meet, and now and then in order, so that a tree leans.
fn keys(random: &mut Rng) -> String {
    let (spread, awkward) = (random.i64(2..12), if random.bool() { 0.25 } else { 0.0 });
    let mut keys: Vec<i64> = (0..random.usize(1..=MOST_KEYS)).map(|_| random.i64(-spread / 3..=spread)).collect();
    match random.u32(..6) {
        0 => keys.sort_unstable(),
        1 => keys.sort_unstable_by_key(|key| -key),
        _ => {}
    }
    let written = keys.into_iter().map(|key| match random.f32() < awkward {
        true => AWKWARD_KEYS[random.usize(..AWKWARD_KEYS.len())].into(),
        false => key.to_string(),
    });
    written.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What goes wrong in a program that was given no fault.
    fn trouble(seed: u64) -> Option<String> {
        let subject = generate_with(0, seed, &mut Rng::with_seed(seed));
        let runs = behaviour(&subject);
        let is_clean = |(ending, output): &(Ending, String)| *ending == Ending::Finished && !output.contains("failed");
        let is_sound = runs.as_ref().is_some_and(|runs| runs.iter().all(is_clean));
        (!is_sound).then(|| format!("{runs:?} on {:?}\n{}", subject.inputs, subject.source))
    }

    /// Otherwise most programs would plainly fail, and few would tempt the verifier.
    #[test]
    fn without_a_fault_no_check_fails() {
        let thread = std::thread::Builder::new().stack_size(scvc_syntax::expand::STACK_BYTES);
        let troubles = thread.spawn(|| (0..200).filter_map(trouble).collect::<Vec<_>>()).unwrap().join().unwrap();
        assert!(troubles.is_empty(), "{}", troubles.join("\n"));
    }
}

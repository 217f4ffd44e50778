//! Source text without the contracts that are proved.
//!
//! Both of its forms rest on the [`remnant`] of each monitor, and make their changes by [`edits`]. The [`listing`] of
//! `build --emit=residual` is for people. The files of `scvc residual` are for Racket: it finds the [`files`], has the
//! [`trial`] of each give [`evidence`] that survives the [`differences`] between scvc and Racket, and [`rewrite`]s the
//! forms that the evidence allows.

mod copies;
mod differences;
mod edits;
mod evidence;
mod files;
mod forms;
mod inert;
pub mod listing;
mod remnant;
mod rewrite;
mod trial;

use std::collections::BTreeSet;

use scvc_project::verify::Failure;
use scvc_project::{cores, isolate};

use self::evidence::Evidence;
pub use self::files::{Files, Key, key_of};
pub use self::rewrite::{Tally, is_signed};
use self::trial::Trial;

pub struct Residual {
    /// What to write for each file.
    pub contents: Vec<(Key, Vec<u8>)>,
    pub tally: Tally,
    /// Why contracts stay that may be proved.
    pub warnings: Vec<String>,
}

/// Each file is judged by the verification that covers all uses of its code. If `closed`, that is the runs of the files
/// that reach it. Otherwise, or if one of those cannot be trusted, it is the file's own against any client.
pub fn rewrite(files: &Files, closed: bool) -> Result<Residual, Failure> {
    let modules: BTreeSet<&Key> = files.modules().collect();
    let (mut open, mut evidence, mut warnings) = (BTreeSet::new(), Evidence::default(), BTreeSet::new());
    if closed {
        try_each(files, &modules, true, |root, trial| {
            // Such code may load any module in any way.
            open.extend(modules.iter().filter(|_| trial.has_unseen_code));
            let roots = trial.opened.iter().chain(trial.doubt.is_some().then_some(root));
            open.extend(roots.flat_map(|root| files.reached_from(root)));
            warnings.extend(trial.warnings(&files[root].path));
            evidence.add(trial.evidence, |_| true);
        })?;
        evidence.forget_proofs(&open);
    } else {
        open.clone_from(&modules);
    }
    let mut doubted = BTreeSet::new();
    try_each(files, &(&open & &modules), false, |root, trial| {
        // A client of a file can do no more than its own verification covers, unless the client is a submodule of a
        // file that it requires.
        let circle = files.circle_of(root);
        doubted.extend(circle.iter().copied().filter(|_| trial.doubt.is_some()));
        if trial.has_unseen_code
            && let Some(name) = differences::reflection_in(&files[root])
        {
            doubted.extend(&modules);
            warnings.insert(format!("no proof is used, since {} reaches into modules with `{name}`", files[root].path));
        }
        warnings.extend(trial.warnings(&files[root].path));
        evidence.add(trial.evidence, |key| circle.contains(key));
    })?;
    evidence.forget_proofs(&doubted);
    let (contents, tally) = rewrite::all(files, &evidence, closed, &open);
    Ok(Residual { contents, tally, warnings: warnings.into_iter().collect() })
}

fn try_each<'f>(
    files: &Files,
    roots: &BTreeSet<&'f Key>,
    closed: bool,
    mut receive: impl FnMut(&'f Key, Trial),
) -> Result<(), Failure> {
    let work = |&root: &&'f Key| {
        let fault = |panic| Failure::Fault(format!("while verifying {}: {panic}", files[root].path));
        Ok((root, isolate::on_large_stack(|| Trial::of(files, root, closed)).map_err(fault)??))
    };
    let mut first_failure = None;
    cores::each(&Vec::from_iter(roots.iter().copied()), work, |outcome| match outcome {
        Ok((root, trial)) => receive(root, trial),
        Err(failure) => _ = first_failure.get_or_insert(failure),
    });
    first_failure.map_or(Ok(()), Err)
}

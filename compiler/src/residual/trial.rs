//! Verifying all that can be run of one file.

use std::collections::BTreeSet;

use scvc_core::source::FileId;
use scvc_core::{Module, Program};
use scvc_project::verify::Failure;
use scvc_verifier::Config;

use super::copies::expect_single_copies;
use super::differences;
use super::evidence::Evidence;
use super::files::{File, Files, Key, key_of};
use super::remnant::remnants;
use crate::contracts::analysis::{Analysis, Policy};

#[derive(Default)]
pub struct Trial {
    pub evidence: Evidence,
    /// Why the evidence may not cover what Racket does with the file.
    pub doubt: Option<String>,
    pub has_unseen_code: bool,
    /// The files with users that a closed verification does not see, such as macros.
    pub opened: BTreeSet<Key>,
    of_verifier: Vec<String>,
}

impl Trial {
    pub fn of(files: &Files, root: &Key, closed: bool) -> Result<Trial, Failure> {
        let (programs, failure) = files.programs(root);
        programs.iter().try_for_each(expect_single_copies)?;
        let has_unseen_code = failure.is_some() || programs.iter().any(|program| !program.unseen.files.is_empty());
        let doubt = match failure {
            Some(failure) if programs.is_empty() && files[root].is_named => return Err(refusal(failure, &files[root])),
            Some(Failure::Rejected(faulty)) => {
                Some(format!("has code that scvc cannot expand ({})", faulty.first.diagnostic.message))
            }
            Some(_) => Some("has code that Racket cannot expand".into()),
            None if closed && has_unseen_code => return Ok(Trial { has_unseen_code, ..Trial::default() }),
            None => {
                unseen_submodule(&programs, closed).map(|name| format!("has a submodule `{name}` that is not verified"))
            }
        };
        let of_text = || files.reached_from(root).into_iter().find_map(|key| differences::in_text(&files[key]));
        let mut trial = Trial { doubt: doubt.or_else(of_text), has_unseen_code, ..Trial::default() };
        programs.iter().for_each(|program| trial.examine(program, closed, !closed));
        Ok(trial)
    }

    /// A client may have threads of its own, so open verification is always `preemptive`.
    fn examine(&mut self, program: &Program, closed: bool, preemptive: bool) {
        let options =
            Config { closed, preemptive, keeps_escaping_wrappers: true, counterexamples: false, ..Config::default() };
        let (verdicts, analysis) = (scvc_verifier::verify_with(program, &options), Analysis::new(program));
        let mut remnants = remnants(&analysis, |monitor| Policy::of(verdicts.residue.remainder(monitor)));
        if !preemptive && differences::may_reorder_effects(&analysis, &remnants) {
            return self.examine(program, closed, true);
        }
        self.doubt = self.doubt.take().or_else(|| differences::in_program(&analysis, &remnants).map(String::from));
        // What a closed verification does not run is left to that of another file, if any runs it.
        remnants.retain(|remnant| !closed || program.modules[remnant.module].runs);
        for remnant in remnants.iter_mut().filter(|remnant| differences::may_misjudge_arity(&analysis, remnant)) {
            remnant.has_work = true;
            remnant.pieces.iter_mut().for_each(|piece| piece.has_work = true);
        }
        self.evidence.add(Evidence::of(&analysis, &verdicts.residue, &remnants, closed), |_| true);
        let paths = program.provenance.serving_macros.iter().map(|&file| &program.sources.file(file).path);
        self.opened.extend(paths.map(key_of));
        self.of_verifier.extend(verdicts.warnings);
    }

    pub fn warnings(&self, path: &str) -> Vec<String> {
        let doubt = self.doubt.iter().map(|doubt| format!("no proof about {path} is used, since it {doubt}"));
        doubt.chain(self.of_verifier.iter().map(|warning| format!("{path}: {warning}"))).collect()
    }
}

fn refusal(mut failure: Failure, file: &File) -> Failure {
    if let (Failure::Rejected(faulty), true) = (&mut failure, file.has_gained_language) {
        let hint = "the residual is for Racket, so this file is read as `#lang racket`, without the paper's spelling";
        faulty.first.diagnostic.hint = Some(hint.into());
    }
    failure
}

/// A submodule of the named file that none of its programs covers. In a whole program, one with exports that nothing
/// requires is dead code, but one without is there to be run.
fn unseen_submodule(programs: &[Program], closed: bool) -> Option<String> {
    let modules = || programs.iter().flat_map(|program| &program.modules);
    let is_covered = |module: &&Module| !closed || module.runs || !module.reachable.is_empty();
    let covered: Vec<_> = modules().filter(is_covered).flat_map(|module| &module.path).collect();
    let unexpanded = programs.iter().flat_map(|program| &program.provenance.unexpanded);
    let mut declared = modules().flat_map(|module| &module.path).chain(unexpanded);
    declared.find(|path| path.file == FileId::MAIN && !covered.contains(path)).map(|path| path.submodules.join(" "))
}

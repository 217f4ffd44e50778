//! The changes that the evidence allows. None moves a line, or changes the name of a contract in a message.

use std::collections::{BTreeMap, BTreeSet};

use scvc_syntax::read::Syntax;

use super::edits::Edits;
use super::evidence::{Evidence, Fate, Findings};
use super::files::{Files, Key};
use super::forms::{self, Clause, Exports, Extent, extent};

/// How the comment in each file starts.
const SIGNATURE: &str = "Written by `scvc residual";

fn remark(closed: bool) -> &'static str {
    match closed {
        true => " --closed`: these files are one whole program, and the contracts that are proved are gone.",
        false => "`: imports that are proved go around their contracts, which outsiders still get.",
    }
}

/// Whether a text has the comment of a residual, at the end of its `#lang` line.
pub fn is_signed(text: &str) -> bool {
    let line = forms::read(text).and_then(|(header_end, _)| text[header_end..].split(['\n', '\r']).next());
    line.is_some_and(|line| [true, false].iter().any(|&it| line.ends_with(&format!("; {SIGNATURE}{}", remark(it)))))
}

#[derive(Default)]
pub struct Tally {
    pub removed: usize,
    pub kept: usize,
    /// For each import, the contracts that it goes around.
    pub bypassed: usize,
}

/// A file that the reader takes.
struct Source<'e> {
    text: String,
    header_end: usize,
    /// The forms that may be changed.
    forms: Vec<Syntax>,
    findings: &'e Findings,
    /// Whether all the users of its exports are known.
    is_whole: bool,
}

/// What a file lets others import around its contracts.
struct BackDoor {
    submodule: String,
    /// The contracts of the clauses that stay, and could be gone around.
    offered: BTreeSet<Extent>,
    used: BTreeSet<Extent>,
}

pub fn all(files: &Files, evidence: &Evidence, closed: bool, open: &BTreeSet<&Key>) -> (Vec<(Key, Vec<u8>)>, Tally) {
    let (nothing, mut tally) = (Findings::default(), Tally::default());
    let read = |(key, file): (_, &super::files::File)| {
        Some((key, Source::new(file.text()?, evidence.about(key).unwrap_or(&nothing), !open.contains(key))?))
    };
    let sources: BTreeMap<&Key, Source> = files.all().filter_map(read).collect();
    let mut doors: BTreeMap<&Key, BackDoor> = sources.iter().map(|(&key, source)| (key, source.back_door())).collect();
    let mut edits: BTreeMap<&Key, Edits> = BTreeMap::new();
    for (&key, source) in &sources {
        source.reroute_imports(edits.entry(key).or_insert(Edits::new(&source.text)), evidence, &mut doors, &mut tally);
    }
    let mut contents = Vec::new();
    for (key, file) in files.all() {
        let rewritten = edits.remove(key).map(|mut edits| {
            sources[key].drop_contracts(&mut edits, &doors[key], &mut tally);
            edits.note(sources[key].header_end, remark(closed).into());
            with_line_ends_of(&file.bytes, &edits.finish(SIGNATURE)).into_bytes()
        });
        contents.push((key.clone(), rewritten.unwrap_or_else(|| file.bytes.clone())));
    }
    (contents, tally)
}

/// Ends each line as it ends in the original. Inside a string, Racket keeps a carriage return.
fn with_line_ends_of(original: &[u8], text: &str) -> String {
    let last = if original.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = original.split_inclusive(|&byte| byte == last);
    let mut ends = lines.map(|line| ["\r\n", "\r"].into_iter().find(|end| line.ends_with(end.as_bytes())));
    text.split_terminator('\n').flat_map(|line| [line, ends.next().flatten().unwrap_or("\n")]).collect()
}

impl<'e> Source<'e> {
    fn new(text: String, findings: &'e Findings, is_whole: bool) -> Option<Self> {
        let (header_end, all) = forms::read(&text)?;
        let forms = forms::within(&all).filter(|form| findings.written.contains(&extent(form.span))).cloned().collect();
        Some(Source { text, header_end, forms, findings, is_whole })
    }

    fn fate(&self, contract: &Syntax) -> Option<&'e Fate> {
        self.findings.contracts.get(&extent(contract.span))
    }

    fn can_vanish(&self, contract: &Syntax) -> bool {
        self.fate(contract).is_some_and(|fate| !fate.has_work && !fate.must_stand)
    }

    fn is_bare(&self, exports: &Exports, clause: &Clause) -> bool {
        exports.is_direct && self.findings.bare.contains_key(&extent(clause.contract.span))
    }

    fn is_dropped(&self, exports: &Exports, clause: &Clause) -> bool {
        let is_listed_elsewhere = exports.options.contains(&"unprotected-submodule");
        self.is_whole && self.is_bare(exports, clause) && !is_listed_elsewhere && self.can_vanish(clause.contract)
    }

    fn back_door(&self) -> BackDoor {
        let mut offered = BTreeSet::new();
        for exports in self.forms.iter().flat_map(forms::exports) {
            let staying =
                exports.clauses.iter().filter(|it| self.is_bare(&exports, it) && !self.is_dropped(&exports, it));
            offered.extend(staying.map(|clause| extent(clause.contract.span)));
        }
        let mut submodule = String::from("without-contracts");
        while self.text.contains(&submodule) {
            submodule.push('*');
        }
        BackDoor { submodule, offered, used: BTreeSet::new() }
    }

    fn reroute_imports(
        &self,
        edits: &mut Edits,
        evidence: &Evidence,
        doors: &mut BTreeMap<&Key, BackDoor>,
        tally: &mut Tally,
    ) {
        let paths = self.forms.iter().filter(|form| form.head() == Some("require")).flat_map(forms::module_paths);
        let paths: BTreeMap<_, _> =
            paths.filter_map(|path| Some((extent(path.span), forms::relative_steps(path)?))).collect();
        // Two imports of one name must give one binding, so all of a module's imports of another change, or none.
        let fixed = self.findings.imports.iter().filter(|(place, _)| !paths.contains_key(place));
        let fixed: BTreeSet<_> = fixed.map(|(_, route)| (&route.by, &route.exporter)).collect();
        for (place, route) in self.findings.imports.iter().filter(|(_, it)| !fixed.contains(&(&it.by, &it.exporter))) {
            let key = &route.exporter.0;
            let (Some(door), Some(exporter)) = (doors.get_mut(key), evidence.about(key)) else { continue };
            let proved = route.passages.iter().filter(|(_, passage)| passage.is_used && !passage.is_guarded);
            let proved: Vec<Extent> =
                proved.map(|(&contract, _)| contract).filter(|it| door.offered.contains(it)).collect();
            if proved.is_empty() {
                continue;
            }
            let names = proved.iter().flat_map(|contract| &exporter.bare[contract]).map(|it| forms::spelled_name(it));
            let (names, steps) = (names.collect::<Vec<_>>().join(" "), &paths[place]);
            edits.insert(place.0, "(combine-in (except-in ");
            edits.insert(place.1, &format!(" {names}) (only-in (submod {steps} {}) {names}))", door.submodule));
            tally.bypassed += proved.len();
            door.used.extend(proved);
        }
    }

    fn drop_contracts(&self, edits: &mut Edits, door: &BackDoor, tally: &mut Tally) {
        for form in &self.forms {
            for exports in forms::exports(form) {
                self.drop_exports(form, &exports, edits, tally);
                let used = exports.clauses.iter().filter(|clause| door.used.contains(&extent(clause.contract.span)));
                if let Some(provide) = plain_provide(used) {
                    edits.insert(form.span.end, &format!(" (module+ {} {provide})", door.submodule));
                }
            }
            for contract in forms::inner_contracts(form) {
                if is_plain_definition(form) && self.can_vanish(contract) {
                    edits.overwrite(&form.pairs().0[0], "define");
                    edits.overwrite(contract, "");
                    tally.removed += 1;
                } else {
                    self.disarm(contract, edits, tally);
                }
            }
        }
    }

    fn drop_exports(&self, form: &Syntax, exports: &Exports, edits: &mut Edits, tally: &mut Tally) {
        let (dropped, staying): (Vec<_>, Vec<_>) = exports.clauses.iter().partition(|it| self.is_dropped(exports, it));
        tally.removed += dropped.len();
        if staying.is_empty() && exports.options.is_empty() && !dropped.is_empty() {
            edits.overwrite(exports.head, if form.head() == Some("provide") { "combine-out" } else { "provide" });
            dropped.iter().for_each(|clause| edits.overwrite(clause.whole, &clause.bare));
        } else if let Some(provide) = plain_provide(dropped.iter().copied()) {
            dropped.iter().for_each(|clause| edits.overwrite(clause.whole, ""));
            edits.insert(form.span.end, &format!(" {provide}"));
        }
        match self.is_whole {
            true => staying.iter().for_each(|clause| self.disarm(clause.contract, edits, tally)),
            false => tally.kept += staying.len(),
        }
    }

    /// Makes a contract check nothing, or else its costly operands that are proved. Each is still computed, and keeps
    /// its name.
    fn disarm(&self, contract: &Syntax, edits: &mut Edits, tally: &mut Tally) {
        let fate = self.fate(contract);
        let is_idle = fate.is_some_and(|fate| !fate.has_work) && contract.head() != Some("struct");
        *(if is_idle { &mut tally.removed } else { &mut tally.kept }) += 1;
        let operands = fate.into_iter().flat_map(|fate| &fate.operands).filter(|(_, has_work)| !**has_work);
        let mut done = 0;
        for (start, end) in is_idle.then_some(extent(contract.span)).into_iter().chain(operands.map(|(&it, _)| it)) {
            if start >= done {
                edits.insert(start, "(flat-named-contract (contract-name ");
                edits.insert(end, ") any/c)");
                done = end;
            }
        }
    }
}

/// Whether the form is a `define/contract` that `define` can stand for.
fn is_plain_definition(form: &Syntax) -> bool {
    let has_options = forms::operands(form).get(2).is_some_and(|first| first.keyword().is_some());
    form.head() == Some("define/contract") && !has_options && !form.mentions("current-contract-region")
}

fn plain_provide<'c>(clauses: impl Iterator<Item = &'c Clause<'c>>) -> Option<String> {
    let specs: Vec<&str> = clauses.map(|clause| clause.bare.as_str()).collect();
    (!specs.is_empty()).then(|| format!("(provide {})", specs.join(" ")))
}

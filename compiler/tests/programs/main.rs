//! Runs every program under `tests/` that says what it expects, and the examples in the manual.
//! `tests/README.md` describes both. `cargo test --test programs NAME` runs those whose path contains
//! `NAME`.

mod case;
#[path = "../common/mod.rs"]
mod common;
mod judge;
mod page;
mod reference;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};

use self::case::Case;

fn main() -> std::process::ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in the workspace");
    let name = |path: &Path| path.strip_prefix(root).expect("it is in the repository").display().to_string();
    let cases =
        ["tests", "bench-games/programs", "bench-games/beside-c", "bench-games/classes", "bench-games/invariants"]
            .map(|folder| files_under(&root.join(folder), &["sch", "rkt"]));
    let cases = cases.into_iter().flatten().filter_map(Case::read);
    let pages = files_under(&root.join("docs"), &["md"]).into_iter().chain([root.join("README.md")]);
    let cases = cases.map(|case| Trial::test(name(&case.path), move || judge::judge(&case)));
    let pages = pages.filter(|page| page::has_examples(page));
    let pages = pages.map(|page| Trial::test(name(&page), move || page::judge(&page)));
    libtest_mimic::run(&Arguments::from_args(), cases.chain(pages).collect()).exit_code()
}

fn files_under(path: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else {
        let is_wanted = extensions.iter().any(|wanted| path.extension() == Some(wanted.as_ref()));
        return if is_wanted { vec![path.to_owned()] } else { Vec::new() };
    };
    let mut entries: Vec<_> = entries.map(|entry| entry.expect("the folder can be listed").path()).collect();
    entries.sort();
    entries.iter().flat_map(|entry| files_under(entry, extensions)).collect()
}

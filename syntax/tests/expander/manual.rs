//! Writes the manual's list of names from the tables.

use std::collections::BTreeMap;
use std::path::Path;

use scvc_syntax::expand::catalogue::{self, Entry, Sort};

use crate::assert_holds;

const START: &str = "<!-- The rest is generated: BLESS=1 cargo test -p scvc-syntax manual -->\n";

#[test]
fn the_manual_lists_every_name() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/language.md");
    let stored = std::fs::read_to_string(&path).unwrap();
    let mut page = format!("{}{START}", stored.split_once(START).unwrap().0);
    let mut libraries: BTreeMap<&str, Vec<Entry>> = BTreeMap::new();
    for entry in catalogue::entries() {
        entry.library.into_iter().for_each(|library| libraries.entry(library).or_default().push(entry));
    }
    let mut libraries: Vec<_> = libraries.into_iter().collect();
    libraries.sort_by_key(|(library, _)| (!library.starts_with("racket"), *library == "paper"));
    for (library, mut entries) in libraries {
        entries.sort_by_key(Entry::public_name);
        page += &if library == "paper" { "\n### The paper's names\n".into() } else { format!("\n### `{library}`\n") };
        for (heading, sort) in [
            ("Forms", Sort::Form),
            ("Primitives", Sort::Primitive),
            ("Prelude", Sort::Prelude),
            ("In macros", Sort::ForMacros),
        ] {
            page += &paragraph(heading, entries.iter().filter(|entry| entry.sort == sort).map(Entry::public_name));
        }
    }
    assert_holds(&path, &page);
}

fn paragraph<'n>(heading: &str, names: impl Iterator<Item = &'n str>) -> String {
    let mut lines = vec![format!("**{heading}:**")];
    for name in names.map(|name| format!("`{name}`")) {
        match lines.last_mut().filter(|line| line.len() + name.len() < 120) {
            Some(line) => *line += &format!(" {name}"),
            None => lines.push(name),
        }
    }
    if lines[0].ends_with('`') { format!("\n{}\n", lines.join("\n")) } else { String::new() }
}

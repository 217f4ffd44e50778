//! The part of the build script that turns this folder into the tables of `src/expand/libraries.rs`.
//!
//! The tables point into one text by offsets. They hold few addresses, so they cost nothing to load.

use std::fmt::Write;
use std::fs;
use std::path::Path;

/// A heading, and the bindings under it: each a name and a signature.
struct Section<'t> {
    release: Option<&'t str>,
    libraries: Vec<&'t str>,
    exports: Vec<(&'t str, &'t str)>,
}

/// `defined` holds the names of the prelude's definitions, in order.
pub fn index_exports(folder: &Path, defined: &[String]) -> String {
    let [racket, newer, paper] =
        ["exports.txt", "newer.txt", "paper.txt"].map(|file| fs::read_to_string(folder.join(file)).unwrap());
    let mut all = sections(&racket, |line| vec![line.split_once(' ').unwrap_or((line, ""))]);
    for text in [&newer, &paper] {
        all.extend(sections(text, |line| line.split_whitespace().map(|name| (name, "")).collect()));
    }
    let (missing, all): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|it| it.release.is_some() && it.exports.is_empty());
    let missing: Vec<_> = missing.iter().map(|section| (section.libraries[0], section.release.unwrap())).collect();
    let mut libraries = vec!["paper"];
    for library in all.iter().flat_map(|section| &section.libraries) {
        if !libraries.contains(library) {
            libraries.push(library);
        }
    }
    format!(
        "const LIBRARY_COUNT: usize = {};\n\
         static LIBRARIES: [&str; LIBRARY_COUNT] = {libraries:?};\n\
         static MISSING_LIBRARIES: &[(&str, &str)] = &{missing:?};\n{}{}",
        libraries.len(),
        section_table(&all, &libraries),
        export_table(&all, defined),
    )
}

fn sections<'t>(text: &'t str, exports_on: fn(&'t str) -> Vec<(&'t str, &'t str)>) -> Vec<Section<'t>> {
    let mut sections: Vec<Section> = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with(';')) {
        if line.starts_with('[') {
            let mut words = crate::words(line).peekable();
            let release = words.next_if(|word| word.contains('.'));
            sections.push(Section { release, libraries: words.collect(), exports: Vec::new() });
        } else {
            sections.last_mut().expect("a heading comes first").exports.extend(exports_on(line));
        }
    }
    sections
}

fn section_table(sections: &[Section], libraries: &[&str]) -> String {
    let number = |library: &&str| libraries.iter().position(|other| other == library).unwrap();
    let mut code = String::from("static SECTIONS: &[Section] = &[\n");
    for Section { release, libraries, .. } in sections {
        let numbers: Vec<usize> = libraries.iter().map(number).collect();
        let home = numbers[0];
        writeln!(code, "Section {{ libraries: Libraries::of(&{numbers:?}), home: {home}, release: {release:?} }},")
            .unwrap();
    }
    code + "];\n"
}

/// Sorted by name. The bindings of one name stay in the order of their sections.
fn export_table(sections: &[Section], defined: &[String]) -> String {
    let mut exports = Vec::new();
    for (number, section) in sections.iter().enumerate() {
        exports.extend(section.exports.iter().map(|&(name, signature)| (name, number, signature)));
    }
    exports.sort();
    let (mut text, mut code) = (String::new(), String::from("static EXPORTS: &[Export] = &[\n"));
    let mut previous = None;
    for (name, section, signature) in exports {
        let qualified = format!("%{}:{name}", sections[section].libraries[0]);
        let is_qualified = previous.replace(name) == Some(name) || defined.binary_search(&qualified).is_ok();
        let (start, middle, end) = (text.len(), text.len() + name.len(), text.len() + name.len() + signature.len());
        text.extend([name, signature]);
        writeln!(
            code,
            "Export {{ bounds: [{start}, {middle}, {end}], section: {section}, is_qualified: {is_qualified} }},"
        )
        .unwrap();
    }
    format!("{code}];\nstatic TEXT: &str = {text:?};\n")
}

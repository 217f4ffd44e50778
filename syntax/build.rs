//! Indexes the prelude and the libraries' exports, so that the expander reads only what a program reaches.

mod libraries {
    pub mod index;
}

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=prelude");
    println!("cargo::rerun-if-changed=libraries");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR").unwrap());
    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    let (code, defined) = index_definitions(&root.join("prelude"));
    fs::write(out.join("definitions.rs"), code).unwrap();
    fs::write(out.join("libraries.rs"), libraries::index::index_exports(&root.join("libraries"), &defined)).unwrap();
}

/// The index as Rust code, and the names in it.
fn index_definitions(folder: &Path) -> (String, Vec<String>) {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(".sch")).collect();
    names.sort();
    let mut code = String::from("pub static FILES: &[(&str, &str)] = &[\n");
    let mut definitions = Vec::new();
    for (file, name) in names.iter().enumerate() {
        writeln!(code, r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/prelude/", {name:?}))),"#)
            .unwrap();
        let mut offset = 0;
        for line in fs::read_to_string(folder.join(name)).unwrap().split_inclusive('\n') {
            if line.starts_with('(') {
                let defined = defined_by(line).unwrap_or_else(|| panic!("{name}: not a definition: {line}"));
                definitions.extend(defined.into_iter().map(|(name, kind)| (name, kind, file, offset)));
            }
            offset += line.len();
        }
    }
    definitions.sort();
    code += "];\npub static DEFINITIONS: &[Definition] = &[\n";
    for (name, kind, file, offset) in &definitions {
        writeln!(code, "Definition {{ name: {name:?}, kind: Kind::{kind}, file: {file}, offset: {offset} }},").unwrap();
    }
    (code + "];\n", definitions.into_iter().map(|(name, ..)| name).collect())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| character.is_whitespace() || "()[]".contains(character))
        .filter(|word| !word.is_empty())
}

/// The names that the form starting on this line defines, each with its kind.
fn defined_by(line: &str) -> Option<Vec<(String, String)>> {
    let mut start = words(line);
    let (head, name) = (start.next()?, start.next()?);
    let kind = match head {
        "define" => "Shared".into(),
        "define-inline" => "Template".into(),
        "define-syntax" | "define-syntax-rule" => "Macro".into(),
        "define-alias" => format!("Alias({:?})", start.next()?),
        "define-syntax-parameter" => format!("Parameter({:?})", start.next()?),
        "struct" => {
            let fields = line[1..].split_once('(')?.1.split_once(')')?.0;
            let mut names = vec![name.to_string(), format!("{name}?"), format!("struct:{name}")];
            for field in words(fields).filter(|word| !word.starts_with("#:")) {
                names.extend([format!("{name}-{field}"), format!("set-{name}-{field}!")]);
            }
            return Some(names.into_iter().map(|name| (name, "Struct".into())).collect());
        }
        _ => return None,
    };
    Some(vec![(name.into(), kind)])
}

//! Each file in `messages/` holds faulty programs, a paragraph each, and after each its message.

use std::path::Path;

use crate::{assert_holds, refusal};

const MARK: &str = ";;! ";

#[test]
fn faulty_programs_get_their_messages() {
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/expander/messages")).unwrap() {
        let path = entry.unwrap().path();
        let cases: Vec<String> = std::fs::read_to_string(&path).unwrap().split("\n\n").map(with_message).collect();
        assert_holds(&path, &cases.join("\n"));
    }
}

fn with_message(case: &str) -> String {
    let source: String = case.lines().filter(|line| !line.starts_with(MARK)).map(|line| format!("{line}\n")).collect();
    refusal(&source).lines().fold(source, |case, line| case + MARK + line + "\n")
}

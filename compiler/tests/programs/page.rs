//! The examples on a page of the manual.
//!
//! A block that opens with ` ```racket file=NAME ` is saved under that name. In a ` ```console `
//! block, each line that starts with `$ ` is run, and must print the lines after it. Times may
//! differ. `BLESS=1` writes what was printed into the page instead.

use std::path::Path;
use std::process::Command;

use libtest_mimic::Failed;

use crate::common::{run, scvc};

const FENCE: &str = "```";

pub fn has_examples(page: &Path) -> bool {
    std::fs::read_to_string(page).is_ok_and(|text| text.contains("```console"))
}

pub fn judge(page: &Path) -> Result<(), Failed> {
    let written = std::fs::read_to_string(page)?;
    let actual = performed(&written, tempfile::tempdir()?.path())?;
    let mut lines = written.lines().chain([""]).zip(actual.lines().chain([""])).enumerate();
    match lines.find(|(_, (written, actual))| without_times(written) != without_times(actual)) {
        None => Ok(()),
        Some(_) if std::env::var_os("BLESS").is_some() => Ok(std::fs::write(page, &actual)?),
        Some((number, (written, actual))) => {
            Err(format!("line {} shows\n{written}\nbut scvc gives\n{actual}\n(BLESS=1 accepts it)", number + 1).into())
        }
    }
}

/// The page with what its commands really print.
fn performed(page: &str, folder: &Path) -> Result<String, Failed> {
    let mut result = String::new();
    let mut lines = page.split_inclusive('\n');
    while let Some(line) = lines.next() {
        result += line;
        let Some(heading) = line.strip_prefix(FENCE) else { continue };
        let mut block: String = lines.by_ref().take_while(|line| !line.starts_with(FENCE)).collect();
        if let Some((_, name)) = heading.split_once(" file=") {
            let path = folder.join(name.trim());
            path.parent().map(std::fs::create_dir_all).transpose()?;
            std::fs::write(path, &block)?;
        } else if heading.trim() == "console" {
            let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
            block = commands.map(|command| format!("$ {command}\n{}", printed_by(command, folder))).collect();
        }
        result += &format!("{block}{FENCE}\n");
    }
    Ok(result)
}

fn printed_by(command: &str, folder: &Path) -> String {
    let script = format!("scvc() {{ \"$0\" \"$@\"; }}\nexec 2>&1\n{command}");
    let ran = run(Command::new("sh").args(["-c", &script]).arg(scvc().get_program()).current_dir(folder), "");
    ran.output.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// Drops the figure from each `12.3 ms`, `1.25 s` and `"millis":12.3`.
fn without_times(line: &str) -> String {
    let is_figure = |letter: char| letter.is_ascii_digit() || letter == '.';
    let (mut result, mut rest) = (String::new(), line);
    while let Some(start) = rest.find(|letter: char| letter.is_ascii_digit()) {
        result += &rest[..start];
        let after = rest[start..].trim_start_matches(is_figure);
        let figure = &rest[start..rest.len() - after.len()];
        let after_unit = after.strip_prefix(" ms").or(after.strip_prefix(" s")).filter(|_| figure.contains('.'));
        if after_unit.is_none() && !result.ends_with("\"millis\":") {
            result += figure;
        }
        rest = after_unit.unwrap_or(after);
    }
    result + rest
}

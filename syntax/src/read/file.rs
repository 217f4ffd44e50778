//! A file as a whole: its encoding, its line ends and the lines that name its language.

use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};
use scvc_scalars::read::Text;

use super::{Syntax, read_form};

/// The size of the largest source file.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The text of a file without a byte-order mark and with plain line ends, or why it is not text.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(format!("it is larger than {} MB, which is scvc's limit", MAX_FILE_BYTES >> 20));
    }
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] = bytes[..]
    {
        return Err("it is saved as UTF-16; save it as UTF-8".into());
    }
    let text = String::from_utf8(bytes).map_err(|error| {
        let (before, after) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        format!("it is not UTF-8 (byte 0x{:02X} on line {line}); save it as UTF-8", after[0])
    })?;
    if text.contains('\0') {
        return Err("it holds a zero byte, so it is not a text file".into());
    }
    // Old DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    Ok(if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") })
}

/// A `#lang` line.
pub struct Header {
    pub language: String,
    pub span: Span,
}

/// Reads what comes before a file's forms.
pub fn read_header(input: &mut Text, file: FileId) -> Result<Option<Header>, Box<Diagnostic>> {
    skip_comments(input, file)?;
    if input.text[input.offset..].starts_with("#reader") {
        skip_editor_header(input, file)?;
        skip_comments(input, file)?;
    }
    Ok(language_line(input, file))
}

pub fn read_forms(input: &mut Text, file: FileId) -> Result<Vec<Syntax>, Box<Diagnostic>> {
    std::iter::from_fn(|| read_form(input, file).transpose()).collect()
}

/// Skips white space too.
pub fn skip_comments(input: &mut Text, file: FileId) -> Result<(), Box<Diagnostic>> {
    loop {
        let rest = input.text[input.offset..].trim_start();
        input.offset = input.text.len() - rest.len();
        if [";", "#!/", "#! "].iter().any(|mark| rest.starts_with(mark)) {
            input.offset += rest.find('\n').unwrap_or(rest.len());
        } else if rest.starts_with("#;") {
            input.offset += 2;
            read_form(input, file)?;
        } else if let Some(length) = block_comment_length(rest) {
            input.offset += length;
        } else {
            return Ok(());
        }
    }
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut open) = (text.starts_with("#|").then_some(2)?, 1);
    while open > 0 {
        (at, open) = match text.as_bytes().get(at..at + 2)? {
            b"#|" => (at + 2, open + 1),
            b"|#" => (at + 2, open - 1),
            _ => (at + 1, open),
        };
    }
    Some(at)
}

/// DrRacket records a language chosen from its menu as `#reader(lib "...")((modname ...) ...)`.
fn skip_editor_header(input: &mut Text, file: FileId) -> Result<(), Box<Diagnostic>> {
    let start = input.offset;
    input.offset += "#reader".len();
    let reader = read_form(input, file)?;
    let span = Some(Span { file, start: start as u32, end: input.offset as u32 });
    let path = reader.as_ref().and_then(|reader| reader.list()?.get(1)?.string()).unwrap_or_default();
    let refuse = |message: String, hint: &str| Err(Box::new(Diagnostic { message, span, hint: Some(hint.into()) }));
    if input.text[start..input.offset].contains("wxme") {
        return refuse("scvc does not support DrRacket's binary format".into(), "save the definitions as text");
    }
    if let Some((language, _)) = path.split_once("-reader").filter(|_| !path.starts_with("racket")) {
        let message = format!("scvc does not support the teaching language `{language}`");
        return refuse(message, "start the file with `#lang racket` instead");
    }
    match read_form(input, file)?.as_ref().and_then(|settings| settings.list()?.first()?.head()) {
        Some("modname") => Ok(()),
        _ => refuse("scvc does not support `#reader`".into(), "start the file with `#lang racket` instead"),
    }
}

fn language_line(input: &mut Text, file: FileId) -> Option<Header> {
    let rest = &input.text[input.offset..];
    let after_mark = rest.strip_prefix("#lang").or(rest.strip_prefix("#!"))?.trim_start_matches([' ', '\t']);
    let language = after_mark.split(scvc_scalars::read::is_delimiter).next().unwrap_or_default();
    let start = input.text.len() - after_mark.len();
    input.offset = start + language.len();
    Some(Header { language: language.into(), span: Span { file, start: start as u32, end: input.offset as u32 } })
}

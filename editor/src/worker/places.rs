//! From spans to the protocol's places, which count UTF-16 units and end a line at `\n`, `\r\n` or `\r`.

use line_index::{LineIndex, WideEncoding};
use lsp_types::{Location, Position, Range, Uri};
use scvc_core::source::{SourceFile, Sources, Span};

use super::files::Files;

/// For each file of a program's sources, unless it is the prelude's.
pub struct Places(Vec<Option<Lines>>);

struct Lines {
    uri: Uri,
    index: LineIndex,
    /// The bytes of a byte-order mark that the editor's text has, and the program's source does not.
    dropped: u32,
}

impl Places {
    pub fn new(files: &Files, sources: &Sources) -> Places {
        Places(sources.files().iter().map(|file| Lines::new(files, file)).collect())
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let lines = self.0.get(span.file.0 as usize)?.as_ref()?;
        Some(Location::new(lines.uri.clone(), Range::new(lines.position(span.start)?, lines.position(span.end)?)))
    }
}

impl Lines {
    fn new(files: &Files, file: &SourceFile) -> Option<Lines> {
        let open = files.open_text(&file.path).unwrap_or_default();
        let mark = &open[..open.len() - open.trim_start_matches('\u{feff}').len()];
        // Reading has made each `\r\n` one `\n`, so a `\r` that is left ends a line by itself.
        let index = LineIndex::new(&format!("{mark}{}", file.text.replace('\r', "\n")));
        Some(Lines { uri: files.uri_of(&file.path)?, index, dropped: mark.len() as u32 })
    }

    fn position(&self, offset: u32) -> Option<Position> {
        let place =
            self.index.to_wide(WideEncoding::Utf16, self.index.try_line_col((self.dropped + offset).into())?)?;
        Some(Position::new(place.line, place.col))
    }
}

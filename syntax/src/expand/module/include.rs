//! `include`, which puts the forms of another file into a module.

use scvc_core::source::Span;
use scvc_scalars::read::Text;

use super::Linker;
use crate::expand::Result;
use crate::expand::faults::{fault, unsupported};
use crate::expand::loader::beside;
use crate::read::{BULK_BYTES, Syntax, read_forms};

impl Linker<'_> {
    /// The forms that an `include` with these parts stands for.
    pub(super) fn include(&mut self, parts: &[Syntax], span: Span) -> Result<Vec<Syntax>> {
        let Some(relative) = parts.first().and_then(Syntax::string).filter(|_| parts.len() == 1) else {
            return Err(unsupported(span, "this `include`, only `(include \"file\")`"));
        };
        let sources = &self.expander.program.sources;
        let here = sources.file(span.file);
        let (path, name) = (beside(&here.path, relative), beside(&here.name, relative));
        let identity = self.loader.identity(&path);
        let mut open = std::iter::successors(Some(span.file), |file| self.includers.get(file).copied());
        if open.any(|file| self.loader.identity(&sources.file(file).path) == identity) {
            return Err(fault(span, format!("`{name}` is included in a cycle")));
        }
        let file = self.source(path, name, Some(span))?;
        self.includers.insert(file, span.file);
        let text = &self.expander.program.sources.file(file).text;
        let (steps, forms) = (text.len() / BULK_BYTES, read_forms(&mut Text::new(text), file)?);
        self.expander.budget.allow_for(&forms);
        self.expander.spend(steps, span)?;
        Ok(forms)
    }
}

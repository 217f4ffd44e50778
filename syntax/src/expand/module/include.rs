//! `include`, which stands for the forms of another file, and `%file-bytes`, which stands for its bytes.

use scvc_scalars::Datum;
use scvc_scalars::read::Text;

use crate::expand::faults::{fault, unsupported};
use crate::expand::fill::fill;
use crate::expand::forms::Use;
use crate::expand::loader::beside;
use crate::expand::{Expander, Result};
use crate::object::{BULK_BYTES, Change, Syntax};
use crate::read::read_forms;

impl Expander<'_> {
    pub(in crate::expand) fn file_bytes(&mut self, form: &Use) -> Result<Syntax> {
        let span = self.user_span(form.span);
        let Some(relative) = form.parts.first().and_then(Syntax::string) else {
            return Err(unsupported(span, "a file that is not named by a string"));
        };
        let path = beside(&self.program.sources.file(span.file).path, relative);
        let read = self.modules.loader.read(&path);
        let bytes = read.map_err(|cause| fault(span, format!("cannot read `{path}`: {cause}")))?;
        self.spend(bytes.len() / BULK_BYTES, span)?;
        Ok(Syntax::new_literal(Datum::Bytes(bytes), span))
    }

    pub(in crate::expand) fn include(&mut self, form: &Use) -> Result<Syntax> {
        let span = self.user_span(form.span);
        let Some(relative) = form.parts.first().and_then(Syntax::string).filter(|_| form.parts.len() == 1) else {
            return Err(unsupported(span, "this `include`, only `(include \"file\")`"));
        };
        let (sources, loader) = (&self.program.sources, self.modules.loader);
        let here = sources.file(span.file);
        let (path, name) = (beside(&here.path, relative), beside(&here.name, relative));
        let identity = loader.identity(&path);
        let mut open = std::iter::successors(Some(span.file), |file| self.modules.includers.get(file).copied());
        if open.any(|file| loader.identity(&sources.file(file).path) == identity) {
            return Err(fault(span, format!("`{name}` is included in a cycle")));
        }
        let file = self.source(path, name, Some(span))?;
        self.modules.includers.insert(file, span.file);
        let text = &self.program.sources.file(file).text;
        let (steps, forms) = (text.len() / BULK_BYTES, read_forms(&mut Text::new(text), file)?);
        self.budget.allow_for(&forms);
        self.spend(steps, span)?;
        let scopes: Vec<_> = form.head.scopes().iter().collect();
        let context = scopes.into_iter().rfold(Change::nothing(), |all, scope| all.then(&Change::adding(scope)));
        Ok(fill!(span, "(begin $0)", context.on_all(&forms)))
    }
}

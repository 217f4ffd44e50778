//! Definitions and references, read off the expander's index.

use std::collections::{BTreeMap, BTreeSet};

use lsp_types::{Location, Position, Uri};
use scvc_core::source::{FileId, Span};
use scvc_project::{isolate, paths};
use scvc_syntax::expand::Loader;
use scvc_syntax::expand::index::{Definition, Index};

use super::files::Files;
use super::places::Places;
use crate::job::{self, Name};
use crate::uri;

/// The index of one file, with the protocol's places.
pub struct Names {
    index: Index,
    places: Places,
    /// The start of the job's document.
    start: Location,
}

/// What is the same of a definition in the indexes of all the files that reach it.
type Identity = (Location, String);

impl Names {
    pub fn new(files: &Files, index: Index) -> Names {
        Names { places: Places::new(files, &index.sources), index, start: job::start_of(&files.uri) }
    }

    /// The mentions in the main file, and the words there that only lend a part to a name, as a struct's fields do.
    fn occurrences(&self) -> impl Iterator<Item = (Span, usize)> {
        let Index { sources, definitions, mentions, .. } = &self.index;
        let is_word = |span: Span| {
            let text = sources.file(span.file).text.get(span.start as usize..span.end as usize);
            text.is_some_and(|text| !text.is_empty() && !text.contains(scvc_scalars::read::is_delimiter))
        };
        let parts = definitions.iter().enumerate().map(|(number, definition)| (definition.span, number));
        let parts = parts.filter(move |(span, _)| !mentions.contains_key(span) && is_word(*span));
        mentions
            .iter()
            .map(|(span, number)| (*span, *number))
            .chain(parts)
            .filter(|(span, _)| span.file == FileId::MAIN)
    }

    pub fn in_document(&self) -> Vec<Name> {
        let mut mentions = BTreeMap::<usize, Vec<_>>::new();
        for (span, number) in self.occurrences() {
            mentions.entry(number).or_default().extend(self.places.location(span).map(|location| location.range));
        }
        let defined = mentions.into_iter().filter_map(|(number, mentions)| {
            let Definition { name, span, contracts, .. } = &self.index.definitions[number];
            let contracts = contracts.iter().map(|&span| self.index.sources.text(span).into()).collect();
            Some(Name { text: name.clone(), definition: self.places.location(*span)?, contracts, mentions })
        });
        let required = self.index.requires.iter().filter(|(path, _)| path.file == FileId::MAIN);
        let required = required.filter_map(|&(path, file)| {
            let (text, mentions) =
                (self.index.sources.file(file).name.clone(), vec![self.places.location(path)?.range]);
            Some(Name { text, definition: self.start_of(file)?, contracts: Vec::new(), mentions })
        });
        defined.chain(required).collect()
    }

    fn start_of(&self, file: FileId) -> Option<Location> {
        self.places.location(Span { file, start: 0, end: 0 })
    }

    /// The path in the document by which another file is first reached.
    pub fn way_to(&self, other: &Uri) -> Location {
        let requires = &self.index.requires;
        let first = requires.iter().find(|(_, file)| self.start_of(*file).is_some_and(|start| start.uri == *other));
        let chain = std::iter::successors(first, |(path, _)| requires.iter().find(|(_, file)| *file == path.file));
        let path = chain.take(requires.len()).find(|(path, _)| path.file == FileId::MAIN);
        path.and_then(|(path, _)| self.places.location(*path)).unwrap_or_else(|| self.start.clone())
    }

    /// Where the document mentions the `name` that has a contract in the file of `check`, if it does so just once. The
    /// verifier does not tell which of several uses is to blame.
    pub fn only_use_of(&self, name: &str, check: &Location) -> Option<Location> {
        let is_beside = |span: &Span| self.start_of(span.file).is_some_and(|start| start.uri == check.uri);
        let is_it = |definition: &Definition| definition.name == name && definition.contracts.iter().any(is_beside);
        let mut uses = self.occurrences().filter(|&(_, number)| is_it(&self.index.definitions[number]));
        uses.next().filter(|_| uses.next().is_none()).and_then(|(span, _)| self.places.location(span))
    }

    fn identity(&self, definition: &Definition) -> Option<Identity> {
        Some((self.places.location(definition.span)?, definition.name.clone()))
    }

    /// Each mention of these definitions in any file, with its spelling.
    fn mentions_of(&self, wanted: &[Identity]) -> Vec<(Location, String)> {
        let is_wanted = |definition| self.identity(definition).is_some_and(|identity| wanted.contains(&identity));
        let is_wanted: Vec<bool> = self.index.definitions.iter().map(is_wanted).collect();
        let spans = self.index.mentions.iter().filter(|(_, number)| is_wanted[**number]).map(|(span, _)| *span);
        spans.filter_map(|span| Some((self.places.location(span)?, self.index.sources.text(span).into()))).collect()
    }
}

pub fn references(files: &Files, cursor: Position, with_definition: bool, folders: &[String]) -> Vec<Location> {
    let own = Names::new(files, Index::of(&files.path, files));
    let is_touched = |span| own.places.location(span).is_some_and(|location| job::touches(location.range, cursor));
    let touched = own.occurrences().filter(|&(span, _)| is_touched(span));
    let definitions: Vec<&Definition> = touched.map(|(_, number)| &own.index.definitions[number]).collect();
    let wanted: Vec<Identity> = definitions.iter().filter_map(|definition| own.identity(definition)).collect();
    let mut mentions = own.mentions_of(&wanted);
    mentions.extend(wanted.iter().cloned());
    if definitions.iter().any(|definition| definition.is_exported) {
        let required = own.index.sources.files().iter().map(|file| file.path.clone());
        let others = files.open_paths().chain(required).chain(paths::source_files(folders).into_iter().flatten());
        add_mentions_in(files, others, &wanted, &mut mentions);
    }
    let mut found: Vec<Location> = mentions.into_iter().map(|(location, _)| location).collect();
    found.retain(|location| with_definition || wanted.iter().all(|(definition, _)| definition != location));
    found.sort_by(|left, right| (left.uri.as_str(), left.range.start).cmp(&(right.uri.as_str(), right.range.start)));
    found.dedup();
    found
}

/// Expands only the files that hold a spelling of the name. An export under another name adds a spelling.
fn add_mentions_in(
    files: &Files,
    paths: impl Iterator<Item = String>,
    wanted: &[Identity],
    mentions: &mut Vec<(Location, String)>,
) {
    let mut seen = BTreeSet::from([uri::real(&files.path)]);
    let text_of = |path: &str| String::from_utf8(files.read(path).ok()?).ok();
    let mut waiting: Vec<(String, String)> =
        paths.filter(|path| seen.insert(uri::real(path))).filter_map(|path| Some((text_of(&path)?, path))).collect();
    let (mut tried, mut next) = (BTreeSet::new(), 0);
    while let Some((_, spelling)) = mentions.get(next).cloned() {
        next += 1;
        if !tried.insert(spelling.clone()) {
            continue;
        }
        for (_, path) in waiting.extract_if(.., |(text, _)| text.contains(&spelling)) {
            // A fault on one file of the workspace does not spoil the answer from the others.
            let index = isolate::catch(|| Index::of(&path, files)).unwrap_or_default();
            mentions.extend(Names::new(files, index).mentions_of(wanted));
        }
    }
}

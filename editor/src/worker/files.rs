//! The files as the user sees them: the editor's text of those that are open, and the disk for the others.

use std::cell::RefCell;
use std::collections::BTreeMap;

use lsp_types::Uri;
use scvc_project::disk::Disk;
use scvc_syntax::expand::Loader;

use crate::uri;

pub struct Files {
    /// The document that the job is about.
    pub uri: Uri,
    pub path: String,
    /// By real path.
    open: BTreeMap<String, (Uri, String)>,
    /// Likewise. Each file is read once, so that all the expansions of one job see the same text.
    read: RefCell<BTreeMap<String, Result<Vec<u8>, String>>>,
}

impl Files {
    pub fn new(uri: Uri, mut texts: Vec<(Uri, String)>) -> Files {
        // If a file is open under two names, the job's own document comes last, and so wins.
        texts.sort_by_key(|(other, _)| *other == uri);
        let open = texts.into_iter().map(|(uri, text)| (uri::real_path(&uri), (uri, text))).collect();
        Files { path: uri::path(&uri), uri, open, read: RefCell::default() }
    }

    pub fn open_paths(&self) -> impl Iterator<Item = String> {
        self.open.values().map(|(uri, _)| uri::path(uri))
    }

    pub fn open_text(&self, path: &str) -> Option<&str> {
        self.open.get(&uri::real(path)).map(|(_, text)| text.as_str())
    }

    /// The real paths that have been asked for.
    pub fn asked_for(&self) -> Vec<String> {
        self.read.borrow().keys().cloned().collect()
    }

    /// An open file keeps the editor's own spelling. A file of the prelude was never read, and has none.
    pub fn uri_of(&self, path: &str) -> Option<Uri> {
        let real = uri::real(path);
        match self.open.get(&real) {
            Some((uri, _)) => Some(uri.clone()),
            None => uri::of(path).filter(|_| self.read.borrow().contains_key(&real)),
        }
    }
}

impl Loader for Files {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        let read = || self.open_text(path).map_or_else(|| Disk.read(path), |text| Ok(text.into()));
        self.read.borrow_mut().entry(uri::real(path)).or_insert_with(read).clone()
    }

    fn collections(&self) -> Vec<String> {
        Disk.collections()
    }
}

//! The errors and open checks that the editor shows.
//!
//! Several documents may reach one file. As in the report of `scvc verify`, each fault there appears once, with its
//! worst verdict.

use std::collections::BTreeMap;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri,
};

use super::client::Client;
use super::documents::Documents;
use crate::job::{Kind, Remark};

/// What was last sent for each file that is open or has diagnostics.
#[derive(Default)]
pub struct Published(BTreeMap<String, PublishDiagnosticsParams>);

impl Published {
    /// Sends what has changed.
    pub fn refresh(&mut self, documents: &Documents, client: &mut Client) {
        let mut files = BTreeMap::<String, (Uri, Vec<&Remark>)>::new();
        let known = self.0.values().map(|sent| &sent.uri).chain(documents.all().iter().map(|document| &document.uri));
        files.extend(known.map(|uri| (uri.to_string(), (uri.clone(), Vec::new()))));
        let remarks = documents.all().iter().flat_map(|document| &document.remarks);
        for remark in remarks.filter(|remark| remark.kind >= Kind::Unproved) {
            let uri = &remark.location.uri;
            files.entry(uri.to_string()).or_insert_with(|| (uri.clone(), Vec::new())).1.push(remark);
        }
        for (key, (uri, remarks)) in files {
            let document = documents.get(&uri);
            if document.is_some_and(|document| !document.has_news) {
                continue;
            }
            let diagnostics = each_once(remarks).into_iter().map(diagnostic).collect();
            let news = PublishDiagnosticsParams::new(uri, diagnostics, document.map(|document| document.version));
            if self.0.remove(&key).as_ref() != Some(&news) {
                client.notify::<PublishDiagnostics>(news.clone());
            }
            if document.is_some() || !news.diagnostics.is_empty() {
                self.0.insert(key, news);
            }
        }
    }
}

/// Takes remarks on one file, and gives them in the order of their places.
pub fn each_once(mut remarks: Vec<&Remark>) -> Vec<&Remark> {
    remarks.sort_by_key(|remark| {
        let range = remark.location.range;
        (range.start, range.end, &remark.identity, std::cmp::Reverse(remark.kind))
    });
    remarks.dedup_by_key(|remark| (remark.location.range, &remark.identity));
    remarks
}

fn diagnostic(remark: &Remark) -> Diagnostic {
    let is_error = matches!(remark.kind, Kind::Fails | Kind::Error);
    let related = |location| vec![DiagnosticRelatedInformation { location, message: "it is here".into() }];
    Diagnostic {
        range: remark.location.range,
        severity: Some(if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
        code: remark.kind.verdict().map(|word| NumberOrString::String(word.into())),
        source: Some("scvc".into()),
        message: remark.message.clone(),
        related_information: remark.origin.clone().map(related),
        ..Diagnostic::default()
    }
}

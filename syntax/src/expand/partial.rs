//! Expanding a program in part, with Racket's [account](scvc_core::account) of each file.
//!
//! A failed expansion cannot be undone in part. So each piece that has a fault is marked as skipped, and the whole is
//! expanded again until none has. [`super::module::accounted`] tells what stands in for a skipped piece.

use std::sync::Arc;

use scvc_core::Program;
use scvc_core::account::{AccountedFile, Role};
use scvc_core::diagnostic::Diagnostic;
use scvc_core::source::{FileId, Span};

use super::{Entry, Faulty, Loader, expand_whole, is_refusal};

/// A file, and the index of a piece in its account.
pub(super) type PieceId = (FileId, usize);

/// Each fault, with the piece that was being expanded.
pub(super) type Blamed = Vec<(Option<PieceId>, Diagnostic)>;

/// After so many rounds, the rest of a file with a fault is skipped at once.
const MOST_ROUNDS: usize = 20;

/// The first of the files is the named one.
pub fn load_accounted(
    mut files: Vec<AccountedFile>,
    entry: Entry,
    loader: &dyn Loader,
) -> Result<Program, Box<Faulty>> {
    for round in 0.. {
        let (faulty, blamed) = match expand_accounted(files.clone().into(), entry, "", loader) {
            Ok(program) => return Ok(program),
            Err(failure) => failure,
        };
        let culprits: Vec<(PieceId, &Diagnostic)> = blamed
            .iter()
            .filter_map(|(piece, fault)| Some((piece.or_else(|| piece_at(&files, fault.span?))?, fault)))
            .collect();
        let those = |is_cause: fn(&Diagnostic) -> bool| {
            culprits.iter().filter(move |(_, fault)| is_cause(fault)).map(|(piece, fault)| (*piece, &*fault.message))
        };
        let first = &faulty.first.diagnostic;
        let (all, file) = (pieces(&files), first.span.map(|span| span.file));
        let in_file = all.iter().filter(|(own, _)| Some(*own) == file);
        // Refusals come first, since any other fault may only follow from one, and above all one without a message.
        let has_skipped = (round < MOST_ROUNDS
            && (skip(&mut files, those(is_refusal))
                || skip(&mut files, those(|fault| !fault.message.is_empty()))
                || skip(&mut files, culprits.iter().map(|it| (it.0, &*first.message)))))
            || skip(&mut files, in_file.map(|&piece| (piece, &*first.message)))
            || skip(&mut files, all.iter().map(|&piece| (piece, &*first.message)));
        if !has_skipped {
            return Err(faulty);
        }
    }
    unreachable!("each round skips another piece")
}

/// Expands the pieces that are not skipped, and then `appended` at the end of the named file.
pub(super) fn expand_accounted(
    files: Arc<[AccountedFile]>,
    entry: Entry,
    appended: &str,
    loader: &dyn Loader,
) -> Result<Program, (Box<Faulty>, Blamed)> {
    let mut program = expand_whole(loader, |expander| expander.link_accounted(files.clone(), entry.name(), appended))?;
    program.unseen.files = files;
    Ok(program)
}

fn pieces(files: &[AccountedFile]) -> Vec<PieceId> {
    (0..).zip(files).flat_map(|(id, file)| (0..file.skipped.len()).map(move |piece| (FileId(id), piece))).collect()
}

fn piece_at(files: &[AccountedFile], span: Span) -> Option<PieceId> {
    let pieces = &files.get(span.file.0 as usize)?.account.pieces;
    Some((span.file, pieces.iter().position(|piece| (piece.text.start..piece.text.end).contains(&span.start))?))
}

/// Tells whether any of them was not skipped before.
fn skip<'m>(files: &mut [AccountedFile], pieces: impl Iterator<Item = (PieceId, &'m str)>) -> bool {
    let mut is_any_new = false;
    for ((file, piece), reason) in pieces {
        let file = &mut files[file.0 as usize];
        if file.skipped[piece].is_none() && file.account.pieces[piece].role != Role::Declaration {
            (file.skipped[piece], is_any_new) = (Some(reason.lines().next().unwrap_or_default().into()), true);
        }
    }
    is_any_new
}

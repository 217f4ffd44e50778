//! The verdicts on a program that was expanded in part. What scvc did not see is never counted as proved.

use rustc_hash::{FxHashMap, FxHashSet};
use scvc_core::account::SkippedPiece;
use scvc_core::source::Span;
use scvc_core::{Expr, Program, Side, SiteId};

use crate::report::head;
use crate::{Check, CheckId, CheckKind, Status};

/// Leaves out the libraries' own checks, marks those that rest on unseen code, and adds one for each skipped piece.
pub fn mark_skipped(program: &Program, checks: &mut Vec<Check>) {
    let unseen = &program.unseen;
    if unseen.files.is_empty() {
        return;
    }
    let stand_ins: FxHashSet<Span> = unseen.pieces.iter().map(|piece| program[piece.site].span).collect();
    checks.retain(|check| {
        let is_of_library = unseen.is_library(check.span.file) && program[check.party].unknown;
        !is_of_library && !stand_ins.contains(&check.span)
    });
    let callees = unseen_callees(program);
    for check in checks.iter_mut().filter(|check| matches!(check.status, Status::Unproved(_))) {
        let place = |id: &CheckId| match *id {
            CheckId::Primitive(site, _) => callees.get(&site).copied(),
            CheckId::Contract(it) => (it.blames == Side::Positive).then(|| program[it.monitor].span),
        };
        if let Some(name) =
            [check.span].into_iter().chain(check.open.iter().filter_map(place)).find_map(|it| unseen.uses.get(&it))
        {
            (check.status, check.is_skipped) = (Status::Unproved(format!("scvc has not seen {name}")), true);
            if check.subject == "application" {
                check.subject = head(program.sources.text(check.span)).into();
            }
        }
    }
    checks.extend(unseen.pieces.iter().map(|piece| check_for(program, piece)));
    checks.sort_by_key(|check| check.span);
}

/// For each call of an unseen value, where that value is named.
fn unseen_callees(program: &Program) -> FxHashMap<SiteId, Span> {
    let mut callees = FxHashMap::default();
    for form in program.modules.iter().flat_map(|module| &module.body) {
        form.expr().walk(&mut |expr| {
            if let Expr::Call(call) = expr
                && let Expr::Unknown(callee) = call.callee
            {
                callees.insert(call.site, program[callee].span);
            }
        });
    }
    callees
}

fn check_for(program: &Program, piece: &SkippedPiece) -> Check {
    let site = program[piece.site];
    let text = program.sources.text(site.span);
    Check {
        kind: if piece.is_contract { CheckKind::Contract } else { CheckKind::Primitive },
        party: site.party,
        span: site.span,
        subject: if text.is_empty() { "module" } else { head(text) }.into(),
        expected: "code that scvc can expand".into(),
        status: Status::Unproved(piece.reason.clone()),
        open: Vec::new(),
        is_reached: true,
        is_kept: true,
        is_skipped: true,
        is_termination: false,
    }
}

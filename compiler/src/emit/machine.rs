//! Runs Cranelift on every function.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, UserExternalName};
use cranelift_codegen::isa::{self, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, FinalizedRelocTarget, binemit};
use scvc_core::address_space;

use super::emitter::Translated;
use super::{Plan, function};
use crate::backend::Fault;

pub struct Compiled {
    pub bytes: Vec<u8>,
    pub references: Vec<Reference>,
    pub imports: Vec<&'static str>,
    /// As [`Frames`](scvc_abi::Frames) has them.
    pub safepoints: Vec<u32>,
}

/// A place in machine code that the linker fills in.
pub struct Reference {
    pub offset: u32,
    pub kind: binemit::Reloc,
    pub name: UserExternalName,
    pub addend: i64,
}

pub fn fault(error: impl std::fmt::Debug) -> Fault {
    Fault(format!("a fault in scvc while generating code: {error:?}"))
}

/// Any x86-64 processor with SSE4.2, whichever one scvc itself runs on.
pub fn target() -> Result<OwnedTargetIsa, Fault> {
    let mut shared = settings::builder();
    let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", verifies),
        ("preserve_frame_pointers", "true"),
        ("enable_pinned_reg", "true"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("unwind_info", "false"),
    ] {
        shared.set(name, value).map_err(fault)?;
    }
    let mut target = isa::lookup_by_name("x86_64-unknown-linux-gnu").map_err(fault)?;
    target.enable("nehalem").map_err(fault)?;
    target.finish(settings::Flags::new(shared)).map_err(fault)
}

/// In the order of the plan's functions.
pub fn compile_all(plan: &Plan) -> Result<Vec<Compiled>, Fault> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut context = Context::new();
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let jobs = turns.map_while(|turn| Some((turn, *plan.functions.get(turn)?)));
        jobs.map(|(turn, id)| (turn, compile(function::translate(plan, id), &mut context, &*plan.target)))
            .collect::<Vec<_>>()
    };
    let processors = address_space::workers().min(plan.functions.len() / 8);
    let mut done = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(address_space::stack_size()).spawn_scoped(scope, work).ok();
        let workers: Vec<_> = (1..processors).filter_map(spawn).collect();
        let mut done = work();
        for worker in workers {
            done.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|(turn, _)| *turn);
    done.into_iter().map(|(_, compiled)| compiled).collect()
}

pub fn compile(translated: Translated, context: &mut Context, target: &dyn TargetIsa) -> Result<Compiled, Fault> {
    context.clear();
    context.func = translated.function;
    context.compile(target, &mut ControlPlane::default()).map_err(|error| fault(error.inner))?;
    let buffer = &context.compiled_code().expect("it was just compiled").buffer;
    let mut references = Vec::new();
    for reloc in buffer.relocs() {
        let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = reloc.target else {
            return Err(fault(&reloc.target));
        };
        let name = context.func.params.user_named_funcs()[name].clone();
        references.push(Reference { offset: reloc.offset, kind: reloc.kind, name, addend: reloc.addend });
    }
    let mut safepoints = Vec::new();
    for (return_offset, span, map) in buffer.user_stack_maps() {
        safepoints.extend([*return_offset, map.entries().count() as u32]);
        safepoints.extend(map.entries().map(|(_, offset)| span - offset));
    }
    Ok(Compiled { bytes: buffer.data().to_vec(), references, imports: translated.imports, safepoints })
}

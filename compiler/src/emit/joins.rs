//! Join points and loop headers, where every predecessor must keep each live local in the same place.

use cranelift_codegen::ir::{Block, Value};
use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::function::Translator;
use super::operand::{Held, Operand, register_type};
use crate::ir::{Atom, BlockId, Local};

/// An edge that leads forwards to a block. It has an empty block of its own, which is filled when all
/// the edges to that block are known.
pub struct Arrival {
    pub block: Block,
    pub frame: Frame,
    pub allocated: bool,
    /// For the parameters of the block.
    pub arguments: Vec<Value>,
}

/// What the back edges of a loop need to know of its header.
#[derive(Clone)]
pub struct Header {
    block: Block,
    /// The locals from outside that each iteration passes on to the next.
    carried: Vec<Local>,
}

impl Translator<'_> {
    pub fn jump(&mut self, target: BlockId, arguments: &[Atom]) {
        let parameters = &self.function.blocks[target].parameters;
        let forms: Vec<_> = parameters.iter().map(|&parameter| self.form(parameter)).collect();
        let Some(Header { block, carried }) = self.headers[target].clone() else {
            let arguments = self.pass(arguments, &forms);
            return self.jump_forwards(target, arguments);
        };
        let mut arguments = self.leave_with(arguments, &forms);
        arguments.extend(carried.iter().map(|&local| self.in_own_form(local)));
        self.code.jump(block, &arguments);
    }

    /// Ends the present block with a jump to an edge block. That is needless if it is still empty, or if
    /// it is the target's only predecessor, since the target is then translated next.
    pub fn jump_forwards(&mut self, target: BlockId, arguments: Vec<Value>) {
        let builder = &self.code.builder;
        let is_next =
            !self.function.is_fallback && self.graph.predecessors[target].get(1).is_none_or(|&from| from >= target);
        let present = builder.current_block().filter(|&block| is_next || !builder.func.layout.is_block_inserted(block));
        let edge = present.unwrap_or_else(|| {
            let edge = self.code.block();
            self.code.jump(edge, &[]);
            edge
        });
        self.arrive(target, edge, arguments);
    }

    pub fn arrive(&mut self, target: BlockId, block: Block, arguments: Vec<Value>) {
        let live = self.liveness.at_start[target].iter().map(|&local| (local, self.frame.held[&local]));
        let frame = Frame { held: live.collect(), ..self.frame };
        self.arrivals[target.as_u32() as usize].push(Arrival {
            block,
            frame,
            allocated: self.code.allocated,
            arguments,
        });
    }

    /// Goes on at the start of a block, and says whether anything can get there.
    pub fn start(&mut self, id: BlockId) -> bool {
        let mut arrivals = std::mem::take(&mut self.arrivals[id.as_u32() as usize]);
        let is_entered = |block: &BlockId| !self.arrivals[block.as_u32() as usize].is_empty();
        if self.function.is_fallback && self.graph.is_loop_header(id) {
            if arrivals.is_empty() && !self.graph.loop_body(id).iter().any(is_entered) {
                return false;
            }
            self.open_fallback_loop(id, arrivals);
            return true;
        }
        if arrivals.is_empty() {
            return false;
        }
        let arrival = if arrivals.len() == 1 { arrivals.remove(0) } else { self.merge(id, arrivals) };
        if self.code.builder.current_block() != Some(arrival.block) {
            self.code.builder.switch_to_block(arrival.block);
        }
        (self.frame, self.code.allocated) = (arrival.frame, arrival.allocated);
        for (&parameter, value) in self.function.blocks[id].parameters.iter().zip(arrival.arguments) {
            self.define(parameter, value, self.form(parameter));
        }
        if self.graph.is_loop_header(id) {
            self.open_loop(id);
        }
        true
    }

    fn merge(&mut self, id: BlockId, mut arrivals: Vec<Arrival>) -> Arrival {
        let block = self.code.block_with(self.cold[id]);
        let parameters = &self.function.blocks[id].parameters;
        let arguments = parameters
            .iter()
            .map(|&local| self.code.builder.append_block_param(block, register_type(self.form(local))))
            .collect();
        let debt = arrivals.iter().map(|arrival| arrival.frame.debt).max().unwrap_or(0);
        let mut frame = Frame { polled: arrivals.iter().all(|arrival| arrival.frame.polled), debt, ..Frame::default() };
        let mut passed = Vec::new();
        for &local in &self.liveness.at_start[id] {
            let mut held =
                arrivals.iter().map(|arrival| arrival.frame.held[&local]).reduce(in_common).unwrap_or_default();
            let (is_word, form) = (!self.is_unboxed(local), self.form(local));
            let is_at_hand = if is_word { held.word.is_some() || held.slot.is_some() } else { held.unboxed.is_some() };
            if !is_at_hand {
                let value = Some(self.code.builder.append_block_param(block, register_type(form)));
                held = if is_word { Held { word: value, ..held } } else { Held { unboxed: value, ..held } };
                passed.push((local, form));
            }
            frame.held.insert(local, held);
        }
        for arrival in &mut arrivals {
            self.code.builder.switch_to_block(arrival.block);
            for &(local, form) in &passed {
                let (known, held) = (self.function.types[local], arrival.frame.held[&local]);
                let operand = Operand { atom: Atom::Local(local), known, held };
                arrival.arguments.push(self.code.in_form(&operand, form));
            }
            self.code.jump(block, &arrival.arguments);
        }
        Arrival { block, frame, allocated: arrivals.iter().any(|arrival| arrival.allocated), arguments }
    }

    /// A fallback may be entered in the middle of a loop, so each iteration passes on all that is live.
    fn open_fallback_loop(&mut self, id: BlockId, arrivals: Vec<Arrival>) {
        let (block, carried) = (self.code.block_with(self.cold[id]), self.liveness.at_start[id].clone());
        for Arrival { block: from, frame, mut arguments, .. } in arrivals {
            self.code.builder.switch_to_block(from);
            self.frame = frame;
            arguments.extend(carried.iter().map(|&local| self.in_own_form(local)));
            self.code.jump(block, &arguments);
        }
        self.code.builder.switch_to_block(block);
        (self.frame, self.code.allocated) = (Frame::default(), true);
        let locals = self.function.blocks[id].parameters.iter().chain(&carried);
        let parameter =
            |&local: &Local| (local, self.code.builder.append_block_param(block, register_type(self.form(local))));
        for (local, value) in locals.map(parameter).collect::<Vec<_>>() {
            self.define(local, value, self.form(local));
        }
        self.headers[id] = Some(Header { block, carried });
    }

    /// Puts each local where it serves the loop best: a root in its slot if the loop does not use it
    /// or would keep saving it, and all else in registers.
    fn open_loop(&mut self, id: BlockId) {
        self.poll();
        self.forget_boxes();
        let (function, effects) = (self.function, &self.code.plan.effects);
        let body = self.graph.loop_body(id);
        let body = body.iter().map(|&block| &function.blocks[block]);
        let calls = body.clone().flat_map(|block| &block.instructions).any(|next| effects.is_safepoint(next.operation));
        let used: FxHashSet<Local> = body.flat_map(|block| block.needs()).collect();
        let outer = self.liveness.at_start[id].clone();
        let (near, far): (Vec<Local>, Vec<Local>) = outer.iter().partition(|local| !calls && used.contains(local));
        let saved: Vec<Local> = far.into_iter().filter(|&local| self.is_root(local)).collect();
        self.save(&saved);
        for local in saved {
            self.frame.held.entry(local).and_modify(|held| *held = Held { slot: held.slot, ..Held::default() });
        }
        for &local in &near {
            self.fetch_local(local);
            self.unbox_if_possible(local);
        }
        let (block, parameters) = (self.code.block(), &function.blocks[id].parameters);
        let carried: Vec<Local> = near.into_iter().filter(|&local| self.is_root(local)).collect();
        let mut arguments = Vec::new();
        for &local in parameters.iter().chain(&carried) {
            let (operand, form) = (self.operand(Atom::Local(local)), self.form(local));
            arguments.push(self.code.in_form(&operand, form));
            let value = self.code.builder.append_block_param(block, register_type(form));
            match carried.contains(&local) {
                true => _ = self.frame.held.insert(local, Held { word: Some(value), ..operand.held }),
                false => self.define(local, value, self.form(local)),
            }
        }
        self.code.jump(block, &arguments);
        self.code.builder.switch_to_block(block);
        self.headers[id] = Some(Header { block, carried });
    }
}

fn in_common(first: Held, second: Held) -> Held {
    Held {
        word: first.word.filter(|_| first.word == second.word),
        unboxed: first.unboxed.filter(|_| first.unboxed == second.unboxed),
        slot: first.slot.filter(|_| first.slot == second.slot),
    }
}

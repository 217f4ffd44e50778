//! Speculations, and the side exit by which one that fails enters its function's fallback.
//!
//! The live values travel through the free part of the nursery. Nothing allocates between the
//! writing and the reading.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};
use scvc_abi::{CONTENTS_OFFSET, tag};

use super::calls::Convention;
use super::emitter::TRUSTED;
use super::frame::Frame;
use super::function::Translator;
use super::operand::{Held, Operand, register_type};
use super::symbols;
use crate::ir::*;

/// A point at which a fallback can be entered.
pub struct Point {
    pub block: BlockId,
    pub live: Vec<Local>,
}

/// The code that takes a failed speculation to its point.
pub struct SideExit {
    speculation: Speculation,
    live: Vec<Operand>,
    block: Block,
}

impl Point {
    pub fn all(fallback: &Function, blocks: impl IntoIterator<Item = BlockId>) -> Vec<Point> {
        let live = Liveness::of(fallback, &Graph::of(fallback), |_| true).at_start;
        blocks.into_iter().map(|block| Point { block, live: live[block].clone() }).collect()
    }
}

impl Translator<'_> {
    pub fn speculation(&mut self, speculation: &Instruction, Speculation { test, .. }: Speculation) {
        let tested = &speculation.operands[..1];
        if self.knowledge.decide(test, tested) == Some(true) {
            return;
        }
        let (operand, failed) = (self.fetch(tested)[0], self.side_exit(speculation));
        if test == Test::Among(Kinds::FIXNUM) {
            self.code.require_fixnums(&[operand], failed);
        } else if test == Test::U64 {
            let word = self.code.word(&operand);
            self.code.require_u64(word, failed);
        } else {
            let float = if operand.is(Kinds::FLOAT) {
                self.code.float(&operand)
            } else {
                let word = self.code.word(&operand);
                self.speculate_float(word, failed)
            };
            if test == Test::Among(Kinds::PLUS_FLOAT) {
                let zero = self.code.ins().f64const(0.0);
                let is_negative = self.code.ins().fcmp(FloatCC::LessThan, float, zero);
                self.code.divert(is_negative, failed);
            }
            if let Atom::Local(local) = operand.atom {
                self.frame.held.insert(local, Held { unboxed: operand.held.unboxed.or(Some(float)), ..operand.held });
            }
        }
        self.knowledge.assume(test, tested, true);
    }

    fn speculate_float(&mut self, word: Value, failed: Block) -> Value {
        let code = &mut self.code;
        let (other, done) = (code.cold_block(), code.block());
        let is_small = code.has_tag(word, tag::SMALL_FLOAT);
        code.require(is_small, other);
        let float = code.decode_float(word);
        code.jump(done, &[float]);
        code.builder.switch_to_block(other);
        let is_boxed = code.has_tag(word, tag::BOXED_FLOAT);
        code.require(is_boxed, failed);
        let form = code.type_of(float);
        let float = code.ins().load(form, TRUSTED, word, CONTENTS_OFFSET - tag::BOXED_FLOAT as i32);
        code.jump(done, &[float]);
        code.join(done, form)
    }

    /// The block to go to when a speculation fails. The speculations of one point follow each other, and share it.
    pub fn side_exit(&mut self, instruction: &Instruction) -> Block {
        let (speculation, live) = (instruction.speculation().expect("it is a speculation"), &instruction.operands[1..]);
        let is_same = |last: &&SideExit| {
            last.speculation.point == speculation.point && last.live.iter().map(|operand| &operand.atom).eq(live)
        };
        if let Some(last) = self.side_exits.last().filter(|_| self.may_share_side_exit).filter(is_same) {
            return last.block;
        }
        let block = self.code.cold_block();
        self.side_exits.push(SideExit {
            speculation,
            live: live.iter().map(|&atom| self.operand(atom)).collect(),
            block,
        });
        self.may_share_side_exit = true;
        block
    }

    pub fn fill_side_exits(&mut self) {
        let (plan, code) = (self.code.plan, &mut self.code);
        for SideExit { speculation: Speculation { fallback, point, .. }, live, block } in self.side_exits.drain(..) {
            if !code.switch_if_reachable(block) {
                continue;
            }
            let (function, points) = (&plan.unit.functions[fallback], &plan.points[&fallback]);
            let number = points.binary_search_by_key(&point, |point| point.block).expect("it was planned");
            let held = |(operand, &local): (&Operand, &Local)| code.in_form(operand, function.types[local].form());
            let values: Vec<Value> = live.iter().zip(&points[number].live).map(held).collect();
            code.put_aside(&values);
            let number = code.integer(number as i64);
            let callee = code.callee(symbols::FUNCTIONS, fallback.as_u32(), || Convention::of(function).signature());
            code.ins().return_call(callee, &[number]);
        }
    }

    /// The start of a fallback: goes to the point that has this number.
    pub fn enter_at_points(&mut self, points: &[Point], number: Value) {
        let blocks: Vec<Block> = points.iter().map(|_| self.code.block()).collect();
        let graph = &mut self.code.builder.func.dfg;
        let targets: Vec<_> = blocks.iter().map(|&block| graph.block_call(block, &[])).collect();
        let table = self.code.builder.create_jump_table(JumpTableData::new(targets[0], &targets));
        let number = self.code.ins().ireduce(I32, number);
        self.code.ins().br_table(number, table);
        for (point, block) in points.iter().zip(blocks) {
            self.code.builder.switch_to_block(block);
            (self.frame, self.code.allocated) = (Frame::default(), true);
            let free = self.code.ins().get_pinned_reg(I64);
            for (&local, offset) in point.live.iter().zip((0..).step_by(8)) {
                let value =
                    self.code.ins().load(register_type(self.function.types[local].form()), TRUSTED, free, offset);
                self.define(local, value, self.form(local));
            }
            self.jump_forwards(point.block, Vec::new());
        }
    }
}

//! Suspending and resuming. A suspension travels outwards like an error, and each evaluation that it interrupts adds a
//! frame: a function that does what was left to do. An evaluation that cannot, such as the check of a contract, ends
//! the run as refused.

use std::rc::Rc;

use super::expression::Step;
use super::{Ending, Machine, Result, Signature, Stop, Value};

/// Takes what the interrupted evaluation gives or raises.
pub(super) type Rest<'p> = Rc<dyn Fn(&mut Machine<'p>, Result<'p>) -> Result<'p, Step<'p>> + 'p>;

#[derive(Clone)]
struct Frame<'p> {
    rest: Rest<'p>,
    /// The immediate mark of its function, and that of the calls that it ends in.
    marks: Option<[Value<'p>; 2]>,
}

#[derive(Clone)]
pub struct Suspension<'p> {
    request: Value<'p>,
    /// Innermost first.
    frames: Vec<Frame<'p>>,
    /// Whether it has left an evaluation whose caller has not added a frame yet.
    lacks_frame: bool,
}

impl<'p> Suspension<'p> {
    pub(super) fn of(request: Value<'p>) -> Stop<'p> {
        Stop::Suspend(Box::new(Suspension { request, frames: Vec::new(), lacks_frame: false }))
    }

    pub(super) fn with_frame(
        mut self: Box<Self>,
        rest: impl FnOnce(&mut Machine<'p>, Result<'p>) -> Result<'p, Step<'p>> + Clone + 'p,
    ) -> Stop<'p> {
        self.frames.push(Frame { rest: Rc::new(move |machine, result| rest.clone()(machine, result)), marks: None });
        self.lacks_frame = false;
        Stop::Suspend(self)
    }

    /// Leaves an evaluation that has these marks.
    pub(super) fn leave(mut self: Box<Self>, marks: [Value<'p>; 2]) -> Stop<'p> {
        if std::mem::replace(&mut self.lacks_frame, true) {
            return Ending::Refused("suspending inside a contract or a macro's callback".into()).into();
        }
        self.frames.last_mut().into_iter().for_each(|frame| _ = frame.marks.get_or_insert_with(|| marks.clone()));
        Stop::Suspend(self)
    }
}

impl<'p> Machine<'p> {
    /// Goes on with the values of an evaluation, now or whenever it is resumed.
    pub(super) fn then(
        &mut self,
        result: Result<'p>,
        rest: impl FnOnce(&mut Self, Value<'p>) -> Result<'p, Step<'p>> + Clone + 'p,
    ) -> Result<'p, Step<'p>> {
        match result {
            Err(Stop::Suspend(suspension)) => Err(suspension.with_frame(|machine, result| rest(machine, result?))),
            _ => rest(self, result?),
        }
    }

    /// A segment is a procedure that runs the frames.
    pub(super) fn delimit(&mut self, thunk: &Value<'p>) -> Result<'p> {
        let Suspension { request, frames, .. } = match self.call(thunk, Vec::new()) {
            Err(Stop::Suspend(suspension)) => *suspension,
            result => return Ok(Value::cons(self.decided_list(result?.into_values())?, false.into())),
        };
        self.spend(frames.len())?;
        Ok(Value::cons(request, Value::foreign(Signature::exactly(0), move |machine, _| machine.run_frames(&frames))))
    }

    pub(super) fn resume(&mut self, segment: &Value<'p>) -> Result<'p> {
        match self.enter(None, segment, Vec::new().into())? {
            Step::Done(results) => Ok(results),
            _ => Err(Ending::Refused("resuming what is no segment".into()).into()),
        }
    }

    fn run_frames(&mut self, frames: &[Frame<'p>]) -> Result<'p> {
        let mut result = Ok(Value::Void);
        for (index, frame) in frames.iter().enumerate() {
            let [own, later] = frame.marks.clone().expect("a frame has left its evaluation");
            let outer = std::mem::replace(&mut self.mark, own);
            result = self.finish_marked(Step::Resume(frame.rest.clone(), Box::new(result)), later);
            self.mark = outer;
            if let Err(Stop::Suspend(suspension)) = &mut result {
                suspension.frames.extend_from_slice(&frames[index + 1..]);
                suspension.lacks_frame = false;
                break;
            }
        }
        result
    }
}

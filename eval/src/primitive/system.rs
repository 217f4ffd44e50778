//! The world outside a program, all of it simulated: standard ports, files, the clock and chance.

use std::cell::RefCell;
use std::io::{Error, ErrorKind};

use rustc_hash::FxHashMap;
use scvc_scalars::random::Generator;
use scvc_scalars::{Failure, Number};

use super::port::{Buffer, buffer, port_of};
use super::{Operands, Port, Twin};
use crate::object::Object;
use crate::{Ending, Machine, Result, Settings, Value};

const STEPS_PER_MILLISECOND: u64 = 10_000;

pub(crate) struct World {
    /// Input, output and errors as the program started with them.
    standard: [Object<Port>; 3],
    input: Object<Port>,
    pub(super) output: Object<Port>,
    errors: Object<Port>,
    files: FxHashMap<String, Buffer>,
    arguments: Vec<String>,
}

impl World {
    pub(crate) fn new(settings: &Settings) -> Self {
        let input = Port::open(true, "stdin", buffer(&settings.input));
        let standard = [input, Port::open(false, "stdout", buffer("")), Port::open(false, "stderr", buffer(""))];
        let [input, output, errors] = standard.clone();
        let files = settings.files.iter().map(|(path, text)| (path.clone(), buffer(text))).collect();
        World { standard, input, output, errors, files, arguments: settings.arguments.clone() }
    }

    /// What was written to standard output and to standard error.
    pub(crate) fn captured(&self) -> (String, String) {
        (self.standard[1].text(), self.standard[2].text())
    }

    pub(super) fn is_standard_input(&self, port: &Object<Port>) -> bool {
        port.serial() == self.standard[0].serial()
    }
}

pub(super) fn twin(name: &str) -> Option<Twin> {
    Some(match name {
        "current_input_port" => |machine, _| Ok(Value::Port(machine.world.input.clone())),
        "current_output_port" => |machine, _| Ok(Value::Port(machine.world.output.clone())),
        "current_error_port" => |machine, _| Ok(Value::Port(machine.world.errors.clone())),
        "set_input_port" => |machine, operands| redirect(machine, operands, |world| &mut world.input),
        "set_output_port" => |machine, operands| redirect(machine, operands, |world| &mut world.output),
        "set_error_port" => |machine, operands| redirect(machine, operands, |world| &mut world.errors),
        "open_input_file" => open_input_file,
        "open_output_file" => open_output_file,
        "file_exists" => |machine, operands| Ok(machine.world.files.contains_key(&operands.text(0)).into()),
        "delete_file" => delete_file,
        "file_size" => |machine, operands| match machine.world.files.get(&operands.text(0)) {
            Some(file) => Ok(file.borrow().len().into()),
            None => {
                let failure =
                    Failure::filesystem("file-size", "cannot get size", &operands.text(0), &ErrorKind::NotFound.into());
                Err(machine.raise(failure, operands.site))
            }
        },
        "directory_exists" | "directory_list" | "make_directory" | "delete_directory" | "current_directory" => {
            |_, _| Err(Ending::Refused("the evaluator has no directories".into()).into())
        }
        "environment_variable" => |_, _| Ok(false.into()),
        "command_line_arguments" => |machine, _| {
            Ok(Value::list(machine.world.arguments.iter().map(|argument| Value::string(argument, false)).collect()))
        },
        "program_name" => |_, _| Ok(Value::string("program", false)),
        "clock_milliseconds" => {
            |machine, _| Ok(Number::Float(machine.steps() as f64 / STEPS_PER_MILLISECOND as f64).into())
        }
        "process_milliseconds" => |machine, _| Ok(Value::Small((machine.steps() / STEPS_PER_MILLISECOND) as i64, None)),
        "gc_milliseconds" | "memory_use" => |_, _| Ok(Value::Small(0, None)),
        "collect_garbage" | "sleep_for" => |_, _| Ok(Value::Void),
        "exit" => |_, operands| Err(Ending::Exited(operands.count(0) as u8).into()),
        "make_generator" => |machine, _| {
            let seed = machine.steps() % (1 << 31);
            Ok(Value::Generator(Object::new(RefCell::new(Generator::from_seed(seed as u32)))))
        },
        "seed_generator" => |_, operands| {
            generator(operands, 0).replace(Generator::from_seed(operands.count(1) as u32));
            Ok(Value::Void)
        },
        "random_float" => |_, operands| Ok(Number::Float(generator(operands, 0).borrow_mut().next_float()).into()),
        "random_below" => |_, operands| {
            Ok(Value::Small(generator(operands, 1).borrow_mut().next_below(operands.count(0) as u64) as i64, None))
        },
        _ => return None,
    })
}

fn redirect<'p>(
    machine: &mut Machine<'p>,
    operands: Operands<'_, 'p>,
    current: fn(&mut World) -> &mut Object<Port>,
) -> Result<'p> {
    machine.note_effect();
    *current(&mut machine.world) = port_of(operands).clone();
    Ok(Value::Void)
}

fn generator<'a>(operands: Operands<'a, '_>, at: usize) -> &'a RefCell<Generator> {
    if let Value::Generator(generator) = &operands.values[at] { generator } else { operands.unchecked() }
}

fn open_input_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let (who, path) = (operands.text(0), operands.text(1));
    match machine.world.files.get(&path) {
        Some(file) => Ok(Value::Port(Port::open(true, &path, file.clone()))),
        None => {
            Err(machine
                .raise(Failure::cannot_open(&who, &path, true, &Error::from(ErrorKind::NotFound)), operands.site))
        }
    }
}

fn open_output_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let (who, path, mode) = (operands.text(0), operands.text(1), operands.text(2));
    let file = match (machine.world.files.get(&path), mode.as_str()) {
        (Some(_), "error") => {
            let failure = Failure::cannot_open(&who, &path, false, &Error::from(ErrorKind::AlreadyExists));
            return Err(machine.raise(failure, operands.site));
        }
        (Some(file), "append") => file.clone(),
        _ => buffer(""),
    };
    machine.world.files.insert(path.clone(), file.clone());
    Ok(Value::Port(Port::open(false, &path, file)))
}

fn delete_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let path = operands.text(0);
    match machine.world.files.remove(&path) {
        Some(_) => Ok(Value::Void),
        None => Err(machine.raise(Failure::cannot_delete(&path, &Error::from(ErrorKind::NotFound)), operands.site)),
    }
}

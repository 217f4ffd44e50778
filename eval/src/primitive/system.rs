//! The world outside a program, all of it simulated: standard ports, files, the clock and chance.

use std::cell::RefCell;
use std::io::{Error, ErrorKind};

use rustc_hash::FxHashMap;
use scvc_core::table::{Effect, Runtime};
use scvc_scalars::Failure;
use scvc_scalars::random::Generator;

use super::port::{Buffer, buffer, port_of};
use super::{Operands, Port};
use crate::object::Object;
use crate::{Ending, Machine, Result, Settings, Value};

pub(crate) struct World {
    /// Input, output and errors as the program started with them.
    standard: [Object<Port>; 3],
    pub(super) input: Object<Port>,
    pub(super) output: Object<Port>,
    pub(super) errors: Object<Port>,
    pub(super) files: FxHashMap<String, Buffer>,
    pub(super) arguments: Vec<String>,
    is_isolated: bool,
    /// The parameter `read-case-sensitive`.
    pub(crate) is_case_sensitive: bool,
}

impl World {
    pub(crate) fn new(settings: &Settings) -> Self {
        let input = Port::open(true, "stdin", buffer(&settings.input));
        let standard = [input, Port::open(false, "stdout", buffer("")), Port::open(false, "stderr", buffer(""))];
        let [input, output, errors] = standard.clone();
        let files = settings.files.iter().map(|(path, text)| (path.clone(), buffer(text))).collect();
        World {
            standard,
            input,
            output,
            errors,
            files,
            arguments: settings.arguments.clone(),
            is_isolated: settings.is_isolated,
            is_case_sensitive: true,
        }
    }

    /// What was written to standard output and to standard error.
    pub(crate) fn captured(&self) -> (String, String) {
        (self.standard[1].text(), self.standard[2].text())
    }

    /// Stops an isolated run at a routine that would reach outside it.
    pub(super) fn admit<'p>(&self, routine: Runtime, operands: Operands<'_, 'p>) -> Result<'p, ()> {
        use Runtime::*;
        let is_standard = |value: &Value| matches!(value, Value::Port(port) if self.is_standard(port));
        let reaches_outside = || match routine {
            OpenInputFile | OpenOutputFile | FileExists | DeleteFile | FileSize | DirectoryExists | DirectoryList
            | MakeDirectory | DeleteDirectory | CurrentDirectory | EnvironmentVariable | CommandLineArguments
            | ProgramName | ClockMilliseconds | ProcessMilliseconds | GcMilliseconds | MemoryUse | SleepFor | Exit
            | ExecutableName | TimeZone => true,
            _ => operands.row.effect == Effect::World && operands.values.iter().any(is_standard),
        };
        if self.is_isolated && reaches_outside() {
            return Err(Ending::Refused(format!("it uses `{}`", operands.row.who)).into());
        }
        Ok(())
    }

    pub(super) fn is_standard(&self, port: &Object<Port>) -> bool {
        self.standard.iter().any(|standard| standard.serial() == port.serial())
    }

    pub(super) fn is_standard_input(&self, port: &Object<Port>) -> bool {
        port.serial() == self.standard[0].serial()
    }
}

pub(super) fn redirect<'p>(
    machine: &mut Machine<'p>,
    operands: Operands<'_, 'p>,
    current: fn(&mut World) -> &mut Object<Port>,
) -> Result<'p> {
    machine.note_effect();
    *current(&mut machine.world) = port_of(operands).clone();
    Ok(Value::Void)
}

pub(super) fn generator<'a>(operands: Operands<'a, '_>, at: usize) -> &'a RefCell<Generator> {
    if let Value::Generator(generator) = &operands.values[at] { generator } else { operands.unchecked() }
}

pub(super) fn open_input_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let (who, path) = (operands.text(0), operands.text(1));
    match machine.world.files.get(&path) {
        Some(file) => Ok(Value::Port(Port::open(true, &path, file.clone()))),
        None => {
            Err(machine
                .raise(Failure::cannot_open(&who, &path, true, &Error::from(ErrorKind::NotFound)), operands.site))
        }
    }
}

pub(super) fn open_output_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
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

pub(super) fn delete_file<'p>(machine: &mut Machine<'p>, operands: Operands<'_, 'p>) -> Result<'p> {
    let path = operands.text(0);
    match machine.world.files.remove(&path) {
        Some(_) => Ok(Value::Void),
        None => Err(machine.raise(Failure::cannot_delete(&path, &Error::from(ErrorKind::NotFound)), operands.site)),
    }
}

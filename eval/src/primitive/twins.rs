//! The evaluator's twin of each function of the runtime. The longer ones are in the files beside this.

use std::cell::RefCell;
use std::io::ErrorKind;

use scvc_core::table::Runtime;
use scvc_scalars::print::{Equality, Style};
use scvc_scalars::random::Generator;
use scvc_scalars::regexp::Wanted;
use scvc_scalars::{Failure, LineMode, Number, Retention};

use super::{Operands, Port, data, overrides, port, regexp, system, text};
use crate::object::Object;
use crate::table::Table;
use crate::{Container, Ending, Machine, Result, Signature, Value};

const STEPS_PER_MILLISECOND: u64 = 10_000;

type Twin = for<'a, 'p> fn(&mut Machine<'p>, Operands<'a, 'p>) -> Result<'p>;

pub(super) fn twin(function: Runtime) -> Twin {
    match function {
        // Numbers, data and procedures
        Runtime::MakeRectangular => {
            |_, operands| Ok(Number::complex(operands.number(0).into_owned(), operands.number(1).into_owned()).into())
        }
        Runtime::RealPart => |_, operands| Ok(operands.number(0).parts().0.clone().into()),
        Runtime::ImagPart => |_, operands| Ok(operands.number(0).parts().1.clone().into()),
        Runtime::Hypotenuse => {
            |_, operands| Ok(Number::Float(operands.number(0).to_f64().hypot(operands.number(1).to_f64())).into())
        }
        Runtime::Numerator => |_, operands| Ok(operands.number(0).numerator().into()),
        Runtime::Denominator => |_, operands| Ok(operands.number(0).denominator().into()),
        Runtime::IntegerLength => |_, operands| Ok((operands.number(0).integer_length() as usize).into()),
        Runtime::IntegerSqrt => |_, operands| Ok(operands.number(0).integer_sqrt().into()),
        Runtime::IntegerGcd => |_, operands| Ok(operands.number(0).gcd(&operands.number(1)).into()),
        Runtime::IntegerLcm => |_, operands| Ok(operands.number(0).lcm(&operands.number(1)).into()),
        Runtime::Length => |_, operands| Ok(operands[0].length().into()),
        Runtime::Reverse => {
            |_, operands| Ok(operands.items(0).into_iter().fold(Value::Null, |rest, item| Value::cons(item, rest)))
        }
        Runtime::Append => |_, operands| Ok(Value::list_onto(operands.items(0), operands.owned(1))),
        Runtime::ListRef => data::list_ref,
        Runtime::MakeVector => data::make_vector,
        Runtime::ListToVector => |_, operands| Ok(Value::cells(Container::Vector, true, operands.items(0))),
        Runtime::ListToImmutableVector => |_, operands| Ok(Value::cells(Container::Vector, false, operands.items(0))),
        Runtime::ImmutableCopy => |_, operands| {
            let cells = operands[0].as_cells().unwrap_or_else(|| operands.unchecked());
            Ok(Value::cells(Container::Vector, false, cells.items.borrow().clone()))
        },
        Runtime::BoxImmutable => |_, operands| Ok(Value::cells(Container::Box, false, vec![operands.owned(0)])),
        Runtime::PairedNumbers => super::tolerance::paired_numbers,
        Runtime::PrintedPieces => overrides::printed_pieces,
        Runtime::PairsToCompare => |machine, operands| Ok(Value::list(machine.pairs_in(&operands[0], &operands[1]))),
        Runtime::TakeShownValues => |machine, _| Ok(Value::list(machine.shown.take())),
        Runtime::SetMessage => overrides::set_message,
        Runtime::PairsForKey => overrides::pairs_for_key,
        Runtime::LinkInstances => overrides::link_instances,
        Runtime::HashedInstances => |machine, operands| Ok(Value::list(machine.instances_in(&operands[0]))),
        Runtime::SwapHashCode => overrides::swap_hash_code,
        Runtime::ShowsProxy => |machine, operands| Ok(machine.shows_proxy(operands.owned(0)).into()),
        Runtime::ShownParts => {
            |machine, operands| Ok(Value::list(scvc_scalars::print::shown_parts(machine, &operands[0])))
        }
        Runtime::WithParts => |machine, operands| Ok(machine.with_parts(&operands[0], operands.items(1))),
        // Whether a wrapper is there must not show.
        Runtime::EqHashCode => {
            |machine, operands| Ok(data::fixnum(machine.hash_code(Equality::Eq, &machine.underlying(&operands[0]))))
        }
        Runtime::EqualHashCode => {
            |machine, operands| Ok(data::fixnum(machine.hash_code(Equality::Equal, &operands[0])))
        }
        Runtime::MakeHash => |_, _| Ok(Value::Table(Table::empty(Equality::Equal, true))),
        Runtime::MakeHasheqv => |_, _| Ok(Value::Table(Table::empty(Equality::Eqv, true))),
        Runtime::MakeHasheq => |_, _| Ok(Value::Table(Table::empty(Equality::Eq, true))),
        Runtime::EmptyHash => |_, _| Ok(Value::Table(Table::empty(Equality::Equal, false))),
        Runtime::EmptyHasheqv => |_, _| Ok(Value::Table(Table::empty(Equality::Eqv, false))),
        Runtime::EmptyHasheq => |_, _| Ok(Value::Table(Table::empty(Equality::Eq, false))),
        Runtime::HashLookup => |machine, operands| machine.table_read(&operands[0], operands.owned(1)),
        Runtime::HashInsert => {
            |machine, operands| machine.table_write(&operands[0], operands.owned(1), Some(operands.owned(2)))
        }
        Runtime::HashDelete => |machine, operands| machine.table_write(&operands[0], operands.owned(1), None),
        Runtime::HashDeleteAll => data::hash_delete_all,
        Runtime::HashSet => {
            |machine, operands| Ok(machine.updated(operands[0].table(), operands.owned(1), Some(operands.owned(2))))
        }
        Runtime::HashRemove => |machine, operands| Ok(machine.updated(operands[0].table(), operands.owned(1), None)),
        Runtime::HashCount => |_, operands| Ok(operands[0].table().count().into()),
        Runtime::HashKeys => |machine, operands| machine.listed_keys(&operands[0]).map(Value::list),
        Runtime::EntryAfter => data::entry_after,
        Runtime::HashToList => data::hash_to_list,
        Runtime::HashIsEqual => |_, operands| Ok((operands[0].table().equality == Equality::Equal).into()),
        Runtime::HashIsEqv => |_, operands| Ok((operands[0].table().equality == Equality::Eqv).into()),
        Runtime::Weaken => |_, operands| {
            operands[0].table().retention.set(Retention::from_index(operands.count(1)));
            Ok(Value::Void)
        },
        Runtime::HashRetention => |_, operands| Ok((operands[0].table().retention.get() as usize).into()),
        // The prelude then copies entry by entry, which is the plain meaning.
        Runtime::PlainCopy => |_, _| Ok(false.into()),
        Runtime::ArityMask => |_, operands| Ok(operands[0].arity_mask().0.into()),
        Runtime::ArityIncludes => {
            |_, operands| Ok(operands[0].covers(&Signature::exactly(operands.count(1).min(1 << 32))).into())
        }
        Runtime::IsStructPredicate => |_, operands| Ok(operands[0].is_struct_predicate().into()),
        Runtime::ObjectName => data::object_name,
        Runtime::ProcedureKeywords => data::procedure_keywords,
        // Text
        Runtime::IntegerToChar => text::integer_to_char,
        Runtime::MakeString => |machine, operands| {
            machine.make_room(operands.count(0).saturating_mul(size_of::<char>()))?;
            Ok(Value::from_chars(vec![operands.char(1); operands.count(0)], true))
        },
        Runtime::MakeBytes => |machine, operands| {
            machine.make_room(operands.count(0))?;
            Ok(Value::from_bytes(vec![operands.count(1) as u8; operands.count(0)], true))
        },
        Runtime::Subbytes => |_, operands| {
            Ok(Value::from_bytes(operands.bytes(0).items.borrow()[operands.count(1)..operands.count(2)].to_vec(), true))
        },
        Runtime::ConcatenateBytes => |machine, operands| {
            let pieces = Operands { values: &operands.items(0), ..operands };
            machine.make_room(pieces.values.iter().map(Value::length).sum())?;
            let whole = (0..pieces.values.len()).flat_map(|at| pieces.bytes(at).items.borrow().clone());
            Ok(Value::from_bytes(whole.collect(), true))
        },
        Runtime::CopyBytes => |_, operands| {
            let part = operands.bytes(2).items.borrow()[operands.count(3)..operands.count(4)].to_vec();
            let mut target = operands.bytes(0).items.borrow_mut();
            target.iter_mut().skip(operands.count(1)).zip(part).for_each(|(slot, byte)| *slot = byte);
            Ok(Value::Void)
        },
        Runtime::CopyString => |_, operands| {
            let part = operands.chars(2).items.borrow()[operands.count(3)..operands.count(4)].to_vec();
            let mut target = operands.chars(0).items.borrow_mut();
            target.iter_mut().skip(operands.count(1)).zip(part).for_each(|(slot, char)| *slot = char);
            Ok(Value::Void)
        },
        Runtime::StringContains => |_, operands| Ok(operands.text(0).contains(&operands.text(1)).into()),
        Runtime::ListToBytes => |_, operands| {
            let bytes = Operands { values: &operands.items(0), ..operands };
            Ok(Value::from_bytes((0..bytes.values.len()).map(|at| bytes.count(at) as u8).collect(), true))
        },
        Runtime::FillBytes => |_, operands| {
            operands.bytes(0).items.borrow_mut().fill(operands.count(1) as u8);
            Ok(Value::Void)
        },
        Runtime::Substring => |_, operands| {
            Ok(Value::from_chars(operands.chars(0).items.borrow()[operands.count(1)..operands.count(2)].to_vec(), true))
        },
        Runtime::StringAppend => |machine, operands| text::concatenate(machine, operands),
        Runtime::Concatenate => {
            |machine, operands| text::concatenate(machine, Operands { values: &operands.items(0), ..operands })
        }
        Runtime::StringToList => |_, operands| Ok(Value::list(operands.text(0).chars().map(Value::Char).collect())),
        Runtime::ListToString => |_, operands| {
            let chars = Operands { values: &operands.items(0), ..operands };
            Ok(Value::from_chars((0..chars.values.len()).map(|at| chars.char(at)).collect(), true))
        },
        Runtime::StringToImmutable => |_, operands| {
            Ok(if operands.chars(0).mutable { Value::string(&operands.text(0), false) } else { operands.owned(0) })
        },
        Runtime::StringLess => |_, operands| Ok(text::order(operands).is_lt().into()),
        Runtime::StringAtMost => |_, operands| Ok(text::order(operands).is_le().into()),
        Runtime::StringEqual => |_, operands| Ok(text::order(operands).is_eq().into()),
        Runtime::StringAtLeast => |_, operands| Ok(text::order(operands).is_ge().into()),
        Runtime::StringGreater => |_, operands| Ok(text::order(operands).is_gt().into()),
        Runtime::CompareFolded => |_, operands| {
            let [a, b] = [0, 1].map(|at| scvc_scalars::shared::typed::string_foldcase(&operands.text(at)));
            Ok(Value::Small(a.cmp(&b) as i64, None))
        },
        Runtime::StringToSymbol => |_, operands| Ok(Value::symbol(&operands.text(0))),
        Runtime::SymbolToString => |_, operands| Ok(Value::string(&operands.text(0), true)),
        Runtime::UninternedSymbol => |_, operands| Ok(Value::Uninterned(Object::new(operands.text(0)))),
        Runtime::Format => text::format,
        Runtime::DisplayString => {
            |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Display), true))
        }
        Runtime::WriteString => |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Write), true)),
        Runtime::PrintString => |machine, operands| Ok(Value::string(&machine.show(&operands[0], Style::Print), true)),
        Runtime::RegexpFirst => |_, operands| regexp::search(operands, Wanted::First),
        Runtime::RegexpAll => |_, operands| regexp::search(operands, Wanted::All),
        Runtime::RegexpApart => |_, operands| regexp::search(operands, Wanted::Apart),
        Runtime::RegexpPeek => regexp::peek,
        Runtime::RegexpEncoding => |_, operands| regexp::encoding(operands),
        // Ports
        Runtime::Display => {
            |machine, operands| port::emit(machine, operands, machine.show(&operands[0], Style::Display).as_bytes())
        }
        Runtime::Write => {
            |machine, operands| port::emit(machine, operands, machine.show(&operands[0], Style::Write).as_bytes())
        }
        Runtime::Print => {
            |machine, operands| port::emit(machine, operands, machine.show(&operands[0], Style::Print).as_bytes())
        }
        Runtime::WriteByte => |machine, operands| port::emit(machine, operands, &[operands.count(0) as u8]),
        Runtime::FlushOutput => |machine, operands| port::emit(machine, operands, &[]),
        Runtime::Read => port::read,
        Runtime::WriteChar => {
            |machine, operands| port::emit(machine, operands, operands.char(0).to_string().as_bytes())
        }
        Runtime::ReadLine => |machine, operands| Ok(port::source(machine, operands)?.line_of_text(LineMode::Linefeed)),
        Runtime::ReadLineInMode => |machine, operands| {
            Ok(port::source(machine, operands)?.line_of_text(LineMode::named(operands.text(0).as_bytes())))
        },
        Runtime::ReadBytesLine => |machine, operands| {
            let line = port::source(machine, operands)?.line(LineMode::named(operands.text(0).as_bytes()));
            Ok(line.map_or(Value::Eof, |bytes| Value::from_bytes(bytes, true)))
        },
        Runtime::ReadString => |machine, operands| {
            let port = port::source(machine, operands)?;
            Ok(Value::from_chars(std::iter::from_fn(|| port.next()).take(operands.count(0)).collect(), true))
        },
        Runtime::PeekString => |machine, operands| {
            let port = port::source(machine, operands)?;
            let start = port.position.replace(port.position.get().saturating_add(operands.count(1)));
            let chars = std::iter::from_fn(|| port.next()).take(operands.count(0)).collect();
            port.position.set(start);
            Ok(Value::from_chars(chars, true))
        },
        Runtime::ReadReady => |machine, operands| {
            let port = port::source(machine, operands)?;
            let bytes = port.bytes(usize::MAX, 0);
            port.advance(bytes.len());
            Ok(Value::from_bytes(bytes, true))
        },
        Runtime::ReadChar => {
            |machine, operands| Ok(port::source(machine, operands)?.next().map_or(Value::Eof, Value::Char))
        }
        Runtime::PeekChar => |machine, operands| {
            Ok(port::source(machine, operands)?.peek().map_or(Value::Eof, |(char, _)| Value::Char(char)))
        },
        Runtime::ReadByte => |machine, operands| {
            let port = port::source(machine, operands)?;
            let byte = port.buffer.borrow().get(port.position.get()).copied().inspect(|_| port.advance(1));
            Ok(byte.map_or(Value::Eof, |byte| usize::from(byte).into()))
        },
        Runtime::PeekByte => |machine, operands| Ok(port::source(machine, operands)?.byte_at(0)),
        Runtime::PeekByteAt => |machine, operands| Ok(port::source(machine, operands)?.byte_at(operands.count(0))),
        Runtime::PeekBytes => |machine, operands| {
            Ok(Value::from_bytes(port::source(machine, operands)?.bytes(operands.count(0), operands.count(1)), true))
        },
        Runtime::ReadBytes => |machine, operands| {
            let port = port::source(machine, operands)?;
            let bytes = port.bytes(operands.count(0), 0);
            port.advance(bytes.len());
            Ok(Value::from_bytes(bytes, true))
        },
        Runtime::WriteBytes => |machine, operands| {
            port::emit(machine, operands, &operands.bytes(0).items.borrow()[operands.count(1)..operands.count(2)])
        },
        Runtime::PortPosition => port::position,
        Runtime::SetPortPosition => port::set_position,
        Runtime::IsCaseSensitive => |machine, _| Ok(machine.world.is_case_sensitive.into()),
        Runtime::SetCaseSensitive => |machine, operands| {
            machine.world.is_case_sensitive = operands[0].is_true();
            Ok(Value::Void)
        },
        Runtime::PortToString => |machine, operands| {
            let port = port::source(machine, operands)?;
            Ok(Value::from_chars(std::iter::from_fn(|| port.next()).collect(), true))
        },
        Runtime::OpenInputString => {
            |_, operands| Ok(Value::Port(Port::open(true, "string", port::buffer(&operands.text(0)))))
        }
        Runtime::OpenOutputString => |_, _| Ok(Value::Port(Port::open(false, "string", port::buffer("")))),
        Runtime::OpenInputBytes => |_, operands| {
            let port = Port::open(true, "string", port::buffer(""));
            port.append(&operands.bytes(0).items.borrow());
            Ok(Value::Port(port))
        },
        Runtime::GetOutputString => {
            |machine, operands| Ok(Value::string(&port::string_port(machine, operands)?.text(), true))
        }
        Runtime::GetOutputBytes => |machine, operands| {
            Ok(Value::from_bytes(port::string_port(machine, operands)?.buffer.borrow().clone(), true))
        },
        Runtime::IsClosed => |_, operands| Ok(port::port_of(operands).closed.get().into()),
        Runtime::CloseInputPort | Runtime::CloseOutputPort => |_, operands| {
            port::port_of(operands).closed.set(true);
            Ok(Value::Void)
        },
        // The system
        Runtime::CurrentInputPort => |machine, _| Ok(Value::Port(machine.world.input.clone())),
        Runtime::CurrentOutputPort => |machine, _| Ok(Value::Port(machine.world.output.clone())),
        Runtime::CurrentErrorPort => |machine, _| Ok(Value::Port(machine.world.errors.clone())),
        Runtime::SetInputPort => |machine, operands| system::redirect(machine, operands, |world| &mut world.input),
        Runtime::SetOutputPort => |machine, operands| system::redirect(machine, operands, |world| &mut world.output),
        Runtime::SetErrorPort => |machine, operands| system::redirect(machine, operands, |world| &mut world.errors),
        Runtime::OpenInputFile => system::open_input_file,
        Runtime::OpenOutputFile => system::open_output_file,
        Runtime::FileExists => |machine, operands| Ok(machine.world.files.contains_key(&operands.text(0)).into()),
        Runtime::DeleteFile => system::delete_file,
        Runtime::FileSize => |machine, operands| match machine.world.files.get(&operands.text(0)) {
            Some(file) => Ok(file.borrow().len().into()),
            None => {
                let failure =
                    Failure::filesystem("file-size", "cannot get size", &operands.text(0), &ErrorKind::NotFound.into());
                Err(machine.raise(failure, operands.site))
            }
        },
        Runtime::DirectoryExists
        | Runtime::DirectoryList
        | Runtime::MakeDirectory
        | Runtime::DeleteDirectory
        | Runtime::ExecutableName
        | Runtime::CurrentDirectory => |_, _| Err(Ending::Refused("the evaluator has no directories".into()).into()),
        Runtime::EnvironmentVariable => |_, _| Ok(false.into()),
        Runtime::CommandLineArguments => |machine, _| {
            Ok(Value::list(machine.world.arguments.iter().map(|argument| Value::string(argument, false)).collect()))
        },
        Runtime::PrintAsWritten => |machine, _| {
            machine.prints_as_written = true;
            Ok(Value::Void)
        },
        Runtime::ProgramName => |_, _| Ok(Value::string("program", false)),
        Runtime::ClockMilliseconds => {
            |machine, _| Ok(Number::Float(machine.steps() as f64 / STEPS_PER_MILLISECOND as f64).into())
        }
        Runtime::ProcessMilliseconds => {
            |machine, _| Ok(Value::Small((machine.steps() / STEPS_PER_MILLISECOND) as i64, None))
        }
        Runtime::TimeZone => {
            |_, _| Ok(Value::list(vec![Value::Small(0, None), false.into(), Value::string("UTC", false)]))
        }
        Runtime::GcMilliseconds | Runtime::MemoryUse => |_, _| Ok(Value::Small(0, None)),
        Runtime::CollectGarbage | Runtime::SleepFor => |_, _| Ok(Value::Void),
        Runtime::Exit => |_, operands| Err(Ending::Exited(operands.count(0) as u8).into()),
        Runtime::MakeGenerator => |machine, _| {
            let seed = machine.steps() % (1 << 31);
            Ok(Value::Generator(Object::new(RefCell::new(Generator::from_seed(seed as u32)))))
        },
        Runtime::SeedGenerator => |_, operands| {
            system::generator(operands, 0).replace(Generator::from_seed(operands.count(1) as u32));
            Ok(Value::Void)
        },
        Runtime::GeneratorState => {
            |_, operands| Ok(Value::list(system::generator(operands, 0).borrow().state().map(Value::from).into()))
        }
        Runtime::SetGeneratorState => |_, operands| {
            let state = Operands { values: &operands.items(1), ..operands };
            system::generator(operands, 0).borrow_mut().set_state((0..state.values.len()).map(|at| state.count(at)));
            Ok(Value::Void)
        },
        Runtime::RandomFloat => {
            |_, operands| Ok(Number::Float(system::generator(operands, 0).borrow_mut().next_float()).into())
        }
        Runtime::RandomBelow => |_, operands| {
            Ok(Value::Small(
                system::generator(operands, 1).borrow_mut().next_below(operands.count(0) as u64) as i64,
                None,
            ))
        },
        // Drawing
        Runtime::ImageWidth
        | Runtime::ImageHeight
        | Runtime::IsColourName
        | Runtime::NamedColour
        | Runtime::RgbaColour
        | Runtime::Paint
        | Runtime::Rectangle
        | Runtime::Ellipse
        | Runtime::Polygon
        | Runtime::Star
        | Runtime::TextImage
        | Runtime::Overlay
        | Runtime::PlaceImage
        | Runtime::ScaleImage
        | Runtime::RotateImage
        | Runtime::SaveImage
        | Runtime::DecodePng
        | Runtime::PixelsToImage
        | Runtime::ImageToPixels
        | Runtime::OpenDisplay
        | Runtime::SetClock
        | Runtime::ShowImage
        | Runtime::CloseDisplay
        | Runtime::NextEvent
        | Runtime::EventName
        | Runtime::EventX
        | Runtime::EventY => |_, operands| Err(operands.refusal().into()),
    }
}

//! Input, output and the world outside.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const PATH: &[Requirement] = &[Is(0, Kind::String)];
const PORT: Kind = Kind::Either(&Kind::InputPort, &Kind::OutputPort);

pub(super) static ROWS: &[Primitive] = &[
    test("input-port?", Kind::InputPort),
    test("output-port?", Kind::OutputPort),
    test("eof-object?", Kind::Eof),
    test("path?", Kind::Path),
    runtime("current-input-port", Runtime::CurrentInputPort, Of(Kind::InputPort)).effect(Effect::Reads),
    runtime("%set-input-port!", Runtime::SetInputPort, Of(Kind::Void))
        .checks(&[Is(0, Kind::InputPort)])
        .who("current-input-port")
        .effect(Effect::Writes),
    runtime("current-output-port", Runtime::CurrentOutputPort, Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("%set-output-port!", Runtime::SetOutputPort, Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .who("current-output-port")
        .effect(Effect::Writes),
    runtime("current-error-port", Runtime::CurrentErrorPort, Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("%set-error-port!", Runtime::SetErrorPort, Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .who("current-error-port")
        .effect(Effect::Writes),
    runtime("display", Runtime::Display, Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("write", Runtime::Write, Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("print", Runtime::Print, Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("flush-output", Runtime::FlushOutput, Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("write-byte", Runtime::WriteByte, Of(Kind::Void))
        .checks(&[Is(0, Kind::Byte), Is(1, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("write-char", Runtime::WriteChar, Of(Kind::Void))
        .checks(&[Is(0, Kind::Char), Is(1, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("read", Runtime::Read, Data).checks(&[Is(0, Kind::InputPort)]).effect(Effect::World),
    runtime("read-line", Runtime::ReadLine, Either(&Of(Kind::MutableString), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("%read-line", Runtime::ReadLineInMode, Either(&Of(Kind::MutableString), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::InputPort)])
        .who("read-line")
        .effect(Effect::World),
    runtime("%read-bytes-line", Runtime::ReadBytesLine, Either(&Of(Kind::MutableBytes), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::InputPort)])
        .who("read-bytes-line")
        .effect(Effect::World),
    runtime("read-char", Runtime::ReadChar, Either(&Of(Kind::Char), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("peek-char", Runtime::PeekChar, Either(&Of(Kind::Char), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("read-byte", Runtime::ReadByte, Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("peek-byte", Runtime::PeekByte, Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("%peek-byte-at", Runtime::PeekByteAt, Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::InputPort)])
        .who("peek-byte")
        .effect(Effect::World),
    // These three give less than is asked for only at the end of the input.
    runtime("%read-string", Runtime::ReadString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::InputPort)])
        .who("read-string")
        .effect(Effect::World),
    runtime("%peek-string", Runtime::PeekString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Natural), Is(2, Kind::InputPort)])
        .who("peek-string")
        .effect(Effect::World),
    // Some of the bytes that need no waiting for. It waits for the first, and gives none only at the end.
    runtime("%read-ready", Runtime::ReadReady, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::InputPort)])
        .who("read-bytes")
        .effect(Effect::World),
    runtime("%peek-bytes", Runtime::PeekBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::Natural), Is(2, Kind::InputPort)])
        .who("peek-bytes")
        .effect(Effect::World),
    runtime("%read-bytes", Runtime::ReadBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::InputPort)])
        .who("read-bytes")
        .effect(Effect::World),
    runtime("%write-bytes", Runtime::WriteBytes, Of(Kind::Void))
        .checks(&[
            Is(0, Kind::Bytes),
            Is(1, Kind::Natural),
            Is(2, Kind::Natural),
            Range(0, 1, 2),
            Is(3, Kind::OutputPort),
        ])
        .who("write-bytes")
        .effect(Effect::World),
    runtime("%port-position", Runtime::PortPosition, Of(Kind::Natural))
        .checks(&[Is(0, PORT)])
        .who("file-position")
        .effect(Effect::World),
    runtime("%set-port-position!", Runtime::SetPortPosition, Of(Kind::Void))
        .checks(&[Is(0, Kind::Either(&Kind::Natural, &Kind::Eof)), Is(1, PORT)])
        .who("file-position")
        .effect(Effect::World),
    runtime("%case-sensitive?", Runtime::IsCaseSensitive, Of(Kind::Boolean)).effect(Effect::Reads),
    runtime("%set-case-sensitive!", Runtime::SetCaseSensitive, Of(Kind::Void))
        .checks(&[Is(0, Kind::Boolean)])
        .effect(Effect::World),
    runtime("open-input-bytes", Runtime::OpenInputBytes, Of(Kind::InputPort))
        .checks(&[Is(0, Kind::Bytes)])
        .effect(Effect::Reads),
    runtime("get-output-bytes", Runtime::GetOutputBytes, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("port-closed?", Runtime::IsClosed, Of(Kind::Boolean)).checks(&[Is(0, PORT)]).effect(Effect::World),
    runtime("port->string", Runtime::PortToString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("open-input-string", Runtime::OpenInputString, Of(Kind::InputPort))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("open-output-string", Runtime::OpenOutputString, Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("get-output-string", Runtime::GetOutputString, Of(Kind::MutableString))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("%open-input-file", Runtime::OpenInputFile, Of(Kind::InputPort))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::String)])
        .effect(Effect::World),
    runtime("%open-output-file", Runtime::OpenOutputFile, Of(Kind::OutputPort))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::String), Is(2, Kind::Symbol)])
        .effect(Effect::World),
    runtime("close-input-port", Runtime::CloseInputPort, Of(Kind::Void))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("close-output-port", Runtime::CloseOutputPort, Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("%file-exists?", Runtime::FileExists, Of(Kind::Boolean)).checks(PATH).effect(Effect::World),
    runtime("%delete-file", Runtime::DeleteFile, Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%directory-exists?", Runtime::DirectoryExists, Of(Kind::Boolean)).checks(PATH).effect(Effect::World),
    runtime("%directory-list", Runtime::DirectoryList, List(&Of(Kind::Path))).checks(PATH).effect(Effect::World),
    runtime("%make-directory", Runtime::MakeDirectory, Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%delete-directory", Runtime::DeleteDirectory, Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%file-size", Runtime::FileSize, Of(Kind::Natural)).checks(PATH).effect(Effect::World),
    runtime("%current-directory", Runtime::CurrentDirectory, Of(Kind::MutableString)).effect(Effect::World),
    runtime("getenv", Runtime::EnvironmentVariable, Either(&Of(Kind::MutableString), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::World),
    runtime("%sleep", Runtime::SleepFor, Of(Kind::Void)).checks(&[Is(0, Kind::Real)]).effect(Effect::World),
    runtime("%time-zone", Runtime::TimeZone, Data).checks(&[Is(0, Kind::Fixnum)]).effect(Effect::World),
    runtime("%command-line-arguments", Runtime::CommandLineArguments, List(&Of(Kind::String))).effect(Effect::Reads),
    runtime("%executable-name", Runtime::ExecutableName, Of(Kind::MutableString)).effect(Effect::World),
    runtime("%print-as-written!", Runtime::PrintAsWritten, Of(Kind::Void)).effect(Effect::World),
    runtime("%program-name", Runtime::ProgramName, Of(Kind::String)).effect(Effect::Reads),
    runtime("current-inexact-milliseconds", Runtime::ClockMilliseconds, Of(Kind::Float)).effect(Effect::World),
    runtime("current-process-milliseconds", Runtime::ProcessMilliseconds, Of(Kind::Fixnum)).effect(Effect::World),
    runtime("current-gc-milliseconds", Runtime::GcMilliseconds, Of(Kind::Fixnum)).effect(Effect::World),
    runtime("current-memory-use", Runtime::MemoryUse, Between(0, 1 << 48)).effect(Effect::World),
    runtime("collect-garbage", Runtime::CollectGarbage, Of(Kind::Void)).effect(Effect::World),
    runtime("%exit", Runtime::Exit, Nothing).checks(&[Is(0, Kind::Byte)]).effect(Effect::World),
];

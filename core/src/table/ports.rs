//! Input, output and the world outside.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const PATH: &[Requirement] = &[Is(0, Kind::String)];

pub(super) static ROWS: &[Primitive] = &[
    test("input-port?", Kind::InputPort),
    test("output-port?", Kind::OutputPort),
    test("eof-object?", Kind::Eof),
    test("path?", Kind::Path),
    runtime("current-input-port", 0, "current_input_port", Of(Kind::InputPort)).effect(Effect::Reads),
    runtime("%set-input-port!", 1, "set_input_port", Of(Kind::Void))
        .checks(&[Is(0, Kind::InputPort)])
        .who("current-input-port")
        .effect(Effect::Writes),
    runtime("current-output-port", 0, "current_output_port", Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("%set-output-port!", 1, "set_output_port", Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .who("current-output-port")
        .effect(Effect::Writes),
    runtime("current-error-port", 0, "current_error_port", Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("%set-error-port!", 1, "set_error_port", Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .who("current-error-port")
        .effect(Effect::Writes),
    runtime("display", 2, "display", Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("write", 2, "write", Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("print", 2, "print", Of(Kind::Void)).checks(&[Is(1, Kind::OutputPort)]).effect(Effect::World),
    runtime("flush-output", 1, "flush_output", Of(Kind::Void)).checks(&[Is(0, Kind::OutputPort)]).effect(Effect::World),
    runtime("write-byte", 2, "write_byte", Of(Kind::Void))
        .checks(&[Is(0, Kind::Byte), Is(1, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("read", 1, "read", Data).checks(&[Is(0, Kind::InputPort)]).effect(Effect::World),
    runtime("read-line", 1, "read_line", Either(&Of(Kind::MutableString), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("read-char", 1, "read_char", Either(&Of(Kind::Char), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("peek-char", 1, "peek_char", Either(&Of(Kind::Char), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("read-byte", 1, "read_byte", Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("peek-byte", 1, "peek_byte", Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("%peek-byte-at", 2, "peek_byte_at", Either(&Of(Kind::Byte), &Of(Kind::Eof)))
        .checks(&[Is(0, Kind::Natural), Is(1, Kind::InputPort)])
        .who("peek-byte")
        .effect(Effect::World),
    runtime("open-input-bytes", 1, "open_input_bytes", Of(Kind::InputPort))
        .checks(&[Is(0, Kind::Bytes)])
        .effect(Effect::Reads),
    runtime("get-output-bytes", 1, "get_output_bytes", Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("port-closed?", 1, "is_closed", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Either(&Kind::InputPort, &Kind::OutputPort))])
        .effect(Effect::World),
    runtime("port->string", 1, "port_to_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("open-input-string", 1, "open_input_string", Of(Kind::InputPort))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::Reads),
    runtime("open-output-string", 0, "open_output_string", Of(Kind::OutputPort)).effect(Effect::Reads),
    runtime("get-output-string", 1, "get_output_string", Of(Kind::MutableString))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("%open-input-file", 2, "open_input_file", Of(Kind::InputPort))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::String)])
        .effect(Effect::World),
    runtime("%open-output-file", 3, "open_output_file", Of(Kind::OutputPort))
        .checks(&[Is(0, Kind::Symbol), Is(1, Kind::String), Is(2, Kind::Symbol)])
        .effect(Effect::World),
    runtime("close-input-port", 1, "close_input_port", Of(Kind::Void))
        .checks(&[Is(0, Kind::InputPort)])
        .effect(Effect::World),
    runtime("close-output-port", 1, "close_output_port", Of(Kind::Void))
        .checks(&[Is(0, Kind::OutputPort)])
        .effect(Effect::World),
    runtime("%file-exists?", 1, "file_exists", Of(Kind::Boolean)).checks(PATH).effect(Effect::World),
    runtime("%delete-file", 1, "delete_file", Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%directory-exists?", 1, "directory_exists", Of(Kind::Boolean)).checks(PATH).effect(Effect::World),
    runtime("%directory-list", 1, "directory_list", List(&Of(Kind::Path))).checks(PATH).effect(Effect::World),
    runtime("%make-directory", 1, "make_directory", Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%delete-directory", 1, "delete_directory", Of(Kind::Void)).checks(PATH).effect(Effect::World),
    runtime("%file-size", 1, "file_size", Of(Kind::Natural)).checks(PATH).effect(Effect::World),
    runtime("%current-directory", 0, "current_directory", Of(Kind::MutableString)).effect(Effect::World),
    runtime("getenv", 1, "environment_variable", Either(&Of(Kind::MutableString), &Of(Kind::False)))
        .checks(&[Is(0, Kind::String)])
        .effect(Effect::World),
    runtime("%sleep", 1, "sleep_for", Of(Kind::Void)).checks(&[Is(0, Kind::Real)]).effect(Effect::World),
    runtime("%command-line-arguments", 0, "command_line_arguments", List(&Of(Kind::String))).effect(Effect::Reads),
    runtime("%program-name", 0, "program_name", Of(Kind::String)).effect(Effect::Reads),
    runtime("current-inexact-milliseconds", 0, "clock_milliseconds", Of(Kind::Float)).effect(Effect::World),
    runtime("current-process-milliseconds", 0, "process_milliseconds", Of(Kind::Fixnum)).effect(Effect::World),
    runtime("current-gc-milliseconds", 0, "gc_milliseconds", Of(Kind::Fixnum)).effect(Effect::World),
    runtime("current-memory-use", 0, "memory_use", Between(0, 1 << 48)).effect(Effect::World),
    runtime("collect-garbage", 0, "collect_garbage", Of(Kind::Void)).effect(Effect::World),
    runtime("%exit", 1, "exit", Nothing).checks(&[Is(0, Kind::Byte)]).effect(Effect::World),
];

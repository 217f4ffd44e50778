//! The pieces that only assembly can do: asking the processor, changing stacks, unwinding, and saving every register.

use std::arch::naked_asm;
use std::mem::offset_of;

use crate::heap::{STATE, State};
use crate::value::Value;

/// What `scvc_try` gives, in two registers.
#[repr(C)]
pub struct Tried {
    pub value: Value,
    pub raised: u64,
}

/// SSE3, SSSE3, CMPXCHG16B, SSE4.1, SSE4.2 and POPCNT, as the first leaf of `cpuid` reports them.
const NEEDED_FEATURES: u32 = 1 | 1 << 9 | 1 << 13 | 1 << 19 | 1 << 20 | 1 << 23;
const TOO_OLD: &[u8; 68] = b"this program needs a processor with SSE4.2, and this one is too old\n";

/// Starts the program if the processor can run it. Rust code cannot ask, since it is compiled to use those features.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_start() -> ! {
    static MESSAGE: [u8; TOO_OLD.len()] = *TOO_OLD;
    naked_asm!(
        // `cpuid` overwrites the third argument. It may have `rbx`, since this never returns.
        "mov r8, rdx",
        "mov eax, 1",
        "cpuid",
        "mov rdx, r8",
        "not ecx",
        "test ecx, {features}",
        "jz {start}",
        "mov eax, {write}",
        "mov edi, 2",
        "lea rsi, [rip + {message}]",
        "mov edx, {length}",
        "syscall",
        "mov eax, {exit}",
        "mov edi, 1",
        "syscall",
        features = const NEEDED_FEATURES,
        start = sym super::start::start,
        write = const libc::SYS_write,
        message = sym MESSAGE,
        length = const TOO_OLD.len(),
        exit = const libc::SYS_exit_group,
    )
}

/// Calls `function` with the stack pointer at `top`.
#[unsafe(naked)]
pub unsafe extern "C" fn switch_stack(top: usize, function: extern "C" fn() -> !) -> ! {
    naked_asm!("mov rsp, rdi", "call rsi", "ud2")
}

/// Runs compiled code from Rust, with the end of the chain of frame pointers behind it.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(code: *const u8) -> Tried {
    naked_asm!(
        "push rbp",
        "push r15",
        "push rax",
        "xor ebp, ebp",
        "mov r15, [rip + {state} + {top}]",
        "call {attempt}",
        "mov [rip + {state} + {top}], r15",
        "pop rcx",
        "pop r15",
        "pop rbp",
        "ret",
        state = sym STATE,
        top = const offset_of!(State, top),
        attempt = sym scvc_try,
    )
}

/// The end of `scvc_try`, from the stack pointer that it saved as the handler.
macro_rules! leave_try {
    () => {
        "pop rcx
         pop qword ptr [rip + {state} + {handler}]
         pop r14
         pop r13
         pop r12
         pop rbx
         pop rbp
         ret"
    };
}

/// The registers saved here never hold pointers, since compiled code keeps those in its frame.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_try(code: *const u8, argument: Value) -> Tried {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "push rbx",
        "push r12",
        "push r13",
        "push r14",
        "push qword ptr [rip + {state} + {handler}]",
        "push rax",
        "mov [rip + {state} + {handler}], rsp",
        "mov rax, rdi",
        "mov rdi, rsi",
        "call rax",
        "xor edx, edx",
        leave_try!(),
        state = sym STATE,
        handler = const offset_of!(State, handler),
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_raise(value: Value) -> ! {
    naked_asm!(
        "mov rsp, [rip + {state} + {handler}]",
        "mov rax, rdi",
        "mov edx, 1",
        leave_try!(),
        state = sym STATE,
        handler = const offset_of!(State, handler),
    )
}

/// Its frame holds the mark, and one more word to keep the stack aligned.
#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_call_marked() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "push qword ptr [r15 + 8]",
        "push rax",
        "call [r15]",
        ".globl scvc_marked_return",
        "scvc_marked_return:",
        "leave",
        "ret",
    )
}

unsafe extern "C" {
    /// The return address of every marked call. It is only compared, never called.
    pub fn scvc_marked_return();
}

/// Raises from Rust. The frames that it abandons must have nothing to drop.
#[unsafe(naked)]
pub unsafe extern "C" fn unwind(value: Value) -> ! {
    naked_asm!(
        "mov r15, [rip + {state} + {top}]",
        "jmp {raise}",
        state = sym STATE,
        top = const offset_of!(State, top),
        raise = sym scvc_raise,
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_fail() -> ! {
    extern "C" fn serve(index: u32, first: Value, second: Value, third: Value) -> Value {
        let check = crate::program::check(index);
        STATE.place.set(check.place);
        super::exception(crate::faults::describe(check, [first, second, third]))
    }
    naked_asm!(
        "mov [rip + {state} + {top}], r15",
        "mov rdi, [r15]",
        "mov rsi, [r15 + 8]",
        "mov rdx, [r15 + 16]",
        "mov rcx, [r15 + 24]",
        "push rax",
        "call {serve}",
        "mov rdi, rax",
        "jmp {unwind}",
        state = sym STATE,
        top = const offset_of!(State, top),
        serve = sym serve,
        unwind = sym unwind,
    )
}

/// A frame in which `$body` may change any register that the C convention lets it.
macro_rules! preserving {
    ($($body:literal),*) => {
        concat!(
            "push rbp
             mov rbp, rsp
             .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
             push \\register
             .endr
             sub rsp, 16 * 16 + 8
             .irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
             movups [rsp + 16 * \\number], xmm\\number
             .endr\n",
            $($body, "\n",)*
            ".irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
             movups xmm\\number, [rsp + 16 * \\number]
             .endr
             add rsp, 16 * 16 + 8
             .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
             pop \\register
             .endr
             pop rbp
             ret"
        )
    };
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_preserving() {
    naked_asm!(
        preserving!(
            "mov rdi, [r15 + 8]",
            "mov rsi, [r15 + 16]",
            "mov rdx, [r15 + 24]",
            "call [r15]",
            "mov [rip + {state} + {result}], rax"
        ),
        state = sym STATE,
        result = const offset_of!(State, result),
    )
}

#[unsafe(naked)]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn scvc_collect() {
    naked_asm!(
        preserving!(
            "mov [rip + {state} + {top}], r15",
            "mov rdi, rbp",
            "call {collect}",
            "mov r15, [rip + {state} + {top}]"
        ),
        state = sym STATE,
        top = const offset_of!(State, top),
        collect = sym super::start::collect,
    )
}

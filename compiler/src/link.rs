//! Links an object file with the embedded runtime, by the system's C compiler.
//!
//! The linker works in a folder of its own on files with fixed names. So no path of the user's is
//! ever on its command line, and the same object always gives the same executable.

use std::ffi::OsString;
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path};
use std::process::{Command, Stdio};

use crate::backend::{Fault, Object};

static RUNTIME: &[u8] = include_bytes!(env!("SCVC_RUNTIME"));

/// If this variable is set, executables keep the names of their functions, for a profiler.
const KEEP_SYMBOLS: &str = "SCVC_SYMBOLS";

/// How an executable gets the C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// From the machine that it runs on.
    Dynamic,
    /// It holds its own copy.
    Static,
}

/// Writes the executable. If anything fails, what was at `output` stays as it is.
pub fn link(object: &Object, output: &Path) -> Result<(), Fault> {
    link_as(Linkage::Dynamic, object, output)
}

/// The same, with a choice of linkage.
pub fn link_as(linkage: Linkage, object: &Object, output: &Path) -> Result<(), Fault> {
    let no_room = |error| Fault(format!("cannot use the folder for temporary files: {error}"));
    let folder = tempfile::tempdir().map_err(no_room)?;
    fs::write(folder.path().join("program.o"), &object.bytes).map_err(no_room)?;
    fs::write(folder.path().join("runtime.a"), RUNTIME).map_err(no_room)?;
    run_linker(folder.path(), linkage)?;
    install(&folder.path().join("program"), output)
        .map_err(|error| Fault(format!("cannot write {}: {error}", output.display())))
}

/// `cc`, or the command and arguments in `CC`, split as a shell would but with nothing expanded.
fn c_compiler() -> Result<Command, Fault> {
    let setting = std::env::var_os("CC").unwrap_or_default();
    let words = shlex::bytes::split(setting.as_bytes())
        .ok_or_else(|| Fault(format!("the variable CC has an unfinished quotation: {}", setting.display())))?;
    let mut words = words.into_iter().map(OsString::from_vec);
    let mut program = words.next().unwrap_or("cc".into());
    if program.as_bytes().contains(&b'/') {
        // It will run in another folder.
        program = path::absolute(&program).map_or(program, OsString::from);
    }
    let mut command = Command::new(program);
    command.args(words);
    Ok(command)
}

fn run_linker(folder: &Path, linkage: Linkage) -> Result<(), Fault> {
    let mut command = c_compiler()?;
    let name = command.get_program().display().to_string();
    command.current_dir(folder).env("TMPDIR", ".").stdin(Stdio::null());
    command.args(["-o", "program", "program.o", "runtime.a"]);
    let (flag, hint) = match linkage {
        Linkage::Dynamic => ("-static-libgcc", ""),
        Linkage::Static => ("-static", "\n`--static` needs the C library as `libc.a`, from libc6-dev or glibc-static"),
    };
    command.args([flag, "-Wl,--gc-sections,--as-needed,-z,noexecstack", "-lm", "-lpthread", "-ldl"]);
    if std::env::var_os(KEEP_SYMBOLS).is_none() {
        // Nothing unwinds by the tables, so only a profiler would read their index.
        command.args(["-s", "-Wl,--no-eh-frame-hdr"]);
    }
    match command.output() {
        Ok(linked) if linked.status.success() => Ok(()),
        Ok(linked) => Err(Fault(format!(
            "`{name}` could not link the program:\n{}{hint}",
            String::from_utf8_lossy(&linked.stderr).trim_end()
        ))),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Fault(format!(
            "cannot find `{name}`, which scvc needs to link programs: install a C compiler, such as gcc or clang, \
             or name one in CC"
        ))),
        Err(error) => Err(Fault(format!("cannot run `{name}`, which scvc needs to link programs: {error}"))),
    }
}

/// Copies a file to beside its destination, and only then gives it that name.
fn install(executable: &Path, output: &Path) -> io::Result<()> {
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut copy = tempfile::Builder::new().permissions(Permissions::from_mode(0o777)).tempfile_in(folder)?;
    io::copy(&mut File::open(executable)?, copy.as_file_mut())?;
    Ok(copy.into_temp_path().persist(output)?)
}

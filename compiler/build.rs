//! Builds the runtime as a static library, which `scvc` embeds and links into every program.
//!
//! Cargo cannot yet depend on a static library, so this runs Cargo again, in a target folder of its
//! own because the outer one is locked. The library's path is passed on as `SCVC_RUNTIME`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    for input in ["../abi", "../runtime", "../scalars"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let embedded = out.join("runtime.a");
    if cfg!(clippy) {
        // Clippy makes no executable, so nothing will ever link this.
        fs::write(&embedded, "").expect("cannot write to OUT_DIR");
    } else {
        embed(&build("scvc-runtime", &out), &embedded);
    }
    // Where a release archive keeps Z3.
    println!("cargo::rustc-link-arg-bins=-Wl,-rpath,$ORIGIN/../lib/scvc");
    println!("cargo::rustc-env=SCVC_RUNTIME={}", embedded.display());
}

/// Builds a package as a static library, and gives the library's path.
fn build(package: &str, out: &Path) -> PathBuf {
    let profile = if env::var("PROFILE").as_deref() == Ok("release") { "runtime" } else { "runtime-dev" };
    let target = env::var("TARGET").expect("Cargo sets TARGET");
    // Beside `build/`, so that every configuration of this package shares the work.
    let folder = out.ancestors().nth(3).unwrap_or(out).join("runtime");
    let status = Command::new(env::var_os("CARGO").expect("Cargo sets CARGO"))
        .args(["rustc", "--quiet", "--lib", "--crate-type=staticlib"])
        .args(["--package", package, "--profile", profile, "--target", &target])
        .arg("--target-dir")
        .arg(&folder)
        // Compiled code needs such a processor anyway, and it counts bits and rounds in one instruction.
        .args(["--", "-Ctarget-cpu=x86-64-v2"])
        // Flags meant for scvc, such as a sanitiser's, would need libraries that programs do not link.
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env_remove("RUSTFLAGS")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .env("CARGO_BUILD_BUILD_DIR", &folder)
        .status()
        .expect("cannot run Cargo");
    assert!(status.success(), "cannot build {package}");
    folder.join(target).join(profile).join(format!("lib{}.a", package.replace('-', "_")))
}

/// Copies a library, without the parts that only cost time to link if `objcopy` is there to remove them.
fn embed(library: &Path, embedded: &Path) {
    let stripped = Command::new("objcopy")
        .args(["--strip-debug", "--remove-section=.llvmbc", "--remove-section=.llvmcmd"])
        .args([library, embedded])
        .output();
    if !stripped.is_ok_and(|output| output.status.success()) {
        fs::copy(library, embedded).expect("cannot copy the runtime");
    }
}

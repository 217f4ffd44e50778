//! `--with-racket`: asking the installed Racket about the files that scvc cannot expand by itself.
//!
//! The Racket side is four modules, which are given to `racket` on its command line:
//!
//! | File | Job |
//! |---|---|
//! | `marks.rkt` | The macros by which an expansion shows where each of its forms came from |
//! | `pieces.rkt` | Cutting a file into pieces, and marking them |
//! | `account.rkt` | Reading the [account](scvc_core::account) off the expansion |
//! | `serve.rkt` | The protocol |

mod plan;
mod process;

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use scvc_core::Program;
use scvc_core::account::Account;
use scvc_syntax::expand::{self, Entry, Loader};

use self::process::{Process, Request};
use crate::verify::Failure;

/// The answers and the processes of one run, which all its threads share.
#[derive(Default)]
pub struct Racket {
    /// By the complete path, and whether the file is the named one.
    accounts: Mutex<FxHashMap<(String, bool), Answer>>,
    idle: Mutex<Vec<Process>>,
}

type Answer = Result<Arc<Account>, String>;

impl Racket {
    /// Expands as much of a file, and of what it requires, as scvc can.
    pub fn load(&self, file: &str, entry: Entry, loader: &dyn Loader) -> Result<Program, Failure> {
        let files = plan::files_to_read(file, entry, loader, self).map_err(Failure::Racket)?;
        expand::load_accounted(files, entry, loader).map_err(Failure::Rejected)
    }

    fn account(&self, file: &str, text: &str, is_named: bool) -> Answer {
        let key = (file.to_string(), is_named);
        if let Some(known) = self.accounts.lock().expect(UNPOISONED).get(&key) {
            return known.clone();
        }
        let idle = self.idle.lock().expect(UNPOISONED).pop();
        let mut process = idle.map_or_else(Process::start, Ok)?;
        let answer = process.ask(&Request {
            file,
            text,
            libraries: expand::catalogue::library_names(),
            words: expand::rewriting_words().collect(),
            is_named,
        });
        // A process that has not answered is killed as it is dropped.
        let answer = answer.inspect(|_| self.idle.lock().expect(UNPOISONED).push(process)).and_then(|answer| answer);
        let answer = answer.map(|account| Arc::new(in_bytes(account, text)));
        self.accounts.lock().expect(UNPOISONED).insert(key, answer.clone());
        answer
    }
}

const UNPOISONED: &str = "nothing panics while it holds the lock";

/// Racket counts characters.
fn in_bytes(mut account: Account, text: &str) -> Account {
    let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
    let of_pieces = account.pieces.iter_mut().flat_map(|piece| [&mut piece.text, &mut piece.form]);
    let of_paths = account.modules.iter_mut().flat_map(|module| &mut module.requires).map(|it| &mut it.path);
    for position in of_pieces.chain(of_paths).flat_map(|extent| [&mut extent.start, &mut extent.end]) {
        *position = offsets.get(*position as usize).copied().unwrap_or(text.len()) as u32;
    }
    account
}

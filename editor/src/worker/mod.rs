//! The process that does one job for the server.

mod analyse;
mod files;
mod names;
mod places;
mod test_case;

use std::{io, process, thread};

use scvc_project::isolate;
use serde_json::json;

use self::files::Files;
use crate::job::{self, Job, Task, Update};

/// Reads a job from standard input, and writes its updates to standard output. It needs the expander's large stack.
pub fn work() -> io::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let Job { task, uri, texts } = serde_json::from_str(&line)?;
    // The server holds the input open, so its end means that the server is gone.
    thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(0)
    });
    let files = Files::new(uri, texts);
    let tell = |update: Update| _ = job::send(&update, &mut io::stdout());
    let outcome = isolate::catch(|| match task {
        Task::Analyse => analyse::analyse(&files, &tell),
        Task::References { position, with_definition, folders } => {
            tell(Update::Answer(json!(names::references(&files, position, with_definition, &folders))))
        }
        Task::Tests(examples) => {
            let actions: Vec<_> = examples.iter().filter_map(|example| test_case::action(&files, example)).collect();
            tell(Update::Answer(json!(actions)))
        }
    });
    outcome.unwrap_or_else(|panic| tell(Update::Fault(panic)));
    Ok(())
}
